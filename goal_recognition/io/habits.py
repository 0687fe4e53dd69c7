"""The habits file. Any number of programs may add to one, and none of them can spoil it.

A writer locks the file, reads it, adds its own trips, and replaces it whole. So a kill or a full
disk leaves the last version, and a file that cannot be read is never written.
"""

from __future__ import annotations

import copy
import fcntl
import json
import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from goal_recognition.core import geometry
from goal_recognition.core.errors import InputError
from goal_recognition.core.goals import Goal
from goal_recognition.core.grid import Grid
from goal_recognition.core.habits.calibration import SHAPE, Calibration
from goal_recognition.core.habits.memory import (
    MAX_SITUATIONS,
    Habits,
    Place,
    TripSummary,
    places_of,
)
from goal_recognition.core.habits.routes import MOST_ROUTES, Route
from goal_recognition.core.habits.sketch import MARKS, Sketch
from goal_recognition.io.reporting import FilePath, file_errors, listing, quoted, warn
from goal_recognition.io.saving import replace_file

FORMAT, VERSION = "goal_recognition habits", 2
ANYONE = ""  # the teammate of habits that were learnt without a name
MAX_TEAMMATES, MAX_BYTES = 100, 100_000_000


@dataclass(frozen=True)
class SiteIdentity:
    """Where habits are to be used. What is None is not known, and fits any file."""

    goals: Sequence[Goal] = ()
    frame: str | None = None
    grid: Grid | None = None


@dataclass
class HabitsFile:
    frame: str | None = None
    sketch: Sketch | None = None
    teammates: dict[str, Habits] = field(default_factory=dict)

    @property
    def places(self) -> dict[str, Place]:
        """Those that any teammate's habits know, by name."""
        return {n: place for own in self.teammates.values() for n, place in own.places.items()}

    def of(self, teammate: str) -> Habits:
        """One that has no habits of its own starts from anyone's."""
        own = self.teammates.get(teammate)
        return copy.deepcopy(self.teammates.get(ANYONE, Habits())) if own is None else own

    def check(self, site: SiteIdentity, path: FilePath) -> None:
        mend = "it is left as it is, so give each site a habits file of its own"
        if self.frame and site.frame and self.frame != site.frame:
            frames = f"in the frame {quoted(self.frame)}, and the goals are in {quoted(site.frame)}"
            raise InputError(f"{path}: the habits were learnt {frames}; {mend}")
        if self.sketch and site.grid:
            if not self.sketch.matches(site.grid):
                raise InputError(f"{path}: the habits were learnt on another map; {mend}")
        elif (
            site.goals
            and self.places
            and not any(h.names_for(places_of(site.goals)) for h in self.teammates.values())
        ):
            cause = "the habits know none of these goals, so they may be from another map"
            raise InputError(f"{path}: {cause}; {mend}")


def read_habits_file(path: FilePath, site: SiteIdentity, must_exist: bool = True) -> HabitsFile:
    with file_errors(path):
        if not (must_exist or os.path.lexists(path)):
            return HabitsFile()
        with open(path, "rb") as file:
            data = file.read(MAX_BYTES)
    stored = _parse(data, path) if data or must_exist else HabitsFile()
    stored.check(site, path)
    return stored


def read_habits(path: FilePath, teammate: str | None = None) -> Habits:
    """One teammate's habits. Its name may be left out if the file has only one."""
    return chosen_habits(read_habits_file(path, SiteIdentity()), teammate, path)


def chosen_habits(stored: HabitsFile, teammate: str | None, path: FilePath) -> Habits:
    names = list(stored.teammates)
    name = (names[0] if len(names) == 1 else ANYONE) if teammate is None else teammate_key(teammate)
    if names and not {name, ANYONE} & {*names}:
        whose = ", ".join(map(quoted, names))
        raise InputError(f"{path}: the habits are those of {whose}; choose one with --teammate")
    return stored.of(name)


def warn_of_moved(habits: Habits, goals: Sequence[Goal], path: FilePath) -> None:
    known = habits.names_for(places_of(goals))
    if moved := [g.name for g in goals if g.name in habits.places and g.name not in known]:
        warn(f"{path}: the habits of {listing(moved)} were learnt at another position, and lapse")


def teammate_key(name: str) -> str:
    """As the observer writes a namespace."""
    return name.strip("/") or name[:1]


