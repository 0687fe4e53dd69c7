"""The one reader of places, which `formats.py` tells where each format keeps what."""

from __future__ import annotations

import cmath
import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from goal_recognition.core.errors import InputError
from goal_recognition.core.goals import MAX_GOALS
from goal_recognition.core.track import MAX_COORDINATE
from goal_recognition.io.places.choosing import Entry, choose, how_to_state
from goal_recognition.io.places.cursor import Cursor
from goal_recognition.io.places.description import PARTS, PlaceFormat
from goal_recognition.io.places.formats import FORMATS
from goal_recognition.io.reporting import printable, quoted, warn
from goal_recognition.io.yaml_tree import Node

MAX_PLACES = 30_000
OPTIONS = (*PARTS, "only", "transform", "dimensions")
KINDS = ", ".join(known.title for known in FORMATS)

_ONE_FLOOR = 0.5  # metres of height: more than a ramp or a click in RViz gives, less than a storey
_METRES = ("m", "meter", "meters", "metre", "metres")
# No format has these keys, so whoever added one meant something that the format's own tools ignore.
_UNITS = "^unit|^units|^length_unit|^metaInformation/units|^properties/units"
_FOREIGN = "^transform|^scale|^up_axis|latitude|lat"

Point = tuple[float, ...]


@dataclass(frozen=True)
class Places:
    """`around` also has the places that were left out, but may serve as supports."""

    goals: Mapping[str, Point]
    around: Mapping[str, Point]
    frame: str  # "" if nothing names it


def read_places(
    root: Node,
    source: str,
    options: Mapping[str, Node],
    frame: Node | None = None,
    placed: Collection[str] = (),
) -> Places | None:
    """None if `root` is of no known format.

    `options` are keyed by `OPTIONS`, or by "within" for a part of any kind. A goals file may
    state the `frame`, and may have `placed` some of the goals, so nothing is assumed of those.
    """
    top = Cursor(root)
    form = next((known for known in FORMATS if any(top.all(known.mark))), None)
    if form is None:
        return None
    entries = _with_frames(list(islice(_entries(top, form), MAX_PLACES + 1)))
    if len(entries) > MAX_PLACES:
        raise InputError(f"{source}: more places than the limit of {MAX_PLACES:,}; split the file")
    if not entries:
        raise InputError(
            f"{source}: this is read as {form.title}, but has no {form.noun}; "
            "add one, or write a goals file"
        )
    goals, around = choose(entries, options, source)
    if len(goals) > MAX_GOALS:
        raise InputError(
            f"{source}: {len(goals):,} places are more than the limit of {MAX_GOALS:,} goals; "
            f"choose some with {how_to_state(source, 'only', '[NAME, NAME]')}"
        )
    points = {name: form.position(e.site, _what(form, name)) for name, e in around.items()}
    points = _in_dimensions(points, goals, options.get("dimensions"), source)
    if "transform" in options:
        points = _transformed(points, options["transform"])
    else:
        _refuse_offset(top, form, source)
    for name, point in points.items():
        if not all(abs(value) <= MAX_COORDINATE for value in point):
            raise around[name].site.node.error(
                f"{_what(form, name)} lies beyond {MAX_COORDINATE:g} m; check the scale"
            )
    first = next(iter(goals.values()))
    own_frame = _frame(first, frame, "transform" in options, source)
    _warn_of_assumptions(form, [entry for entry in goals.values() if entry.name not in placed])
    settled = frame or "transform" in options
    if not settled and form.frame_doubt and (doubt := form.frame_doubt(first.site)):
        warn(
            f"{source}: {doubt}. Positions are taken as they are, in the frame "
            f'{quoted(own_frame or "map")}; a goals file can state "frame" or "transform"'
        )
    return Places({name: points[name] for name in goals}, points, own_frame)


def _what(form: PlaceFormat, name: str) -> str:
    return f"{form.noun} {quoted(name)}"


def _entries(top: Cursor, form: PlaceFormat) -> Iterator[Entry]:
    for cursor in top.all(form.entries) if isinstance(form.entries, str) else form.entries(top):
        names = tuple(filter(None, (_name(cursor, path) for path in form.name.split("|"))))
        if not names and form.named_only:
            continue
        if not names:
            key = form.name.rpartition("|")[2]
            raise cursor.node.error(f'a {form.noun} of {form.title} needs its "{key}"; add it')
        site = form.site(cursor) if form.site else cursor
        _refuse_other_measures(site, _what(form, names[0]))
        parts = {part: site.text(form.parts.get(part, "")) for part in PARTS}
        yield Entry(cursor, site, names, parts)


