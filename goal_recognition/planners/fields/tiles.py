"""Cuts a raster into square tiles, and keeps track of the work that is due on each.

A tile's *window* is the tile with a *rim* one node wide, which belongs to the tiles around it.
"""

from __future__ import annotations

import itertools

import numpy as np
from numpy.lib.stride_tricks import as_strided

TILE = 24  # nodes along a side
SIDE = TILE + 2  # of a window
LEAD = 2.0 * TILE  # work on greater costs than a field's least, by this much, would be done over


class Tiles:
    """The tiles of a raster whose own border is their outer rim. They are numbered row by row."""

    def __init__(self, shape: tuple[int, ...]) -> None:
        self._raster = shape
        self.shape = (shape[0] // TILE, shape[1] // TILE)
        self.count = self.shape[0] * self.shape[1]

    def windows(self, values: np.ndarray) -> np.ndarray:
        """A view of each row of `values`, by a tile's x and y and then a node's in its window."""
        row, y = values.strides
        x = y * self._raster[1]
        shape = (len(values), *self.shape, SIDE, SIDE)
        return as_strided(values, shape, (row, x * TILE, y * TILE, x, y))

    def holding(self, nodes: np.ndarray) -> np.ndarray:
        """The tile of each node. A node of the raster's border counts with the nearest."""
        x, y = np.divmod(nodes, self._raster[1])
        return np.ravel_multi_index(((x - 1) // TILE, (y - 1) // TILE), self.shape, mode="clip")

    def seeing(self, nodes: np.ndarray) -> np.ndarray:
        """Four rows, which between them have every tile in whose window each node lies."""
        depth = self._raster[1]
        return self.holding(nodes + np.array([[-depth - 1], [1 - depth], [depth - 1], [depth + 1]]))


class Crossings:
    """Every step from a tile on to its rim, as flat indices in the window.

    They are grouped by the tile that they lead into, whose offset is in `offsets`. `firsts` has
    the start of each group.
    """

    def __init__(self) -> None:
        inside, around = range(1, TILE + 1), (-1, 0, 1)
        steps = np.array(list(itertools.product(inside, inside, around, around)))
        starts, ends = steps[:, :2], steps[:, :2] + steps[:, 2:]
        offsets = (ends - 1) // TILE
        order = np.lexsort(offsets.T[::-1])
        order = order[offsets[order].any(axis=1)]
        self.starts, self.ends = starts[order] @ (SIDE, 1), ends[order] @ (SIDE, 1)
        self.diagonal = steps[order, 2:].all(axis=1)
        self.offsets, self.firsts = np.unique(offsets[order], axis=0, return_index=True)


class Agenda:
    """For each kind of work, field and tile, the cost at which the work fell due.

    The cheapest comes first, as in Dijkstra's algorithm. The order affects only how long it takes.
    """

    def __init__(self, kinds: int, fields: int, tiles: int) -> None:
        self._costs = np.full((kinds, fields, tiles), np.inf, np.float32)

    def __bool__(self) -> bool:
        return bool(self._costs.min() < np.inf)

    def add(
        self, which: np.ndarray | int, tiles: np.ndarray, costs: np.ndarray, but: int | None = None
    ) -> None:
        """Makes every kind of work `but` one due, on `tiles` of the fields numbered in `which`."""
        for kind, due in enumerate(self._costs):
            if kind != but:
                due[which, tiles] = np.minimum(due[which, tiles], costs)

    def take(self, kind: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Removes the work of one kind whose turn it is, and returns it as `add` was given it."""
        due = self._costs[kind]
        which, tiles = np.nonzero(due < self._costs.min(axis=(0, 2))[:, None] + LEAD)
        costs = due[which, tiles]
        due[which, tiles] = np.inf
        return which, tiles, costs
