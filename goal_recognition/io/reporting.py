"""Errors and warnings that name the file, the place and the mend."""

from __future__ import annotations

import difflib
import os
import unicodedata
import warnings
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from typing import Union

from goal_recognition.core.errors import GoalRecognitionWarning, InputError

FilePath = Union[str, "os.PathLike[str]"]


def warn(message: str) -> None:
    warnings.warn(message, GoalRecognitionWarning, stacklevel=3)


@contextmanager
def file_errors(path: FilePath) -> Iterator[None]:
    """Turn the system's refusal to open, read or write `path` into one message."""
    try:
        yield
    except OSError as error:
        if isinstance(error, BrokenPipeError):
            raise
        raise InputError(f"{path}: {error.strerror or error}; check the path") from None


@contextmanager
def errors_at(place: FilePath) -> Iterator[None]:
    """Put `place` before the message of an error from the core, which knows no files."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def suggest(word: str, known: Collection[str]) -> str:
    """The mend for a `word` that is not among the `known` ones."""
    for close in difflib.get_close_matches(word, known, n=1):
        return f"did you mean {quoted(close)}?"
    names = (quoted(name)[1:-1] for name in list(known)[:12])
    return "use one of " + ", ".join(names) + (", ..." if len(known) > 12 else "")


def printable(word: str) -> str:
    """`word` with control characters spelt out, so that it cannot break a line or a terminal."""
    return "".join(repr(c)[1:-1] if unicodedata.category(c) in ("Cc", "Cs") else c for c in word)


def quoted(word: object) -> str:
    """`word` for a message: in quotes, short, and on one line."""
    text = printable(str(word)[:61])
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def listing(words: Iterable[str]) -> str:
    """The choices for a flag, or the first dozen of them."""
    words = list(words)
    more = f" and {len(words) - 12:,} more" if len(words) > 12 else ""
    return ", ".join(map(quoted, words[:12])) + more


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
