"""Turns places into goals that a planner can reach, each with somewhere for a supporter to be."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from goal_recognition.core.floor import Floor
from goal_recognition.core.geometry import Pose, distance
from goal_recognition.core.goals import ARRIVAL_METRES, Goal
from goal_recognition.core.places.traffic import Traffic
from goal_recognition.core.places.visits import Visits

SMALL_ROBOT = 0.15  # metres of radius that get room, whatever was given
MARGIN = 0.05  # metres, for rounding and for a map's cells
NUDGES = np.arange(0, 0.61, 0.05)  # metres that a goal may be moved, away from an obstacle
SUPPORT_RINGS = np.arange(1.0, 3.01, 0.25)  # metres from the goal's extent
WALL_GAPS = (0.35, 0.1)  # metres beside a supporter: what Nav2 likes, and else what will do
TRAFFIC_GAP = 0.3  # metres between the teammate and the supporter that it passes
STRAY_METRES = 0.03  # of traffic for each visit, which may pass nearer than that
DIRECTIONS = 32  # which lie 0.2 m apart on the nearest ring


def goal_at(name: str, place: Visits, traffic: Traffic, floor: Floor, robot_radius: float) -> Goal:
    """The supporter is taken to be of the teammate's size. It gets no pose if there is no room."""
    radius = max(robot_radius, SMALL_ROBOT)
    position = _clear_of_walls(place.position, floor, radius + MARGIN)
    extent = round(place.radius, 1) if place.is_wide else None
    support = _support(position, place.count, traffic, floor, radius, extent or 0.0)
    x, y = position.tolist()
    if support is None:
        return Goal(name, (x, y), radius=extent)
    u, v = support.tolist()
    return Goal(name, (x, y), supports=(Pose(u, v, math.atan2(y - v, x - u)),), radius=extent)


def earlier_names(places: Sequence[Visits], known: Sequence[Goal]) -> dict[Visits, str]:
    """Pair places with the `known` goals that lie within them, the nearest first."""
    gaps = [(distance(p.position, g.position[:2]), p, g) for p in places for g in known]
    names: dict[Visits, str] = {}
    for gap, place, goal in sorted(gaps, key=lambda entry: entry[0]):
        is_free = place not in names and goal.name not in names.values()
        if gap <= max(place.radius, goal.radius or 0.0) + ARRIVAL_METRES and is_free:
            names[place] = goal.name
    return names


def _rings(centre: np.ndarray, radii: np.ndarray, floor: Floor) -> Iterator[np.ndarray]:
    """The points of each ring that are in sight of its centre, to the centimetre."""
    angles = np.arange(DIRECTIONS) * math.tau / DIRECTIONS
    for radius in radii:
        ring = np.round(centre + radius * np.column_stack([np.cos(angles), np.sin(angles)]), 2)
        yield ring[~floor.walls_between(centre, ring)] + 0.0  # which turns -0.0 into 0.0


def _clear_of_walls(point: np.ndarray, floor: Floor, room: float) -> np.ndarray:
    for ring in _rings(point, NUDGES, floor):
        clearances = floor.clearances(ring, room + MARGIN)
        if clearances.max(initial=0) > room:
            return ring[clearances.argmax()]
    return np.round(point, 2)


def _support(
    goal: np.ndarray, visits: int, traffic: Traffic, floor: Floor, radius: float, extent: float
) -> np.ndarray | None:
    """On the nearest ring that has room, the point with the most of it."""
    passing = 2 * radius + TRAFFIC_GAP
    for room in (radius + gap for gap in WALL_GAPS):
        for ring in _rings(goal, extent + SUPPORT_RINGS, floor):
            walls = floor.clearances(ring, 2 * room, known=True) / room
            ways = [traffic.gap_to(p, 2 * passing, STRAY_METRES * visits) / passing for p in ring]
            ease = np.minimum(walls, ways)
            for index in np.argsort(-ease, kind="stable")[: np.count_nonzero(ease >= 1)]:
                # In sight is not enough, if the gap is too narrow to drive through.
                way = np.linspace(goal, ring[index], 20)[1:]
                if floor.clearances(way, room).min() >= radius + MARGIN:
                    return ring[index]
    return None
