"""Suites: recognition problems, one JSON object to a line."""

from __future__ import annotations

import json
import math
import os
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.core.goals import Goal, check_goals
from goal_recognition.core.track import MAX_COORDINATE, Track
from goal_recognition.io.keys import is_misspelt, match_keys, unknown_key
from goal_recognition.io.maps import is_map_file
from goal_recognition.io.progress import Progress
from goal_recognition.io.reporting import FilePath, errors_at, file_errors, quoted, warn
from goal_recognition.io.text import read_text

MAX_SUITE_BYTES = 500_000_000

_REQUIRED = ("id", "goals", "track")
_KEYS = (*_REQUIRED, "map", "robot_radius", "truth", "headings", "trips")


@dataclass(frozen=True, eq=False)
class Problem:
    """One track among candidate goals. `map` is a map's YAML file, a mesh, or None for open space.

    `truth` pairs a sample's index with the goal pursued from there on, and is empty if unknown.
    A whole day has `trips` instead: the first and last sample of each, and its goal if listed.
    """

    id: str
    goals: tuple[Goal, ...]
    track: Track
    map: Path | None = None
    robot_radius: float = 0.0
    truth: tuple[tuple[int, str], ...] = ()
    trips: tuple[tuple[int, int, str | None], ...] = ()

    def true_goal(self, sample: int) -> str:
        return next(name for start, name in reversed(self.truth) if start <= sample)


def read_suite(path: FilePath, mesh: FilePath | None = None) -> list[Problem]:
    """Read every problem. `mesh` stands in for the mesh file that the suite names."""
    text = read_text(path, MAX_SUITE_BYTES)
    text.warn_if_guessed(path)
    with Progress(Path(path).name, text.content.count("\n") + 1, "line") as bar:
        problems, extra = _problems(bar.counting(text.lines()), path, mesh)
    if not problems:
        raise InputError(f"{path}: there are no problems; a suite has one JSON object to a line")
    if extra:
        warn(f"{path}: unknown keys are ignored: {quoted(', '.join(sorted(extra)))}")
    return problems


def write_suite(path: FilePath, problems: Iterable[Problem]) -> None:
    """Write a suite, naming maps relative to it. The format holds no priors or drifts."""
    folder = Path(path).parent.resolve()
    with file_errors(path), open(path, "w", encoding="utf-8") as file:
        for problem in problems:
            fields = {
                "id": problem.id,
                "map": problem.map and os.path.relpath(Path(problem.map).resolve(), folder),
                "robot_radius": problem.robot_radius,
                "goals": {goal.name: goal.position for goal in problem.goals},
                "truth": [(int(index), name) for index, name in problem.truth],
                "track": np.column_stack([problem.track.clock, problem.track.positions]).tolist(),
            }
            if problem.trips:
                fields["trips"] = problem.trips
            if problem.track.headings is not None:
                yaws = problem.track.headings.tolist()
                fields["headings"] = [yaw if math.isfinite(yaw) else None for yaw in yaws]
            print(json.dumps(fields, ensure_ascii=False, separators=(",", ":")), file=file)


def _problems(
    text: Iterable[str], path: FilePath, mesh: FilePath | None
) -> tuple[list[Problem], set[str]]:
    """The problems, and the unknown keys that they have."""
    problems = []
    lines: dict[str, int] = {}
    extra: set[str] = set()
    for number, line in enumerate(text, start=1):
        if line.strip():
            with errors_at(f"{path}, line {number}"):
                fields = _fields(line)
                extra |= fields.keys() - _KEYS
                problem = _problem(fields, Path(path).parent, mesh)
                if problem.id in lines:
                    raise InputError(
                        f"the id {quoted(problem.id)} is already on line {lines[problem.id]}; "
                        "give each problem its own"
                    )
            lines[problem.id] = number
            problems.append(problem)
    return problems, extra


