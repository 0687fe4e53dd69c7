"""The formats that tools write tracks in. Most need no entry here, since their names say it all."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from goal_recognition.io.numbers import to_number


class Heads(NamedTuple):
    """The columns' names, and the agent that each belongs to if agents stand side by side."""

    names: Sequence[str]
    owners: Sequence[str] = ()


@dataclass(frozen=True)
class Format:
    """What a kind of table leaves unsaid. CONTRIBUTING.md shows how to add one."""

    name: str
    mark: str = ""  # a pattern that tells it by its header, or the lines above that
    columns: str = ""  # or the columns' names, if it has no header
    heads: Callable[[Sequence[Sequence[str]], Sequence[str]], Heads] | None = None
    up: str = "z"
    up_varies: bool = False  # so samples that belie `up` are questioned even for 3D goals
    states_units: bool = False  # so metres are not assumed
    euler: bool = False  # turns about x, y and z follow each other, and are not one vector
    sparse: bool = False  # a row without a position belongs to another series
    ragged: bool = False  # a row ends after its last value, and a line of one word starts a section
    repeats: bool = False  # a line holds any number of rows
    doubtful: bool = False  # nothing in the samples can confirm `columns`

    def fits(self, cells: Sequence[str]) -> bool:
        """Whether a line without a header has text for frames, and numbers everywhere else."""
        names = self.columns.split()
        if not names or len(cells) % len(names) or not (self.repeats or len(cells) == len(names)):
            return False
        return all(("frame" in n) == (to_number(cell) is None) for n, cell in zip(names, cells))


@dataclass(frozen=True)
class Table:
    """Any text track, as named columns. A row has its line's number, and `line` is the header's."""

    heads: Heads
    rows: Iterable[tuple[int, list[str]]]
    line: int
    format: Format
    delimiter: str = ","
    preamble: str = ""


def _cell(row: Sequence[str], index: int) -> str:
    return row[index].strip() if index < len(row) else ""


def _vicon(above: Sequence[Sequence[str]], names: Sequence[str]) -> Heads:
    """The rate has a line of its own, and an object's name stands above its first column."""
    rates = [rate for row in above if (rate := to_number(_cell(row, 0)))]
    turn = "q" if "rw" in map(str.lower, names) else "turn about "
    renamed = [re.sub(r"(?i)^R(?=[XYZW]\b)", turn, name) for name in names]
    time = f"time ({rates[-1]:f}hz)" if rates else "time (frames)"
    owners, titles = [""], above[-1] if above else []
    for index in range(1, len(names)):
        title = re.sub(r"(?i)^global angle( \(.*?\))? ", "", _cell(titles, index))
        subject, _, part = title.partition(":")
        owners.append((subject if part == subject else title) or owners[-1])
    return Heads([time if name.lower() == "frame" else name for name in renamed], owners)


def _motive(above: Sequence[Sequence[str]], names: Sequence[str]) -> Heads:
    """Lines above say each column's type and owner, and whether it is a position or a rotation."""
    rows = [[_cell(row, index) for index in range(len(names))] for row in above[-6:]]
    kinds = ("rigid body", "bone", "marker")
    kind, at = next(
        (
            (k, at)
            for k in kinds
            for at, row in enumerate(rows[:-1])
            if k in map(str.lower, row[2:])
        ),
        ("", None),
    )
    turn = "rotation " if "w" in map(str.lower, names) else "turn about "
    renamed, owners = list(names), [""] * len(names)
    for index, what in enumerate(map(str.lower, rows[-1] if rows else [])):
        if what in ("position", "rotation") and (at is None or rows[at][index].lower() == kind):
            renamed[index] = (turn if what == "rotation" else "position ") + names[index]
            owners[index] = "" if at is None else rows[at + 1][index]
        elif what:
            renamed[index] = ""
    return Heads(renamed, owners)


def _plotjuggler(above: Sequence[Sequence[str]], names: Sequence[str]) -> Heads:
    """Some versions leave the comma in "covariance[0,0]" without quotes."""
    return Heads([name for name in names if not re.fullmatch(r"\d+\]", name)])


def _nested(above: Sequence[Sequence[str]], names: Sequence[str]) -> Heads:
    """A message's field that has fields of its own is an empty column, which heads them."""
    renamed, head = [], ""
    for name in names:
        word = name.lower()
        if _NESTED.fullmatch(word):
            head = "header.stamp" if word == "stamp" else name
            renamed.append("")
        else:
            inner = head and word in ("x", "y", "z", "w", "secs", "nsecs", "sec", "nanosec")
            renamed.append(f"{head}.{name}" if inner else name)
    return Heads(renamed)


_NESTED = re.compile("stamp|position|orientation|point|translation|rotation|linear|angular")
_STAMP = "header.stamp.sec header.stamp.nanosec frame_id"
_POSE = "x y z qx qy qz qw"
_MATRIX = "r11 r12 r13 x r21 r22 r23 y r31 r32 r33 z"

PLAIN = Format("a table")
SERIES = Format("series of values", sparse=True)
FORMATS = (
    Format("PlotJuggler", mark=r"^\W?__time\b", heads=_plotjuggler, sparse=True),
    Format("bag2csv", mark=r"\bheader\W+(seq\W+)?stamp\W+secs?\W+n\w+\W+frame_id", heads=_nested),
    Format("bag2csv", mark=r"\bposition\W+x\W+y\W+z\W+orientation\W+x\b", heads=_nested),
    Format(
        "Vicon",
        mark=r"^\W?(Frame\W+Sub ?Frame\b|(Objects|Segments|Trajectories)\W+\d[\d.]*\W*$)",
        heads=_vicon,
        states_units=True,
        ragged=True,
    ),
    Format(
        "Motive",
        mark=r"^\W?Format Version\b.*\bLength Units"
        r"|^\W?Frame\W+Time \(Seconds\)\W+(TimeCode\W+)?X\W+Y\W+Z\W+[WX]\b",
        heads=_motive,
        up="y",
        euler=True,
        up_varies=True,
        states_units=True,
    ),
    Format("x, y", columns="x y", doubtful=True),
    Format("t, x, y", columns="t x y", doubtful=True),
    Format("TUM", columns=f"t {_POSE}"),
    Format("KITTI", columns=_MATRIX, up_varies=True),
    Format("KITTI with times", columns=f"t {_MATRIX}", up_varies=True),
    Format("PointStamped", columns=f"{_STAMP} x y z"),
    Format("PoseStamped", columns=f"{_STAMP} {_POSE}"),
    Format("PoseWithCovarianceStamped", columns=f"{_STAMP} {_POSE}" + " _" * 36),
    Format("TransformStamped", columns=f"{_STAMP} child_frame_id {_POSE}", repeats=True),
    Format("Odometry", columns=f"{_STAMP} child_frame_id {_POSE}" + " _" * 78),
)


def marked_format(header: str) -> Format:
    """The format that a table's header and the lines above it show."""
    marked = (f for f in FORMATS if f.mark and re.search(f.mark, header, re.I | re.M))
    return next(marked, PLAIN)
