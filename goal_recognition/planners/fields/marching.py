"""Solves the eikonal equation in voxels: the least cost from a source to each. Units are cells."""

from __future__ import annotations

import numpy as np


def march(free: np.ndarray, seeds: np.ndarray, radius: float) -> np.ndarray:
    """The cost to each cell, infinite where it is blocked or cut off.

    `seeds` has one point to a row, in cell coordinates, and all within `radius` of them is taken to
    be in their sight. The outermost cells must not be `free`.
    """
    cells, distances = _around(free, seeds, radius + 1.5)
    try:
        import skfmm
    except ImportError:
        inside = distances <= radius
        return _relax(free, cells[inside], distances[inside])
    level = np.ones(free.shape)
    level.flat[cells] = distances - radius
    front = np.ma.MaskedArray(level, ~free)
    try:
        times = skfmm.distance(front)
    except ValueError:  # no front: the seeds' surroundings are all the room there is
        times = np.ma.masked_all(free.shape)
    costs = np.ma.filled(times, np.inf).astype(np.float32)
    costs += radius
    costs.flat[cells[distances <= radius]] = distances[distances <= radius]
    return costs


def _around(free: np.ndarray, seeds: np.ndarray, reach: float) -> tuple[np.ndarray, np.ndarray]:
    """The flat indices of the free cells in a box round the seeds, and their distances to them."""
    low = np.maximum(np.floor(seeds.min(axis=0) - reach), 0).astype(int)
    high = np.minimum(np.ceil(seeds.max(axis=0) + reach) + 1, free.shape).astype(int)
    cells = np.argwhere(free[tuple(map(slice, low, high))]) + low
    distances = np.linalg.norm(cells[:, None] - seeds, axis=2).min(axis=1)
    return np.ravel_multi_index(tuple(cells.T), free.shape), distances


def _relax(free: np.ndarray, cells: np.ndarray, known: np.ndarray) -> np.ndarray:
    """First-order upwind updates of the whole front at once, until none lowers a cost.

    This stands in for scikit-fmm, which needs a compiler.
    """
    strides = np.cumprod((1, *free.shape[:0:-1]))[:, None]
    open_cells = free.ravel().copy()
    open_cells[cells] = False
    costs = np.full(free.size, np.inf)
    costs[cells] = known
    while len(cells):
        cells = np.unique([cells - strides, cells + strides])
        cells = cells[open_cells[cells]]
        upwind = np.sort(np.minimum(costs[cells - strides], costs[cells + strides]), axis=0)
        rises = np.minimum(upwind - upwind[0], 1)
        best = 1 + rises[0]
        for count in range(2, free.ndim + 1):
            total, squares = rises[:count].sum(axis=0), (rises[:count] ** 2).sum(axis=0)
            root = np.sqrt(np.maximum(total**2 - count * (squares - 1), 0))
            best = np.where(best > rises[count - 1], (total + root) / count, best)
        best += upwind[0]
        lowered = best < costs[cells] - 1e-3
        cells = cells[lowered]
        costs[cells] = best[lowered]
    return costs.reshape(free.shape).astype(np.float32)
