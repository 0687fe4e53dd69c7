"""Makes predictions from a recognizer's ranking, its plans, and the ways taken before."""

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
from goal_recognition.core.habits.routes import Match
from goal_recognition.core.planner import Planner
from goal_recognition.core.recognizer import Ranking, Recognizer

MOST_COURSES, LEAST_CHANCE = 5, 0.04  # each way has to be traced, and a faint one moves no guess
MOST_PRECEDENTS, FAMILIAR = (
    6,
    0.2,
)  # earlier trips, and the weight of one that replaces a plan
REUSE_SHARE = 0.01  # of a way's length: within this of it, it is not traced again


class Forecaster:
    """Follows one recognizer, and never makes it call its planner."""

    def __init__(self, recognizer: Recognizer, planner: Planner) -> None:
        self.recognizer = recognizer
        self._speed_limits = getattr(planner, "speed_limits", lambda _: None)
        self._ways: dict[str, Path] = {}

    def prediction(self, position: np.ndarray, speed: Speed, ranking: Ranking) -> Prediction:
        model = motion_model_at(speed.cruise, fitted_motion_models())
        ranked = ranking.ranked[:MOST_COURSES]
        likely = [ranked[0], *(pair for pair in ranked[1:] if pair[1] >= LEAST_CHANCE)]
        # A method that can give one way alone is spared tracing them all.
        way_to = getattr(self.recognizer, "way_to", None) or self.recognizer.plans().get
        ways = {name: self._way(name, position, way_to) for name, _ in likely}
        self._ways = {name: way for name, way in ways.items() if way}
        prior = getattr(self.recognizer, "habit_prior", None)
        matches = sorted(prior.precedents if prior else (), key=lambda pair: -pair[1].weight)

        # A way that was really taken has its corners rounded already.
        on_rails = model._replace(veer_time=fitted_motion_models()[0].veer_time)

        def taken(name: str, chance: float, match: Match) -> Course:
            way = match.way_from(position)
            return Course(name, chance, way, speed, on_rails, self._speed_limits(way))

        def course(name: str, chance: float, plan: Path) -> Course:
            """Along the way that was taken to this goal before, or else along the `plan`."""
            for goal, match in matches:
                if goal == name and match.weight >= FAMILIAR:
                    return taken(name, chance, match)
            way = Path(np.vstack([position, plan.points[1:], plan.end]))
            return Course(name, chance, way, speed, model, self._speed_limits(way))

        total = sum(chance for _, chance in likely)
        courses = tuple(
            course(name, chance / total, way)
            for name, chance in likely
            if (way := ways[name]) and ways[ranked[0][0]]
        )
        precedents = tuple(
            taken(name, match.weight, match)
            for name, match in matches[:MOST_PRECEDENTS]
            if match.weight >= LEAST_CHANCE
        )
        return Prediction(position, speed, model, courses, ranking.none_of_these or 0.0, precedents)

    def _way(
        self, name: str, position: np.ndarray, way_to: Callable[[str], Path | None]
    ) -> Path | None:
        way = self._ways[name].trimmed(position) if name in self._ways else None
        if way and distance(way.start, position) <= REUSE_SHARE * way.length:
            return way
        way = way_to(name)
        return way and way.trimmed(position)
