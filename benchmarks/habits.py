"""What an update with habits costs, and whether that stays flat.

Run: python benchmarks/habits.py [CHECKOUT]. CHECKOUT is a folder with another version of this
package, whose update is timed in turn with this one's. It fails if a target is missed.
"""

from __future__ import annotations

import itertools
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

import goal_recognition as gr
from goal_recognition.core.grid import OCCUPIED, Grid
from goal_recognition.planners.fields.planner import FieldPlanner

UPDATES, BATCH, ROUNDS = 100_000, 2000, 5


class Hall:
    """20 m square with pillars, and a robot that goes from goal to goal in steps of 0.1 m."""

    def __init__(self) -> None:
        cells, pillars = np.zeros((200, 200), np.int8), np.arange(200) % 40 < 4
        cells[np.ix_(pillars, pillars)] = OCCUPIED
        self.planner = FieldPlanner(Grid(cells, 0.1, (0, 0)), 0.22)
        places = 2 + 4 * np.random.default_rng(0).permutation(np.argwhere(np.ones((5, 5))))[:10]
        self.goals = [gr.Goal(str(index), tuple(place)) for index, place in enumerate(places)]

    def updates(self, habits: Any = None) -> Iterator[float]:
        """The CPU seconds of each. Those of learning from a leg are spread over the next leg."""
        rng, here, learning = np.random.default_rng(0), self.goals[0], 0.0
        while True:
            there = rng.choice(np.array([goal for goal in self.goals if goal is not here]))
            path = self.planner.plan(np.array(here.position), np.array(there.position))
            assert path
            along = np.append(np.arange(0, path.length, 0.1), path.length)
            first, *rest = (gr.Observation.of(path.point_at(s), s / 0.3) for s in along)
            given: Any = (
                self.goals,
                first,
                self.planner,
                gr.MethodSettings(),
                *[habits] * bool(habits),
            )
            recognizer: Any = gr.make_recognizer(*given)
            for observation in rest:
                began = time.process_time()
                recognizer.observe(observation)
                yield time.process_time() - began + learning / len(rest)
            began, here = time.process_time(), there
            if habits:
                habits.learn(recognizer.summary())
            learning = time.process_time() - began


def mean_of_batch(updates: Iterator[float]) -> float:
    return statistics.mean(itertools.islice(updates, BATCH))


def in_checkout(folder: str) -> float:
    command, path = [sys.executable, __file__, "--plain"], {"PYTHONPATH": str(Path(folder))}
    return float(subprocess.check_output(command, env=os.environ | path))


def main(checkout: str = "") -> bool:
    hall = Hall()
    if checkout == "--plain":
        print(mean_of_batch(hall.updates()))
        return False
    old = hall.updates(habits := gr.Habits())
    sum(itertools.islice(old, UPDATES))
    figures: dict[str, list[float]] = {"early": [], "plain": [], "other": []}
    for _ in range(ROUNDS):
        late = mean_of_batch(old)
        figures["early"].append(late / mean_of_batch(hall.updates(gr.Habits())))
        figures["plain"].append(late / mean_of_batch(hall.updates()))
        figures["other"].append(late / in_checkout(checkout) if checkout else 0.0)
    early, plain, other = map(statistics.median, figures.values())
    print(f"after {UPDATES:,} updates: {habits.legs:,} legs, {len(habits.counts):,} situations")
    print(f"an update with habits then takes {late * 1e6:.0f} microseconds, which is")
    print(f"  {early:.2f} times one of the first {BATCH:,}\n  {plain:.2f} times one without habits")
    if checkout:
        print(f"  {other:.2f} times one in {checkout}")
    return early > 1.15 or other > 2


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
