"""Cuts a long track into the trips that it makes to goals."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from goal_recognition.core.geometry import lengths
from goal_recognition.core.goals import Goal
from goal_recognition.core.places.stops import Journey, Stop
from goal_recognition.core.track import Track

LEAST_REACH = 0.75  # metres: Nav2's tolerance, AMCL's step and an error of localisation
REACH_SECONDS = 1.5  # of travel, since people stop less exactly than robots
ENOUGH_STOPS = 10  # to tell how exactly a teammate stops
TURN_SECONDS, TURN_RADIANS = 10.0, 0.2  # the longest turn before setting off, and the least


def legs(track: Track, goals: Sequence[Goal], reach: float | None = None) -> Iterator[Track]:
    """Each trip, from where the teammate set off to where it stopped within `reach` of a goal.

    The track's end counts as a stop. A pause elsewhere does not end a leg, but a break in the
    track starts one afresh. A turn on the spot before setting off belongs to the leg.
    """
    places = np.array([goal.position for goal in goals])
    track = track.in_dimensions(places.shape[1])
    journey = Journey.of(track)
    reach = _reach(journey, places) if reach is None else reach
    start, origin, has_left = 0, None, False
    for stop in journey.stops:
        gaps = lengths(places - stop.position)
        goal = int(gaps.argmin()) if gaps.min() <= reach else None
        has_left |= stop.strayed > 2 * reach
        if goal is None and stop.way_in is not None:
            continue
        if stop.way_in is not None and (has_left or goal != origin):
            yield _cut(track, slice(start, stop.first + 1))
        start, origin, has_left = _setting_off(track, stop), goal, False


def _reach(journey: Journey, places: np.ndarray) -> float:
    """A quick teammate may stop farther off, unless it has shown that it stops exactly."""
    most = max(LEAST_REACH, REACH_SECONDS * journey.speed)
    gaps = np.array([lengths(places - stop.position).min() for stop in journey.stops])
    near = gaps[gaps <= most]
    if len(near) < ENOUGH_STOPS:
        return most
    # Three times the median distance holds nearly all of a round normal cloud.
    return float(np.clip(3 * np.median(near), LEAST_REACH, most))


def _setting_off(track: Track, stop: Stop) -> int:
    """The stop's last sample before the teammate turns to leave."""
    if track.headings is None or track.times is None:
        return stop.last
    times = track.times[stop.first : stop.last + 1]
    # Until halfway through a stop, a turn is the end of arriving.
    settled = times[0] if stop.way_in is None else (times[0] + times[-1]) / 2
    rest = stop.first + int(np.searchsorted(times, max(settled, times[-1] - TURN_SECONDS)))
    turned = np.cos(track.headings[rest : stop.last + 1] - track.headings[rest])
    turning = np.flatnonzero(turned < np.cos(TURN_RADIANS))
    return rest + int(turning[0]) - 1 if len(turning) else stop.last


def _cut(track: Track, part: slice) -> Track:
    optional = (track.times, track.headings, track.drifts)
    return Track(track.positions[part], *(None if v is None else v[part] for v in optional))
