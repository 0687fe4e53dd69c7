"""Finds the points near a place without looking at all the others."""

from __future__ import annotations

import itertools

import numpy as np

from goal_recognition.core.geometry import lengths


class Nearby:
    """2D points, sorted into squares with sides of `cell` metres."""

    def __init__(self, points: np.ndarray, cell: float) -> None:
        self.points, self._cell = points, cell
        cells = np.floor(points / cell).astype(np.int64)
        order = np.lexsort(cells.T)
        cuts = np.flatnonzero(np.diff(cells[order], axis=0).any(axis=1)) + 1
        groups = np.split(order, cuts) if len(points) else []
        self.squares = {tuple(cells[group[0]].tolist()): group for group in groups}

    def within(self, centre: np.ndarray, radius: float) -> np.ndarray:
        """The indices of the points at most `radius` from `centre`."""
        spans = (
            range(int((value - radius) // self._cell), int((value + radius) // self._cell) + 1)
            for value in centre.tolist()
        )
        groups = [self.squares[key] for key in itertools.product(*spans) if key in self.squares]
        found = np.concatenate([np.zeros(0, dtype=int), *groups])
        return found[lengths(self.points[found] - centre) <= radius]
