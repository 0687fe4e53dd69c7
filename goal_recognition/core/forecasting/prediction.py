"""A forecast: the course to each likely goal, the one best guess, and the time of arrival."""

from __future__ import annotations

import json
import math
import pkgutil
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from goal_recognition.core.geometry import Path, Speed, distance, norm
from goal_recognition.core.goals import ARRIVAL_METRES
from goal_recognition.core.methods.bayes.evidence import briskness

MAX_HORIZON = 30.0  # seconds
FORMAT_VERSION = 1
PATIENCE = 5.0  # seconds of standing, after which a teammate is no longer taken to drive on
MOST_CUT = 0.2  # of a way's length; beyond that, its bends are walls
LEAST_METRES = 0.3  # that show a speed, since a turn on the spot also moves a noisy pose
GATHERING_SECONDS = 3.0  # of motion, in which the mean speed still trails the present one
MEDIAN_STEPS = 8  # a fixed few, as the guesses are far less exact than their median


class MotionModel(NamedTuple):
    """How a mover carries on. Times are in seconds."""

    speed_share: float  # of its cruising speed, at which it gets along the way
    speed_time: float  # to get back from its present speed to that
    veer_time: float  # to get back from its present direction to the way's
    straight_on: float  # the weight of going straight on, beside 1 for all goals
    arrival_share: float  # as `speed_share`, over the whole way
    short_time: float  # of travel, by which it stops short of a goal
    cutting: float  # the share of the way's bends that it cuts
    usual_speed: float  # of such movers, in metres a second
    conformity: float  # how far its speed over the whole way is drawn to that, from 0 to 1


@cache
def fitted_motion_models() -> tuple[MotionModel, MotionModel]:
    """Of slow movers, and of brisk ones. `scripts/fit` makes them."""
    fields = json.loads(pkgutil.get_data(__package__, "motion_models.json") or b"")
    return MotionModel(**fields["slow"]), MotionModel(**fields["brisk"])


def motion_model_at(cruise: float, motion_models: tuple[MotionModel, MotionModel]) -> MotionModel:
    brisk = briskness(cruise)
    return MotionModel(*(slow + brisk * (fast - slow) for slow, fast in zip(*motion_models)))


@dataclass(frozen=True, eq=False)
class Course:
    """What the teammate does if `goal` is its goal. `way` starts where it is.

    `limits` are the speed limits of the way's segments, if it has any.
    """

    goal: str
    chance: float
    way: Path
    speed: Speed
    model: MotionModel
    limits: np.ndarray | None = None

    @cached_property
    def _along(self) -> np.ndarray:
        """To each point of the way, the metres that the same time would cover at cruising speed."""
        if self.limits is None:
            return self.way.along
        steps = np.diff(self.way.along) * np.maximum(self.speed.cruise / self.limits, 1)
        return np.append(0, steps.cumsum())

    @property
    def eta(self) -> float | None:
        """None while its speed is unknown, or once it has stood short of the goal for long."""
        (velocity, cruise, still, metres), model, length = self.speed, self.model, self.way.length
        if metres < LEAST_METRES:
            return None
        if still and length <= ARRIVAL_METRES:
            return 0.0
        cruise = max(cruise, norm(velocity)) if metres < GATHERING_SECONDS * cruise else cruise
        bends = min(length - distance(self.way.start, self.way.end), MOST_CUT * length)
        left = max(float(self._along[-1]) - model.cutting * bends - model.short_time * cruise, 0.0)
        if left and still > PATIENCE:
            return None
        speed = model.arrival_share * cruise * (model.usual_speed / cruise) ** model.conformity
        seconds = left / speed
        behind = (cruise - norm(velocity)) * _settling(seconds, model.speed_time) / speed
        return max(seconds + float(behind), 0.0)

    def positions(self, seconds: np.ndarray) -> np.ndarray:
        """A row for each of `seconds` from now. It stays at the goal once it is there."""
        (velocity, cruise, still, _), model, way = self.speed, self.model, self.way
        now, usual = norm(velocity), model.speed_share * cruise * (still <= PATIENCE)
        along = usual * seconds + (now - usual) * _settling(seconds, model.speed_time)
        if self.limits is not None:
            along = np.interp(along, self._along, way.along)
        lead = way.point_at(max(now * model.veer_time, 1e-6)) - way.start
        veer = velocity - now * lead / (norm(lead) or 1.0)
        # The veer has settled within three of its times. It is taken back over as long at the end.
        left = np.clip((way.length - along) / (3 * now * model.veer_time + 1e-9), 0, 1)
        return way.point_at(along).T + np.outer(_settling(seconds, model.veer_time) * left, veer)


@dataclass(frozen=True, eq=False)
class Prediction:
    """`courses` are those of the likely goals, the likeliest first, and may be none.

    `elsewhere` is the chance that no listed goal fits. `precedents` go on as earlier trips did.
    """

    position: np.ndarray
    speed: Speed
    model: MotionModel
    courses: tuple[Course, ...]
    elsewhere: float = 0.0
    precedents: tuple[Course, ...] = ()
    has_arrived: bool = False

    @classmethod
    def at_rest(cls, position: np.ndarray, centre: np.ndarray, at_goal: bool) -> Prediction:
        """An agent that moves about a place is drawn back toward its `centre`, if slowly."""
        speed = Speed((centre - position) / MAX_HORIZON, 0.0, math.inf, 0.0)
        return cls(position, speed, fitted_motion_models()[0], (), has_arrived=at_goal)

    @cached_property
    def eta(self) -> float | None:
        """Seconds until the teammate reaches the top goal, if that can be said."""
        return self.courses[0].eta if self.courses else 0.0 if self.has_arrived else None

    def positions(self, seconds: np.ndarray) -> np.ndarray:
        """The best guess at each of `seconds` from now: where the expected miss is least."""
        onward = self.position + np.outer(seconds, self.speed.velocity)
        guesses = np.array(
            [onward, *(own.positions(seconds) for own in self.courses + self.precedents)]
        )
        chances = [course.chance * (1 - self.elsewhere) for course in self.courses]
        chances += [course.chance for course in self.precedents]
        weights = np.array([self.model.straight_on + self.elsewhere + 1e-9, *chances])[:, None]
        if 2 * weights.max() >= weights.sum():
            return guesses[weights.argmax()]
        pulls = np.broadcast_to(weights, guesses.shape[:2])
        for _ in range(MEDIAN_STEPS):  # Weiszfeld's, toward the weighted geometric median
            best = (pulls[..., None] * guesses).sum(axis=0) / pulls.sum(axis=0)[:, None]
            pulls = weights / np.sqrt(((guesses - best) ** 2).sum(axis=2) + 1e-6)
        return best


def _settling(seconds: np.ndarray | float, time: float) -> np.ndarray:
    """The distance that a unit of speed adds while it dies away over `time`."""
    return -time * np.expm1(-np.divide(seconds, time))
