"""Where one track stands still, begins or ends, and the routes that it takes between."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from goal_recognition.core.geometry import lengths
from goal_recognition.core.places.motion import Motion, milestones
from goal_recognition.core.poses.sightings import MOST_CORRECTION
from goal_recognition.core.track import Track

STOP_SECONDS = 2.0  # a briefer halt is a turn on the way, or a hesitation
STILL_SHARE = 0.15  # of the usual speed, below which a teammate stands
LEAST_SWAY = 0.1  # metres by which a standing teammate's position may always change
CREEP_SPEED = 0.02  # metres a second; steady progress that is slower is drift
ROUTE_STEP = 0.3  # metres: about a robot's width, which is as exactly as a route matters
BEARING_METRES = 1.0  # from a stop, at which the ways in and out are read


@dataclass(frozen=True, eq=False)
class Stop:
    """A stay from the track's sample `first` to its sample `last`.

    `way_in` and `way_out` point along the travel before and after. One is None where the track, or
    an unbroken piece of it, begins or ends: that counts as a stop, though of unknown length.
    `strayed` is the farthest that the teammate has been from here since the stop before.
    """

    first: int
    last: int
    position: np.ndarray
    seconds: float
    way_in: np.ndarray | None
    way_out: np.ndarray | None
    strayed: float


@dataclass(frozen=True, eq=False)
class Journey:
    """A track's stops in order, a polyline for each unbroken piece, and its usual speed."""

    stops: list[Stop]
    routes: list[np.ndarray]
    speed: float

    @classmethod
    def of(cls, track: Track) -> Journey:
        motion = Motion.of(track)
        breaks = motion.breaks()
        standing = _standing(motion) & ~breaks
        bounds = [0, *(np.flatnonzero(breaks) + 1).tolist(), len(motion.times)]
        stops: list[Stop] = []
        routes = []
        for begin, end in zip(bounds, bounds[1:]):
            step = max(ROUTE_STEP, 8 * motion.noise)  # so that noise alone marks no step
            marks = begin + milestones(motion.points[begin:end], step)
            if len(marks) > 1:  # or it went nowhere, as in a burst of wrong poses
                routes.append(motion.points[np.append(marks, end - 1)])
                stops += _stops(motion, _spans(standing, begin, end))
        return cls(stops, routes, motion.speed)


def _standing(motion: Motion) -> np.ndarray:
    """For each step, whether it belongs to a stop."""
    sway = max(LEAST_SWAY, STILL_SHARE * motion.speed * STOP_SECONDS, 4 * motion.noise)
    seconds = max(STOP_SECONDS, 2.5 * sway / motion.speed)  # a slow teammate must outrun the sway
    standing = _within(motion.times, motion.points, sway, seconds) | motion.silent_stops()
    if motion.travel is not None:
        for first, last in _runs(_within(motion.times, motion.travel, sway, seconds)):
            # While localisation is out, all motion is booked as drift.
            if lengths(np.ptp(motion.points[first : last + 1], axis=0)) <= MOST_CORRECTION:
                standing[first:last] = True
    for first, last in _runs(standing):
        if _creeps(motion.times[first : last + 1], motion.points[first : last + 1], sway):
            standing[first:last] = False
    return standing


def _within(times: np.ndarray, points: np.ndarray, metres: float, seconds: float) -> np.ndarray:
    """For each step, whether it lies in a stretch of `seconds` that stays within `metres`."""
    ends = np.searchsorted(times, times + seconds)
    starts = np.flatnonzero(ends < len(times))
    ends = ends[starts]
    still = lengths(points[ends] - points[starts]) <= metres
    still &= lengths(points[(starts + ends) // 2] - points[starts]) <= metres
    opened, closed = (np.bincount(at[still], minlength=len(times)) for at in (starts, ends))
    return np.cumsum(opened - closed)[:-1] > 0


def _creeps(times: np.ndarray, points: np.ndarray, sway: float) -> bool:
    """Whether a slow stretch gets on in each quarter of its time, as through a narrow passage."""
    way = points[-1] - points[0]
    if lengths(way) < max(4 * sway, CREEP_SPEED * (times[-1] - times[0])):
        return False
    quarters = np.searchsorted(times, np.linspace(times[0], times[-1], 5), side="right") - 1
    return bool((np.diff(points[quarters] @ way) > way @ way / 10).all())


def _runs(steps: np.ndarray) -> list[list[int]]:
    """The first and last point of each run of true steps."""
    return np.flatnonzero(np.diff(steps, prepend=False, append=False)).reshape(-1, 2).tolist()


def _spans(standing: np.ndarray, begin: int, end: int) -> list[tuple[int, int]]:
    """The stays of one piece, and its two ends."""
    spans = [(begin + first, begin + last) for first, last in _runs(standing[begin : end - 1])]
    if not spans or spans[0][0] > begin:
        spans.insert(0, (begin, begin))
    if spans[-1][1] < end - 1:
        spans.append((end - 1, end - 1))
    return spans


def _stops(motion: Motion, spans: list[tuple[int, int]]) -> Iterator[Stop]:
    points = motion.points
    for index, (first, last) in enumerate(spans):
        here = np.median(points[first : last + 1], axis=0)
        moving = float(lengths(points[last] - points[first])) / motion.speed
        way_in, way_out, strayed = None, None, math.inf
        if index:
            since = points[spans[index - 1][1] : first] - here
            way_in, strayed = -_bearing(since[::-1]), float(lengths(since).max())
        if index < len(spans) - 1:
            way_out = _bearing(points[last + 1 : spans[index + 1][0] + 1] - here)
        seconds = max(float(motion.times[last] - motion.times[first]) - moving, 0.0)
        samples = int(motion.samples[first]), int(motion.samples[last])
        yield Stop(*samples, here, seconds, way_in, way_out, strayed)


def _bearing(offsets: np.ndarray) -> np.ndarray:
    """The first of `offsets` that is long enough, or else the longest."""
    return offsets[np.minimum(lengths(offsets), BEARING_METRES).argmax()]
