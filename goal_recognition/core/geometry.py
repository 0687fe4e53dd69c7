"""Points, poses and paths, in 2D or 3D. Lengths are in metres and angles in radians."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

if TYPE_CHECKING:  # Humble's numpy has no numpy.typing
    from numpy.typing import ArrayLike


class Pose(NamedTuple):
    """A robot's place on the floor."""

    x: float
    y: float
    yaw: float = 0.0

    @property
    def point(self) -> np.ndarray:
        return np.array([self.x, self.y])

    def plus(self, change: Pose) -> Pose:
        """Axis by axis, as is `minus`. Neither composes frames."""
        return Pose(self.x + change.x, self.y + change.y, wrap_angle(self.yaw + change.yaw))

    def minus(self, other: Pose) -> Pose:
        return Pose(self.x - other.x, self.y - other.y, wrap_angle(self.yaw - other.yaw))


class Speed(NamedTuple):
    """`cruise` is the usual speed over the recent `metres`, or 0. `still` is in seconds."""

    velocity: np.ndarray
    cruise: float
    still: float
    metres: float


def norm(vector: np.ndarray) -> float:
    return math.hypot(*vector.tolist())


def distance(a: ArrayLike, b: ArrayLike) -> float:
    return math.dist(a, b)  # type: ignore[arg-type]  # far quicker than numpy on one point


def lengths(vectors: np.ndarray) -> np.ndarray:
    """Of the vectors along the last axis."""
    return np.linalg.norm(vectors, axis=-1)


def wrap_angle(angle: float) -> float:
    """The same direction, from -pi to pi."""
    return math.remainder(angle, math.tau)


def angle_between(u: np.ndarray, v: np.ndarray) -> float | None:
    """The angle from 0 to pi between two vectors, or None if either has no length."""
    lengths = float(np.linalg.norm(u) * np.linalg.norm(v))
    if lengths < 1e-18:
        return None
    return math.acos(max(-1.0, min(1.0, float(u @ v) / lengths)))


@dataclass(frozen=True, eq=False)
class Path:
    """A polyline of one or more points, one to a row. Its cost is its length."""

    points: np.ndarray

    @classmethod
    def through(cls, *points: ArrayLike) -> Path:
        return cls(np.array(points, dtype=float))

    @property
    def start(self) -> np.ndarray:
        return self.points[0]

    @property
    def end(self) -> np.ndarray:
        return self.points[-1]

    @property
    def length(self) -> float:
        return float(self.along[-1])

    @cached_property
    def along(self) -> np.ndarray:
        """The metres from the start to each point."""
        return np.concatenate([[0.0], lengths(np.diff(self.points, axis=0)).cumsum()])

    def point_at(self, along: float | np.ndarray) -> np.ndarray:
        """The point `along` metres from the start, or the end if the path is shorter.

        For several distances, there is a point to a column.
        """
        return np.array([np.interp(along, self.along, axis) for axis in self.points.T])

    def distance_to(self, point: np.ndarray) -> float:
        return distance(point, self._closest(point)[1])

    def trimmed(self, point: np.ndarray) -> Path:
        """What is left from the path's closest point to `point` onward."""
        segment, closest = self._closest(point)
        return Path(np.vstack([closest, self.points[segment + 1 :]]))

    def pulled(self, shift: np.ndarray) -> Path:
        """The path with its start moved by `shift`, its end where it was, and the rest between."""
        shares = 1 - self.along / self.length if self.length else np.zeros(len(self.points))
        return Path(self.points + shares[:, None] * shift)

    def length_from(self, point: np.ndarray) -> float:
        """The length of a straight join from `point` to the start, and of the path after it."""
        return distance(point, self.start) + self.length

    def _closest(self, point: np.ndarray) -> tuple[int, np.ndarray]:
        if len(self.points) == 1:
            return 0, self.start
        starts, steps = self.points[:-1], np.diff(self.points, axis=0)
        squares = np.maximum(np.einsum("ij,ij->i", steps, steps), 1e-300)
        shares = np.clip(np.einsum("ij,ij->i", point - starts, steps) / squares, 0.0, 1.0)
        feet = starts + shares[:, None] * steps
        segment = int(np.argmin(np.einsum("ij,ij->i", feet - point, feet - point)))
        return segment, feet[segment]
