"""Gathers points into clusters, which never reach through a wall. A cluster is their indices."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.spatial import cKDTree

from goal_recognition.core.floor import Floor
from goal_recognition.core.geometry import distance, lengths
from goal_recognition.core.places.stops import AWAY

SHIFTS = 5  # of a disc toward the mean of its points; it has settled by then
# Halves of an even cloud lie 1.5 times the sum of their deviations apart, and two clouds farther.
APART = 2.0
WIDEST = 6.0  # radii between the centres of two parts of one cloud, at most
FEW = 10  # points, which say too little about how wide their cloud is
SIGHT_LINES, HIDDEN = 9, 0.7  # a post hides some of one part from another, and a wall hides more


def discs(points: np.ndarray, weights: np.ndarray, radius: float, floor: Floor) -> list[np.ndarray]:
    """Cover all points with discs, the heaviest first. A point belongs to one."""
    tree, free, clusters = cKDTree(points), np.ones(len(points), dtype=bool), []
    squares = np.unique(np.floor(2 * points / radius) @ [1, 1j], return_inverse=True)[1]
    for seed in np.argsort(-np.bincount(squares, weights)[squares], kind="stable"):
        while free[seed]:
            members = np.array([seed])
            for _ in range(SHIFTS):
                centre = np.average(points[members], axis=0, weights=weights[members])
                hub = members[lengths(points[members] - centre).argmin()]
                near = np.array(tree.query_ball_point(centre, radius), dtype=int)
                near = near[free[near]]
                seen = np.union1d(near[~floor.walls_between(points[hub], points[near])], [hub])
                if np.array_equal(seen, members):
                    break
                members = seen
            free[members] = False
            clusters.append(members)
    return clusters


def joined(
    clouds: Sequence[np.ndarray],
    weights: np.ndarray,
    clusters: list[np.ndarray],
    radius: float,
    floor: Floor,
) -> list[np.ndarray]:
    """Join the clusters that are parts of one wider cloud. An index stands for one of `clouds`."""
    while len(clusters) > 1:
        points = [np.vstack([clouds[index] for index in members]) for members in clusters]
        centres = np.array([np.median(own, axis=0) for own in points])
        near = cKDTree(centres).query_pairs(WIDEST * radius)
        rest, grown = dict(enumerate(clusters)), []
        for apart, a, b in sorted((distance(centres[a], centres[b]), a, b) for a, b in near):
            if a not in rest or b not in rest:
                continue
            a, b = sorted((a, b), key=lambda index: weights[rest[index]].sum())
            spreads = [_deviation(points[k] @ (centres[b] - centres[a])) for k in (a, b)]
            if weights[rest[a]].sum() < FEW and weights[rest[a]].max() == 1:
                spreads[0] = max(spreads)
            # Each who works at a wide station has a spot of their own.
            is_station = radius >= AWAY and weights[rest[b]].max() > 1
            reach = radius + AWAY * is_station
            is_near = apart <= reach or apart**2 <= APART * sum(spreads)
            if is_near and not _is_hidden(points[a], points[b], floor):
                grown.append(np.union1d(rest.pop(a), rest.pop(b)))
        if not grown:
            break
        clusters = [*grown, *rest.values()]
    return clusters


def _deviation(values: np.ndarray) -> float:
    """The standard deviation, by quantiles, which a streak of wrong positions does not widen."""
    return float(np.ptp(np.quantile(values, [0.16, 0.84]))) / 2


def _is_hidden(these: np.ndarray, those: np.ndarray, floor: Floor) -> bool:
    ends = (part[np.linspace(0, len(part) - 1, SIGHT_LINES).astype(int)] for part in (these, those))
    return bool(floor.walls_between(*ends).mean() >= HIDDEN)
