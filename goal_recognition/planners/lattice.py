"""A world cut into equal square or cubic cells, and the room that a round robot has in it."""

from __future__ import annotations

import math

import numpy as np
from scipy import ndimage

from goal_recognition.core.errors import InputError
from goal_recognition.core.grid import OCCUPIED, Grid

# How far into an obstacle a goal may lie, in cells: maps and goals are measured separately.
GOAL_TOLERANCE = 3.0


def check_radius(radius: float) -> None:
    if not (math.isfinite(radius) and radius >= 0):
        raise InputError(f"robot_radius is {radius}, but must be 0 or more")


class Lattice:
    """Arrays are indexed by x, y and perhaps z. Lengths are in cells, except where named.

    A border of blocked cells is added, so that every free cell has all its neighbours.
    """

    def __init__(
        self, clearance: np.ndarray, corner: np.ndarray, cell_metres: float, radius_metres: float
    ) -> None:
        """`clearance` is from each cell's centre to the nearest obstacle, and 0 within one."""
        check_radius(radius_metres)
        self.cell_metres = cell_metres
        self.radius = radius_metres / cell_metres
        self.clearance = np.pad(clearance.astype(np.float32), 1)
        self.free = self.clearance > self.radius
        self.strides = np.cumprod((1, *self.free.shape[:0:-1]))[::-1]
        self._first_centre = corner - cell_metres / 2
        self._last = np.array(self.free.shape) - 1
        self._rooms = ndimage.label(self.clearance > 0)[0]
        self._regions = ndimage.label(self.free)[0]
        self._nearest_free = ndimage.distance_transform_edt(
            ~self.free, return_distances=False, return_indices=True
        )

    @classmethod
    def of_grid(cls, grid: Grid, radius_metres: float) -> Lattice:
        """As in Nav2, only cells known to be occupied block the way."""
        passable = (grid.cells < OCCUPIED).T
        if passable.all():
            clearance = np.full(passable.shape, np.inf)
        else:
            clearance = ndimage.distance_transform_edt(passable)
        return cls(clearance, np.array(grid.origin), grid.resolution, radius_metres)

    def place_of(self, point: np.ndarray) -> np.ndarray:
        """A point in cell coordinates, where whole numbers are centres."""
        if len(point) != self.free.ndim:
            raise InputError(f"the map is {self.free.ndim}D, but {point.tolist()} is {len(point)}D")
        return (point - self._first_centre) / self.cell_metres

    def point_of(self, place: np.ndarray) -> np.ndarray:
        return self._first_centre + place * self.cell_metres

    def free_cell_near(self, place: np.ndarray) -> np.ndarray:
        """The nearest free cell, from however far. With none, a cell that is not on the border."""
        cell = self._nearest_free[(slice(None), *self._cell_at(place))]
        return np.minimum(np.maximum(cell, 1), self._last - 1)

    def approaches(self, place: np.ndarray) -> np.ndarray:
        """The free cells at which the robot has reached `place`: the nearest of each region."""
        cell = self._cell_at(place)
        if self.free[cell]:
            return np.array([cell])
        reach = self.radius * math.sqrt(self.free.ndim) + GOAL_TOLERANCE  # as into a corner
        low = np.maximum(np.array(cell) - math.ceil(reach), 0)
        window = tuple(map(slice, low, np.array(cell) + math.ceil(reach) + 1))
        fits = self.free[window]
        if self._rooms[cell]:  # never through a wall
            fits = fits & (self._rooms[window] == self._rooms[cell])
        cells = np.argwhere(fits) + low
        distances = np.linalg.norm(cells - place, axis=1)
        cells = cells[np.argsort(distances, kind="stable")[: np.count_nonzero(distances <= reach)]]
        return cells[np.unique(self._regions[tuple(cells.T)], return_index=True)[1]]

    def _cell_at(self, place: np.ndarray) -> tuple[int, ...]:
        pairs = zip(place.tolist(), self.free.shape)
        return tuple([int(min(max(at + 0.5, 0), size - 1)) for at, size in pairs])
