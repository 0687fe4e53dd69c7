"""How well `learn --find-goals` finds the places, on generated days and on suites.

Run: python benchmarks/finding.py [SUITE...]. A station counts if it was visited `min_visits` times.
It is found if a place lies nearer to it than to any other, and within 1 m or a suite's own slack.
"""

from __future__ import annotations

import argparse
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from days import KINDS, ROBOT, Day, halls, stream

from goal_recognition.core.floor import Floor
from goal_recognition.core.places.finding import FindingSettings, find_places
from goal_recognition.core.track import Track
from goal_recognition.evaluation.estimate import pooled_share
from goal_recognition.io.maps import read_map
from goal_recognition.io.suites import Problem, read_suite
from goal_recognition.io.tables import format_table

SETTINGS = FindingSettings()
Outcome = tuple[int, int, list[float]]  # stations due, false places, errors of those found


def outcome(
    tracks: Sequence[Track], floor: Floor, stations: np.ndarray, visits: Sequence[int], reach: float
) -> Outcome:
    errors: dict[int, float] = {}
    places = find_places(tracks, floor, SETTINGS).places
    for place in places:
        gaps = np.linalg.norm(stations - place.position, axis=1)
        if gaps.min() <= errors.get(int(gaps.argmin()), reach):
            errors[int(gaps.argmin())] = gaps.min()
    due = [station for station, count in Counter(visits).items() if count >= SETTINGS.min_visits]
    return len(due), len(places) - len(errors), [errors[k] for k in due if k in errors]


def row(title: str, outcomes: Sequence[Outcome]) -> list[str]:
    due, false = sum(own[0] for own in outcomes), sum(own[1] for own in outcomes)
    errors = [error for *_, own in outcomes for error in own]
    spread = (f"{value:.2f}" for value in np.percentile(errors or [np.nan], [50, 100]))
    share = pooled_share([len(own[2]) for own in outcomes], [own[0] for own in outcomes])
    return [title, f"{len(errors)} of {due}", share.text(), str(false), *spread]


def generated(seeds: range, legs: int, floor: Floor) -> Iterator[list[str]]:
    every: list[Outcome] = []
    for number, (title, (mover, record)) in enumerate(KINDS.items()):
        days = (Day(mover, np.random.default_rng([seed, number]), legs) for seed in seeds)
        outcomes = [
            outcome(record(day), floor, day.stations, [leg[2] for leg in day.legs], 1.0)
            for day in days
        ]
        every += outcomes
        yield row(title, outcomes)
    yield row("all", every)


def end_to_end(problems: Sequence[Problem], gap: float) -> Track:
    times = [np.zeros(1)]
    for problem in problems:
        times.append(problem.track.clock - problem.track.clock[0] + times[-1][-1] + gap)
    return Track(np.vstack([p.track.positions for p in problems]), np.concatenate(times[1:]))


def from_suite(path: str) -> Iterator[list[str]]:
    """The problems must share their map and goals."""
    problems = read_suite(path)
    floor = Floor(read_map(problems[0].map) if problems[0].map else None)
    names = [goal.name for goal in problems[0].goals]
    stations = np.array([goal.position for goal in problems[0].goals])
    visits = [names.index(problem.truth[-1][1]) for problem in problems]
    slack = np.linalg.norm(stations[visits] - [p.track.positions[-1] for p in problems], axis=1)
    for title, tracks in [
        ("end to end, 4 s apart", [end_to_end(problems, 4.0)]),
        ("a file for each leg", [problem.track for problem in problems]),
    ]:
        reach = max(1.0, float(np.percentile(slack, 99)))
        yield row(f"{Path(path).stem}, {title}", [outcome(tracks, floor, stations, visits, reach)])


def print_growth() -> None:
    for legs in (160, 1600):
        tracks = stream(10, 0.03)(Day(ROBOT, np.random.default_rng(0), legs))
        began = time.process_time()
        find_places(tracks, Floor(halls()), SETTINGS)
        print(f"{len(tracks[0]):,} samples: {time.process_time() - began:.2f} s of CPU")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="*", help="in place of generated days")
    parser.add_argument("--days", type=int, default=20, help="of each kind")
    parser.add_argument("--legs", type=int, default=150, help="in a day")
    parser.add_argument("--seed", type=int, default=1000, help="those below were used for tuning")
    parser.add_argument("--no-map", action="store_true", help="hide the generated days' map")
    args = parser.parse_args()
    rows = [["recording", "found", "%", "false places", "median error (m)", "greatest"]]
    rows += [line for path in args.suites for line in from_suite(path)]
    if not args.suites:
        floor = Floor(None if args.no_map else halls())
        rows += generated(range(args.seed, args.seed + args.days), args.legs, floor)
    print(format_table(rows))
    if not args.suites:
        print_growth()


if __name__ == "__main__":
    main()
