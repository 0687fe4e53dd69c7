"""What a map says about the surroundings of a place. No map means open space."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from goal_recognition.core.geometry import lengths
from goal_recognition.core.grid import OCCUPIED, UNKNOWN, Grid


@dataclass(frozen=True)
class Floor:
    grid: Grid | None = None

    def holds(self, point: np.ndarray) -> bool:
        return self.grid is None or self.grid.cell_of(point) is not None

    def walls_between(self, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """For each pair of points, whether the line between them passes through an obstacle.

        One that a point lies in does not count: a person at a desk is often within its outline.
        """
        starts, ends = np.broadcast_arrays(starts, ends)
        if self.grid is None or not len(starts):
            return np.zeros(len(starts), dtype=bool)
        cell = self.grid.resolution
        shares = np.linspace(0, 1, 2 + math.ceil(2 * lengths(ends - starts).max() / cell))
        line = starts[:, None] + shares[:, None] * (ends - starts)[:, None]
        blocked = np.zeros(line.shape[:2], dtype=bool)
        for corner in [(-1, -1), (-1, 1), (1, -1), (1, 1)]:  # a thin line slips through a diagonal
            blocked |= self.grid.values_at(line + np.multiply(corner, cell / 3)) >= OCCUPIED
        left_free = np.logical_or.accumulate(~blocked, axis=1)
        free_again = np.logical_or.accumulate(~blocked[:, ::-1], axis=1)[:, ::-1]
        return (blocked & left_free & free_again).any(axis=1)

    def clearances(self, points: np.ndarray, most: float, known: bool = False) -> np.ndarray:
        """Metres from each point to an obstacle or the map's edge, up to `most`.

        With `known`, cells that the map knows nothing about count as obstacles too.
        """
        if self.grid is None:
            return np.full(len(points), most)
        reach = math.ceil(most / self.grid.resolution)
        offsets = np.mgrid[-reach : reach + 1, -reach : reach + 1].reshape(2, -1).T
        offsets = offsets * self.grid.resolution
        room = []
        for point in points:
            values = self.grid.values_at(point + offsets)
            blocked = (values >= OCCUPIED) | ((values == UNKNOWN) & known)
            room.append(lengths(offsets[blocked]).min(initial=most))
        return np.array(room)
