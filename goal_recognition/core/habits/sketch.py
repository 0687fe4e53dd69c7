"""Which site some habits belong to, told in a way that outlasts small edits and a growing map."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from goal_recognition.core.grid import OCCUPIED, UNKNOWN, Grid

SQUARES_ACROSS = 96  # fine enough to show the rooms, in at most 10 kB of text
LEAST_MATCH = 0.85  # of each map's walls must be on the other, where both know the floor
MARKS = "?.#"  # unknown, free, and with a wall in it


@dataclass(frozen=True)
class Sketch:
    """A map in coarse squares. `rows` are strings of `MARKS`, rising with y."""

    origin: tuple[float, float]
    square: float
    rows: tuple[str, ...]

    @classmethod
    def of(cls, grid: Grid) -> Sketch:
        west, east, south, north = grid.extent
        square = max(max(east - west, north - south) / SQUARES_ACROSS, grid.resolution)
        shape = int(np.ceil((north - south) / square)), int(np.ceil((east - west) / square))
        marks = _marks(grid, (west, south), square, shape).tolist()
        return cls((west, south), square, tuple("".join(MARKS[k] for k in row) for row in marks))

    def matches(self, grid: Grid) -> bool:
        own = np.array([[MARKS.index(mark) for mark in row] for row in self.rows])
        other = _marks(grid, self.origin, self.square, own.shape)
        known = (own > 0) & (other > 0)
        if 2 * known.sum() < min((own > 0).sum(), (other > 0).sum() + 1):
            return False
        for walls, others in (own == 2, other == 2), (other == 2, own == 2):
            padded, (rows, columns) = np.pad(others, 1), own.shape
            near = [padded[i : i + rows, j : j + columns] for i in range(3) for j in range(3)]
            found = np.any(near, axis=0)[walls & known]
            if found.size and found.mean() < LEAST_MATCH:
                return False
        return True


def _marks(
    grid: Grid, origin: tuple[float, float], square: float, shape: tuple[int, ...]
) -> np.ndarray:
    """The greatest mark of the cells in each square."""
    marks = (grid.cells != UNKNOWN).astype(np.int8) + (grid.cells >= OCCUPIED)
    for axis, corner, own in zip((0, 1), grid.origin[::-1], origin[::-1]):
        centres = corner + (np.arange(marks.shape[axis]) + 0.5) * grid.resolution
        squares = np.floor((centres - own) / square)
        layers = [
            marks.compress(squares == k, axis).max(axis, initial=0) for k in range(shape[axis])
        ]
        marks = np.stack(layers, axis)
    return marks
