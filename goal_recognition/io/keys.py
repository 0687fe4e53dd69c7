"""Matches the keys in a file with the known ones, and tells a slip from a stranger."""

from __future__ import annotations

import difflib
from collections.abc import Collection

from goal_recognition.io.numbers import plain
from goal_recognition.io.reporting import quoted, suggest


def match_keys(written: Collection[str], known: Collection[str]) -> dict[str, str | None]:
    """The known key that each written one is, in any letter case, or None."""
    keys = {word: plain(word).lower() for word in written}
    return {word: key if key in known else None for word, key in keys.items()}


def is_misspelt(word: str, absent: Collection[str]) -> bool:
    """Whether an unknown key is so like an `absent` one that it was surely meant as that."""
    return bool(difflib.get_close_matches(word.lower(), absent, cutoff=0.7))


def unknown_key(word: str, known: Collection[str]) -> str:
    return f"the key {quoted(word)} is unknown; {suggest(word.lower(), known)}"
