"""How much the teammate has travelled near a point."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from scipy.spatial import cKDTree

from goal_recognition.core.geometry import Path, lengths

SPACING = 0.1  # metres: well under the width of a place
MOST_POINTS = 2_000_000  # which bounds the memory; 200 km of routes are spaced more widely


class Traffic:
    """The routes, as the metres travelled in each small square. `metres` is their sum."""

    def __init__(self, routes: Sequence[np.ndarray]) -> None:
        alongs = [Path(route).along for route in routes]
        self.metres = float(sum(along[-1] for along in alongs))
        spacing = max(SPACING, self.metres / MOST_POINTS)
        parts = [np.zeros(0, dtype=complex)]
        for route, along in zip(routes, alongs):
            parts.append(np.interp(np.arange(0, along[-1], spacing), along, route @ [1, 1j]))
        squares, counts = np.unique(np.round(np.concatenate(parts) / SPACING), return_counts=True)
        self._tree = cKDTree(SPACING * np.column_stack([squares.real, squares.imag]))
        self._metres = spacing * counts

    def metres_near(self, point: np.ndarray, radius: float) -> float:
        return float(self._metres[self._tree.query_ball_point(point, radius)].sum())

    def gap_to(self, point: np.ndarray, most: float, ignored_metres: float) -> float:
        """The distance to the traffic, up to `most`, leaving out the nearest `ignored_metres`."""
        near = self._tree.query_ball_point(point, most)
        gaps = lengths(self._tree.data[near] - point)
        order = gaps.argsort()
        counted = gaps[order][self._metres[near][order].cumsum() > ignored_metres]
        return min(float(counted.min(initial=math.inf)), most)
