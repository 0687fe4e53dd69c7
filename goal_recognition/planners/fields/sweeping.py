"""Solves the eikonal equation on a map, for many goals at once. Lengths are in blocks.

A sweep passes over a tile row by row, and gives each node the least cost of coming to it from
anywhere between the three nearest nodes of the row before. One sweep thus carries every way that
keeps within 45 degrees of its direction, and the axes take turns until no cost falls. A row of all
the tiles that are due is one numpy operation, which makes this quicker than fast marching in C.
Dijkstra's algorithm would not do: on a grid its fields slope in only a few directions, and
direction is the evidence.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from goal_recognition.planners.fields.blocks import Blocks
from goal_recognition.planners.fields.tiles import SIDE, Agenda, Crossings, Tiles

FAR = np.float32(1e18)  # in place of infinity, which cannot be subtracted from itself
TOLERANCE = np.float32(0.01)  # a smaller fall would turn a slope by half a degree at most
SLANT = np.float32(math.sqrt(0.5))
ALONG_X, ALONG_Y, LINKS = range(3)  # the kinds of work


class Source(NamedTuple):
    """Where a field starts from, and which of the sweeper's tolls it pays."""

    nodes: np.ndarray
    costs: np.ndarray
    toll: int


class Sweeper:
    def __init__(self, blocks: Blocks, tolls: np.ndarray) -> None:
        """A row of `tolls` has the cost of crossing each node: at least 1, infinite if blocked."""
        self._blocks, self._tiles = blocks, Tiles(blocks.shape)
        tolls, crossings = tolls.astype(np.float32), Crossings()
        self._workers: list[_Axis | _Links] = [
            _Axis(ALONG_X, self._tiles, crossings, tolls),
            _Axis(ALONG_Y, self._tiles, crossings, tolls),
            _Links(blocks, self._tiles, tolls),
        ]

    def solve(self, sources: Sequence[Source]) -> list[np.ndarray]:
        """For each source the cost to every node, infinite where it is blocked or cut off.

        A field comes out the same whichever others are solved with it.
        """
        fields = np.full((len(sources), self._blocks.count), FAR)
        agenda = Agenda(len(self._workers), len(sources), self._tiles.count)
        for index, (nodes, costs, _) in enumerate(sources):
            fields[index, nodes] = costs
            agenda.add(index, self._tiles.seeing(self._blocks.homes(nodes)), costs)
        tolls = np.array([source.toll for source in sources])
        while agenda:
            for worker in self._workers:
                worker.work(fields, tolls, agenda)
        return [np.where(field < FAR, field, np.float32(np.inf)) for field in fields]


