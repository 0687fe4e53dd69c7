"""What users get: the observer as launched, on Nav2's planner, beside the offline figure.

Run in a sourced workspace: python3 benchmarks/nav2_calls.py SUITE... A suite must be one robot's
legs in order. They are published as one stream of odometry, each pose once the last has been
ranked, so the observer does its own sampling and finds its own episodes.
"""

from __future__ import annotations

import argparse
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

import yaml
from diagnostic_msgs.msg import DiagnosticArray
from live import odometry, probe
from nav_msgs.msg import Odometry

from goal_recognition.core.estimation.estimator import Estimator
from goal_recognition.core.methods.by_name import MethodSettings
from goal_recognition.core.site import Site
from goal_recognition.core.support.forecast import Forecast
from goal_recognition.core.track import Measurement
from goal_recognition.evaluation import scoring
from goal_recognition.evaluation.batch import Runner
from goal_recognition.evaluation.calibration import calibration
from goal_recognition.evaluation.following import Following
from goal_recognition.evaluation.measures import Scorer
from goal_recognition.io.suites import Problem, read_suite
from goal_recognition.planners.straight import StraightLinePlanner
from goal_recognition.ros.common.qos import reliable
from goal_recognition.ros.common.rankings import read_forecast
from goal_recognition.ros.common.waiting import WaitingNode
from goal_recognition.ros.messages import Detection3DArray
from goal_recognition.ros.standalone.isolation import private_domain
from goal_recognition.task.processes import launch_command, processes

MOST_CALLS, MOST_LOSS = 0.15, 3.0
EPOCH = 100.0  # seconds added to the stamps, since 0 means unset


def fixes(problem: Problem) -> Iterator[Measurement]:
    return (seen._replace(time=EPOCH + seen.time) for seen in problem.track.measurements())


class Feeder:
    def __init__(self, node: WaitingNode) -> None:
        self._node, self.calls = node, 0
        self._latest: Forecast | None = None
        self._odometry = node.create_publisher(Odometry, "/teammate/odom", reliable())
        node.create_subscription(Detection3DArray, "/ranked_goals", self._take, reliable())
        node.create_subscription(DiagnosticArray, "/diagnostics", self._count, reliable(10))

    def ranking_at(self, fix: Measurement) -> Forecast:
        again = 0.0

        def is_ranked() -> bool:
            nonlocal again
            if time.monotonic() > again:
                again = time.monotonic() + 0.5
                self._odometry.publish(odometry(fix.time, *fix.pose))
            latest = self._latest
            return latest is not None and latest.time > fix.time - 1e-6

        self._node.wait_for(is_ranked, f"a ranking at {fix.time:.1f} s")
        assert self._latest
        return self._latest

    def _take(self, message: Detection3DArray) -> None:
        self._latest = read_forecast(message.detections[0]) if message.detections else None

    def _count(self, message: DiagnosticArray) -> None:
        values = {v.key: v.value for status in message.status for v in status.values}
        self.calls = int(values.get("planner_calls", self.calls))


def live(problems: Sequence[Problem], learn: bool) -> tuple[list[Scorer], int]:
    first, names = problems[0], [goal.name for goal in problems[0].goals]
    with tempfile.TemporaryDirectory() as folder, processes() as nodes, probe(nodes) as node:
        files = {
            "goals_file": {"goals": {goal.name: list(goal.position) for goal in first.goals}},
            "params_file": {"/**": {"ros__parameters": {"publish_rate": 100, "pose_timeout": 60}}},
        }
        for name, content in files.items():
            Path(folder, name).write_text(yaml.safe_dump(content))
        paths = {name: f"{folder}/{name}" for name in [*files, *["habits_file"] * learn]}
        site = {"map": first.map, "robot_radius": first.robot_radius}
        nodes.start(launch_command("observer", {**paths, **site}))
        feeder, scorers = Feeder(node), []
        while feeder.ranking_at(next(fixes(first))).unplanned:
            node.run_for(0.5)
        for problem in problems:
            scorers.append(Scorer())
            for index, ranking in enumerate(map(feeder.ranking_at, fixes(problem))):
                chances = [ranking.probabilities[name] for name in names]
                truth = names.index(problem.true_goal(index))
                scorers[-1].add(chances, truth, ranking.none_of_these)
        node.run_for(1.5)
        return scorers, feeder.calls


def baseline_calls(problems: Sequence[Problem]) -> int:
    """It plans to every goal at every observation, so any planner gives the count."""
    site = Site(problems[0].goals, StraightLinePlanner())
    estimator = Estimator(site, MethodSettings("baseline"))
    *_, last = (estimator.update(fix) for problem in problems for fix in fixes(problem))
    return last.ranking.planner_calls if last else 0


def compare(problems: Sequence[Problem], learn: bool) -> bool:
    following = Following(MethodSettings(), learns=learn)
    offline = [score for (score,) in following.run(scoring.scores, problems, Runner())]
    scorers, calls = live(problems, learn)
    rows = {
        "offline": [(score.accuracy, score.claims) for score in offline],
        "live": [(s.accuracy(p.track.positions), s.claims()) for s, p in zip(scorers, problems)],
    }
    for name, row in rows.items():
        first = scoring.estimate([accuracy.ranked_first for accuracy, _ in row])
        brier = scoring.estimate([accuracy.brier for accuracy, _ in row])
        print(f"  {name}: ranked first {first.mean:.1f} ± {first.margin:.1f},", end=" ")
        print(f"Brier {brier.mean:.3f} ± {brier.margin:.3f}", end="")
        for measure, share in calibration([claims for _, claims in row]).items():
            if share:
                print(f", {measure} {share.mean:.1f} ({share.low:.1f} to {share.high:.1f})", end="")
        print()
    pairs = zip(rows["offline"], rows["live"])
    loss = scoring.estimate([a.ranked_first - b.ranked_first for (a, _), (b, _) in pairs])
    share_of_calls = calls / baseline_calls(problems)
    print(f"  points lost live {loss.mean:.1f} ± {loss.margin:.1f},", end=" ")
    print(f"{calls / len(problems):.0f} calls a leg, {share_of_calls:.1%} of the baseline's")
    return share_of_calls <= MOST_CALLS and loss.mean <= MOST_LOSS


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="+")
    parser.add_argument("--legs", type=int, default=60, help="from the start of each suite")
    parser.add_argument("--learn", action="store_true", help="with habits, learnt on the way")
    args, missed = parser.parse_args(), False
    with private_domain():
        for path in args.suites:
            problems = read_suite(path)[: args.legs]
            print(f"{path}, {len(problems)} legs", flush=True)
            if not compare(problems, args.learn):
                print("  MISSED")
                missed = True
    return missed


if __name__ == "__main__":
    sys.exit(main())
