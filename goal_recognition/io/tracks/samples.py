"""Turns the cells of a delimited file into a track."""

from __future__ import annotations

import math
import re
from array import array
from datetime import datetime, timezone

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.core.track import Track
from goal_recognition.io.numbers import may_be_thousands, plain, to_number
from goal_recognition.io.reporting import FilePath, errors_at, quoted, warn
from goal_recognition.io.tracks.columns import Column
from goal_recognition.io.tracks.lines import count_numbers, is_remark, split_cells

_MISSING = {"", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-"}
_CLOCK = re.compile(
    r"(?:(\d{4})[-/](\d\d?)[-/](\d\d?)[T ])?(\d\d?):(\d\d):(\d\d(?:[.,]\d+)?)"
    r" ?(?:Z|UTC|([+-]\d\d):?(\d\d))?"
)


class Samples:
    """Collects samples line by line."""

    def __init__(self, columns: list[Column], width: int, delimiter: str) -> None:
        self._columns, self._width, self._delimiter = columns, width, delimiter
        self._values, self._lines = array("d"), array("q")
        self._left_out: dict[str, list[int]] = {}  # line numbers, by cause
        self._marks: dict[str, tuple[int, str]] = {}  # an example of each way to write a number

    def add(self, line: str, number: int) -> None:
        if is_remark(line):
            cells = line.split(self._delimiter)[1:]
            if len(cells) + 1 == self._width and count_numbers(cells) > 1:
                self._left_out.setdefault('a sample starts with "#"', []).append(number)
            return
        cells = split_cells(line, self._delimiter)
        if len(cells) > self._width and any(cell.strip() for cell in cells[self._width :]):
            raise InputError(
                f"there are {len(cells)} values for {self._width} columns; "
                "with decimal commas, separate the values with semicolons"
            )
        row = [self._value(cells, column, number) for column in self._columns]
        if any(math.isnan(v) and column.essential for v, column in zip(row, self._columns)):
            self._left_out.setdefault("the time or position is missing", []).append(number)
        else:
            self._values.extend(row)
            self._lines.append(number)

    def _value(self, cells: list[str], column: Column, number: int) -> float:
        if column.index >= len(cells) and (column.essential or self._delimiter == " "):
            raise InputError(f"the line ends before {quoted(column.name)}; complete or remove it")
        cell = cells[column.index].strip() if column.index < len(cells) else ""
        value = to_number(cell)
        if value is not None:
            if cell.rfind(",") > cell.rfind("."):
                self._marks.setdefault("either" if may_be_thousands(cell) else ",", (number, cell))
            elif "." in cell:
                self._marks.setdefault(".", (number, cell))
            return value
        if cell.lower() in _MISSING:
            return math.nan
        if column.role == "t" and (value := _clock_seconds(plain(cell))) is not None:
            return value
        wanted = "seconds, or like 2024-05-31 14:30:00" if column.role == "t" else "a finite number"
        raise InputError(f"{quoted(column.name)} is {quoted(cell)}, but must be {wanted}")

    def track(self, path: FilePath) -> Track:
        if not self._lines:
            raise InputError(f"{path}: no line below the header has a whole sample; fill them in")
        self._check_marks(path)
        for cause, lines in self._left_out.items():
            warn(f"{path}, line {lines[0]}: {cause}, so it is left out ({len(lines):,} in all)")
        table = np.frombuffer(self._values).reshape(len(self._lines), -1)
        with errors_at(path):
            values = {c.role: c.in_si_units(column) for c, column in zip(self._columns, table.T)}
        times = values.get("t")
        if times is None and self._width > len(self._columns):
            warn(f'{path}: no column is named "t" or "time", so samples are only counted')
        if times is not None and (back := np.flatnonzero(np.diff(times) < 0)).size:
            raise InputError(
                f"{path}, line {self._lines[back[0] + 1]}: the time goes back; "
                "sort the lines by time, and keep one run of one robot to a file"
            )
        with errors_at(path):
            positions = np.column_stack([values[axis] for axis in "xyz" if axis in values])
            if np.isnan(positions[:, 2:]).any():
                warn(f"{path}: some or all samples have no z, so the track is read as 2D")
                positions = positions[:, :2]
            return Track.of(positions, times, _headings(values))

    def _check_marks(self, path: FilePath) -> None:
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


def _clock_seconds(cell: str) -> float | None:
    """Seconds since 1970 for a date and time, or since midnight for a time alone."""
    match = _CLOCK.fullmatch(re.sub(r"^(\d\d?)\.(\d\d?)\.(\d{4}) ", r"\3-\2-\1 ", cell))
    if not match:
        return None
    year, month, day, hours, minutes, seconds, zone_hours, zone_minutes = match.groups()
    try:
        date = datetime(int(year or 1970), int(month or 1), int(day or 1), tzinfo=timezone.utc)
    except ValueError:
        return None
    zone = int(zone_hours) * 60 + int(zone_hours[0] + zone_minutes) if zone_hours else 0
    minutes = int(hours) * 60 + int(minutes) - zone
    return date.timestamp() + minutes * 60 + float(seconds.replace(",", "."))


def _headings(values: dict[str, np.ndarray]) -> np.ndarray | None:
    if "yaw" in values or not {"qz", "qw"} <= values.keys():
        return values.get("yaw")
    x, y, z, w = (values.get(role, 0.0) for role in ("qx", "qy", "qz", "qw"))
    return np.arctan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z)
