"""An occupancy map as a terrain: how coarse its fields are, what walls cost, where fields start."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from goal_recognition.core.grid import Grid
from goal_recognition.core.inflation import Inflation
from goal_recognition.planners.fields.blocks import Blocks
from goal_recognition.planners.fields.store import SEED_RADIUS, Request
from goal_recognition.planners.fields.sweeping import Source, Sweeper
from goal_recognition.planners.fields.tiles import TILE
from goal_recognition.planners.lattice import Lattice

LEAST_NODES = 100_000  # a map is gathered into blocks only while this many are left
WIDEST_BLOCK = 0.15  # metres; on wider ones, a slope no longer shows the way round a pillar
BATCH_NODES = 8_000_000  # solved together: about a second's work, in 100 MB
LEAST_CLEARANCE = 0.1  # metres that a ground robot likes to keep from walls, whatever its radius
WALL_COST = 4.0  # of a metre along a wall, against 1 in the open


class Ground:
    def __init__(self, grid: Grid, robot_radius: float, inflation: Inflation) -> None:
        self.lattice = Lattice.of_grid(grid, robot_radius)
        size = min(math.sqrt(grid.cells.size / LEAST_NODES), WIDEST_BLOCK / grid.resolution + 1e-3)
        self.blocks = Blocks(self.lattice.free, max(int(size), 1), TILE)
        self.batch = max(BATCH_NODES // self.blocks.count, 4)
        metres = self.blocks.mean(self.lattice.clearance) * grid.resolution
        blocked = np.isnan(metres)
        metres[blocked], shortest = 0, np.ones(len(metres))
        if (margin := LEAST_CLEARANCE - robot_radius) > 0:
            shortest += (WALL_COST - 1) * np.clip(1 - (metres - robot_radius) / margin, 0, 1) ** 2
        tolls = [shortest, inflation.cost(metres, robot_radius)]
        self._sweeper = Sweeper(self.blocks, np.where(blocked, np.inf, tolls))

    def solve(self, requests: Sequence[Request]) -> list[np.ndarray]:
        seeds = {goal: self._seeds(goal) for goal in {request.goal for request in requests}}
        return self._sweeper.solve([Source(*seeds[goal], int(roomy)) for goal, roomy in requests])

    def _seeds(self, goal: tuple[float, ...]) -> tuple[np.ndarray, np.ndarray]:
        """The nodes round `goal` whose costs are set by measure, and those costs."""
        lattice, blocks = self.lattice, self.blocks
        place = lattice.place_of(np.array(goal))
        cells = lattice.approaches(place)
        if len(cells) and (room := lattice.room_at(cells)) > 1:
            cells = lattice.free_within(cells[0], min(room, SEED_RADIUS * blocks.size))
        nodes, firsts = np.unique(blocks.nodes[tuple(cells.T)], return_index=True)
        return nodes, np.linalg.norm(blocks.centre(cells[firsts]) - place, axis=1) / blocks.size