class _Axis:
    """Sweeps tiles along one axis, there and back."""

    def __init__(self, kind: int, tiles: Tiles, crossings: Crossings, tolls: np.ndarray) -> None:
        self._kind, self._tiles, self._crossings = kind, tiles, crossings
        windows = self._windows(tolls).reshape(-1, SIDE, SIDE)
        self._steps = np.ascontiguousarray((windows[:, :-1] + windows[:, 1:]).swapaxes(0, 1) / 2)
        self._steps[:, :, [0, -1]] = np.inf  # so that the windows' rows may be laid end to end
        self._open = windows.reshape(len(windows), -1)[:, crossings.ends] < np.inf
        self._least_rise = np.where(crossings.diagonal, 1, SLANT).astype(np.float32) + TOLERANCE
        offsets = crossings.offsets if kind == ALONG_X else crossings.offsets[:, ::-1]
        self._offsets = offsets @ (tiles.shape[1], 1)

    def work(self, fields: np.ndarray, tolls: np.ndarray, agenda: Agenda) -> None:
        which, tiles, costs = agenda.take(self._kind)
        if not len(which):
            return
        windows, (x, y) = self._windows(fields), np.divmod(tiles, self._tiles.shape[1])
        tables, before = tolls[which] * self._tiles.count + tiles, windows[which, x, y]
        rows = before.swapaxes(0, 1).copy()
        _sweep(rows.reshape(SIDE, -1), self._steps.take(tables, 1).reshape(SIDE - 1, -1))
        before -= TOLERANCE
        fell = (rows.swapaxes(0, 1) < before).reshape(len(which), -1)
        some = np.flatnonzero(fell.any(axis=1))
        which, tiles, after = which[some], tiles[some], rows.swapaxes(0, 1)[some]
        windows[which, x[some], y[some], 1:-1, 1:-1] = after[:, 1:-1, 1:-1]
        agenda.add(which, tiles, costs[some], but=self._kind)
        offers = self._offers(after.reshape(-1, SIDE * SIDE), fell[some], tables[some])
        some, beside = np.nonzero(offers < FAR)
        agenda.add(which[some], tiles[some] + self._offsets[beside], offers[some, beside])

    def _offers(self, windows: np.ndarray, fell: np.ndarray, tables: np.ndarray) -> np.ndarray:
        """To each tile around, the least cost that fell beside it and could lower its own."""
        starts, ends = self._crossings.starts, self._crossings.ends
        costs = windows.take(starts, 1)
        useful = fell.take(starts, 1) & self._open[tables]
        useful &= costs + self._least_rise < windows.take(ends, 1)
        return np.minimum.reduceat(np.where(useful, costs, FAR), self._crossings.firsts, axis=1)

    def _windows(self, values: np.ndarray) -> np.ndarray:
        windows = self._tiles.windows(values)
        return windows if self._kind == ALONG_X else windows.swapaxes(3, 4)


def _sweep(rows: np.ndarray, steps: np.ndarray) -> None:
    """Lowers all but the outer `rows`, given the tolls of the `steps` from each row to the next.

    A way leans toward the lower side as far as that pays, and at most to the diagonal. The
    arithmetic is in place for speed.
    """
    squares, slants = (steps * steps)[:, 1:-1], (steps * SLANT)[:, 1:-1]
    tables = rows[:, :-2], rows[:, 1:-1], rows[:, 2:], squares, slants
    offer, rise = np.empty((2, squares.shape[1]), np.float32)
    for way in (1, -1):
        for ahead, left, behind, right, square, slant in zip(
            rows[1:-1, 1:-1][::way], *[table[::way] for table in tables]
        ):
            np.minimum(np.minimum(left, right, out=offer), behind, out=offer)
            np.minimum(np.subtract(behind, offer, out=rise), slant, out=rise)
            offer += rise
            rise *= rise
            offer += np.sqrt(np.subtract(square, rise, out=rise), out=rise)
            np.minimum(ahead, offer, out=ahead)


class _Links:
    """Carries costs to and from the nodes off the raster. A link belongs to its start's tile."""

    def __init__(self, blocks: Blocks, tiles: Tiles, tolls: np.ndarray) -> None:
        links = np.vstack([blocks.links, blocks.links[:, ::-1]])
        owners = tiles.holding(blocks.homes(links[:, 0]))
        links = links[np.argsort(owners, kind="stable")]
        self._starts, self._ends = links.T
        self._tolls = tolls[:, links].mean(axis=2)
        self._counts = np.bincount(owners, minlength=tiles.count)
        self._stops = self._counts.cumsum()
        self._woken = tiles.seeing(blocks.homes(self._ends))

    def work(self, fields: np.ndarray, tolls: np.ndarray, agenda: Agenda) -> None:
        which, tiles, _ = agenda.take(LINKS)
        counts = self._counts[tiles]
        if not counts.any():
            return
        which = which.repeat(counts)
        links = np.arange(len(which)) + (self._stops[tiles] - counts.cumsum()).repeat(counts)
        flat, rows = fields.reshape(-1), which * fields.shape[1]
        starts, ends = rows + self._starts[links], rows + self._ends[links]
        steps, before = self._tolls[tolls[which], links], flat[ends]
        while (better := (offers := flat[starts] + steps) + TOLERANCE < flat[ends]).any():
            np.minimum.at(flat, ends[better], offers[better])
        fell = flat[ends] < before
        agenda.add(which[fell], self._woken[:, links[fell]], flat[ends[fell]])
