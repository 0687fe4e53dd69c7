"""Finds the places where a teammate keeps stopping, or spends its time."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from goal_recognition.core.floor import Floor
from goal_recognition.core.geometry import lengths
from goal_recognition.core.places.chance import beyond_chance, mostly_passed
from goal_recognition.core.places.clusters import discs, joined
from goal_recognition.core.places.stops import AWAY, WHOLE_CLOUD, Halt, Journey
from goal_recognition.core.places.traffic import Traffic
from goal_recognition.core.places.visits import MINOR, Visits, weight
from goal_recognition.core.settings import Settings, setting
from goal_recognition.core.track import Track

LEAST_RADIUS = 0.5  # metres: Nav2 stops up to 0.25 m short, from either side
MOST_RADIUS = 2.5  # a wider place is joined from parts
RADIUS_SECONDS = 1.25  # of travel, which bound the radius: people stop less exactly than robots
SMALLEST_RADIUS = 0.05  # that can be asked for: a map's cell
ONWARD_SHARE = 0.8  # of the visits, where the teammate usually stops
BRIEFER = 0.6  # a wait lasts less than this share of a usual visit


@dataclass(frozen=True)
class FindingSettings(Settings):
    min_visits: int = setting(
        3,
        "How many visits make a place. Every 200 s there are worth a visit.",
        1,
    )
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
    if not routes:
        points = points[:0]
        return Survey([], [], Counter(), points, routes, traffic)
    speed = float(np.median([journey.speed for journey in journeys if journey.stops]))
    weights, roaming = np.array([weight(stop) for stop in stops]), _roaming(stops)
    clouds = [stop.points for stop in stops]
    widest = min(max(LEAST_RADIUS, RADIUS_SECONDS * speed, 2 * roaming), MOST_RADIUS)

    def gathered(radius: float) -> list[Visits]:
        clusters = [Visits.of(stops, own, radius) for own in discs(points, weights, radius, floor)]
        parts = [own.members for own in beyond_chance(clusters, traffic, radius)]
        whole = sorted(
            joined(clouds, weights, parts, radius, floor), key=lambda members: members[0]
        )
        found = (Visits.of(stops, members, radius) for members in whole)
        return [own for own in found if own.weight >= settings.min_visits]

    radius = settings.place_radius or min(max(_radius_by_spacing(stops), roaming), widest)
    radius = max(radius, SMALLEST_RADIUS)
    found = gathered(radius)
    # The busy places show how wide a place is here, which helps to find the quiet ones.
    wider = min(_radius_by_spread(stops, found), widest)
    if wider > radius and not settings.place_radius:
        radius, found = wider, gathered(wider)
    count, found = len(found), [own for own in found if floor.holds(own.position)]
    brief = {own for own in found if _is_on_the_way(own, traffic, radius, settings.wait_time)}
    waits = _briefer_than_usual(brief, found) | _minor(found)
    places = [own for own in found if own not in waits]
    in_order = [own for own in found if own in waits]
    return Survey(
        places, in_order, _trips(stops, places), points, routes, traffic, count - len(found)
    )


def _roaming(stops: Sequence[Halt]) -> float:
    """Metres from a stop's middle within which the teammate moves about, for most of the time."""
    gaps = np.concatenate([lengths(stop.points - stop.position) for stop in stops])
    return WHOLE_CLOUD * float(np.median(gaps))


def _radius_by_spacing(stops: Sequence[Halt]) -> float:
    """Wide enough that a stop at a typical place has several others within it.

    A low percentile of the gaps to the third neighbour leaves out the stray stops, even if they are
    most. Those neighbours span only the middle of a place, hence the factor.
    """
    points = np.array([stop.position for stop in stops if stop.strayed > AWAY + LEAST_RADIUS])
    if not len(points):
        return LEAST_RADIUS
    gaps = cKDTree(points).query(points, 4)[0][:, 3].clip(max=MOST_RADIUS)
    return max(4 * float(np.percentile(gaps, 35)), LEAST_RADIUS)


def _radius_by_spread(stops: Sequence[Halt], found: Sequence[Visits]) -> float:
    gaps = [lengths(stops[k].points - own.position) for own in found for k in own.members]
    return WHOLE_CLOUD * float(np.median(np.concatenate(gaps))) if gaps else 0.0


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


def _minor(found: Sequence[Visits]) -> set[Visits]:
    """Where the time goes to work stations, a few far briefer stops elsewhere make no place."""
    busiest = sorted(found, key=lambda own: -own.seconds)[:3]
    usual = busiest[len(busiest) // 2] if found else None
    if not (usual and usual.weight > usual.count and any(own.is_wide for own in busiest)):
        return set()
    return {
        own
        for own in found
        if own.seconds < MINOR * usual.seconds * min(3 * own.count / usual.count, 1)
        and own.count <= 2 * usual.count
    }


def _trips(stops: Sequence[Halt], places: Sequence[Visits]) -> Counter[tuple[int, int]]:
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
