"""A lattice gathered into square blocks of cells, which join just where the cells do.

A doorway stays open however narrow it is, and a wall stays shut however thin, because a *node* is
not a block but a connected piece of one. Nearly every node has its block's flat index and meets the
nodes beside it, so that they form a raster. The few others, at thin walls, are numbered after them.
"""

from __future__ import annotations

import math
from collections import defaultdict

import numpy as np
from scipy import ndimage

NOWHERE = 0  # the node of every blocked cell: a corner of the raster, whose border is blocked


class Blocks:
    """Blocks are `size` cells wide. Cells are in the lattice's coordinates.

    `nodes` has each cell's node. `links` has two neighbours to a row, one or both off the raster.
    Within its border, the raster is filled up to a multiple of `tile` blocks along each axis.
    """

    def __init__(self, free: np.ndarray, size: int = 1, tile: int = 1) -> None:
        self.size = size
        self.shape = tuple(math.ceil((n - 2) / (size * tile)) * tile + 2 for n in free.shape)
        self.in_raster = math.prod(self.shape)
        self._strides = [math.prod(self.shape[axis + 1 :]) for axis in range(free.ndim)]
        self._steps = [-stride for stride in self._strides] + self._strides
        cells = tuple(slice(size - 1, size - 1 + length) for length in free.shape)
        padded = np.zeros([length * size for length in self.shape], bool)
        padded[cells] = free
        nodes, homes = self._pieces(padded)
        self._homes = np.append(homes, self._part(nodes, self.in_raster + len(homes)))
        self.count = self.in_raster + len(self._homes)
        self.nodes = np.ascontiguousarray(nodes[cells])
        self._linked: dict[int, list[tuple[int, int]]] = defaultdict(list)  # to whom, by which step
        self.links = np.vstack([self._link(nodes, axis) for axis in range(free.ndim)])

    def around(self, node: int) -> list[int]:
        """A neighbour behind `node` along each axis, and then one ahead along each."""
        found = [node + step if node < self.in_raster else NOWHERE for step in self._steps]
        for other, step in self._linked.get(node, ()):
            found[self._steps.index(step)] = other
        return found

    def beside(self, node: int) -> list[int]:
        """Every neighbour. Some may be blocked."""
        plain = [node + step for step in self._steps if node < self.in_raster]
        return plain + [other for other, _ in self._linked.get(node, ())]

    def centre(self, cell: np.ndarray) -> np.ndarray:
        """Of the block that holds `cell`."""
        return (cell - 1) // self.size * self.size + (self.size + 1) / 2

    def homes(self, nodes: np.ndarray) -> np.ndarray:
        """The flat index of each node's block."""
        homes, off = nodes.copy(), nodes >= self.in_raster
        homes[off] = self._homes[nodes[off] - self.in_raster]
        return homes

    def anchor(self, node: int) -> np.ndarray:
        """The cell of `node` that is nearest to the centre of its block."""
        (home,) = self.homes(np.array([node]))
        low = (np.array(np.unravel_index(home, self.shape)) - 1) * self.size + 1
        cells = np.argwhere(self.nodes[tuple(map(slice, low, low + self.size))] == node) + low
        return cells[np.abs(cells - self.centre(low)).sum(axis=1).argmin()]

    def mean(self, values: np.ndarray) -> np.ndarray:
        """For each node, of `values` over its cells. It is NaN for a number that no node has."""
        nodes = self.nodes.ravel().astype(np.intp)
        cells = np.bincount(nodes, minlength=self.count).astype(float)
        cells[cells == 0] = cells[NOWHERE] = np.nan
        return np.bincount(nodes, values.ravel(), self.count) / cells

    def _by_block(self, cells: np.ndarray) -> np.ndarray:
        """A view whose first axes choose a block, and whose last a cell within it."""
        split = cells.reshape([n for length in self.shape for n in (length, self.size)])
        return split.transpose([*range(0, split.ndim, 2), *range(1, split.ndim, 2)])

    def _pieces(self, free: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The node of each cell, and the block of each piece that is not its block's largest."""
        filled = free.astype(np.int32)
        nodes = np.arange(self.in_raster, dtype=np.int32).reshape(self.shape)
        for axis in range(free.ndim):
            filled = np.sum([self._every(filled, axis, first) for first in range(self.size)], 0)
            nodes = nodes.repeat(self.size, axis)
        nodes *= free
        partial = (filled > 0) & (filled < self.size**free.ndim)
        within = np.zeros((3,) * (free.ndim + 1), bool)
        within[1] = ndimage.generate_binary_structure(free.ndim, 1)
        labels = ndimage.label(self._by_block(free)[partial], within)[0]
        _, firsts, areas = np.unique(labels[labels > 0], return_index=True, return_counts=True)
        homes = np.flatnonzero(partial)[np.nonzero(labels)[0][firsts]]
        order = np.lexsort((-areas, homes))
        lesser = order[np.diff(homes[order], prepend=-1) == 0]
        numbers = np.append(NOWHERE, homes)
        numbers[lesser + 1] = self.in_raster + np.arange(len(lesser))
        self._by_block(nodes)[partial] = numbers[labels]
        return nodes, homes[lesser]

    def _part(self, nodes: np.ndarray, count: int) -> np.ndarray:
        """Of two neighbours in the raster with a wall between, takes one off. Returns its block."""
        exists, parted = np.zeros((2, count), bool)
        exists[nodes.ravel()] = True
        exists[NOWHERE] = exists[self.in_raster :] = False
        for axis, stride in enumerate(self._strides):
            behind, ahead = self._faces(nodes, axis)
            apart = exists & np.roll(exists, -stride)
            apart[behind[ahead == behind + stride]] = False
            parted |= apart
        homes = np.flatnonzero(parted)
        where = np.unravel_index(homes, self.shape)
        blocks, shape = self._by_block(nodes)[where], (-1, *[1] * nodes.ndim)
        numbers = count + np.arange(len(homes)).reshape(shape)
        self._by_block(nodes)[where] = np.where(blocks == homes.reshape(shape), numbers, blocks)
        return homes

    def _link(self, nodes: np.ndarray, axis: int) -> np.ndarray:
        behind, ahead = self._faces(nodes, axis)
        off = (
            (behind != NOWHERE) & (ahead != NOWHERE) & (np.maximum(behind, ahead) >= self.in_raster)
        )
        pairs = sorted(set(zip(behind[off].tolist(), ahead[off].tolist())))
        for first, second in pairs:
            self._linked[first].append((second, self._strides[axis]))
            self._linked[second].append((first, -self._strides[axis]))
        return np.array(pairs, int).reshape(-1, 2)

    def _faces(self, nodes: np.ndarray, axis: int) -> tuple[np.ndarray, np.ndarray]:
        """The nodes of the cells on either side of each border between blocks."""
        behind = np.delete(self._every(nodes, axis, self.size - 1), -1, axis)
        return behind, self._every(nodes, axis, self.size)

    def _every(self, cells: np.ndarray, axis: int, first: int) -> np.ndarray:
        return cells[(slice(None),) * axis + (slice(first, None, self.size),)]
