"""The one place where bytes become text."""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass

from goal_recognition.core.errors import InputError
from goal_recognition.io.reporting import FilePath, file_errors, quoted, warn

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Byte by byte, so that one stray byte does not spoil the UTF-8 around it.
_WINDOWS = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
_CONTROL = re.compile("[\x00-\x08\x0e-\x1a]")


@dataclass(frozen=True)
class Text:
    """A file's content with Unix line ends. `guessed` says that its code page is a guess."""

    content: str
    guessed: bool = False

    def lines(self) -> Iterator[str]:
        """Each line with its end. Unlike `splitlines`, this makes no second copy of the file."""
        return (match[0] for match in re.finditer(".*\n|.+", self.content))

    def warn_if_guessed(self, path: FilePath) -> None:
        if self.guessed and (match := re.search(r"\w{0,20}[^\0-\x7f]\w*", self.content)):
            line = self.content.count("\n", 0, match.start()) + 1
            warn_of_code_page(f"{path}, line {line}", match[0])


def warn_of_code_page(place: str, word: str) -> None:
    warn(
        f"{place}: the file is not UTF-8 and names no code page. Windows-1252 gives "
        f"{quoted(word)}; if that is wrong, save the file as UTF-8"
    )


def read_text(path: FilePath, max_bytes: int) -> Text:
    with file_errors(path), open(path, "rb") as file:
        size = os.fstat(file.fileno()).st_size  # 0 for a pipe
        data = b"" if size > max_bytes else file.read((size or max_bytes) + 1)
    if max(size, len(data)) > max_bytes:
        raise InputError(f"{path}: the file is larger than the limit of {max_bytes / 1e6:,.0f} MB")
    encoding = _wide_encoding(data)
    try:
        content, guessed = data.decode(encoding or "utf-8"), False
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"{path}: damaged {encoding} text; save it as UTF-8") from None
        content, guessed = data.decode("utf-8", "surrogateescape").translate(_WINDOWS), True
    content = content.rstrip("\0")  # what a power cut leaves at the end of a log
    if len(_CONTROL.findall(content, 0, 4096)) > min(len(content), 4096) / 25:
        raise InputError(f"{path}: this is not a text file; check the path, or save it as text")
    return Text(tidy(content), guessed)


def tidy(content: str) -> str:
    """Drop byte-order marks and DOS's end-of-file mark, and unify line ends."""
    return content.replace("\ufeff", "").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[:400:2], data[1:400:2]
    for zeros, others, encoding in [(odd, even, "utf-16-le"), (even, odd, "utf-16-be")]:
        if zeros.count(0) > len(zeros) / 2 and others.count(0) < len(others) / 10:
            return encoding
    return None
