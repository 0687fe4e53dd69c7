"""Fits how slow and brisk movers carry on, to the forecasts of real traffic."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np
from scipy.optimize import minimize

from goal_recognition.core.errors import InputError
from goal_recognition.core.forecasting.prediction import MotionModel, Prediction, motion_model_at
from goal_recognition.core.methods.by_name import MethodSettings
from goal_recognition.core.planner import Planner
from goal_recognition.evaluation.batch import Runner
from goal_recognition.evaluation.estimate import Estimate, ratio
from goal_recognition.evaluation.following import Following
from goal_recognition.evaluation.foresight import LEAST_LEFT, WARM_UP, position_at
from goal_recognition.io.suites import Problem

HORIZONS = np.array([2.0, 4.0, 8.0, 16.0])
MOMENTS, POSITION_EVERY = 1500, 5  # of each suite; positions cost more, so fewer are used
START = MotionModel(1.0, 1.5, 1.0, 0.1, 1.0, 0.5, 0.3, 0.7, 0.1)
POSITION_FIELDS = 4  # the first of a model; the others bear on the time of arrival alone
SLOWEST = 0.2  # metres a second, or a teammate that stands would outweigh all others
MOST_LATENESS = 0.25  # the measure is a median, so a great error must not count for more
MotionModels = tuple[MotionModel, MotionModel]


@dataclass(frozen=True, eq=False)
class ForecastExample:
    """`real` are the positions at those `HORIZONS` that the track reaches."""

    problem: str
    prediction: Prediction
    real: np.ndarray
    left: float | None  # seconds to the end, if the leader is right


def moments(problems: Sequence[Problem]) -> list[ForecastExample]:
    each = Following(MethodSettings(), learns=True).run(_moments, problems, Runner())
    found = [moment for own in each for moment in own]
    if not any(moment.left for moment in found):
        raise InputError(
            f"no track has its goal in the lead from {WARM_UP:g} s on with {LEAST_LEFT:g} s to go,"
            " so there is nothing to fit; give longer tracks"
        )
    return found[:: max(len(found) // MOMENTS, 1)]


def _moments(following: Following, problem: Problem, planner: Planner) -> list[ForecastExample]:
    times, found = problem.track.clock, []
    for estimator, now in zip(following.replay(problem, planner).steps(problem.track), times):
        left, belief, prediction = float(times[-1] - now), estimator.belief, estimator.prediction()
        if belief and prediction and now - times[0] >= WARM_UP and left >= LEAST_LEFT:
            real = position_at(problem.track, now + HORIZONS[left >= HORIZONS])
            is_right = belief.ranking.top == problem.truth[-1][1]
            found.append(ForecastExample(problem.id, prediction, real, left if is_right else None))
    return found


def fit_motion_models(sites: Sequence[Sequence[ForecastExample]]) -> MotionModels:
    """First for the least miss, and then for the least error of arrival."""
    logs = np.zeros((2, len(START)))
    for fields, error, every in [
        (slice(POSITION_FIELDS), miss, POSITION_EVERY),
        (slice(POSITION_FIELDS, None), lateness, 1),
    ]:

        def loss(x: np.ndarray) -> float:
            logs[:, fields] = x.reshape(2, -1)  # noqa: B023  (called within this turn)
            return sum(error(own[::every], _motion_models(logs)).mean() for own in sites)  # noqa: B023

        start, options = logs[:, fields].flatten(), {"maxiter": 12, "eps": 0.01}
        found = minimize(
            loss, start, method="L-BFGS-B", bounds=[(-4, 2)] * len(start), options=options
        )
        logs[:, fields] = found.x.reshape(2, -1)
    return _motion_models(logs)


def miss(site: Sequence[ForecastExample], motion_models: MotionModels) -> np.ndarray:
    """Each moment's, as a share of the distance that the teammate covers in the horizon."""
    shares = []
    for moment in site:
        prediction, seconds = _with(moment.prediction, motion_models), HORIZONS[: len(moment.real)]
        misses = np.linalg.norm(prediction.positions(seconds) - moment.real, axis=1)
        shares.append(np.mean(misses / seconds) / max(prediction.speed.cruise, SLOWEST))
    return np.array(shares)


def lateness(site: Sequence[ForecastExample], motion_models: MotionModels) -> np.ndarray:
    """Errors of arrival as shares of the time left, where the leader is right."""
    pairs = ((_with(m.prediction, motion_models, 1).eta, m.left) for m in site if m.left)
    return np.array([min(abs((eta or 0) / left - 1), MOST_LATENESS) for eta, left in pairs])


def rise(
    error: Callable[[Sequence[ForecastExample], MotionModels], np.ndarray],
    site: Sequence[ForecastExample],
    before: MotionModels,
    after: MotionModels,
) -> Estimate:
    """By what percentage the mean `error` grows. The interval comes from how problems differ."""
    problems = [list(own) for _, own in groupby(site, lambda moment: moment.problem)]
    old, new = (np.array([error(own, m).sum() for own in problems]) for m in (before, after))
    return ratio(100 * (new - old), old) or Estimate(0.0, None)


def _motion_models(logs: np.ndarray) -> MotionModels:
    slow, brisk = (np.exp(logs) * START).tolist()
    return MotionModel(*slow), MotionModel(*brisk)


def _with(
    prediction: Prediction, motion_models: MotionModels, most: int | None = None
) -> Prediction:
    model = motion_model_at(prediction.speed.cruise, motion_models)
    courses = tuple(replace(course, model=model) for course in prediction.courses[:most])
    return replace(prediction, model=model, courses=courses)
