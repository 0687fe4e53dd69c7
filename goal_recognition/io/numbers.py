"""Numbers as people and spreadsheets write them."""

from __future__ import annotations

import math
import re
import unicodedata

_GROUPED = re.compile(
    r"[+-]?[1-9]\d{0,2}(?:(?:[, ']\d{3})+\.\d+|(?:[. ']\d{3})+,\d+|(?:[ ']\d{3})+)"
)
_THOUSANDS_OR_DECIMAL = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


def plain(word: str) -> str:
    """`word` without padding, full-width forms or a typographer's minus."""
    return unicodedata.normalize("NFKC", word).replace("\u2212", "-").replace("\u2013", "-").strip()


def may_be_thousands(word: str) -> bool:
    """Whether `word`, like 1,250, reads both with a decimal comma and with a thousands mark."""
    return bool(_THOUSANDS_OR_DECIMAL.fullmatch(plain(word)))


def to_number(word: str) -> float | None:
    """The finite number that `word` spells with a decimal point or comma, or None."""
    try:
        value = float(word)
    except ValueError:
        word = plain(word)
        if _GROUPED.fullmatch(word):  # 1,200.5 and 1.200,5: the last mark is the decimal one
            word = re.sub(r"[ ']|[.,](?=.*[.,])", "", word)
        try:
            value = float(word.replace(",", "."))
        except ValueError:
            return None
    return value if math.isfinite(value) and "_" not in word else None
