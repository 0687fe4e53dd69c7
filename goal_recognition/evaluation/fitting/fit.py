"""From sites to weights, and from weights to a site's scores."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from goal_recognition.core.habits.memory import Habits
from goal_recognition.core.habits.prior import HABIT_FEATURES
from goal_recognition.core.methods.bayes.model import Weights
from goal_recognition.evaluation.calibration import calibration
from goal_recognition.evaluation.estimate import Estimate, Share, estimate
from goal_recognition.evaluation.fitting.drills import drills
from goal_recognition.evaluation.fitting.examples import (
    Examples,
    habit_examples,
    motion_examples,
    replay,
)
from goal_recognition.evaluation.fitting.likelihood import fit_elsewhere, fit_habits, fit_motion
from goal_recognition.evaluation.fitting.recordings import PlannedProblem, record, record_as_live
from goal_recognition.evaluation.measures import Scorer

TRAFFIC = 1.4  # how much more real traffic counts than other suites do
LIVE_EVERY = 3  # one drill in this many is seen as the observer on Nav2 would see it


@dataclass(frozen=True, eq=False)
class Suite:
    """With `has_habits`, the recordings are one site's traffic, in order of time.

    `is_traffic` is set for those, and for what the observer would see of them.
    """

    name: str
    recordings: Sequence[PlannedProblem]
    has_habits: bool = False
    is_traffic: bool = False

    @cached_property
    def examples(self) -> Examples:
        examples = motion_examples(self.recordings)
        return replace(examples, shares=examples.shares * (TRAFFIC if self.is_traffic else 1))


def drill_suites(sites: int) -> list[Suite]:
    offline: list[PlannedProblem] = []
    live: list[PlannedProblem] = []
    for planner, problems in drills(sites):
        for index, problem in enumerate(problems):
            if index % LIVE_EVERY:
                offline.append(record(problem, planner))
            else:
                live.append(record_as_live(problem, planner))
    return [Suite("drills", offline), Suite("drills, as live", live)]


def fit(suites: Sequence[Suite], with_habits: bool = True) -> Weights:
    sets = [suite.examples for suite in suites]
    weights = Weights(*fit_motion(sets), fit_elsewhere(sets), np.zeros(len(HABIT_FEATURES)))
    weights = Weights.from_json(weights.as_json())  # rounded, as they will be read
    sites = [suite for suite in suites if suite.has_habits and with_habits]
    if not sites:
        return weights
    habits = fit_habits([habit_examples(suite.recordings, weights) for suite in sites])
    return replace(weights, habits=habits.round(3))


def scores(suite: Suite, weights: Weights, learn: bool) -> dict[str, Estimate | Share | None]:
    habits, accuracies, claims = Habits() if learn else None, [], []
    for recording in suite.recordings:
        problem, scorer = recording.problem, Scorer()
        names = [goal.name for goal in problem.goals]
        for index, recognizer in enumerate(replay(recording, weights, habits)):
            ranking, truth = recognizer.ranking, names.index(problem.true_goal(index))
            scorer.add(list(ranking.probabilities.values()), truth, ranking.none_of_these)
        accuracies.append(scorer.accuracy(problem.track.positions))
        claims.append(scorer.claims())
    measures = ("ranked_first", "convergence", "ppv", "brier")
    means = {name: estimate([getattr(own, name) for own in accuracies]) for name in measures}
    return {**means, **calibration(claims)}
