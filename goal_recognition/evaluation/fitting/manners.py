"""Fits how slow and brisk movers carry on, to the forecasts of real traffic."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import minimize

from goal_recognition.api.offline import prospects
from goal_recognition.core.forecasting.prospect import Manner, Prospect, manner_at
from goal_recognition.core.methods.by_name import MethodSettings
from goal_recognition.core.planner import Planner
from goal_recognition.evaluation.batch import Runner
from goal_recognition.evaluation.following import Following
from goal_recognition.evaluation.foresight import LEAST_LEFT, WARM_UP, position_at
from goal_recognition.io.suites import Problem

HORIZONS = np.array([2.0, 4.0, 8.0, 16.0])
MOMENTS = 500  # of each suite
START = Manner(1.0, 1.5, 1.0, 0.1, 1.0, 0.5)
Manners = tuple[Manner, Manner]


@dataclass(frozen=True, eq=False)
class Moment:
    """`real` are the positions at those `HORIZONS` that the track reaches."""

    prospect: Prospect
    real: np.ndarray
    left: float | None  # seconds to the end, if the leader is right


def moments(problems: Sequence[Problem]) -> list[Moment]:
    found = [
        m
        for own in Following(MethodSettings(), learns=True).run(_moments, problems, Runner())
        for m in own
    ]
    return found[:: max(len(found) // MOMENTS, 1)]


def _moments(following: Following, problem: Problem, planner: Planner) -> list[Moment]:
    times, found = problem.track.clock, []
    given = problem.track, problem.goals, planner, following.settings
    for (ranking, prospect), now in zip(prospects(*given, *following.memory(problem)), times):
        left = float(times[-1] - now)
        if now - times[0] >= WARM_UP and left >= LEAST_LEFT:
            real = position_at(problem.track, now + HORIZONS[left >= HORIZONS])
            is_right = ranking.top == problem.truth[-1][1]
            found.append(Moment(prospect, real, left if is_right else None))
    return found


def fit_manners(sites: Sequence[Sequence[Moment]]) -> Manners:
    """The least mean miss and error of arrival, each relative to the distance or time to go."""

    def manners(x: np.ndarray) -> Manners:
        slow, brisk = (np.exp(x.reshape(2, -1)) * START).tolist()
        return Manner(*slow), Manner(*brisk)

    def loss(x: np.ndarray) -> float:
        return sum(mean_error(own, manners(x)) for own in sites)

    options = {"maxiter": 15, "eps": 0.02}
    start = np.zeros(2 * len(START))
    found = minimize(loss, start, method="L-BFGS-B", bounds=[(-3, 2)] * len(start), options=options)
    return manners(found.x)


def mean_error(site: Sequence[Moment], manners: Manners) -> float:
    return float(np.mean([_error(moment, manners) for moment in site]))


def _error(moment: Moment, manners: Manners) -> float:
    cruise, seconds = moment.prospect.pace.cruise, HORIZONS[: len(moment.real)]
    manner = manner_at(cruise, manners)
    courses = tuple(replace(course, manner=manner) for course in moment.prospect.courses)
    prospect = replace(moment.prospect, manner=manner, courses=courses)
    misses = np.linalg.norm(prospect.positions(seconds) - moment.real, axis=1)
    error = float(np.mean(misses / seconds)) / max(cruise, 0.2)
    if moment.left and prospect.eta is not None:
        error += min(abs(prospect.eta / moment.left - 1), 0.3)  # the measure is a median
    return error
