"""What every recognition method takes and gives."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.core.geometry import Path, Pose

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


@dataclass(frozen=True, eq=False)
class Observation:
    """A point or a trajectory that the teammate was seen on, one point to a row.

    `time` (seconds) and `heading` (radians, in 2D) hold at the last point, where they are known.
    `correction` is the part of the change since the last observation that was not travel.
    """

    points: np.ndarray
    time: float | None = None
    heading: float | None = None
    correction: Pose | None = None

    @classmethod
    def of(
        cls, points: ArrayLike, time: float | None = None, heading: float | None = None
    ) -> Observation:
        """Check one point, or a sequence of points, and make an observation of it."""
        try:
            array = np.array(points, dtype=float, ndmin=2)
        except (TypeError, ValueError):
            array = np.empty(0)
        if array.ndim != 2 or not len(array) or array.shape[1] not in (2, 3):
            raise InputError(f"an observation is one or more 2D or 3D points, not {points!r}")
        if not (np.isfinite(array).all() and np.isfinite([time or 0, heading or 0]).all()):
            raise InputError(f"the observation at {array[-1].tolist()} holds NaN or infinity")
        return cls(array, time, heading)

    @property
    def position(self) -> np.ndarray:
        return self.points[-1]

    def check_follows(self, previous: np.ndarray) -> None:
        """Refuse to continue a track of another dimension."""
        if self.points.shape[1] != len(previous):
            raise InputError(
                f"the observation is {self.points.shape[1]}D, but the track is {len(previous)}D"
            )


@dataclass(frozen=True)
class Ranking:
    """The belief after an observation.

    `probabilities` has every goal, in the order given, and sums to 1. `unreachable` goals have
    probability 0, unless all are unreachable: then the priors stand. `unplanned` goals are those
    whose latest planner call failed, so that an older plan is used. `none_of_these` is the chance
    that the teammate is heading elsewhere, for methods that can tell; it is not part of the sum.
    If horizons were asked for, `forecast` has the position at each, and `eta` is the seconds until
    the top goal is reached, or None if that cannot be said. `at` is the goal at which the teammate
    is staying, which is then `top`, and `next` has each other goal's chance of being visited next.
    """

    probabilities: Mapping[str, float]
    pruned: frozenset[str] = frozenset()
    unreachable: frozenset[str] = frozenset()
    unplanned: frozenset[str] = frozenset()
    none_of_these: float | None = None
    planner_calls: int = 0
    planning_time: float = 0.0
    forecast: tuple[tuple[float, ...], ...] | None = None
    eta: float | None = None
    at: str | None = None
    next: Mapping[str, float] | None = None

    @property
    def top(self) -> str:
        """The likeliest goal. A tie goes to the one given first."""
        return max(self.probabilities, key=self.probabilities.__getitem__)

    @property
    def nothing_reachable(self) -> bool:
        return len(self.unreachable) == len(self.probabilities)

    @property
    def ranked(self) -> list[tuple[str, float]]:
        """Names and probabilities, likeliest first."""
        return sorted(self.probabilities.items(), key=lambda item: -item[1])


class Recognizer(Protocol):
    """Follows one teammate from one initial pose. Making one plans to every goal."""

    @property
    def ranking(self) -> Ranking:
        """The current belief, from the initial pose onward."""

    def observe(self, observation: Observation) -> Ranking:
        """Take the next observation. If the planner raises, the belief stays as it was."""

    def plans(self) -> Mapping[str, Path]:
        """The way ahead that is hypothesised for each goal still in play."""
