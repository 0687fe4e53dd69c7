"""Tracks, from delimited text (CSV, TSV, TUM) or from a bag."""

from __future__ import annotations

import csv
import itertools
import math
import re
from array import array
from collections.abc import Iterator
from datetime import datetime, timezone

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.core.track import Track
from goal_recognition.io.goals import GoalsFile
from goal_recognition.io.text import (
    FilePath,
    errors_at,
    may_be_thousands,
    plain,
    quoted,
    read_text,
    to_number,
    warn,
)
from goal_recognition.io.tracks.bags import is_bag, read_bag
from goal_recognition.io.tracks.columns import Column, columns_by_name, names_a_position

MAX_TRACK_BYTES = 250_000_000
MAX_TITLE_LINES = 100

_DELIMITERS = ("\t", ";", ",", "|", " ")
_REMARK = re.compile(r'[\s;,|"]*$|\s*"?#(?!N/A|[A-Z/0]+[!?])')  # #DIV/0! is a cell
_ADD_HEADER = 'put a line such as "t,x,y" or "t,x,y,yaw" above the samples'
_MISSING = {"", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-"}
_CLOCK = re.compile(
    r"(?:(\d{4})[-/](\d\d?)[-/](\d\d?)[T ])?(\d\d?):(\d\d):(\d\d(?:[.,]\d+)?)"
    r" ?(?:Z|UTC|([+-]\d\d):?(\d\d))?"
)


def read_track(path: FilePath, topic: str | None = None, frame: str = GoalsFile.frame) -> Track:
    """Read a CSV or TUM file, or the poses on a bag's `topic`, taken into `frame`."""
    if is_bag(path):
        track = read_bag(path, topic, frame)
    elif topic is not None:
        raise InputError(f"{path}: only a bag has topics; leave the topic out")
    else:
        track = _read_table(path)
    if track.headings is not None and not np.nan_to_num(track.headings).any():
        return Track(track.positions, track.times)  # trackers that see no heading write zeros
    return track


def _read_table(path: FilePath) -> Track:
    lines = read_text(path, MAX_TRACK_BYTES).lines()
    first_lines = list(itertools.islice(lines, MAX_TITLE_LINES))
    start, delimiter, columns, width = _layout(first_lines, path)
    table = _Table(columns, width, delimiter)
    for number, line in _records(itertools.chain(first_lines[start:], lines), start, delimiter):
        try:
            table.add(line, number)
        except InputError as error:
            raise InputError(f"{path}, line {number}: {error}") from None
    return table.track(path)


def _records(lines: Iterator[str], start: int, delimiter: str) -> Iterator[tuple[int, str]]:
    """The lines with their numbers, joined where a cell in quotes holds a line break."""
    opening = re.compile(f'(^|{re.escape(delimiter)}) *"')
    numbered = enumerate(lines, start + 1)
    for number, line in numbered:
        parts = [line]
        if line.count('"') % 2 and opening.search(line) and not _is_remark(line):
            for _, more in numbered:
                parts.append(more)
                if more.count('"') % 2:
                    break
        yield number, "".join(parts)


def _cells(line: str, delimiter: str) -> list[str]:
    if '"' not in line:
        return line.split(None if delimiter == " " else delimiter)
    if line.count('"') % 2 and "\n" in line.rstrip():
        raise InputError("a quotation mark is never closed; close or remove it")
    try:
        return next(csv.reader([line.rstrip()], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"{error}; check the quotes") from None


def _layout(lines: list[str], path: FilePath) -> tuple[int, str, list[Column], int]:
    """Where the samples start, their delimiter, the columns that matter, and how many there are.

    The header is the last line above the first sample that names x and y: a title may do so too.
    """
    header: tuple[int, str, list[str]] | None = None
    for index, line in enumerate(lines):
        with errors_at(f"{path}, line {index + 1}"):
            splits = {delimiter: _cells(line, delimiter) for delimiter in _DELIMITERS}
        if header and not _is_remark(line) and _count_numbers(splits[header[1]]) > 1:
            break
        if naming := [d for d, cells in splits.items() if names_a_position(cells)]:
            header = index, naming[0], splits[naming[0]]
        elif _is_remark(line):
            continue
        elif numeric := [
            d for d, cells in splits.items() if 1 < len(cells) == _count_numbers(cells)
        ]:
            width = len(splits[numeric[0]])
            if header and len(header[2]) in (width, width + 1):  # as in "# t x y" above commas
                header = header[0], numeric[0], header[2]
                break
            return index, numeric[0], _unnamed_columns(lines[:index], width, path), width
    if header is None:
        raise InputError(f"{path}: no line names the columns x and y; {_ADD_HEADER}")
    index, delimiter, names = header
    if names[0] in ("#", "%") and lines[index].split()[0] == names[0]:  # no column's name
        names = names[1:]
    with errors_at(f"{path}, line {index + 1}"):
        return index + 1, delimiter, columns_by_name(names), len(names)


def _is_remark(line: str) -> bool:
    """Whether a line is a comment, or empty as a spreadsheet saves it."""
    return bool(_REMARK.match(line))


def _count_numbers(cells: list[str]) -> int:
    return sum(to_number(cell) is not None for cell in cells)


def _unnamed_columns(above: list[str], width: int, path: FilePath) -> list[Column]:
    names = {2: "x y", 3: "t x y", 8: "t x y z qx qy qz qw"}.get(width)
    titles = [line.strip() for line in above if not _is_remark(line)]
    if titles and (names is None or width < 8):  # probably a header, with names that are unknown
        raise InputError(f"{path}: {quoted(titles[-1])} names no columns x and y; {_ADD_HEADER}")
    if names is None:
        raise InputError(f"{path}: no line says what the {width} columns are; {_ADD_HEADER}")
    if width < 8:
        warn(f"{path}: no line names the columns, so they are read as {names.replace(' ', ', ')}")
    return columns_by_name(names.split())


class _Table:
    """Collects samples line by line."""

    def __init__(self, columns: list[Column], width: int, delimiter: str) -> None:
        self._columns, self._width, self._delimiter = columns, width, delimiter
        self._values, self._lines = array("d"), array("q")
        self._left_out: dict[str, list[int]] = {}  # line numbers, by cause
        self._marks: dict[str, tuple[int, str]] = {}  # an example of each way to write a number

    def add(self, line: str, number: int) -> None:
        if _is_remark(line):
            cells = line.split(self._delimiter)[1:]
            if len(cells) + 1 == self._width and _count_numbers(cells) > 1:
                self._left_out.setdefault('a sample starts with "#"', []).append(number)
            return
        cells = _cells(line, self._delimiter)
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
