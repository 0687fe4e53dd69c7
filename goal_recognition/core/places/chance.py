"""Tells where the teammate keeps stopping from where its pauses happen to coincide.

Pauses fall anywhere along the way, so a busy corridor collects several on one spot in a day.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from goal_recognition.core.places.traffic import Traffic
from goal_recognition.core.places.visits import Visits

FALSE_PLACES = 0.005  # that chance alone is expected to get past a test, in a whole recording


def beyond_chance(clusters: Sequence[Visits], traffic: Traffic, radius: float) -> list[Visits]:
    """The clusters that the pauses elsewhere do not explain."""
    brief = [own for own in clusters if own.weight == own.count]
    doubted = [own for own in brief if mostly_passed(own, traffic, radius)]
    shares = {own: traffic.metres_near(own.position, radius) / traffic.metres for own in doubted}
    lone = [own for own in brief if own.count == 1 and own not in shares]
    while doubted:
        pauses = _Pauses([*doubted, *lone])
        left = [own for own in doubted if pauses.explain(own, shares[own])]
        if len(left) == len(doubted):
            break
        doubted = left  # the places just found were no pauses, so pauses are rarer than it seemed
    rejected = set(doubted)
    return [own for own in clusters if own not in rejected]


def mostly_passed(cluster: Visits, traffic: Traffic, radius: float) -> bool:
    """Whether the teammate stops there on fewer than half of the times that it comes by."""
    passes = traffic.metres_near(cluster.position, radius) / (2 * radius)
    return cluster.count < passes / 2


class _Pauses:
    """The visits to the clusters that are not known to be places."""

    def __init__(self, clusters: Sequence[Visits]) -> None:
        self._count = sum(own.count for own in clusters)
        self._turned_back = sum(own.turned_back for own in clusters)
        self._dwells = np.sort(np.concatenate([own.dwells for own in clusters]))

    def explain(self, own: Visits, share: float) -> bool:
        """Whether chance may bring so many, so many long, and so many that turn back to one spot.

        `own` is one of the clusters, and `share` of all travel passes there.
        """
        counts = [(own.count, self._count), (own.turned_back, self._turned_back)]
        if len(own.dwells):
            long = np.sort(own.dwells)[len(own.dwells) // 4]
            counts.append(
                (
                    int((own.dwells >= long).sum()),
                    len(self._dwells) - self._dwells.searchsorted(long),
                )
            )
        # Any of them could have been the first, and been joined by the rest.
        return all(
            max(total, 1) * _at_least(here - 1, (total - here + 1) * share) > FALSE_PLACES
            for here, total in counts
        )


def _at_least(count: int, expected: float) -> float:
    """An upper bound on the tail of Poisson's distribution, which is close where that is small."""
    if count <= expected:
        return 1.0
    exactly = math.exp(count * math.log(expected) - expected - math.lgamma(count + 1))
    return exactly / (1 - expected / (count + 1))
