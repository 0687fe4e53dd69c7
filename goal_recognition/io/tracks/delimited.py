"""Tracks from delimited text (CSV, TSV, TUM), wherever the header stands, or with none."""

from __future__ import annotations

import itertools

from goal_recognition.core.errors import InputError
from goal_recognition.core.track import Track
from goal_recognition.io.reporting import FilePath, errors_at, quoted, warn
from goal_recognition.io.text import read_text
from goal_recognition.io.tracks.columns import Column, columns_by_name, names_a_position
from goal_recognition.io.tracks.lines import count_numbers, is_remark, records, split_cells
from goal_recognition.io.tracks.samples import Samples

MAX_TRACK_BYTES = 250_000_000
MAX_TITLE_LINES = 100

_DELIMITERS = ("\t", ";", ",", "|", " ")
_ADD_HEADER = 'put a line such as "t,x,y" or "t,x,y,yaw" above the samples'


def read_delimited(path: FilePath) -> Track:
    lines = read_text(path, MAX_TRACK_BYTES).lines()
    first_lines = list(itertools.islice(lines, MAX_TITLE_LINES))
    start, delimiter, columns, width = _layout(first_lines, path)
    table = Samples(columns, width, delimiter)
    for number, line in records(itertools.chain(first_lines[start:], lines), start, delimiter):
        try:
            table.add(line, number)
        except InputError as error:
            raise InputError(f"{path}, line {number}: {error}") from None
    return table.track(path)


def _layout(lines: list[str], path: FilePath) -> tuple[int, str, list[Column], int]:
    """Where the samples start, their delimiter, the columns that matter, and how many there are.

    The header is the last line above the first sample that names x and y: a title may do so too.
    """
    header: tuple[int, str, list[str]] | None = None
    for index, line in enumerate(lines):
        with errors_at(f"{path}, line {index + 1}"):
            splits = {delimiter: split_cells(line, delimiter) for delimiter in _DELIMITERS}
        if header and not is_remark(line) and count_numbers(splits[header[1]]) > 1:
            break
        if naming := [d for d, cells in splits.items() if names_a_position(cells)]:
            header = index, naming[0], splits[naming[0]]
        elif is_remark(line):
            continue
        elif numeric := [
            d for d, cells in splits.items() if 1 < len(cells) == count_numbers(cells)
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


def _unnamed_columns(above: list[str], width: int, path: FilePath) -> list[Column]:
    names = {2: "x y", 3: "t x y", 8: "t x y z qx qy qz qw"}.get(width)
    titles = [line.strip() for line in above if not is_remark(line)]
    if titles and (names is None or width < 8):  # probably a header, with names that are unknown
        raise InputError(f"{path}: {quoted(titles[-1])} names no columns x and y; {_ADD_HEADER}")
    if names is None:
        raise InputError(f"{path}: no line says what the {width} columns are; {_ADD_HEADER}")
    if width < 8:
        warn(f"{path}: no line names the columns, so they are read as {names.replace(' ', ', ')}")
    return columns_by_name(names.split())
