"""Whole earlier trips, and a search for those that came the way that this one has.

Lengths are in the habits' squares. A moment of a trip is described by where it is, where it was a
little and a while before, and where it began. Earlier moments are found by that in a k-d tree.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from goal_recognition.core.geometry import Path, distance, lengths

BACK, BACK_WEIGHTS = np.array([0, 2, 8, np.inf]), np.array([1, 1, 0.5, 0.25])
SPACING, MOST_POINTS = 0.5, 160  # of a route that is kept; a longer one is spaced more widely
MOST_ROUTES, MOST_FROM_START, SAME_START = 200, 24, 4.0  # the oldest go first
FADING = 0.97  # of a route's weight, for each later one from the same start
NEIGHBOURS, WIDTH = 64, 0.7  # moments that are looked at, and the distance of a quarter weight


class Route(NamedTuple):
    """The way that a trip took to `goal`, with evenly spaced points."""

    goal: str
    path: Path

    @classmethod
    def of(cls, goal: str, trail: Path, square: float) -> Route:
        count = min(2 + int(trail.length / (SPACING * square)), MOST_POINTS)
        return cls(goal, Path(trail.point_at(np.linspace(0, trail.length, count)).T.round(3)))


class Match(NamedTuple):
    """An earlier `route`, which was most like this trip at its `point`."""

    route: Route
    point: int
    weight: float

    def way_from(self, position: np.ndarray) -> Path:
        """The rest of the route, pulled over to `position`."""
        rest = Path(self.route.path.points[max(self.point - 2, 0) :]).trimmed(position)
        return rest.pulled(position - rest.start)


def remember(routes: Sequence[Route], new: Route, square: float) -> list[Route]:
    routes = [*(own for own in routes if len(own.path.start) == len(new.path.start)), new]
    reach = SAME_START * square
    alike = [k for k, own in enumerate(routes) if distance(own.path.start, new.path.start) < reach]
    dropped = set(alike[:-MOST_FROM_START])
    return [own for k, own in enumerate(routes) if k not in dropped][-MOST_ROUTES:]


class RouteIndex:
    def __init__(self, routes: Sequence[Route], square: float) -> None:
        from scipy.spatial import cKDTree  # slow to load, and only habits need it

        self.routes, self._square = routes, square
        moments = [_moments(route.path, square) for route in routes]
        self._tree = cKDTree(np.vstack(moments), balanced_tree=False, compact_nodes=False)
        self._owners = np.repeat(np.arange(len(routes)), [len(own) for own in moments])
        self._firsts = np.searchsorted(self._owners, np.arange(len(routes)))
        starts = np.array([route.path.start for route in routes])
        is_alike = lengths(starts[:, None] - starts) < SAME_START * square
        self._weights = FADING ** np.triu(is_alike, 1).sum(axis=1)

    def matches(self, trail: Path) -> list[Match]:
        """At most one for each route, for the moment at the end of `trail`."""
        moment = _describe(trail, trail.along[-1:], self._square)[0]
        gaps, found = self._tree.query(moment, min(NEIGHBOURS, self._tree.n))
        owners, nearest = np.unique(self._owners[found], return_index=True)
        weights = self._weights[owners] / (1 + (gaps[nearest] / WIDTH) ** 2) ** 2
        indices = found[nearest] - self._firsts[owners]
        routes = (self.routes[owner] for owner in owners.tolist())
        return list(map(Match, routes, indices.tolist(), weights.tolist()))


@lru_cache(2 * MOST_ROUTES)
def _moments(path: Path, square: float) -> np.ndarray:
    return _describe(path, path.along, square)


def _describe(path: Path, along: np.ndarray, square: float) -> np.ndarray:
    """A row for the moment at each of `along`."""
    points = path.point_at(np.maximum(along[:, None] - BACK * square, 0)) * BACK_WEIGHTS / square
    return np.transpose(points, (1, 0, 2)).reshape(len(along), -1)
