"""Solves the eikonal equation on a map, for many goals at once. Lengths are in blocks.

A sweep passes over the raster row by row, and gives each node the least cost of coming to it from
anywhere between the three nearest nodes of the row before. One sweep thus carries every way that
keeps within 45 degrees of its direction, and the axes take turns until no cost falls. A row of all
the fields is one numpy operation, which makes this quicker than fast marching in C. Dijkstra's
algorithm would not do: on a grid its fields slope in only a few directions, and direction is the
evidence.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from goal_recognition.planners.fields.blocks import Blocks

FAR = np.float32(1e18)  # in place of infinity, which cannot be subtracted from itself
TOLERANCE = np.float32(0.01)  # a smaller fall would turn a slope by half a degree at most


class Source(NamedTuple):
    """Where a field starts from, and which of the sweeper's tolls it pays."""

    nodes: np.ndarray
    costs: np.ndarray
    toll: int


class Sweeper:
    def __init__(self, blocks: Blocks, tolls: np.ndarray) -> None:
        """Each row of `tolls` gives the cost of crossing every node, infinite if it is blocked."""
        self._blocks, tolls = blocks, tolls.astype(np.float32)
        raster = tolls[:, : blocks.in_raster].reshape(-1, *blocks.shape)
        self._along_x, self._along_y = _Axis(raster), _Axis(raster.transpose(0, 2, 1))
        self._links = np.vstack([blocks.links, blocks.links[:, ::-1]])
        self._link_tolls = tolls[:, self._links].mean(axis=2)

    def solve(self, sources: Sequence[Source]) -> list[np.ndarray]:
        """For each source the cost to every node, infinite where it is blocked or cut off.

        A field comes out the same whichever others are solved with it.
        """
        blocks, count = self._blocks, len(sources)
        width, depth = blocks.shape
        # The nodes off the raster fill further rows, so that one index serves for all of them.
        by_x = np.full((count, math.ceil(blocks.count / depth), depth), FAR)
        by_y = np.full((count, depth, width), FAR)  # a copy, as a row must be contiguous
        fields, raster = by_x.reshape(count, -1), by_x[:, :width]
        for field, source in zip(fields, sources):
            field[source.nodes] = source.costs
        tolls = np.array([source.toll for source in sources])
        due = by_x.min(axis=2) < FAR
        while due.any():
            self._follow_links(fields, tolls, due)
            stirred = np.flatnonzero(due.any(axis=1))
            self._along_x.sweep(by_x, tolls, due[:, :width])
            due_y = _copy_across(raster, by_y, stirred)
            self._along_y.sweep(by_y, tolls, due_y)
            due[:] = False
            due[:, :width] = _copy_across(by_y, raster, stirred)
            self._follow_links(fields, tolls, due)
        return [np.where(field < FAR, field, np.float32(np.inf)) for field in fields]

    def _follow_links(self, fields: np.ndarray, tolls: np.ndarray, due: np.ndarray) -> None:
        """Carries costs along the links as far as they go, and marks the rows that fall `due`."""
        starts, ends = self._links.T
        links = np.arange(len(starts))
        while len(links):
            offers = fields[:, starts[links]] + self._link_tolls[:, links][tolls]
            which, better = np.nonzero(offers + TOLERANCE < fields[:, ends[links]])
            nodes = ends[links[better]]
            np.minimum.at(fields, (which, nodes), offers[which, better])
            due[which, nodes // self._blocks.shape[1]] = True
            links = np.flatnonzero(np.isin(starts, nodes))


def _copy_across(source: np.ndarray, target: np.ndarray, which: np.ndarray) -> np.ndarray:
    """Transposes the fields numbered in `which`, and returns the rows of each that this changed."""
    changed = np.zeros(target.shape[:2], bool)
    for index in which:
        turned = source[index].T.copy()
        changed[index] = (turned != target[index]).any(axis=1)
        target[index] = turned
    return changed


class _Axis:
    """The two sweeps along one axis, which start from its two ends and run side by side."""

    def __init__(self, tolls: np.ndarray) -> None:
        self._gaps = tolls.shape[1] - 1
        steps = (tolls[:, :-1] + tolls[:, 1:]).reshape(-1, tolls.shape[2]) / 2
        self._squares = np.ascontiguousarray(steps * steps)
        self._slants = np.ascontiguousarray(steps / np.float32(math.sqrt(2)))

    def sweep(self, fields: np.ndarray, tolls: np.ndarray, due: np.ndarray) -> None:
        """Carries on from the rows that are `due`. A *lane* is one field in one direction."""
        rows, gaps, count = fields.reshape(-1, fields.shape[2]), self._gaps, len(fields)
        at = np.arange(gaps + 1)
        at = np.column_stack([at, at[::-1]])
        if gaps % 2 == 0:  # else a field's two lanes would write the middle row in the same step
            at = np.column_stack([np.append(0, at[:, 0]), np.append(at[:, 1], 0)])
        at, field = at.repeat(count, axis=1), np.tile(np.arange(count), 2)
        live, row = due[field, at], field * fields.shape[1] + at
        gap = tolls[field] * gaps + np.minimum(at[:-1], at[1:])
        for now, then, table in zip(live, live[1:], np.stack([row[:-1], row[1:], gap], axis=1)):
            lanes = now.nonzero()[0]
            if len(lanes):
                behind, ahead, between = table.take(lanes, axis=1)
                offers, held = self._offers(rows.take(behind, 0), between), rows.take(ahead, 0)
                better = offers + TOLERANCE < held
                np.copyto(held, offers, where=better)
                rows[ahead] = held
                then[lanes[better.any(axis=1)]] = True

    def _offers(self, behind: np.ndarray, gaps: np.ndarray) -> np.ndarray:
        """A way leans toward the lower side as far as that pays, and at most to the diagonal.

        It is in place for speed, and uses up `behind`. Rows end in blocked nodes, so they may be
        laid end to end.
        """
        offers = behind.copy()
        flat, least = behind.ravel(), offers.ravel()[1:-1]
        np.minimum(least, flat[:-2], out=least)
        np.minimum(least, flat[2:], out=least)
        behind -= offers
        rise = np.minimum(behind, self._slants.take(gaps, 0), out=behind)
        offers += rise
        rise *= rise
        offers += np.sqrt(np.subtract(self._squares.take(gaps, 0), rise, out=rise), out=rise)
        return offers
