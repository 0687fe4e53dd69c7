"""Tables with one value of one series to a row, as Foxglove writes them, turned into columns."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from goal_recognition.core.errors import InputError
from goal_recognition.io.reporting import FilePath
from goal_recognition.io.tracks.formats import SERIES, Heads, Table
from goal_recognition.io.tracks.names import fit, names_a_position, same_name
from goal_recognition.io.tracks.options import TrackOptions

MAX_SERIES = 200

_LABELS = ("topic", "series", "path", "message path", "field", "signal", "variable", "label")


def series_columns(names: Sequence[str]) -> tuple[int, int] | None:
    """The columns that hold a series' name and its value, if this is such a table's header."""
    words = [name.strip().lower() for name in names]
    label = next((words.index(word) for word in _LABELS if word in words), None)
    if label is None or "value" not in words or names_a_position(names):
        return None
    return label, words.index("value")


def side_by_side(table: Table, options: TrackOptions, path: FilePath) -> Table:
    """`table` with a column for each series that matters, or as it is if it has no series."""
    names, found = table.heads.names, series_columns(table.heads.names)
    if found is None:
        return table

    def matters(name: str) -> bool:
        return bool(fit(name)) or any(same_name(name, n) for n in options.chosen.values() if n)

    shared = [i for i, name in enumerate(names) if i not in found and matters(name)]
    # Each series may count its elapsed time from another start.
    shared = [i for i in shared if "elapsed" not in names[i].lower()] or shared
    series: dict[str, int] = {}
    messages: dict[tuple[object, ...], tuple[int, dict[int, str]]] = {}
    repeats: dict[tuple[object, ...], int] = {}
    for number, cells in table.rows:
        if len(cells) <= max(*found, *shared):
            raise InputError(f"{path}, line {number}: the line is cut short; complete or remove it")
        if (name := cells[found[0]].strip()) not in series and not matters(name):
            continue
        column = series.setdefault(name, len(series))
        if column >= MAX_SERIES:
            raise InputError(f"{path}: there are more series than the limit of {MAX_SERIES}")
        key: tuple[object, ...] = (*(cells[i] for i in shared), 0)
        if key in messages and column in messages[key][1]:  # two messages with the same times
            count = repeats[column, key] = repeats.get((column, key), 0) + 1
            key = (*key[:-1], count)
        messages.setdefault(key, (number, {}))[1][column] = cells[found[1]]

    def rows() -> Iterator[tuple[int, list[str]]]:
        for key, (number, values) in messages.items():
            yield number, [*map(str, key[:-1]), *(values.get(i, "") for i in range(len(series)))]

    heads = Heads([*(names[i] for i in shared), *series])
    return replace(table, heads=heads, rows=rows(), format=SERIES)
