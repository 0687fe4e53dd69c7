"""Gathers points into clusters, which never reach through a wall. A cluster is their indices."""

from __future__ import annotations

import numpy as np

from goal_recognition.core.geometry import lengths
from goal_recognition.core.places.floor import Floor
from goal_recognition.core.places.nearby import Nearby

SHIFTS = 5  # of a disc toward the mean of its points; it has settled by then
# Halves of an even cloud lie 1.7 times the sum of their deviations apart, and two clouds farther.
APART = 2.3
WIDEST = 6.0  # radii between the centres of two parts of one cloud, at most
FEW = 10  # points, which say too little about how wide their cloud is
SIGHT_LINES, HIDDEN = 9, 0.7  # a post hides some of one part from another, and a wall hides more


def discs(points: np.ndarray, radius: float, floor: Floor) -> list[np.ndarray]:
    """Cover all points with discs, the most crowded first. A point belongs to one."""
    nearby, free = Nearby(points, radius), np.ones(len(points), dtype=bool)
    clusters = []
    for square in sorted(Nearby(points, radius / 2).squares.values(), key=len, reverse=True):
        while free[square].any():
            members = square[free[square]][:1]
            for _ in range(SHIFTS):
                centre = points[members].mean(axis=0)
                hub = members[lengths(points[members] - centre).argmin()]
                near = nearby.within(centre, radius)
                near = near[free[near]]
                seen = np.union1d(near[~floor.walls_between(points[hub], points[near])], [hub])
                if np.array_equal(seen, members):
                    break
                members = seen
            free[members] = False
            clusters.append(members)
    return clusters


def joined(
    points: np.ndarray, clusters: list[np.ndarray], radius: float, floor: Floor
) -> list[np.ndarray]:
    """Join the clusters that are parts of one wider cloud."""
    while len(clusters) > 1:
        centres = np.array([points[members].mean(axis=0) for members in clusters])
        nearby = Nearby(centres, WIDEST * radius)
        pairs = sorted(
            (float(lengths(centres[a] - centres[b])), a, b)
            for a in range(len(clusters))
            for b in nearby.within(centres[a], WIDEST * radius).tolist()
            if a < b
        )
        rest, grown = dict(enumerate(clusters)), []
        for _, a, b in pairs:
            if (
                a in rest
                and b in rest
                and _are_one(points[rest[a]], points[rest[b]], radius, floor)
            ):
                grown.append(np.union1d(rest.pop(a), rest.pop(b)))
        if not grown:
            break
        clusters = [*grown, *rest.values()]
    return clusters


def _are_one(these: np.ndarray, those: np.ndarray, radius: float, floor: Floor) -> bool:
    way = those.mean(axis=0) - these.mean(axis=0)
    apart = float(lengths(way))
    fewer, more = sorted((these, those), key=len)
    spreads = [np.std(part @ way) for part in (fewer, more)]
    if len(fewer) < FEW:
        spreads[0] = max(spreads)
    if apart > radius and apart**2 > APART * sum(spreads):
        return False
    ends = (part[np.linspace(0, len(part) - 1, SIGHT_LINES).astype(int)] for part in (these, those))
    return bool(floor.walls_between(*ends).mean() < HIDDEN)
