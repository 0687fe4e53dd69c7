"""The visits that a cluster of stops amounts to."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from goal_recognition.core.geometry import angle_between, lengths
from goal_recognition.core.places.stops import Stop

AWAY = 1.0  # metres beyond a place's own width that the teammate must go, to have left it
LEAST_OUTLIER = 0.6  # metres: Nav2's stops at one goal lie up to 0.5 m apart
ONWARD = math.radians(100)  # the sharpest turn that is still going on, as round a corner


@dataclass(frozen=True, eq=False)
class Visits:
    """Stops in a row are one visit if the teammate did not leave between them.

    `members` number the stops. `dwells` has the seconds of each visit that was seen from arrival to
    departure. `onward` counts those after which the teammate went on its way.
    """

    members: np.ndarray
    position: np.ndarray
    count: int
    dwells: np.ndarray
    onward: int

    @classmethod
    def of(cls, stops: Sequence[Stop], members: np.ndarray, radius: float) -> Visits:
        """`members` are in rising order."""
        visits: list[list[Stop]] = []
        for before, index in zip([None, *members.tolist()], members.tolist()):
            if before != index - 1 or stops[index].strayed > AWAY + radius:
                visits.append([])
            visits[-1].append(stops[index])
        arrivals = departures = onward = 0
        dwells = []
        for visit in visits:
            way_in, way_out = visit[0].way_in, visit[-1].way_out
            arrivals += way_in is not None
            departures += way_out is not None
            if way_in is not None and way_out is not None:
                dwells.append(sum(stop.seconds for stop in visit))
                turn = angle_between(way_in, way_out)
                onward += turn is not None and turn < ONWARD
        spots = [max(visit, key=lambda stop: stop.seconds).position for visit in visits]
        # One track's end and the next one's beginning are the same visit.
        count = max(arrivals, departures, 1)
        return cls(members, _middle(np.array(spots)), count, np.array(dwells), onward)

    @property
    def turned_back(self) -> int:
        return len(self.dwells) - self.onward

    @property
    def dwell(self) -> float | None:
        """The median, unless most visits begin or end a track."""
        return float(np.median(self.dwells)) if 2 * len(self.dwells) >= self.count else None


def _middle(points: np.ndarray) -> np.ndarray:
    """The mean without outliers. A median would side with the usual way of approach."""
    gaps = lengths(points - np.median(points, axis=0))
    return points[gaps <= max(LEAST_OUTLIER, 3 * float(np.median(gaps)))].mean(axis=0)
