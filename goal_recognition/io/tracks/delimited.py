"""Delimited text as a table, wherever the header stands, or with none."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from goal_recognition.core.errors import InputError
from goal_recognition.io.reporting import FilePath, errors_at, quoted, warn
from goal_recognition.io.tracks.formats import FORMATS, PLAIN, Format, Heads, Table, marked_format
from goal_recognition.io.tracks.lines import count_numbers, is_remark, records, split_cells
from goal_recognition.io.tracks.names import fit, names_a_position, same_name
from goal_recognition.io.tracks.options import TrackOptions
from goal_recognition.io.tracks.series import series_columns
from goal_recognition.io.tracks.units import unit_of

MAX_TITLE_LINES = 100
MAX_COLUMNS = 10_000

_DELIMITERS = ("\t", ";", ",", "|", " ")
_UNITS = "and any units other than s, m and rad as in --units ms,mm"
_IN_ORDER = f"name them in order, as in --columns t,agent,x,y, {_UNITS}"
_BY_NAME = f"say which they are, as in --columns t=NAME,x=NAME,y=NAME, {_UNITS}"


class _Layout(NamedTuple):
    """`line` counts from 0. It is the header, or the first sample if there are no `names`."""

    line: int
    delimiter: str
    names: list[str]


def delimited_table(lines: Iterator[str], options: TrackOptions, path: FilePath) -> Table:
    top = list(itertools.islice(lines, MAX_TITLE_LINES))
    index, delimiter, names = _layout(top, options, path)
    start, preamble = index + bool(names), "".join(top[:index])
    if names:
        if names[0] in ("#", "%") and top[index].split()[0] == names[0]:  # no column's name
            names = names[1:]
        names, form = [name.strip() for name in names], marked_format(preamble + top[index])
        above = [split_cells(line, delimiter) for line in top[:index] if not is_remark(line)]
        heads = form.heads(above, names) if form.heads else Heads(names)
        if units := _units_below(top[start : start + 1], delimiter):
            pairs = itertools.zip_longest(heads.names, units[: len(names)])
            heads = heads._replace(names=[_with_unit(name, unit) for name, unit in pairs])
            start += 1
    else:
        cells = split_cells(top[index], delimiter)
        form = _bare_format(_without_last_gap(cells), top[:index], options, path)
        for number, line in enumerate(top[:index], 1):
            if not is_remark(line) and count_numbers(split_cells(line, delimiter)) > len(cells) / 2:
                warn(f"{path}, line {number}: the sample is damaged, so it is left out")
        heads = Heads(form.columns.split() or [""] * len(cells))
    numbered = records(itertools.chain(top[start:], lines), start, delimiter)
    rows = _rows(numbered, delimiter, len(heads.names), form, path)
    return Table(heads, rows, index + 1, form, delimiter, preamble)


def _layout(lines: list[str], options: TrackOptions, path: FilePath) -> _Layout:
    """The header is the last line above the first sample that names x and y: a title may too."""
    header: _Layout | None = None
    # Lines above a header may have numbers just where `--columns` has x and y.
    headed = options.columns and any(
        names_a_position(line.split(d, MAX_COLUMNS)) for line in lines for d in _DELIMITERS
    )
    places = [] if headed else _places_of_x_and_y(options)
    for index, line in enumerate(lines):
        with errors_at(f"{path}, line {index + 1}"):
            splits = {delimiter: split_cells(line, delimiter) for delimiter in _DELIMITERS}
            if not is_remark(line) and max(map(len, splits.values())) > MAX_COLUMNS:
                raise InputError(f"there are more columns than the limit of {MAX_COLUMNS:,}")
        splits = {delimiter: cells[:MAX_COLUMNS] for delimiter, cells in splits.items()}
        if header and not is_remark(line) and count_numbers(splits[header.delimiter]) > 1:
            return header
        if naming := [d for d, cells in splits.items() if _is_header(cells, options)]:
            header = _Layout(index, naming[0], splits[naming[0]])
        elif is_remark(line):
            continue
        elif numeric := [d for d, cells in splits.items() if _is_sample(cells, places)]:
            width = len(splits[numeric[0]])
            if header and len(header.names) in (width, width + 1):  # as in "# t x y" above commas
                return header._replace(delimiter=numeric[0])
            return _above_sample(lines[:index], numeric[0], width, options)
    if header is None:
        wanted = "that --columns names" if _names_chosen(options) else "x and y"
        raise InputError(f"{path}: no line names the columns {wanted}; {_BY_NAME}")
    return header


def _names_chosen(options: TrackOptions) -> list[str]:
    return [name for name in options.chosen.values() if name and not name.isdecimal()]


def _is_header(cells: Sequence[str], options: TrackOptions) -> bool:
    if len(cells) < 2:
        return False
    chosen = _names_chosen(options)
    if chosen and any(same_name(name, cell) for name in chosen for cell in cells):
        return sum(any(same_name(n, cell) for cell in cells) for n in chosen) > len(chosen) // 2
    return names_a_position(cells) or series_columns(cells) is not None


def _is_sample(cells: Sequence[str], places: Sequence[int]) -> bool:
    filled = _without_last_gap(cells)
    if 1 < len(filled) == count_numbers(filled) or any(form.fits(filled) for form in FORMATS):
        return True
    return count_numbers(cells[index] for index in places if 0 <= index < len(cells)) > 1


def _places_of_x_and_y(options: TrackOptions) -> list[int]:
    fits = enumerate(map(fit, options.header))
    places = [index for index, found in fits if found and found.role in ("x", "y")]
    numbers = (options.chosen.get(axis, "") for axis in "xy")
    return places + [
        int(number) - 1 for number in numbers if number.isdecimal() and len(number) < 9
    ]


def _without_last_gap(cells: Sequence[str]) -> Sequence[str]:
    """Some loggers end each value with the delimiter, the last one too."""
    return cells[:-1] if len(cells) > 4 and not cells[-1].strip() else cells


def _above_sample(above: list[str], delimiter: str, width: int, options: TrackOptions) -> _Layout:
    """If flags say what the columns are, a header with unknown names may still state units."""
    if above and options.columns and not is_remark(above[-1]):
        names = split_cells(above[-1], delimiter)
        if len(names) == width:
            return _Layout(len(above) - 1, delimiter, names)
    return _Layout(len(above), delimiter, [])


def _bare_format(
    cells: Sequence[str], above: list[str], options: TrackOptions, path: FilePath
) -> Format:
    if options.header or {"x", "y"} <= options.chosen.keys():
        return PLAIN
    form = next((form for form in FORMATS if form.fits(cells)), None)
    titles = [line.strip() for line in above if not is_remark(line)]
    if titles and (form is None or form.doubtful):  # probably a header, with unknown names
        raise InputError(f"{path}: {quoted(titles[-1])} names no columns x and y; {_BY_NAME}")
    if form is None:
        raise InputError(f"{path}: no line says what the {len(cells)} columns are; {_IN_ORDER}")
    if form.doubtful:
        warn(f"{path}: no line names the columns, so they are read as {form.name}; see --columns")
    return form


def belied(form: Format, cause: str) -> InputError:
    """The error for samples that are not what a format without a header would have."""
    width = len(form.columns.split())
    return InputError(
        f"no line says what the {width} columns are, and they are not {form.name}, "
        f"since {cause}; {_IN_ORDER}"
    )


def _with_unit(name: str, unit: str | None) -> str:
    return f"{name} ({unit})" if name and unit and not name.endswith((")", "]")) else name


def _units_below(lines: Sequence[str], delimiter: str) -> list[str]:
    """Each column's unit, if the line below the header states units."""
    cells = split_cells(lines[0], delimiter) if lines and lines[0].count('"') % 2 == 0 else []
    words = [cell.strip().strip("#()[] ") for cell in cells]
    if count_numbers(words) or sum(unit_of(word) is not None for word in words) < 2:
        return []
    return ["" if word.lower() in ("-", "unit", "units") else word for word in words]


def _rows(
    lines: Iterator[tuple[int, str]], delimiter: str, width: int, form: Format, path: FilePath
) -> Iterator[tuple[int, list[str]]]:
    hidden = []
    for number, line in lines:
        if is_remark(line):
            cells = line.split(delimiter)[1:]
            if len(cells) + 1 == width and count_numbers(cells) > 1:
                hidden.append(number)
            continue
        if form.ragged and re.fullmatch(r'"?[A-Za-z][A-Za-z ]{0,40}\W*', line):
            warn(f"{path}, line {number}: another section starts here, and is not read")
            break
        try:
            cells = split_cells(line, delimiter)
        except InputError as error:
            raise InputError(f"{path}, line {number}: {error}") from None
        if form.repeats:
            yield from ((number, cells[at : at + width]) for at in range(0, len(cells), width))
        elif len(cells) > width and any(cell.strip() for cell in cells[width:]):
            raise InputError(
                f"{path}, line {number}: there are {len(cells)} values for {width} columns; "
                "with decimal commas, separate the values with semicolons"
            )
        else:
            yield number, cells
    if hidden:
        warn(
            f'{path}, line {hidden[0]}: a sample starts with "#", '
            f"so it is left out ({len(hidden):,} in all)"
        )
