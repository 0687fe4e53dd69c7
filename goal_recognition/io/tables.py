"""Text tables for a terminal."""

from __future__ import annotations

import unicodedata
from collections.abc import Collection, Sequence

from goal_recognition.io.reporting import printable


def format_table(rows: Sequence[Sequence[str]], left: Collection[int] = (0,)) -> str:
    """Line the cells up: to the right, except in the columns numbered in `left`."""
    rows = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(_width, column)) for column in zip(*rows)]

    def padded(column: int, cell: str) -> str:
        gap = " " * (widths[column] - _width(cell))
        return cell + gap if column in left else gap + cell

    return "\n".join("  ".join(padded(*cell) for cell in enumerate(row)).rstrip() for row in rows)


def _width(text: str) -> int:
    """Columns on a terminal: two for East Asian characters, and none for combining marks."""
    visible = (c for c in text if unicodedata.category(c) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in visible)
