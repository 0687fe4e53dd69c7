"""An occupancy map, as Nav2's map_server publishes it."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

FREE, OCCUPIED, UNKNOWN = 0, 100, -1


@dataclass(frozen=True, eq=False)
class Grid:
    """`cells[row, column]` is 0 to 100 or UNKNOWN. Rows rise with y, and columns with x.

    `origin` is the outer corner of cell (0, 0). Like Nav2's costmap, a grid has no yaw.
    """

    cells: np.ndarray
    resolution: float
    origin: tuple[float, float]

    @property
    def extent(self) -> tuple[float, float, float, float]:
        """Least x, greatest x, least y, greatest y."""
        (x, y), (rows, columns) = self.origin, self.cells.shape
        return x, x + columns * self.resolution, y, y + rows * self.resolution

    def cell_of(self, point: np.ndarray | tuple[float, ...]) -> tuple[int, int] | None:
        """The row and column that hold `point`, or None if it is off the map."""
        row = math.floor((point[1] - self.origin[1]) / self.resolution)
        column = math.floor((point[0] - self.origin[0]) / self.resolution)
        rows, columns = self.cells.shape
        return (row, column) if 0 <= row < rows and 0 <= column < columns else None

    def values_at(self, points: np.ndarray) -> np.ndarray:
        """The cells that hold `points`. Beyond the map's edge, all is occupied."""
        indices = np.floor((points - self.origin) / self.resolution).astype(np.int64)
        inside = np.clip(indices, 0, np.array(self.cells.shape[::-1]) - 1)
        values = self.cells[inside[..., 1], inside[..., 0]]
        return np.where((indices == inside).all(axis=-1), values, OCCUPIED)

    def centres(self, cells: np.ndarray) -> np.ndarray:
        """The points at the centres of `cells`, whose last axis is row and column."""
        return np.asarray(self.origin) + (cells[..., ::-1] + 0.5) * self.resolution
