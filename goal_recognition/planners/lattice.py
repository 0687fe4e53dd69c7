"""A world cut into equal square or cubic cells, and the room that a round robot has in it."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np
from scipy import ndimage

from goal_recognition.core.errors import InputError
from goal_recognition.core.grid import OCCUPIED, Grid

# How far into an obstacle a goal may lie, in cells: maps and goals are measured separately.
GOAL_TOLERANCE = 3.0
# Cells round a blocked one that are searched first. To search a large world would stall an update.
NEARBY = 6


def check_radius(radius: float) -> None:
    if not (math.isfinite(radius) and radius >= 0):
        raise InputError(f"robot_radius is {radius}, but must be 0 or more")


def _nearest_outside(cells: np.ndarray) -> np.ndarray:
    """For each cell, the coordinates of the nearest that is not flagged."""
    return ndimage.distance_transform_edt(cells, return_distances=False, return_indices=True)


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
        self.clearance = np.pad(np.ascontiguousarray(clearance, np.float32), 1)
        self.free = self.clearance > self.radius
        self._first_centre = corner - cell_metres / 2
        self._last = np.array(self.free.shape) - 1

    @classmethod
    def of_grid(cls, grid: Grid, radius_metres: float) -> Lattice:
        """As in Nav2, only cells known to be occupied block the way."""
        passable = grid.cells < OCCUPIED
        if passable.all():
            clearance = np.full(passable.shape, np.inf)
        else:  # scipy's own distances take as long again as finding the nearest cells
            rows, columns = _nearest_outside(passable).astype(np.float32)
            rows -= np.arange(len(rows), dtype=np.float32)[:, None]
            columns -= np.arange(columns.shape[1], dtype=np.float32)
            clearance = np.sqrt(rows * rows + columns * columns)
        return cls(clearance.T, np.array(grid.origin), grid.resolution, radius_metres)

    def place_of(self, point: np.ndarray) -> np.ndarray:
        """A point in cell coordinates, where whole numbers are centres."""
        if len(point) != self.free.ndim:
            raise InputError(f"the map is {self.free.ndim}D, but {point.tolist()} is {len(point)}D")
        return (point - self._first_centre) / self.cell_metres

    def point_of(self, place: np.ndarray) -> np.ndarray:
        return self._first_centre + place * self.cell_metres

    def free_cell_near(self, place: np.ndarray) -> np.ndarray:
        """The nearest free cell, from however far. With none, a cell that is not on the border."""
        cell = self._cell_at(place)
        if self.free[cell]:
            return np.array(cell)
        low = np.maximum(np.subtract(cell, NEARBY), 0)
        around = self.free[tuple(map(slice, low, np.add(cell, NEARBY + 1)))]
        if around.any():
            nearest = low + [along[tuple(cell - low)] for along in _nearest_outside(~around)]
            if math.dist(nearest, cell) <= NEARBY:
                return nearest
        nearest = np.array([along[cell] for along in self._nearest_free])
        return np.minimum(np.maximum(nearest, 1), self._last - 1)

    def approaches(self, place: np.ndarray) -> np.ndarray:
        """The free cells at which the robot has reached `place`: the nearest of each region."""
        cell = self._cell_at(place)
        if self.free[cell]:
            return np.array([cell])
        reach = self.radius * math.sqrt(self.free.ndim) + GOAL_TOLERANCE  # as into a corner
        cells = self.free_within(place, reach)
        if self._rooms[cell]:  # never through a wall
            cells = cells[self._rooms[tuple(cells.T)] == self._rooms[cell]]
        cells = cells[np.argsort(np.linalg.norm(cells - place, axis=1), kind="stable")]
        return cells[np.unique(self._regions[tuple(cells.T)], return_index=True)[1]]

    def free_within(self, place: np.ndarray, reach: float) -> np.ndarray:
        """The free cells no farther than `reach` from `place`, whatever lies between."""
        cell = np.array(self._cell_at(place))
        low = np.maximum(cell - math.ceil(reach), 0)
        cells = np.argwhere(self.free[tuple(map(slice, low, cell + math.ceil(reach) + 1))]) + low
        return cells[np.linalg.norm(cells - place, axis=1) <= reach]

    def room_at(self, cells: np.ndarray) -> float:
        """How far the robot can surely go in any direction, from anywhere in any of `cells`."""
        return float(self.clearance[tuple(cells.T)].min()) - self.radius - 1

    @cached_property
    def _rooms(self) -> np.ndarray:
        return ndimage.label(self.clearance > 0)[0]

    @cached_property
    def _regions(self) -> np.ndarray:
        return ndimage.label(self.free)[0]

    @cached_property
    def _nearest_free(self) -> np.ndarray:
        return _nearest_outside(~self.free)

    def _cell_at(self, place: np.ndarray) -> tuple[int, ...]:
        pairs = zip(place.tolist(), self.free.shape)
        return tuple([int(min(max(at + 0.5, 0), size - 1)) for at, size in pairs])