def add_trips(
    path: FilePath, site: SiteIdentity, summaries: Mapping[str, Sequence[TripSummary]]
) -> HabitsFile:
    """Teach the teammates in the file, which is made if there is none. Gives what it then holds."""
    target = Path(os.path.realpath(path))
    with file_errors(path), open(target.with_name(f".{target.name}.lock"), "a") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        stored = read_habits_file(target, site, must_exist=False)
        for teammate, own in summaries.items():
            stored.teammates[teammate] = habits = stored.of(teammate)
            for summary in [new for new in own if not new.is_among(habits.marks)]:
                habits.learn(summary)
        if len(stored.teammates) > MAX_TEAMMATES:
            raise InputError(f"{path}: it has room for {MAX_TEAMMATES} teammates; start another")
        for habits in stored.teammates.values():
            habits.trim(MAX_SITUATIONS // len(stored.teammates))
        stored.frame = site.frame or stored.frame
        stored.sketch = Sketch.of(site.grid) if site.grid else stored.sketch
        replace_file(path, _serialise(stored, path))
    return stored


def _serialise(stored: HabitsFile, path: FilePath) -> bytes:
    def plain(habits: Habits) -> dict[str, Any]:
        counts = {
            situation: {name: [round(value, 3) for value in pair] for name, pair in own.items()}
            for situation, own in habits.counts.items()
        }
        routes = [{"goal": goal, "points": path.points.tolist()} for goal, path in habits.routes]
        kept = {
            key: getattr(habits, key) for key in ("legs", "square", "places", "leanings", "speed")
        }
        added = {"marks": list(habits.marks), "calibration": asdict(habits.calibration)}
        return {**kept, "counts": counts, **added, "routes": routes}

    fields = {"format": FORMAT, "version": VERSION, "frame": stored.frame}
    teammates = {name: plain(habits) for name, habits in stored.teammates.items()}
    whole = {**fields, "map": stored.sketch and asdict(stored.sketch), "teammates": teammates}
    data = json.dumps(whole, separators=(",", ":")).encode() + b"\n"
    if len(data) > MAX_BYTES:
        raise InputError(
            f"{path}: the habits would take over {MAX_BYTES:,} bytes; shorten the names"
        )
    return data


def _parse(data: bytes, path: FilePath) -> HabitsFile:
    mend = "it is left as it is, so restore it, or move it away to learn anew"
    try:
        fields = json.loads(data)
        if fields["format"] != FORMAT or type(fields["version"]) is not int:
            raise ValueError
        version = fields["version"]
        if version in range(1, VERSION + 1):
            teammates = {name: _habits(own) for name, own in fields["teammates"].items()}
            frame = None if fields["frame"] is None else fields["frame"] + ""
            return HabitsFile(frame, fields["map"] and _sketch(fields["map"]), teammates)
    except (ValueError, TypeError, KeyError, AttributeError, OverflowError, RecursionError):
        raise InputError(f"{path}: the file is damaged, or is no habits file; {mend}") from None
    raise InputError(
        f"{path}: the habits file has version {quoted(version)}, and this release reads up to"
        f" {VERSION}; it is left as it is, so upgrade goal_recognition"
    )


def _numbers(values: Any, *lengths: int, least: float = -1e12) -> tuple[float, ...]:
    sound = all(type(v) in (int, float) and least <= v <= 1e12 for v in values)
    if not (sound and isinstance(values, list)) or (lengths and len(values) not in lengths):
        raise ValueError
    return tuple(map(float, values))


def _habits(fields: dict[str, Any]) -> Habits:
    sizes = [fields["legs"], fields["square"], fields.get("speed", 0)]
    legs, square, speed = _numbers(sizes, least=0)
    if legs and square < 1e-12:
        raise ValueError
    counts: dict[str, Any] = {
        situation: {name: _numbers(pair, 2, least=0) for name, pair in own.items()}
        for situation, own in fields["counts"].items()
    }
    places = {name: _numbers(place, 2, 3) for name, place in fields["places"].items()}
    leanings = {model: _numbers(own) for model, own in fields["leanings"].items()}
    marks = dict.fromkeys(map(int, _numbers(fields.get("marks", []))))  # version 1 ends here
    routes = [_route(**own) for own in fields.get("routes", [])][-MOST_ROUTES:]
    if len({len(route.path.start) for route in routes}) > 1 or (routes and not legs):
        raise ValueError
    calibration = (
        _calibration(**fields["calibration"]) if "calibration" in fields else Calibration()
    )
    return Habits(
        math.floor(legs), square, places, counts, leanings, marks, routes, calibration, speed
    )


def _route(goal: str, points: list[Any]) -> Route:
    rows = np.array([_numbers(point, 2, 3) for point in points])
    if len(rows) < 2 or rows.ndim != 2:
        raise ValueError
    return Route(goal + "", geometry.Path(rows))


def _calibration(trips: int, scores: list[float], sure: float, wrong: float) -> Calibration:
    count, sure, wrong = _numbers([trips, sure, wrong], least=0)
    return Calibration(math.floor(count), _numbers(scores, math.prod(SHAPE)), sure, wrong)


def _sketch(fields: dict[str, Any]) -> Sketch:
    (x, y), (square,) = _numbers(fields["origin"], 2), _numbers([fields["square"]], least=1e-12)
    rows = tuple(fields["rows"])
    if len({len(row) for row in rows}) != 1 or not rows[0] or set("".join(rows)) - set(MARKS):
        raise ValueError
    return Sketch((x, y), square, rows)
