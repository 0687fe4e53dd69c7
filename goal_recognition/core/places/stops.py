"""Where one track stops, begins or ends, as the estimator's filters see it, and its routes."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from goal_recognition.core.estimation.modes import LEAST_SPEED, ModeFilter
from goal_recognition.core.estimation.motion import SILENCE, MotionFilter, State
from goal_recognition.core.estimation.settings import EstimatorSettings
from goal_recognition.core.geometry import distance, lengths
from goal_recognition.core.track import Track

STOP_SECONDS = 2.0  # a briefer halt is a turn on the way, or a hesitation
ROUTE_STEP = 0.3  # metres: about a robot's width, which is as exactly as a route matters
AWAY = 1.0  # metres that an agent must go, to have left a spot and shown which way
USUAL_SPEED = 0.5  # metres a second, for a track that has no times or goes nowhere
WHOLE_CLOUD = 2.6  # median distances, within which a round normal cloud has 99% of its points
_Rest = tuple[int, int, np.ndarray]  # the first and last row, and where each second was spent


@dataclass(frozen=True, eq=False)
class Halt:
    """A stop in hindsight, with a row of `points` for each second in which it was seen.

    `way_in` and `way_out` point along the travel before and after. One is None where the track, or
    an unbroken piece of it, begins or ends: that counts as a stop, though of unknown length.
    Since the stop before, `absence` seconds have passed, and it has `strayed` so far from here.
    """

    position: np.ndarray
    points: np.ndarray
    seconds: float
    way_in: np.ndarray | None
    way_out: np.ndarray | None
    absence: float
    strayed: float


@dataclass(frozen=True, eq=False)
class Journey:
    """A track's stops in order, a polyline for each unbroken piece, and its usual speed."""

    stops: list[Halt]
    routes: list[np.ndarray]
    speed: float

    @classmethod
    def of(cls, track: Track) -> Journey:
        track = track if track.has_times else Track(track.positions)
        motion = MotionFilter(EstimatorSettings())
        modes = ModeFilter(None, EstimatorSettings(), motion)
        rows: list[list[float]] = []
        speeds, breaks = [], [0]
        spans: dict[object, list[int]] = {}  # each stop's first and last row
        for measurement in track.measurements():
            last = motion.state
            if not (state := motion.update(measurement)):
                continue
            if last and motion.is_new_track and _is_lost(last, state, modes.cruise):
                breaks.append(len(rows))
            elif last and motion.is_new_track and distance(last.position, state.position) < AWAY:
                spans[last.time] = [len(rows) - 1, len(rows)]  # AMCL is silent while parked
            modes.update(state)
            rows.append([state.time, *state.position.tolist()])
            if stop := modes.stop:
                if stop not in spans:
                    spans[stop] = [max(len(rows) - modes.states_since(stop.first), breaks[-1]), 0]
                spans[stop][1] = len(rows) - 1
            else:
                speeds.append(modes.cruise)
        speed = float(np.median(speeds)) if any(speeds) else USUAL_SPEED
        times, points = np.array(rows)[:, 0], np.array(rows)[:, 1:]
        if not track.has_times:
            times, speed = times * speed / USUAL_SPEED, USUAL_SPEED
        at_rest = np.zeros(len(rows), dtype=bool)  # each step
        for first, final in spans.values():
            at_rest[first:final] = True
        stops: list[Halt] = []
        routes, left_at = [], -math.inf
        for begin, end in zip(breaks, [*breaks[1:], len(rows)]):
            clock, piece = times[begin:end], points[begin:end]
            rests = list(_rests(clock, piece, at_rest[begin : end - 1], speed))
            way = piece.copy()
            for first, final, spent in rests:  # moving about at a stop is no route
                way[first:final] = np.median(spent, axis=0)
            route = _route(way, max(ROUTE_STEP, 8 * motion.noise))
            routes += [route] * (len(route) > 2)
            if len(route) > 2 or clock[-1] - clock[0] > SILENCE:  # else a burst of wrong poses
                stops += _halts(clock, piece, rests, speed, left_at)
                left_at = clock[-1]
        return cls(stops, routes, speed)


def _is_lost(last: State, state: State, speed: float) -> bool:
    """Whether neither standing nor driving on explains a break in the track."""
    metres, drive = distance(last.position, state.position), speed * (state.time - last.time)
    return drive < 0 or (metres >= AWAY and abs(metres - drive) > drive / 2)


def _route(points: np.ndarray, step: float) -> np.ndarray:
    """The ends, and each point that is `step` metres from the one chosen before."""
    first, *rest = points.tolist()
    route = [first]
    for point in rest:
        if math.dist(point, route[-1]) >= step:
            route.append(point)
    return np.array([*route, points[-1]])


def _rests(
    times: np.ndarray, points: np.ndarray, at_rest: np.ndarray, speed: float
) -> Iterator[_Rest]:
    """Each stop that lasted, without its approach and departure."""
    runs = np.flatnonzero(np.diff(at_rest, prepend=False, append=False)).reshape(-1, 2).tolist()
    for first, last in runs:
        heard = np.append(0, np.diff(times[first : last + 1]).clip(max=SILENCE).cumsum())
        moments = np.linspace(0, heard[-1], 2 + int(heard[-1]))
        spent = points[first + np.searchsorted(heard, moments, side="right") - 1]
        here = np.median(spent, axis=0)
        reach = max(WHOLE_CLOUD * np.median(lengths(spent - here)), ROUTE_STEP)
        near = first + np.flatnonzero(lengths(points[first : last + 1] - here) <= reach)
        first, last = near[0], near[-1]
        if last < len(times) - 1 and times[last + 1] - times[last] > STOP_SECONDS:
            last += 1  # it stood until it was next heard of
        metres, steps = distance(points[first], points[last]), lengths(np.diff(spent, axis=0))
        is_creeping = np.median(steps) > LEAST_SPEED / 2 and metres > max(steps.sum() / 2, AWAY / 2)
        if times[last] - times[first] - metres / speed >= STOP_SECONDS and not is_creeping:
            yield first, last, spent


def _halts(
    times: np.ndarray, points: np.ndarray, rests: list[_Rest], speed: float, left_at: float
) -> Iterator[Halt]:
    """Of one unbroken piece. The one before it was `left_at` that time."""
    end = len(times) - 1
    if not rests or rests[0][0] > 0:
        rests.insert(0, (0, 0, points[:1]))
    if rests[-1][1] < end:
        rests.append((end, end, points[end:]))
    for index, (first, last, spent) in enumerate(rests):
        here, way_in, way_out, strayed = np.median(spent, axis=0), None, None, math.inf
        if index:
            before = rests[index - 1][1]
            since = points[min(before, first) : first + 1] - here
            way_in, strayed = -_bearing(since[::-1]), float(lengths(since).max())
        if index < len(rests) - 1:
            way_out = _bearing(points[last : max(last, rests[index + 1][0]) + 1] - here)
        seconds = times[last] - times[first] - lengths(points[[first, last]] - here).sum() / speed
        yield Halt(here, spent, max(seconds, 0.0), way_in, way_out, times[first] - left_at, strayed)
        left_at = times[last]


def _bearing(offsets: np.ndarray) -> np.ndarray:
    """The first of `offsets` that is long enough, or else the longest."""
    return offsets[np.minimum(lengths(offsets), AWAY).argmax()]
