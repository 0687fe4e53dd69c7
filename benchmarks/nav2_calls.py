"""What the heuristics of `bayes` save, and what they cost, on Nav2's own planner server.

Run in a sourced workspace: python3 benchmarks/nav2_calls.py SUITE... It starts a planner for each
map on a private domain, and fails if a target is missed. Poses are thinned as the observer does.
"""

from __future__ import annotations

import argparse
import contextlib
import itertools
import sys
from collections.abc import Iterable, Iterator

import numpy as np
from live import probe, start_planner

from goal_recognition.core.errors import PlannerUnavailableError
from goal_recognition.core.geometry import Path, distance
from goal_recognition.core.methods.by_name import MethodSettings, make_recognizer
from goal_recognition.core.planner import Planner
from goal_recognition.core.tracking import TrackingSettings
from goal_recognition.evaluation.measures import Scorer
from goal_recognition.evaluation.scoring import sample
from goal_recognition.io.suites import Problem, read_suite
from goal_recognition.ros.observer.nav2_planner import Nav2Planner
from goal_recognition.ros.observer.settings import ObserverSettings
from goal_recognition.ros.standalone.isolation import private_domain
from goal_recognition.task.processes import processes

MOST_CALLS, MOST_LOSS = 0.35, 2.0
RUNS = {
    "baseline": MethodSettings(method="baseline"),
    "bayes, always replanning": MethodSettings(heuristics=False),
    "bayes": MethodSettings(),
}


class Remembered:
    """Asks once for each start and goal, so that every method gets the same answers."""

    def __init__(self, planner: Planner) -> None:
        self._planner = planner
        self._plans: dict[tuple[float, ...], Path | None] = {}

    def plan(self, start: np.ndarray, goal: np.ndarray) -> Path | None:
        key = (*start, *goal)
        if key not in self._plans:
            self._plans[key] = self._planner.plan(start, goal)
        return self._plans[key]


@contextlib.contextmanager
def nav2(problem: Problem) -> Iterator[Nav2Planner]:
    with processes() as nodes, probe(nodes) as node:
        start_planner(nodes, map=problem.map, robot_radius=problem.robot_radius)
        ends = problem.track.positions[0], np.array(problem.goals[0].position)
        planner = Nav2Planner(node, ObserverSettings(planner_timeout=30.0))

        def plans() -> bool:
            with contextlib.suppress(PlannerUnavailableError):
                return planner.plan(*ends) is not None
            return False

        with contextlib.closing(planner):
            node.wait_for(plans, f"a first plan for {problem.id}")
            yield planner


def run(problem: Problem, planner: Planner, settings: MethodSettings) -> tuple[int, float]:
    """Planner calls, and ranked first over all samples, whether or not they were observed."""
    observations = list(problem.track.observations())
    names, last, scorer = [goal.name for goal in problem.goals], observations[0], Scorer()
    recognizer = make_recognizer(problem.goals, last, planner, settings)
    for index, seen in enumerate(observations):
        if distance(seen.position, last.position) >= TrackingSettings().observation_distance:
            recognizer.observe(seen)
            last = seen
        truth = problem.true_goal(index)
        scorer.add(list(recognizer.ranking.probabilities.values()), names.index(truth))
    return recognizer.ranking.planner_calls, scorer.accuracy(problem.track.positions).ranked_first


def measure(problems: Iterable[Problem]) -> Iterator[list[tuple[int, float]]]:
    for _, group in itertools.groupby(problems, lambda p: (p.map, p.robot_radius)):
        alike = list(group)
        with nav2(alike[0]) as server:
            for problem in alike:
                planner = Remembered(server)
                yield [run(problem, planner, settings) for settings in RUNS.values()]


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="+")
    parser.add_argument("--sample", type=int, default=8, help="problems of each suite")
    args, missed = parser.parse_args(), False
    with private_domain():
        for path in args.suites:
            problems = sample(read_suite(path), args.sample, seed=0)
            calls, ranked_first = np.mean(list(measure(problems)), axis=0).T
            print(f"{path}, {len(problems)} problems: calls, share of the baseline's, ranked first")
            for name, count, score in zip(RUNS, calls, ranked_first):
                print(f"  {name:26}{count:8.1f}{count / calls[0]:8.1%}{score:8.1f}", flush=True)
            if calls[2] > MOST_CALLS * calls[0] or ranked_first[1] - ranked_first[2] > MOST_LOSS:
                print("  MISSED")
                missed = True
    return missed


if __name__ == "__main__":
    sys.exit(main())