def _name(entry: Cursor, path: str) -> str:
    """As a user can type it. GIS tools may write the id 7 as 7.0."""
    name = printable(unicodedata.normalize("NFC", entry.text(path)))
    return name[:-2] if path.endswith("id") and re.fullmatch(r"\d+\.0", name) else name


def _refuse_other_measures(site: Cursor, what: str) -> None:
    units = (unit for unit in site.all(_UNITS) if unit.text(".").lower() not in ("", *_METRES))
    if said := next(units, None) or site.get(_FOREIGN):
        raise said.node.error(
            f"{what} comes with {quoted(said.key)}, but places must be plain metres in a map; "
            "convert the positions, and remove that key"
        )


def _with_frames(entries: list[Entry]) -> list[Entry]:
    """Beside places that name a frame, one that does not is in `map`, as Nav2 has it."""
    if not any(entry.parts["frame"] for entry in entries):
        return entries
    return [
        replace(entry, parts={**entry.parts, "frame": entry.parts["frame"].lstrip("/") or "map"})
        for entry in entries
    ]


def _frame(entry: Entry, stated: Node | None, transformed: bool, source: str) -> str:
    own = entry.parts["frame"]
    if stated is None:
        return own
    frame = stated.text("the frame").lstrip("/")
    if own not in ("", frame) and not transformed:
        raise stated.error(
            f"the frame is {quoted(frame)}, but the places from {source} are in {quoted(own)}; "
            'remove this line, or add "transform" under "places"'
        )
    return frame


def _in_dimensions(
    points: Mapping[str, Point], goals: Collection[str], wish: Node | None, source: str
) -> dict[str, Point]:
    if wish and wish.value not in ("2", "3"):
        raise wish.mismatch('"dimensions"', "2 or 3")
    heights = [(*points[name], 0.0)[2] for name in goals]
    if not wish and max(heights) - min(heights) > _ONE_FLOOR:
        raise InputError(
            f"{source}: the places' third numbers run from {min(heights):g} to {max(heights):g}, "
            "so they are yaws or the heights of more than one floor; drop them with "
            f"{how_to_state(source, 'dimensions', '2')}, or keep them as heights with 3"
        )
    count = 3 if wish and wish.value == "3" else 2
    return {name: (*point, 0.0)[:count] for name, point in points.items()}


def _transformed(points: Mapping[str, Point], transform: Node) -> dict[str, Point]:
    x, y, yaw = transform.numbers('"transform"', (3,), "[x, y, yaw]")
    if abs(yaw) > 6.3:
        raise transform.mismatch('"transform"', "[x, y, yaw] with the yaw in radians")
    turn, shift = cmath.rect(1, yaw), complex(x, y)
    moved = {name: turn * complex(*point[:2]) + shift for name, point in points.items()}
    return {name: (spot.real, spot.imag, *points[name][2:]) for name, spot in moved.items()}


def _refuse_offset(top: Cursor, form: PlaceFormat, source: str) -> None:
    stated = [top.get(path) for path in form.offset]
    x, y = (value.node.number("the offset") if value else 0.0 for value in stated)
    if x or y:
        shift = how_to_state(source, "transform", f"[{0 - x}, {0 - y}, 0]")
        raise next(filter(None, stated)).node.error(
            f"the file has the offset ({x}, {y}), at which the robots' map may have its origin; "
            f"subtract it with {shift}, or keep the positions with [0, 0, 0]"
        )


def _warn_of_assumptions(form: PlaceFormat, goals: Sequence[Entry]) -> None:
    doubts = [(e, doubt) for e in goals if form.doubt and (doubt := form.doubt(e.cursor))]
    renamed = [
        (entry, f"shares its name, so this goal is {quoted(entry.name)}")
        for entry in goals
        if entry.name != entry.names[0]
    ]
    mends = ['a goals file can give it another "position"', "rename it to change that"]
    for cases, mend in zip([doubts, renamed], mends):
        for entry, cause in cases[:1]:
            more = f" ({len(cases):,} such cases)" if len(cases) > 1 else ""
            warn(f"{entry.cursor.node.place}: {_what(form, entry.names[0])} {cause}{more}; {mend}")
