"""Scores methods on suites, for the paper's Tables 1 and 2."""

from __future__ import annotations

import dataclasses
import random
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.core.geometry import Path
from goal_recognition.core.planner import FieldSource, Planner
from goal_recognition.core.recognizer import Ranking
from goal_recognition.evaluation.calibration import Claims
from goal_recognition.evaluation.estimate import Estimate, estimate
from goal_recognition.evaluation.following import Following
from goal_recognition.evaluation.foresight import Foresight
from goal_recognition.evaluation.measures import Accuracy, Scorer
from goal_recognition.io.reporting import FilePath, quoted
from goal_recognition.io.suites import Problem

HIGHER_IS_BETTER = ("convergence", "ranked_first", "ppv")


@dataclass(frozen=True)
class Score:
    """One method on one problem. `cpu_time` covers planner and recognizer together.

    `failed_calls` found no path. They are not counted on fields, where a lookup cannot fail.
    """

    id: str
    accuracy: Accuracy
    claims: Claims
    planner_calls: int
    planning_time: float
    cpu_time: float
    failed_calls: int | None
    unreachable: frozenset[str]
    foresight: Foresight | None = None

    @property
    def measures(self) -> dict[str, float]:
        fields = {**vars(self), **vars(self.accuracy)}
        return {name: v for name, v in fields.items() if isinstance(v, (int, float))}


class _FailureCounter:
    def __init__(self, planner: Planner) -> None:
        self._planner = planner
        self.failures = 0

    def plan(self, start: np.ndarray, goal: np.ndarray) -> Path | None:
        path = self._planner.plan(start, goal)
        self.failures += path is None
        return path


def check_scorable(problems: Sequence[Problem], source: FilePath) -> None:
    for problem in problems:
        place = f"{source}: problem {quoted(problem.id)}"
        if not problem.truth:
            raise InputError(f'{place} has no "truth" to score against; add it, or use recognize')
        if len(problem.track) < 2:
            raise InputError(f"{place} has only its initial pose; it needs a second sample")


def sample(problems: Sequence[Problem], count: int, seed: int) -> list[Problem]:
    """`count` problems at random, or all if there are no more, in the suite's order."""
    chosen = random.Random(seed).sample(range(len(problems)), min(count, len(problems)))
    return [problems[index] for index in sorted(chosen)]


def score(following: Following, problem: Problem, planner: Planner) -> Score:
    counter = None if isinstance(planner, FieldSource) else _FailureCounter(planner)
    names = [goal.name for goal in problem.goals]
    scorer, began = Scorer(), time.thread_time()
    rankings: Iterable[Ranking] = following.rankings(problem, counter or planner)
    rankings = list(rankings) if following.horizons else rankings
    for index, ranking in enumerate(rankings):
        truth = names.index(problem.true_goal(index))
        scorer.add([ranking.probabilities[name] for name in names], truth, ranking.none_of_these)
    return Score(
        problem.id,
        scorer.accuracy(problem.track.positions),
        scorer.claims(),
        ranking.planner_calls,
        ranking.planning_time,
        time.thread_time() - began,
        counter.failures if counter else None,
        ranking.unreachable,
        Foresight.of(problem.track, list(rankings), following.horizons, problem.truth[-1][1])
        if following.horizons
        else None,
    )


def summarize(outcomes: Sequence[Score]) -> dict[str, Estimate]:
    rows = [outcome.measures for outcome in outcomes]
    return {name: estimate([row[name] for row in rows]) for name in rows[0]}


def accuracy_curve(outcomes: Sequence[Score]) -> list[Estimate]:
    return [estimate(values) for values in zip(*(outcome.accuracy.curve for outcome in outcomes))]


def deterioration(
    easy: Mapping[str, Estimate], hard: Mapping[str, Estimate]
) -> dict[str, Estimate | None]:
    """By what percentage each measure is worse on the hard suite, as in the paper's Table 2."""
    worse = {name: hard[name].rise_from(easy[name]) for name in easy if name in hard}
    for name in HIGHER_IS_BETTER:
        if rise := worse.get(name):
            worse[name] = dataclasses.replace(rise, mean=0.0 - rise.mean)
    return worse
