"""Cost-to-go fields: one sweep from a goal answers every later question about it by lookup."""

from __future__ import annotations

import math
import threading
from collections import OrderedDict
from collections.abc import Sequence

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.core.geometry import Path
from goal_recognition.core.grid import Grid
from goal_recognition.core.inflation import Inflation
from goal_recognition.core.planner import Fields, Outlook
from goal_recognition.planners.fields.descent import descend
from goal_recognition.planners.fields.marching import march
from goal_recognition.planners.lattice import Lattice

CACHE_BYTES = 300_000_000
MAX_FIELD_BYTES = 4_000_000_000
SEED_RADIUS = 8.0  # cells
LEAST_CLEARANCE = 0.1  # metres that a ground robot likes to keep from walls, whatever its radius
WALL_COST = 4.0  # of a metre along a wall, against 1 in the open


class LatticePlanner:
    """Plans down the slope of each goal's field. The latest fields are kept, to be shared."""

    def __init__(self, lattice: Lattice, speed: np.ndarray | None = None) -> None:
        """`speed` is 1 over the cost of travel in each cell. None means 1 everywhere."""
        self._lattice, self._speed = lattice, speed
        self._stencil = np.concatenate([[0], -lattice.strides, lattice.strides])
        self._field_bytes = 4 * lattice.free.size
        self._cache: OrderedDict[tuple[float, ...], np.ndarray] = OrderedDict()
        self._lock = threading.Lock()

    def plan(self, start: np.ndarray, goal: np.ndarray) -> Path | None:
        lattice, field = self._lattice, self._field(goal)
        cell = lattice.free_cell_near(lattice.place_of(start))
        if field[cell @ lattice.strides] == np.inf:
            return None
        places = descend(lattice, field, lattice.place_of(start))
        return Path(np.vstack([start, lattice.point_of(places), goal]))

    def fields(self, goals: np.ndarray) -> Fields:
        size = len(goals) * self._field_bytes
        if size > MAX_FIELD_BYTES:
            raise InputError(
                f"fields for {len(goals):,} goals on this map would take {size / 1e9:.1f} GB, and "
                f"the limit is {MAX_FIELD_BYTES / 1e9:.0f} GB; use fewer goals or a coarser map"
            )
        fields = [self._field(goal) for goal in goals]

        def outlook(point: np.ndarray) -> Outlook:
            costs, directions, _ = self._look_up(fields, self._lattice.place_of(point))
            return Outlook(costs * self._lattice.cell_metres, directions)

        return outlook

    def _field(self, goal: np.ndarray) -> np.ndarray:
        key = tuple(goal.tolist())
        with self._lock:
            field = self._cache.pop(key, None)
            self._cache[key] = field = self._sweep(goal) if field is None else field
            if len(self._cache) > max(CACHE_BYTES // self._field_bytes, 1):
                self._cache.popitem(last=False)
        return field

    def _sweep(self, goal: np.ndarray) -> np.ndarray:
        lattice = self._lattice
        place = lattice.place_of(goal)
        cells = lattice.approaches(place)
        if not len(cells):
            return np.full(lattice.free.size, np.inf, np.float32)
        room = float(lattice.clearance[tuple(cells.T)].min()) - lattice.radius - 1
        if room > 1:
            return march(lattice.free, place[None], min(room, SEED_RADIUS), self._speed).ravel()
        field = march(lattice.free, cells.astype(float), 0.5, self._speed).ravel()
        field += np.linalg.norm(cells - place, axis=1).min()
        return field

    def _look_up(self, fields: Sequence[np.ndarray], place: np.ndarray) -> Outlook:
        """Values and slopes at the nearest free cell. Interpolating would reach through walls."""
        cell = self._lattice.free_cell_near(place)
        indices = cell @ self._lattice.strides + self._stencil
        values = np.array([field.take(indices) for field in fields], dtype=float)
        costs = values[:, :1]
        with np.errstate(invalid="ignore"):
            rises = values[:, 1:] - costs
            behind, ahead = rises[:, : len(cell)], rises[:, len(cell) :]
            downhill = (behind - ahead) / 2
            if not math.isfinite(downhill.sum()):  # beside a wall, a way cannot lead into it
                sided = np.fmin(behind, 0) - np.fmin(ahead, 0)
                downhill = np.where(np.isfinite(downhill), downhill, sided)
        offset = place - cell
        within = np.minimum(np.maximum(offset, -0.5), 0.5)
        beyond = offset - within
        slopes = np.sqrt((downhill * downhill).sum(axis=1, keepdims=True))
        return Outlook(
            np.maximum(costs[:, 0] - downhill @ within, 0) + np.sqrt(beyond @ beyond),
            downhill / np.maximum(slopes, 1e-9),
        )


class FieldPlanner(LatticePlanner):
    """Fields on an occupancy map. Its own ways are the shortest, and those of `roomy` Nav2's."""

    def __init__(
        self, grid: Grid, robot_radius: float = 0.0, inflation: Inflation | None = None
    ) -> None:
        lattice, inflation = Lattice.of_grid(grid, robot_radius), inflation or Inflation()
        metres, speed = lattice.clearance * lattice.cell_metres, None
        if (margin := LEAST_CLEARANCE - robot_radius) > 0:
            nearness = np.clip(1 - (metres.astype(float) - robot_radius) / margin, 0, 1)
            speed = 1 / (1 + (WALL_COST - 1) * nearness**2)
        super().__init__(lattice, speed)
        self.grid = grid
        self.roomy = LatticePlanner(lattice, 1 / inflation.cost(metres, robot_radius))

    def roomy_fields(self, goals: np.ndarray) -> Fields:
        count = len(goals)
        if 2 * count * self._field_bytes > MAX_FIELD_BYTES:
            return self.fields(goals)
        fields = [planner._field(goal) for planner in (self, self.roomy) for goal in goals]

        def outlook(point: np.ndarray) -> Outlook:
            costs, ways, _ = self._look_up(fields, self._lattice.place_of(point))
            return Outlook(costs[:count] * self._lattice.cell_metres, ways[:count], ways[count:])

        return outlook
