"""Cost-to-go fields: one solve from a goal answers every later question about it by lookup."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from goal_recognition.core.geometry import Path
from goal_recognition.core.grid import Grid
from goal_recognition.core.inflation import Inflation
from goal_recognition.core.planner import CostToGo, Fields
from goal_recognition.planners.fields.descent import descend
from goal_recognition.planners.fields.ground import Ground
from goal_recognition.planners.fields.store import FieldStore


class LatticePlanner:
    """Plans down the slope of each goal's field."""

    def __init__(self, store: FieldStore, roomy: bool = False) -> None:
        self.store, self._roomy = store, roomy
        self._lattice, self._blocks = store.terrain.lattice, store.terrain.blocks

    def plan(self, start: np.ndarray, goal: np.ndarray) -> Path | None:
        lattice, (field,) = self._lattice, self.store.get(goal[None], self._roomy)
        place = lattice.place_of(start)
        if field[self._blocks.nodes[tuple(lattice.free_cell_near(place))]] == np.inf:
            return None
        places = descend(lattice, self._blocks, field, place)
        return Path(np.vstack([start, lattice.point_of(places), goal]))

    def fields(self, goals: np.ndarray) -> Fields:
        fields = self.store.get(goals, self._roomy)
        return lambda point: self._look_up(fields, point)

    def _look_up(self, fields: Sequence[np.ndarray], point: np.ndarray) -> CostToGo:
        """Values and slopes at the nearest free cell. Interpolating would reach through walls."""
        blocks, place = self._blocks, self._lattice.place_of(point)
        cell = self._lattice.free_cell_near(place)
        node = blocks.nodes.item(*cell.tolist())
        nodes = np.array([node, *blocks.around(node)])
        values = np.array([field.take(nodes) for field in fields], dtype=float)
        costs = values[:, :1]
        with np.errstate(invalid="ignore"):
            rises = values[:, 1:] - costs
            behind, ahead = rises[:, : len(cell)], rises[:, len(cell) :]
            downhill = (behind - ahead) / 2
            if not math.isfinite(downhill.sum()):  # beside a wall, a way cannot lead into it
                sided = np.fmin(behind, 0) - np.fmin(ahead, 0)
                downhill = np.where(np.isfinite(downhill), downhill, sided)
        within = np.minimum(np.maximum(place, cell - 0.5), cell + 0.5)
        beyond = place - within
        cells = costs[:, 0] * blocks.size - downhill @ (within - blocks.centre(cell))
        slopes = np.sqrt((downhill * downhill).sum(axis=1, keepdims=True))
        return CostToGo(
            (np.maximum(cells, 0) + math.sqrt(beyond @ beyond)) * self._lattice.cell_metres,
            downhill / np.maximum(slopes, 1e-9),
        )


class FieldPlanner(LatticePlanner):
    """Fields on an occupancy map. Its own ways are the shortest, and those of `roomy` Nav2's."""

    def __init__(
        self, grid: Grid, robot_radius: float = 0.0, inflation: Inflation | None = None
    ) -> None:
        super().__init__(FieldStore(Ground(grid, robot_radius, inflation or Inflation())))
        self.grid = grid
        self.roomy = LatticePlanner(self.store, roomy=True)

    def roomy_fields(self, goals: np.ndarray) -> Fields:
        count = len(goals)
        if not self.store.can_hold(2 * count):
            return self.fields(goals)
        fields = self.store.get(goals, False, True)

        def cost_to_go(point: np.ndarray) -> CostToGo:
            costs, ways, _ = self._look_up(fields, point)
            return CostToGo(costs[:count], ways[:count], ways[count:])

        return cost_to_go
