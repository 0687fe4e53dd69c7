"""What the heuristics of `bayes` save, and what they cost, on Nav2's own planner server.

Run in a sourced workspace: python3 benchmarks/nav2_calls.py SUITE... It starts a planner for each
map on a private domain, and fails if a target is missed. Poses are thinned as the observer does.
"""

from __future__ import annotations

import argparse
import contextlib
import itertools
import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterable, Iterator

import numpy as np
import rclpy
from rclpy.node import Node

from goal_recognition.api.evaluation import sample
from goal_recognition.core.errors import PlannerUnavailableError
from goal_recognition.core.geometry import Path, distance
from goal_recognition.core.measures import Scorer
from goal_recognition.core.methods.by_name import MethodSettings, make_recognizer
from goal_recognition.core.planner import Planner
from goal_recognition.core.tracking import TrackingSettings
from goal_recognition.io.suites import Problem, read_suite
from goal_recognition.ros.isolation import private_domain
from goal_recognition.ros.observer.nav2_planner import Nav2Planner
from goal_recognition.ros.settings import ObserverSettings

MOST_CALLS, MOST_LOSS = 0.35, 2.0
START_UP_SECONDS = 180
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
def nav2(node: Node, problem: Problem) -> Iterator[Nav2Planner]:
    arguments = [f"map:={problem.map}", f"robot_radius:={problem.robot_radius}"]
    command = ["ros2", "launch", "goal_recognition", "planner.launch.py", *arguments]
    server = subprocess.Popen(command, stdout=subprocess.DEVNULL, start_new_session=True)
    planner = Nav2Planner(node, ObserverSettings(planner_timeout=30.0))
    try:
        deadline, path = time.monotonic() + START_UP_SECONDS, None
        while not path:
            if time.monotonic() > deadline or server.poll() is not None:
                sys.exit(f"no plan for {problem.id} from: {' '.join(command)}")
            time.sleep(1)
            with contextlib.suppress(PlannerUnavailableError):
                path = planner.plan(problem.track.positions[0], np.array(problem.goals[0].position))
        yield planner
    finally:
        planner.close()
        with contextlib.suppress(ProcessLookupError):
            os.killpg(server.pid, signal.SIGINT)
        server.wait()


def run(problem: Problem, planner: Planner, settings: MethodSettings) -> tuple[int, float]:
    """Planner calls, and ranked first over all samples, whether or not they were observed."""
    observations = list(problem.track.observations())
    names, last, scorer = [goal.name for goal in problem.goals], observations[0], Scorer()
    recognizer = make_recognizer(problem.goals, last, planner, settings)
    for index, seen in enumerate(observations):
        if distance(seen.position, last.position) >= TrackingSettings().observation_distance:
            recognizer.observe(seen)
            last = seen
        truth = [name for start, name in problem.truth if start <= index][-1]
        scorer.add(list(recognizer.ranking.probabilities.values()), names.index(truth))
    return recognizer.ranking.planner_calls, scorer.accuracy(problem.track.positions).ranked_first


def measure(node: Node, problems: Iterable[Problem]) -> Iterator[list[tuple[int, float]]]:
    for _, group in itertools.groupby(problems, lambda p: (p.map, p.robot_radius)):
        alike = list(group)
        with nav2(node, alike[0]) as server:
            for problem in alike:
                planner = Remembered(server)
                yield [run(problem, planner, settings) for settings in RUNS.values()]


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="+")
    parser.add_argument("--sample", type=int, default=8, help="problems of each suite")
    args, missed = parser.parse_args(), False
    with private_domain():
        rclpy.init()
        node = rclpy.create_node("nav2_calls")
        for path in args.suites:
            problems = sample(read_suite(path), args.sample, seed=0)
            calls, ranked_first = np.mean(list(measure(node, problems)), axis=0).T
            print(f"{path}, {len(problems)} problems: calls, share of the baseline's, ranked first")
            for name, count, score in zip(RUNS, calls, ranked_first):
                print(f"  {name:26}{count:8.1f}{count / calls[0]:8.1%}{score:8.1f}", flush=True)
            if calls[2] > MOST_CALLS * calls[0] or ranked_first[1] - ranked_first[2] > MOST_LOSS:
                print("  MISSED")
                missed = True
        rclpy.shutdown()
    return missed


if __name__ == "__main__":
    sys.exit(main())
