"""Whether the probabilities of `bayes` mean what they say, and how well `none_of_these` works.

Run: python benchmarks/calibration.py SUITE... Each problem is run twice: as it is, and with the
goals that the teammate pursues withheld. Every problem weighs the same.
"""

from __future__ import annotations

import argparse
import functools
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from goal_recognition.api.planners import make_planner
from goal_recognition.core.goals import Goal
from goal_recognition.core.methods.by_name import MethodSettings, make_recognizer
from goal_recognition.core.planner import Planner
from goal_recognition.core.recognizer import Observation, Ranking
from goal_recognition.evaluation.scoring import sample
from goal_recognition.io.suites import Problem, read_suite

EDGES = [0.4, 0.6, 0.8, 0.95]


@functools.lru_cache(maxsize=1)
def planner_on(world: Path | None, radius: float) -> Planner:
    return make_planner(world, robot_radius=radius)


def rankings(problem: Problem, goals: Sequence[Goal]) -> list[Ranking]:
    start, *rest = map(Observation.of, problem.track.positions)
    planner = planner_on(problem.map, problem.robot_radius)
    return list(map(make_recognizer(goals, start, planner, MethodSettings()).observe, rest))


def outcomes(problem: Problem) -> Iterator[tuple[float, float, bool, float | None, float | None]]:
    """Rows of weight, the leader's probability, whether it is right, and none_of_these twice."""
    pursued = {name for _, name in problem.truth}
    whole = rankings(problem, problem.goals)
    withheld = rankings(problem, [goal for goal in problem.goals if goal.name not in pursued])
    for index, (ranking, blind) in enumerate(zip(whole, withheld), 1):
        truth = problem.true_goal(index)
        stated, right = ranking.probabilities[ranking.top], ranking.top == truth
        yield 1 / len(whole), stated, right, ranking.none_of_these, blind.none_of_these


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="+")
    parser.add_argument("--mesh", help="where the mesh is that a suite names")
    parser.add_argument("--sample", type=int, default=20, help="problems of each suite")
    args, everything = parser.parse_args(), []
    print("none_of_these over 0.5, in % of samples: true goal listed, withheld; at the last sample")
    for path in args.suites:
        problems = sample(read_suite(path, args.mesh), args.sample, seed=0)
        each = [np.array(list(outcomes(problem))) for problem in problems]
        rows = np.vstack(each)
        overall = 100 * np.average(rows[:, 3:] > 0.5, axis=0, weights=rows[:, 0])
        last = 100 * np.mean([part[-1, 3:] > 0.5 for part in each], axis=0)
        print(path, *overall.round(1), *last.round(1), flush=True)
        everything.append(rows)
    weights, stated, right = np.vstack(everything).T[:3]
    print("the leader's mean probability, how often it was right, and share of samples, in %")
    bins = np.digitize(stated, EDGES)
    for chosen in (bins == index for index in np.unique(bins)):
        means = np.average([stated[chosen], right[chosen]], axis=1, weights=weights[chosen])
        print(*(100 * means).round(1), round(100 * weights[chosen].sum() / weights.sum(), 1))


if __name__ == "__main__":
    main()