def _fields(line: str) -> dict[str, Any]:
    try:
        written = json.loads(line, object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        cause = getattr(error, "msg", "too deeply nested, or too long a number")
        raise InputError(f"not valid JSON ({cause}); a suite has one object to a line") from None
    if not isinstance(written, dict):
        raise InputError("a problem must be a JSON object, all on one line")
    keys = match_keys(written, _KEYS)
    fields = _without_repeats([(keys[word] or word, value) for word, value in written.items()])
    for word in (word for word, key in keys.items() if key is None):
        # Suites that are older than "headings" may have a "heading" or "readings" of their own.
        if is_misspelt(word, set(_KEYS) - fields.keys() - {"headings", "trips"}):
            raise InputError(unknown_key(word, _KEYS))
    for key in _REQUIRED:
        if key not in fields:
            raise InputError(f'the problem has no "{key}"; add it')
    return fields


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        key, _ = Counter(key for key, _ in pairs).most_common(1)[0]
        raise InputError(f"{quoted(key)} stands twice; rename or remove one")
    return fields


def _problem(fields: dict[str, Any], folder: Path, mesh: FilePath | None) -> Problem:
    if type(fields["id"]) not in (str, int):
        raise InputError('"id" must be text')
    goals = _goals(fields["goals"])
    track = _track(fields["track"], fields.get("headings")).in_dimensions(len(goals[0].position))
    name = fields.get("map")
    if not isinstance(name, (str, type(None))):
        raise InputError('"map" must be the path of a map or a mesh, or null')
    world = folder / name if name else None
    if world and mesh and not is_map_file(world):
        world = Path(mesh)
    radius = fields.get("robot_radius", Problem.robot_radius)
    if not _is_row([radius], 1) or radius < 0:
        raise InputError(f'"robot_radius" is {quoted(radius)}, but must be a number from 0 upward')
    truth = _truth(fields.get("truth") or [], {goal.name for goal in goals}, len(track))
    trips = () if truth else _trips(fields.get("trips"), [g.name for g in goals], len(track))
    return Problem(str(fields["id"]), goals, track, world, float(radius), truth, trips)


def _is_row(row: object, *lengths: int) -> bool:
    return (
        isinstance(row, list)
        and len(row) in lengths
        and all(type(value) in (int, float) and abs(value) <= MAX_COORDINATE for value in row)
    )


def _goals(written: object) -> tuple[Goal, ...]:
    if not isinstance(written, dict):
        raise InputError('"goals" must map names to positions, as in {"dock": [1.0, 2.0]}')
    for name, position in written.items():
        if not _is_row(position, 2, 3):
            raise InputError(
                f"goal {quoted(name)} is {quoted(position)}, but must be [x, y] or [x, y, z]"
            )
    goals = tuple(Goal(name, position) for name, position in written.items())
    check_goals(goals)
    return goals


def _track(rows: object, headings: object) -> Track:
    if not isinstance(rows, list) or not rows:
        raise InputError('"track" must be a list of one or more [t, x, y] or [t, x, y, z]')
    for index, row in enumerate(rows):
        if not _is_row(row, 3, 4) or len(row) != len(rows[0]):
            raise InputError(
                f"sample {index} of the track is {quoted(row)}, but all must be "
                f"[t, x, y], or all [t, x, y, z], in numbers up to {MAX_COORDINATE:g}"
            )
    table = np.array(rows, dtype=float)
    return Track.of(table[:, 1:], table[:, 0], _headings(headings, len(rows)))


def _headings(written: object, samples: int) -> np.ndarray | None:
    if written is None:
        return None
    if not isinstance(written, list):
        raise InputError('"headings" must be a list, with a yaw in radians for each sample')
    if len(written) != samples:
        raise InputError(
            f'"headings" has a length of {len(written):,}, but "track" of {samples:,}; '
            "give one yaw for each sample, and null where it is unknown"
        )
    for index, yaw in enumerate(written):
        if yaw is not None and not _is_row([yaw], 1):
            raise InputError(
                f"heading {index} is {quoted(yaw)}, but must be a number of radians, or null"
            )
    return np.array(written, dtype=float)


def _trips(written: object, names: list[str], samples: int) -> tuple[tuple[int, int, Any], ...]:
    """None unless all are sound. An older suite may use the key for something of its own."""
    trips, end = [], 0
    for trip in written if isinstance(written, list) else ():
        if not (isinstance(trip, list) and len(trip) == 3 and trip[2] in [*names, None]):
            return ()
        first, last, goal = trip
        if not (type(first) is type(last) is int and end <= first < last < samples):
            return ()
        trips.append((first, end := last, goal))
    return tuple(trips)


def _truth(written: object, names: set[str], samples: int) -> tuple[tuple[int, str], ...]:
    form = '"truth" must be pairs [sample index, goal name], with indices that rise from 0'
    if not isinstance(written, list) or not all(
        isinstance(pair, list) and len(pair) == 2 and _is_row(pair[:1], 1) for pair in written
    ):
        raise InputError(form)
    truth = tuple((int(index), str(name)) for index, name in written)
    starts = [index for index, _ in written]
    if starts and (starts[0] != 0 or starts != sorted({index for index, _ in truth})):
        raise InputError(form)
    for index, name in truth:
        if name not in names:
            raise InputError(f'"truth" names {quoted(name)}, which is not among the goals')
        if index >= samples:
            raise InputError(f'"truth" names sample {index}, but the last is {samples - 1}')
    return truth
