"""Fits how slow and brisk movers carry on, to the forecasts of real traffic."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize

from goal_recognition.api.offline import prospects
from goal_recognition.core.forecasting.prospect import Course, Manner, Prospect, manner_at
from goal_recognition.core.methods.by_name import MethodSettings
from goal_recognition.core.planner import Planner
from goal_recognition.evaluation.batch import Runner
from goal_recognition.evaluation.following import Following
from goal_recognition.evaluation.foresight import LEAST_LEFT, WARM_UP, position_at
from goal_recognition.io.suites import Problem

HORIZONS = np.array([2.0, 4.0, 8.0, 16.0])
MOMENTS, POSITION_EVERY = 1500, 5  # of each suite; positions cost more, so fewer are used
START = Manner(1.0, 1.5, 1.0, 0.1, 1.0, 0.5, 0.3, 0.7, 0.1)
POSITION_FIELDS = 4  # the first of a manner; the others bear on the time of arrival alone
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
    """First for the least miss, and then for the least error of arrival."""
    logs = np.zeros((2, len(START)))
    for fields, error, every in [
        (slice(POSITION_FIELDS), miss, POSITION_EVERY),
        (slice(POSITION_FIELDS, None), lateness, 1),
    ]:

        def loss(x: np.ndarray) -> float:
            logs[:, fields] = x.reshape(2, -1)  # noqa: B023  (called within this turn)
            return sum(error(own[::every], _manners(logs)) for own in sites)  # noqa: B023

        start, options = logs[:, fields].flatten(), {"maxiter": 12, "eps": 0.01}
        found = minimize(
            loss, start, method="L-BFGS-B", bounds=[(-4, 2)] * len(start), options=options
        )
        logs[:, fields] = found.x.reshape(2, -1)
    return _manners(logs)


def miss(site: Sequence[Moment], manners: Manners) -> float:
    """The mean miss, as a share of the distance that the teammate covers in the horizon."""
    shares = []
    for moment in site:
        prospect, seconds = _with(moment.prospect, manners), HORIZONS[: len(moment.real)]
        misses = np.linalg.norm(prospect.positions(seconds) - moment.real, axis=1)
        shares.append(np.mean(misses / seconds) / max(prospect.pace.cruise, 0.2))
    return float(np.mean(shares))


def lateness(site: Sequence[Moment], manners: Manners) -> float:
    """The mean error of arrival as a share of the time left, capped as the measure is a median."""
    pairs = ((_with(m.prospect, manners, 1).eta, m.left) for m in site if m.left)
    return float(np.mean([min(abs((eta or 0) / left - 1), 0.25) for eta, left in pairs]))


def _manners(logs: np.ndarray) -> Manners:
    slow, brisk = (np.exp(logs) * START).tolist()
    return Manner(*slow), Manner(*brisk)


def _with(prospect: Prospect, manners: Manners, most: int | None = None) -> Prospect:
    manner = manner_at(prospect.pace.cruise, manners)
    courses = tuple(
        Course(c.goal, c.chance, c.way, c.pace, manner) for c in prospect.courses[:most]
    )
    return Prospect(prospect.position, prospect.pace, manner, courses, prospect.elsewhere)
