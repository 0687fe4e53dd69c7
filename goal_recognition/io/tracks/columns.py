"""Which of a table's columns hold a track."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from goal_recognition.core.errors import InputError
from goal_recognition.io.reporting import listing, quoted
from goal_recognition.io.tracks.formats import Heads
from goal_recognition.io.tracks.names import Fit, fit, same_name, stem_and_unit
from goal_recognition.io.tracks.options import TrackOptions
from goal_recognition.io.tracks.units import KINDS, unit_of

LABELS = ("agent", "frame", "unit")  # roles of text, which several columns may be tried for
CHOSEN = -1  # the rank of a column that a flag names

_MAX_LABELS = 4  # columns that are tried for one role
_TOPIC = re.compile(
    r"(?i)(/.+?)(([/.]pose){0,2}[/.]position|[/.]point|([/.]transform)?[/.]translation)?[/.]x"
)
_FIELD = re.compile(
    r"(?i)([/.]pose){0,2}[/.]"
    r"(header|child|position|orientation|point|transform|translation|rotation|[xyz]$|theta|yaw)"
)


@dataclass(frozen=True)
class Column:
    """`unit` is as the name states it, and `stem` is the rest of the name."""

    role: str
    index: int
    name: str
    rank: int
    unit: str
    stem: str


@dataclass(frozen=True)
class Body:
    """The columns of one thing that moves. `agent` and `topic` are what their names say of it."""

    columns: Sequence[Column]
    agent: str = ""
    topic: str = ""

    def column(self, role: str) -> Column | None:
        return next((column for column in self.columns if column.role == role), None)


def find_bodies(heads: Heads, options: TrackOptions) -> list[Body]:
    """One body, or one for each agent if they stand side by side."""
    columns = _candidates(heads.names, options)
    owned: dict[str, list[Column]] = {}
    if heads.owners and "x" not in options.chosen and not options.header:
        for column in columns:
            owned.setdefault(heads.owners[column.index], []).append(column)
    shared = owned.pop("", [])[:20]
    agents = {name: own for name, own in owned.items() if any(c.role == "x" for c in own)}
    if not agents:
        return [_body(columns, heads.names, options)]
    bodies = (_body([*shared, *own], heads.names, options) for own in agents.values())
    return [replace(body, agent=name) for name, body in zip(agents, bodies)]


def _candidates(names: Sequence[str], options: TrackOptions) -> list[Column]:
    """Every column that has a role, by flag or by name."""
    if len(options.header) > len(names):
        raise InputError(
            f"--columns names {len(options.header)} columns, but there are {len(names)}"
        )
    chosen = {_index(name, names): role for role, name in options.chosen.items() if name}
    if len(chosen) < sum(map(bool, options.chosen.values())):
        raise InputError("--columns gives one column two meanings; give each its own")
    columns = []
    for index, name in enumerate(names):
        given = options.header[index] if index < len(options.header) else None
        found = fit(name if given is None else given)
        if index in chosen:
            stem, unit = stem_and_unit(name, KINDS.get(chosen[index], ""))
            found = Fit(chosen[index], CHOSEN, found.unit if found else unit, stem)
        elif found and given:
            unit = found.unit or stem_and_unit(name, KINDS.get(found.role, ""))[1]
            found = found._replace(rank=found.rank - 10, unit=unit)
        if found and options.chosen.get(found.role) != "":
            title = name or given or f"column {index + 1}"
            columns.append(Column(found.role, index, title, *found[1:]))
    return columns


def _index(wanted: str, names: Sequence[str]) -> int:
    found = [index for index, name in enumerate(names) if same_name(name, wanted)]
    if not found:  # it may have a unit that was not typed
        stem = stem_and_unit(wanted, "")[0]
        found = [i for i, name in enumerate(names) if stem_and_unit(name, "")[0] == stem]
    if wanted.isdecimal() and len(wanted) < 9 and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    if len(found) == 1:
        return found[0]
    known = f", or one of {listing(filter(None, names))}" if any(names) else ""
    raise InputError(
        f"{'several columns are' if found else 'no column is'} named {quoted(wanted)}; "
        f"give --columns a number from 1 to {len(names)}{known}"
    )


def _body(columns: Sequence[Column], names: Sequence[str], options: TrackOptions) -> Body:
    topic = _topic(columns, options.topic)
    by_role: dict[str, list[Column]] = {}
    for column in columns:
        own = column.name.startswith(topic) and _FIELD.match(column.name, len(topic))
        if not topic or own or column.rank < 0 or not column.name.startswith("/"):
            by_role.setdefault(column.role, []).append(column)
    if not {"x", "y"} <= by_role.keys():
        known = f" among {listing(filter(None, names))}" if any(names) else ""
        raise InputError(
            f"there are no columns x and y{known}; name them, as in --columns x=NAME,y=NAME"
        )
    x = _best(by_role.pop("x"), "")
    times = _time_columns(by_role, x.name)
    chosen = [x, *(column for column in times if options.chosen.get(column.role) != "")]
    for role, candidates in by_role.items():
        if role in LABELS:
            candidates.sort(key=lambda column: column.rank)
            chosen += candidates[: 1 if candidates[0].rank == CHOSEN else _MAX_LABELS]
        elif role != "t":
            chosen.append(_best(candidates, x.name))
    return Body(sorted(chosen, key=lambda column: column.index), topic=topic)


def _topic(columns: Sequence[Column], wanted: str | None) -> str:
    """The topic whose fields the columns are, if they are named as in "/odom/pose/position/x"."""
    xs = [column for column in columns if column.role == "x"]
    xs = [column for column in xs if column.rank < 0] or xs
    topics = {m[1]: c.name for c in xs if (m := _TOPIC.fullmatch(c.name))}
    if wanted is None and len(topics) < len(xs):
        return ""
    if not topics and wanted is not None:
        raise InputError("only a bag has topics, or columns named after them; leave the topic out")
    name = "/" + (wanted or "").strip("/")
    fitting = [t for t, x in topics.items() if not wanted or x.startswith((name + "/", name + "."))]
    if name in topics or len(fitting) == 1:
        return name if name in topics else fitting[0]
    if not topics:
        return ""
    cause = "several topics have poses" if fitting else f"there are no poses on {quoted(wanted)}"
    raise InputError(f"{cause}; choose one with --topic: {listing(topics)}")


def _best(candidates: Sequence[Column], beside: str) -> Column:
    """The best fit, or of equal ones that which is named most like the column `beside` it."""

    def merit(column: Column) -> tuple[int, int]:
        pairs = zip(re.split(r"[\W_]+", column.name), re.split(r"[\W_]+", beside))
        return column.rank, -len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))

    best, *others = sorted(candidates, key=lambda column: (merit(column), not column.unit))
    for other in others:
        in_another_unit = other.stem == best.stem and other.unit != best.unit
        if merit(other) == merit(best) and not (in_another_unit and unit_of(best.unit)):
            raise InputError(
                f"{quoted(best.name)} and {quoted(other.name)} could both be {best.role}; choose "
                f"one by name or number, as in --columns {best.role}={best.index + 1}"
            )
    return best


def _time_columns(by_role: Mapping[str, Sequence[Column]], beside: str) -> list[Column]:
    """The time, the fraction of a second that goes with it, and a time to use if it is unset."""
    times = by_role.get("t", [])
    whole = [c for c in times if c.rank == CHOSEN or _size(c) >= 1]
    stems = {column.stem for column in whole}
    parts = [c for c in times if _size(c) < 1 and whole and (c.stem in stems or not c.stem)]
    parts = [column for column in parts if column.rank != CHOSEN]
    left = set(times) - set(parts)
    if not left:
        return []
    time = _best([column for column in times if column in left], beside)
    columns = [time]
    if "fraction" not in by_role and _size(time) == 1:
        own = [part for part in parts if part.stem in (time.stem, "")]
        columns += [replace(part, role="fraction") for part in own[:1]]
    if time.stem.endswith("header stamp") and time.rank != CHOSEN:
        others = sorted((c for c in left if c.rank > time.rank), key=lambda c: (c.rank, c.index))
        columns += [replace(column, role="received") for column in others[:1]]
    return columns


def _size(column: Column) -> float:
    return (unit_of(column.unit) or ("", 1.0))[1]
