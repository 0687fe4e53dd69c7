"""Solves the eikonal equation: the least cost from a source to every cell. Units are cells."""

from __future__ import annotations

import numpy as np


def march(
    free: np.ndarray, seeds: np.ndarray, radius: float, speed: np.ndarray | None
) -> np.ndarray:
    """The cost to each cell, infinite where it is blocked or cut off.

    `seeds` has one point to a row, in cell coordinates, and all within `radius` of them is taken to
    be in their sight: a front that starts from a single cell is square, and stays so for long.
    The outermost cells must not be `free`.
    """
    cells, distances = _around(free, seeds, radius + 1.5)
    try:
        import skfmm
    except ImportError:
        inside = distances <= radius
        return _relax(free, cells[inside], distances[inside], speed)
    level = np.ones(free.shape)
    level.flat[cells] = distances - radius
    front = np.ma.MaskedArray(level, ~free)
    try:
        times = skfmm.distance(front) if speed is None else skfmm.travel_time(front, speed)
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


def _relax(
    free: np.ndarray, cells: np.ndarray, known: np.ndarray, speed: np.ndarray | None
) -> np.ndarray:
    """First-order upwind updates of the whole front at once, until none lowers a cost.

    This stands in for scikit-fmm, which needs a compiler. Dijkstra's algorithm would not do: on a
    grid its fields slope in only a few directions, and direction is the evidence.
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
        step = 1.0 if speed is None else 1 / speed.flat[cells]
        rises = np.minimum(upwind - upwind[0], step)
        best = step + rises[0]
        for count in range(2, free.ndim + 1):
            total, squares = rises[:count].sum(axis=0), (rises[:count] ** 2).sum(axis=0)
            root = np.sqrt(np.maximum(total**2 - count * (squares - step**2), 0))
            best = np.where(best > rises[count - 1], (total + root) / count, best)
        best += upwind[0]
        lowered = best < costs[cells] - 1e-3
        cells = cells[lowered]
        costs[cells] = best[lowered]
    return costs.reshape(free.shape).astype(np.float32)
