"""What a sampling planner asks about its world, and the answers on an occupancy map."""

from __future__ import annotations

import math
from typing import Protocol

import numpy as np

from goal_recognition.core.grid import Grid
from goal_recognition.planners.lattice import Lattice

# A position, followed for a rigid body by a quaternion (w, x, y, z). A search handles millions,
# and tuples are several times quicker than arrays of this size.
State = tuple[float, ...]


class Obstacles(Protocol):
    @property
    def bounds(self) -> np.ndarray:
        """The least and the greatest position, one to a row."""

    def is_clear(self, start: State, end: State) -> bool:
        """Whether the robot touches nothing anywhere on the straight motion, its ends included."""

    def between(self, start: State, end: State, share: float) -> State:
        """The state at `share` of that motion."""

    def free_near(self, point: State) -> list[State]:
        """The states that stand in for `point`: itself, or the nearest free ones if it grazes."""


def blend(start: State, end: State, share: float) -> State:
    return tuple(a + share * (b - a) for a, b in zip(start, end))


class DiscOnGrid:
    """A round robot on an occupancy map, with the same free cells as the field planner gives it."""

    def __init__(self, grid: Grid, radius: float) -> None:
        self._lattice = Lattice.of_grid(grid, radius)
        self._free = self._lattice.free.tobytes()
        self._corner = [value - grid.resolution for value in grid.origin]  # of the border
        self._resolution = grid.resolution
        self.bounds = np.reshape(grid.extent, (2, 2)).T

    def is_clear(self, start: State, end: State) -> bool:
        """Visit every cell on the way, one axis at a time, so as not to slip between corners."""
        (left, bottom), (columns, rows) = self._corner, self._lattice.free.shape
        x, end_x = (start[0] - left) / self._resolution, (end[0] - left) / self._resolution
        y, end_y = (start[1] - bottom) / self._resolution, (end[1] - bottom) / self._resolution
        if not (0 <= x < columns and 0 <= y < rows):
            return False
        steps_x, next_x, pitch_x = _crossings(x, end_x)
        steps_y, next_y, pitch_y = _crossings(y, end_y)
        stride_x, stride_y = rows if end_x > x else -rows, 1 if end_y > y else -1
        free, index = self._free, int(x) * rows + int(y)
        while free[index] and (steps_x or steps_y):
            if steps_x and (next_x < next_y or not steps_y):
                index, next_x, steps_x = index + stride_x, next_x + pitch_x, steps_x - 1
            else:
                index, next_y, steps_y = index + stride_y, next_y + pitch_y, steps_y - 1
        return bool(free[index])

    def between(self, start: State, end: State, share: float) -> State:
        return blend(start, end, share)

    def free_near(self, point: State) -> list[State]:
        if self.is_clear(point, point):
            return [point]
        cells = self._lattice.approaches(self._lattice.place_of(np.array(point)))
        return [tuple(centre) for centre in self._lattice.point_of(cells).tolist()]


def _crossings(start: float, end: float) -> tuple[int, float, float]:
    """How many cell edges a motion crosses, at what share the first, and the share between two."""
    count = abs(math.floor(end) - math.floor(start))
    if not count:
        return 0, math.inf, math.inf
    pitch = 1 / abs(end - start)
    return count, pitch * (1 - start % 1 if end > start else start % 1), pitch
