"""A stand-in for Nav2's NavFn: Dijkstra's search on an inflated costmap, with NavFn's habits."""

from __future__ import annotations

import enum
import math
from copy import copy
from functools import lru_cache

import numpy as np
from scipy import ndimage, sparse
from scipy.sparse.csgraph import dijkstra

from goal_recognition.core.geometry import Path
from goal_recognition.core.grid import FREE, OCCUPIED, Grid
from goal_recognition.core.inflation import TOUCHING_COST, Inflation
from goal_recognition.core.planner import Planner

# As in config/nav2.yaml and config/observer_planner.yaml.
ROBOT_RADIUS = 0.11
NAVIGATOR_TOLERANCE, OBSERVER_TOLERANCE = 0.5, 0.2

_REACH = 3  # a move spans up to this many cells: 32 directions, within 1.3% of a straight line
_MOVES = [
    (row, column)
    for row in range(_REACH + 1)
    for column in range(-_REACH, _REACH + 1)
    if math.gcd(row, column) == 1 and (row, column) > (0, 0)
]


class Failure(enum.Enum):
    """Named as in ComputePathToPose's error codes."""

    START_OUTSIDE_MAP = enum.auto()
    GOAL_OUTSIDE_MAP = enum.auto()
    NO_VALID_PATH = enum.auto()


class GridPlanner:
    """A blocked goal gives way to the nearest free cell within `tolerance` on each axis."""

    def __init__(
        self, grid: Grid, tolerance: float = NAVIGATOR_TOLERANCE, radius: float = ROBOT_RADIUS
    ) -> None:
        self._grid, self._tolerance = grid, tolerance
        blocked = grid.cells != FREE
        clearance = np.full(blocked.shape, np.inf)
        if blocked.any():
            clearance = ndimage.distance_transform_edt(~blocked) * grid.resolution
        self._free = clearance > radius
        costs = Inflation().cost(clearance, radius)
        self._costs = np.where(self._free, costs, np.inf)
        self._graph = _graph(self._costs)
        self._steps_to = lru_cache(maxsize=64)(self._search)

    @property
    def grid(self) -> Grid:
        return self._grid

    def minding(self, mask: Grid | None) -> Planner:
        """This planner with a keepout filter, whose mask has the map's size."""
        return self if mask is None else _Filtered(self, mask)

    def raised_to(self, costs: np.ndarray) -> GridPlanner:
        """A copy in which no cell costs less than it does in `costs`."""
        other, graph = copy(self), self._graph
        other._costs, other._graph = np.maximum(self._costs, costs), graph.copy()
        old, new = self._costs.ravel(), other._costs.ravel()
        tails, heads = np.repeat(np.arange(old.size), np.diff(graph.indptr)), graph.indices
        edges = np.flatnonzero((new > old)[tails] | (new > old)[heads])
        tails, heads = tails[edges], heads[edges]
        other._graph.data[edges] *= (new[tails] + new[heads]) / (old[tails] + old[heads])
        other._steps_to = lru_cache(maxsize=1)(other._search)
        return other

    def plan(self, start: np.ndarray, goal: np.ndarray) -> Path | None:
        outcome = self.route(start, goal)
        return outcome if isinstance(outcome, Path) else None

    def route(self, start: np.ndarray, goal: np.ndarray) -> Path | Failure:
        first, last = (
            self._grid.cell_of(point) if np.isfinite(point).all() else None
            for point in (start, goal)
        )
        if first is None:
            return Failure.START_OUTSIDE_MAP
        if last is None:
            return Failure.GOAL_OUTSIDE_MAP
        end = last if self._free[last] else self._nearest_free(last)
        if end is None or not self._free[first]:
            return Failure.NO_VALID_PATH
        if np.array_equal(start, goal):
            return Path.through(start)
        columns = self._free.shape[1]
        target, nodes = end[0] * columns + end[1], [first[0] * columns + first[1]]
        steps = self._steps_to(target)
        while nodes[-1] != target:
            nodes.append(steps.item(nodes[-1]))
            if nodes[-1] < 0:
                return Failure.NO_VALID_PATH
        points = self._grid.centres(np.column_stack(np.divmod(nodes, columns)))
        if end == last:
            points[-1] = goal
        return Path(points)

    def _search(self, target: int) -> np.ndarray:
        """For every cell, the next one on the cheapest way to `target`."""
        return dijkstra(self._graph, indices=target, return_predecessors=True)[1]

    def _nearest_free(self, cell: tuple[int, int]) -> tuple[int, int] | None:
        offsets = np.argwhere(self._free) - cell
        offsets = offsets[(abs(offsets) * self._grid.resolution <= self._tolerance).all(axis=1)]
        if not len(offsets):
            return None
        row, column = cell + offsets[np.argmin((offsets**2).sum(axis=1))]
        return int(row), int(column)


class _Filtered:
    def __init__(self, planner: GridPlanner, mask: Grid) -> None:
        self._planner, self._mask = planner, mask

    def plan(self, start: np.ndarray, goal: np.ndarray) -> Path | None:
        """A best path that the mask leaves alone is still the best, which saves a search."""
        path, mask = self._planner.plan(start, goal), self._mask
        if path is None or all(mask.cells[mask.cell_of(point)] <= 0 for point in path.points):
            return path
        costs = 1 + TOUCHING_COST * mask.cells / OCCUPIED
        return self._planner.raised_to(costs).plan(start, goal)


def _graph(costs: np.ndarray) -> sparse.csr_matrix:
    """Joins free cells. Inflation makes every wall thicker than a move is long."""
    nodes = np.arange(costs.size).reshape(costs.shape)
    padded = np.pad(costs, _REACH, constant_values=np.inf)
    rows, columns = costs.shape
    edges = []
    for row, column in _MOVES:
        there = padded[_REACH + row :, _REACH + column :][:rows, :columns]
        weights = math.hypot(row, column) * (costs + there) / 2
        tails = nodes[np.isfinite(weights)]
        edges.append((weights.flat[tails], tails, tails + row * columns + column))
    weights, tails, heads = map(np.concatenate, zip(*edges))
    one_way = sparse.csr_matrix((weights, (tails, heads)), shape=(costs.size, costs.size))
    return one_way + one_way.T
