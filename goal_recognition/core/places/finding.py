"""Finds the places where a teammate keeps stopping."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from goal_recognition.core.geometry import lengths
from goal_recognition.core.places.chance import beyond_chance, mostly_passed
from goal_recognition.core.places.clusters import discs, joined
from goal_recognition.core.places.floor import Floor
from goal_recognition.core.places.nearby import Nearby
from goal_recognition.core.places.stops import Journey, Stop
from goal_recognition.core.places.traffic import Traffic
from goal_recognition.core.places.visits import AWAY, Visits
from goal_recognition.core.settings import Settings, setting
from goal_recognition.core.track import Track

LEAST_RADIUS = 0.5  # metres: Nav2 stops up to 0.25 m short, from either side
MOST_RADIUS = 2.5  # a wider place is joined from parts
RADIUS_SECONDS = 1.25  # of travel, which bound the radius: people stop less exactly than robots
SMALLEST_RADIUS = 0.05  # that can be asked for: a map's cell
RADIUS_PROBES = 500  # stops, which are enough for a percentile
ONWARD_SHARE = 0.8  # of the visits, where the teammate usually stops
BRIEFER = 0.6  # a wait lasts less than this share of a usual visit


@dataclass(frozen=True)
class FindingSettings(Settings):
    min_visits: int = setting(3, "How often the teammate must stop somewhere, to make a place.", 1)
    wait_time: float = setting(
        10.0, "Seconds below which stopping and going on the same way is a wait, as at a door.", 0
    )
    place_radius: float = setting(
        0.0, "Metres from a place within which its stops lie; 0 to tell from the tracks.", 0, 20
    )


@dataclass(frozen=True, eq=False)
class Survey:
    """`places` and repeated `waits` are in the order of their first visits.

    `trips` counts the trips from one place to another, by their indices. `stops` has the position
    of every stop, and `routes` the polylines that were travelled. `off_map` counts the places
    that were left out, as they lie beyond the map's edge.
    """

    places: list[Visits]
    waits: list[Visits]
    trips: Counter[tuple[int, int]]
    stops: np.ndarray
    routes: list[np.ndarray]
    traffic: Traffic
    off_map: int = 0

    @property
    def pauses(self) -> np.ndarray:
        """The positions of the stops that belong to no place and no wait."""
        members = [index for own in (*self.places, *self.waits) for index in own.members]
        return np.delete(self.stops, np.array(members, dtype=int), axis=0)


def find_places(tracks: Iterable[Track], floor: Floor, settings: FindingSettings) -> Survey:
    """Survey tracks that share one frame. Their height is ignored."""
    journeys = [Journey.of(track.in_dimensions(2)) for track in tracks]
    stops = [stop for journey in journeys for stop in journey.stops]
    routes = [route for journey in journeys for route in journey.routes]
    points, traffic = np.array([stop.position for stop in stops]).reshape(-1, 2), Traffic(routes)
    if not stops:
        return Survey([], [], Counter(), points, routes, traffic)
    speed = float(np.median([journey.speed for journey in journeys if journey.stops]))
    widest = min(max(LEAST_RADIUS, RADIUS_SECONDS * speed), MOST_RADIUS)

    def gathered(radius: float) -> list[Visits]:
        clusters = [Visits.of(stops, members, radius) for members in discs(points, radius, floor)]
        parts = [own.members for own in beyond_chance(clusters, traffic, radius)]
        whole = sorted(joined(points, parts, radius, floor), key=lambda members: members[0])
        found = (Visits.of(stops, members, radius) for members in whole)
        return [own for own in found if own.count >= settings.min_visits]

    radius = max(settings.place_radius or _radius_by_spacing(stops, widest), SMALLEST_RADIUS)
    found = gathered(radius)
    # The busy places show how wide a place is here, which helps to find the quiet ones.
    wider = min(_radius_by_spread(points, found), widest)
    if wider > radius and not settings.place_radius:
        radius, found = wider, gathered(wider)
    count, found = len(found), [own for own in found if floor.holds(own.position)]
    brief = {own for own in found if _is_on_the_way(own, traffic, radius, settings.wait_time)}
    waits = _briefer_than_usual(brief, found)
    places = [own for own in found if own not in waits]
    in_order = [own for own in found if own in waits]
    return Survey(
        places, in_order, _trips(stops, places), points, routes, traffic, count - len(found)
    )


def _radius_by_spacing(stops: Sequence[Stop], widest: float) -> float:
    """Wide enough that a stop at a typical place has several others within it.

    A low percentile of the gaps to the third neighbour leaves out the stray stops, even if they are
    most. Those neighbours span only the middle of a place, hence the factor.
    """
    points = np.array([stop.position for stop in stops if stop.strayed > AWAY + LEAST_RADIUS])
    nearby, gaps = Nearby(points, widest), []
    for point in points[:: math.ceil(len(points) / RADIUS_PROBES)]:
        around = np.sort(lengths(points[nearby.within(point, widest)] - point))
        gaps.append(around[3] if len(around) > 3 else widest)
    return float(np.clip(4 * np.percentile(gaps, 35), LEAST_RADIUS, widest))


def _radius_by_spread(points: np.ndarray, found: Sequence[Visits]) -> float:
    """A round normal cloud has 99% of its points within 2.6 times their median distance."""
    gaps = [gap for own in found for gap in lengths(points[own.members] - own.position)]
    return 2.6 * float(np.median(gaps)) if gaps else 0.0


def _is_on_the_way(own: Visits, traffic: Traffic, radius: float, wait_time: float) -> bool:
    """Whether the teammate stops briefly and goes on. At a destination it often turns back."""
    if own.dwell is None or own.dwell >= wait_time:
        return False
    needed = 0.5 if mostly_passed(own, traffic, radius) else ONWARD_SHARE
    return own.onward >= needed * len(own.dwells)


def _briefer_than_usual(brief: set[Visits], found: Sequence[Visits]) -> set[Visits]:
    """On a round, the teammate goes on from every station, and its real visits may be brief too."""
    if not brief:
        return brief
    dwells = {own: math.inf if own.dwell is None else own.dwell for own in found}
    others = [own for own in found if own not in brief]
    usual = np.median([dwells[own] for own in (others if len(others) > 1 else found)])
    return {own for own in brief if dwells[own] < BRIEFER * usual}


def _trips(stops: Sequence[Stop], places: Sequence[Visits]) -> Counter[tuple[int, int]]:
    place_of = {member: k for k, place in enumerate(places) for member in place.members.tolist()}
    trips: Counter[tuple[int, int]] = Counter()
    origin = None
    for index, stop in enumerate(stops):
        here = place_of.get(index)
        if stop.way_in is None:
            origin = here
        elif here is not None:
            if origin is not None and origin != here:
                trips[origin, here] += 1
            origin = here
    return trips
