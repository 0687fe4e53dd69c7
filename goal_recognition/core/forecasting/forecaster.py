"""Makes predictions from a recognizer's ranking and the plans that it already has."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from goal_recognition.core.forecasting.prediction import (
    Course,
    Prediction,
    fitted_motion_models,
    motion_model_at,
)
from goal_recognition.core.geometry import Path, Speed, distance
from goal_recognition.core.recognizer import Ranking, Recognizer

MOST_COURSES, LEAST_CHANCE = 5, 0.04  # each way has to be traced, and a faint one moves no guess
REUSE_SHARE = 0.01  # of a way's length: within this of it, it is not traced again


class Forecaster:
    """Follows one recognizer, and never makes it call its planner."""

    def __init__(self, recognizer: Recognizer) -> None:
        self.recognizer = recognizer
        self._ways: dict[str, Path] = {}

    def prediction(self, position: np.ndarray, speed: Speed, ranking: Ranking) -> Prediction:
        model = motion_model_at(speed.cruise, fitted_motion_models())
        ranked = ranking.ranked[:MOST_COURSES]
        likely = [ranked[0], *(pair for pair in ranked[1:] if pair[1] >= LEAST_CHANCE)]
        # A method that can give one way alone is spared tracing them all.
        way_to = getattr(self.recognizer, "way_to", None) or self.recognizer.plans().get
        ways = {name: self._way(name, position, way_to) for name, _ in likely}
        self._ways = {name: way for name, way in ways.items() if way}
        total = sum(chance for _, chance in likely)
        courses = tuple(
            Course(
                name,
                chance / total,
                Path(np.vstack([position, way.points[1:], way.end])),
                speed,
                model,
            )
            for name, chance in likely
            if (way := ways[name]) and ways[ranked[0][0]]
        )
        return Prediction(position, speed, model, courses, ranking.none_of_these or 0.0)

    def _way(
        self, name: str, position: np.ndarray, way_to: Callable[[str], Path | None]
    ) -> Path | None:
        way = self._ways[name].trimmed(position) if name in self._ways else None
        if way and distance(way.start, position) <= REUSE_SHARE * way.length:
            return way
        way = way_to(name)
        return way and way.trimmed(position)
