"""The visits that a cluster of stops amounts to."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from goal_recognition.core.geometry import angle_between, lengths
from goal_recognition.core.places.stops import AWAY, WHOLE_CLOUD, Halt

LEAST_OUTLIER = 0.6  # metres: Nav2's stops at one goal lie up to 0.5 m apart
ONWARD = math.radians(100)  # the sharpest turn that is still going on, as round a corner
LONG_STAY = 200.0  # seconds at a place that say as much for it as another visit does
MINOR = 0.15  # of the time at a work station, which counts for nothing beside it
STAY_SHARE = 0.15  # of the visits, being long stays, that make it one
BRIEF_ABSENCE = 0.25  # of the time spent at a place; less does not end a visit to it
EXTENT_SHARE = 0.9  # of the time spent at a place, which its radius holds


@dataclass(frozen=True, eq=False)
class Visits:
    """`members` number the stops, which were seen for `seconds`, mostly within `radius` metres.

    `dwells` has the seconds of each visit that was long, or seen from arrival to departure. After
    so many of them the teammate went `onward`, or `turned_back`.
    """

    members: np.ndarray
    position: np.ndarray
    radius: float
    count: int
    seconds: float
    dwells: np.ndarray
    onward: int
    turned_back: int

    @classmethod
    def of(cls, stops: Sequence[Halt], members: np.ndarray, radius: float) -> Visits:
        """`members` are in rising order, and `radius` is that of a place."""
        visits = _visits(stops, members.tolist(), radius)
        stays = [seconds for _, seconds in visits if seconds >= LONG_STAY]
        if radius >= AWAY and len(stays) >= STAY_SHARE * len(visits):
            usual = np.quantile(stays, 0.75)  # passing by a work station is no visit
            visits = [visit for visit in visits if visit[1] >= MINOR * usual]
        arrivals = departures = 0
        dwells, turns, spots = [], [], []
        for visit, seconds in visits:
            way_in, way_out, is_long = visit[0].way_in, visit[-1].way_out, seconds >= LONG_STAY
            arrivals += way_in is not None or is_long
            departures += way_out is not None or is_long
            if way_in is not None and way_out is not None:
                turns.append((angle_between(way_in, way_out) or 0) < ONWARD)
            if is_long or (way_in is not None and way_out is not None):
                dwells.append(seconds)
            spots.append(np.median(np.vstack([stop.points for stop in visit]), axis=0))
        # One track's end and the next one's beginning are the same visit.
        count, own = int(max(arrivals, departures, 1)), [stops[index] for index in members]
        weights = np.array([weight(stop) for stop in own])
        middle = _middle(np.array(spots))
        if weights.max() > 1:
            middle = np.average([stop.position for stop in own], axis=0, weights=weights**2)
        gaps = lengths(np.vstack([stop.points for stop in own]) - middle)
        extent = float(min(np.quantile(gaps, EXTENT_SHARE), WHOLE_CLOUD * np.median(gaps)))
        total, onward = float(len(gaps)), sum(turns)
        return cls(
            members, middle, extent, count, total, np.array(dwells), onward, len(turns) - onward
        )

    @property
    def is_wide(self) -> bool:
        """Whether it is an area to work in, and not a point to stop at."""
        return self.radius >= AWAY

    @property
    def weight(self) -> float:
        """The visits that it is worth: their count, or more if much time was spent there."""
        return max(self.count, self.seconds / LONG_STAY)

    @property
    def dwell(self) -> float | None:
        """The median, unless most visits begin or end a track."""
        return float(np.median(self.dwells)) if 2 * len(self.dwells) >= self.count else None


def weight(stop: Halt) -> float:
    """How many brief stops it is worth."""
    return max(len(stop.points) / LONG_STAY, 1.0)


def _visits(
    stops: Sequence[Halt], members: list[int], radius: float
) -> list[tuple[list[Halt], float]]:
    """Stops are one visit if the teammate stayed near between them, or was only briefly absent.

    A tag's position may leap by metres for a while, and a person at work goes to fetch things.
    """
    visits: list[tuple[list[Halt], float]] = []
    absences: list[float] = []  # before each visit
    for before, index in zip([None, *members], members):
        stop, absence = stops[index], math.inf
        if before is not None:
            between = stops[before + 1 : min(index, before + 100)]  # bounds the work
            absence = stop.absence + sum(other.absence + other.seconds for other in between)
        own, seconds = [stop], stop.seconds
        is_near = before == index - 1 and stop.strayed <= AWAY + radius
        share = BRIEF_ABSENCE * (radius >= AWAY)
        while visits and (is_near or absence < share * (visits[-1][1] + seconds)):
            (earlier, lasted), is_near = visits.pop(), False
            own, seconds, absence = earlier + own, lasted + absence + seconds, absences.pop()
        visits.append((own, seconds))
        absences.append(absence)
    return visits


def _middle(points: np.ndarray) -> np.ndarray:
    """The mean without outliers. A median would side with the usual way of approach."""
    gaps = lengths(points - np.median(points, axis=0))
    return points[gaps <= max(LEAST_OUTLIER, 3 * float(np.median(gaps)))].mean(axis=0)
