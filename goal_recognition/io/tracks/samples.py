"""Turns a table's cells into numbers and labels."""

from __future__ import annotations

import math
from array import array
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.io.numbers import may_be_thousands, plain, to_number
from goal_recognition.io.reporting import FilePath, quoted, warn
from goal_recognition.io.tracks.columns import LABELS, Body, Column
from goal_recognition.io.tracks.formats import Table
from goal_recognition.io.tracks.times import clock_seconds

_MISSING = {"", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-"}


class Labels(NamedTuple):
    """A column of text: its different `words`, and which of them each sample has."""

    column: Column
    words: list[str]
    codes: np.ndarray


class Samples:
    """One body's samples, as they are written. `clocks` has the roles that hold dates."""

    def __init__(self, body: Body) -> None:
        self.body = body
        self.clocks: set[str] = set()
        self.numeric = [column for column in body.columns if column.role not in LABELS]
        roles = [column.role for column in self.numeric]
        self.x, self.y = roles.index("x"), roles.index("y")
        self._words: dict[Column, dict[str, int]] = {
            column: {} for column in body.columns if column.role in LABELS
        }
        self._values, self._lines, self._codes = array("d"), array("q"), array("i")

    def add(self, line: int, values: list[float], cells: Sequence[str]) -> None:
        self._lines.append(line)
        self._values.extend(values)
        for column, words in self._words.items():
            word = cells[column.index] if column.index < len(cells) else ""
            self._codes.append(words.setdefault(word, len(words)))

    @property
    def lines(self) -> np.ndarray:
        return np.asarray(self._lines)

    def values(self) -> dict[str, np.ndarray]:
        table = np.asarray(self._values).reshape(len(self._lines), -1)
        return {column.role: values for column, values in zip(self.numeric, table.T)}

    def labels(self, role: str) -> list[Labels]:
        table, found = np.asarray(self._codes).reshape(len(self._lines), -1), []
        for (column, written), codes in zip(self._words.items(), table.T):
            if column.role == role:
                words: dict[str, int] = {}
                same = np.array([words.setdefault(label(word), len(words)) for word in written])
                found.append(Labels(column, list(words), same[codes]))
        return sorted(found, key=lambda labels: labels.column.rank)


def label(cell: str) -> str:
    """A frame's or an agent's name, without quotes or a leading slash. 7.0e+00 is 7."""
    word = cell.strip().strip("\"'").lstrip("/")
    number = to_number(word) if "." in word or "," in word else None
    return str(int(number)) if number is not None and number.is_integer() else word


def read_samples(table: Table, bodies: Sequence[Body], path: FilePath) -> list[Samples]:
    """The samples of each body that has any."""
    collected, numbers = [Samples(body) for body in bodies], _Numbers(table)
    missing, first = 0, 0
    for line, cells in table.rows:
        kept = 0
        for samples in collected:
            if not cells or (
                table.format.ragged and samples.numeric[samples.x].index >= len(cells)
            ):
                break
            try:
                row = [numbers.value(cells, column, line, samples) for column in samples.numeric]
            except InputError as error:
                raise InputError(f"{path}, line {line}: {error}") from None
            gaps = math.isnan(row[samples.x]) + math.isnan(row[samples.y])
            if not gaps:
                samples.add(line, row, cells)
            kept += not gaps or (gaps == 2 and table.format.sparse)
        if kept < len(collected):
            missing, first = missing + len(collected) - kept, first or line
    collected = [samples for samples in collected if len(samples.lines)]
    if not collected:
        raise InputError(f"{path}: no line below the header has a whole sample; fill them in")
    numbers.check_marks(path)
    if missing:
        warn_of_missing(path, first, missing)
    return collected


def warn_of_missing(path: FilePath, line: int, count: int) -> None:
    cause = "the time or position is missing"
    warn(f"{path}, line {line}: {cause}, so it is left out ({count:,} in all)")


class _Numbers:
    """Reads cells, and remembers an example of each way in which they write a number."""

    def __init__(self, table: Table) -> None:
        self._delimiter, self._ragged = table.delimiter, table.format.ragged
        self._marks: dict[str, tuple[int, str]] = {}

    def value(self, cells: list[str], column: Column, line: int, samples: Samples) -> float:
        if column.index >= len(cells):
            if self._ragged or not (column.role in ("t", "x", "y") or self._delimiter == " "):
                return math.nan
            raise InputError(f"the line ends before {quoted(column.name)}; complete or remove it")
        cell = cells[column.index].strip()
        value = to_number(cell) if cell else math.nan
        if value is not None:
            if "," in cell and cell.rfind(",") > cell.rfind("."):
                self._marks.setdefault("either" if may_be_thousands(cell) else ",", (line, cell))
            elif "." not in self._marks and "." in cell:
                self._marks["."] = line, cell
            return value
        if cell.lower() in _MISSING:
            return math.nan
        if column.role in ("t", "received") and (value := clock_seconds(plain(cell))) is not None:
            samples.clocks.add(column.role)
            return value
        # One is only a second choice, and the other may be a namespace.
        if column.role == "received" or (column.role == "fraction" and column.name.lower() == "ns"):
            return math.nan
        wanted = "seconds, or like 2024-05-31 14:30:00" if column.role == "t" else "a finite number"
        role = "nanosec" if column.role == "fraction" else column.role
        raise InputError(
            f"{quoted(column.name)} is {quoted(cell)}, but must be {wanted}; "
            f"mend it, or choose another column with --columns {role}=NAME"
        )

    def check_marks(self, path: FilePath) -> None:
        """1,250 is 1.25 where commas are known to be decimal marks. Otherwise nobody can tell."""
        decimal_commas = "," in self._marks or self._delimiter == ";"
        if "either" in self._marks and ("." in self._marks or not decimal_commas):
            number, cell = self._marks["either"]
            raise InputError(
                f"{path}, line {number}: the comma in {quoted(cell)} may mark decimals or "
                "thousands; write all numbers with a decimal point and no thousands mark"
            )
        if "." in self._marks and "," in self._marks:
            number, cell = max(self._marks["."], self._marks[","])
            raise InputError(
                f"{path}, line {number}: {quoted(cell)} has another decimal mark than the "
                "numbers before it; use one throughout, and no thousands mark"
            )
