"""Cuts delimited text into records and cells."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator

from goal_recognition.core.errors import InputError
from goal_recognition.io.numbers import to_number

_REMARK = re.compile(r'[\s;,|"]*$|\s*"?#(?!N/A|[A-Z/0]+[!?])')  # #DIV/0! is a cell


def records(lines: Iterator[str], start: int, delimiter: str) -> Iterator[tuple[int, str]]:
    """The lines with their numbers, joined where a cell in quotes holds a line break."""
    opening = re.compile(f'(^|{re.escape(delimiter)}) *"')
    numbered = enumerate(lines, start + 1)
    for number, line in numbered:
        parts = [line]
        if line.count('"') % 2 and opening.search(line) and not is_remark(line):
            for _, more in numbered:
                parts.append(more)
                if more.count('"') % 2:
                    break
        yield number, "".join(parts)


def split_cells(line: str, delimiter: str) -> list[str]:
    if '"' not in line:
        return line.split(None if delimiter == " " else delimiter)
    if line.count('"') % 2 and "\n" in line.rstrip():
        raise InputError("a quotation mark is never closed; close or remove it")
    try:
        return next(csv.reader([line.rstrip()], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"{error}; check the quotes") from None


def is_remark(line: str) -> bool:
    """Whether a line is a comment, or empty as a spreadsheet saves it."""
    return bool(_REMARK.match(line))


def count_numbers(cells: Iterable[str]) -> int:
    return sum(to_number(cell) is not None for cell in cells)
