"""How often `none_of_these` notices that the teammate's goal is not listed.

Run: python benchmarks/calibration.py SUITE... Each problem is run with the goals that the teammate
pursues withheld, and every problem weighs the same. `evaluate` gives the false alarms.
"""

from __future__ import annotations

import argparse
import functools
from pathlib import Path
from statistics import fmean

from goal_recognition.api.planners import make_planner
from goal_recognition.api.replay import Replay
from goal_recognition.core.planner import Planner
from goal_recognition.core.site import Site
from goal_recognition.evaluation.calibration import ELSEWHERE
from goal_recognition.evaluation.estimate import estimate, pooled_share
from goal_recognition.evaluation.scoring import sample
from goal_recognition.io.suites import Problem, read_suite


@functools.lru_cache(maxsize=1)
def planner_on(world: Path | None, radius: float) -> Planner:
    return make_planner(world, robot_radius=radius)


def alarms_without_the_goal(problem: Problem) -> list[bool]:
    """Whether `none_of_these` is high, at each sample after the first."""
    pursued = {name for _, name in problem.truth}
    others = [goal for goal in problem.goals if goal.name not in pursued]
    planner = planner_on(problem.map, problem.robot_radius)
    _, *rankings = Replay(Site(others, planner)).rankings(problem.track)
    return [(ranking.none_of_these or 0) > ELSEWHERE for ranking in rankings]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="+")
    parser.add_argument("--mesh", help="where the mesh is that a suite names")
    parser.add_argument("--sample", type=int, default=20, help="problems of each suite")
    args = parser.parse_args()
    print(f"none_of_these over {ELSEWHERE}, goal withheld: % of samples, and % of last samples")
    for path in args.suites:
        problems = sample(read_suite(path, args.mesh), args.sample, seed=0)
        each = [alarms_without_the_goal(p) for p in problems if len(p.goals) > len(p.truth)]
        overall = estimate([100 * fmean(alarms) for alarms in each])
        last = pooled_share([alarms[-1] for alarms in each], [1] * len(each))
        print(path, overall.text(1), last.text(), flush=True)


if __name__ == "__main__":
    main()
