"""What a track, its goals and their map tell about each other."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.core.goals import Goal
from goal_recognition.core.grid import Grid
from goal_recognition.core.track import Track
from goal_recognition.io.reporting import FilePath, quoted, warn

THIRD_NUMBERS = ("yaw", "height")
LEVEL = 0.1  # metres that the height of something on a floor changes by, as a walker's head does
AIRBORNE = 1.0  # metres, from which a level track may as well be a drone's
LEAST_DEGREES = 45  # goals that all face within less than that are unlikelier than such heights
FAR = 30  # times the goals' own spread


def goals_for(
    goals: Sequence[Goal],
    tracks: Iterable[Track],
    place: FilePath,
    third: str | None = None,
    prefer_height: bool = False,
) -> tuple[Goal, ...]:
    """`goals`, without their third number if that is a yaw, as in Nav2's [x, y, yaw].

    `third` is the user's word on it. With no `tracks`, the goals are known to be on a floor.
    With `prefer_height`, beside a 3D track it stays a height, whatever it looks like.
    """
    if third not in (None, *THIRD_NUMBERS):
        raise InputError(f"third_number is {quoted(third)}; use {' or '.join(THIRD_NUMBERS)}")
    if len(goals[0].position) == 3 and third is None:
        thirds = np.array([goal.position[2] for goal in goals])
        heights = [track.positions[:, 2] for track in tracks if track.positions.shape[1] == 3]
        third = _guess_third(thirds, heights, place, prefer_height)
    if third == "yaw":
        return tuple(replace(goal, position=goal.position[:2]) for goal in goals)
    return tuple(goals)


def _guess_third(
    thirds: np.ndarray, heights: Sequence[np.ndarray], place: FilePath, prefer_height: bool
) -> str:
    radians, degrees = (np.abs(thirds).max() <= most for most in (math.tau + 0.01, 360))
    if not degrees or any(np.ptp(z) > LEVEL for z in heights):
        return "height"
    level = float(np.median([z[0] for z in heights])) if heights else math.nan
    beside, airborne = np.abs(thirds - level) <= LEVEL, abs(level) >= AIRBORNE
    if beside.all() or (airborne and (beside.any() or not radians)):
        return "height"
    if radians and not airborne and not (heights and prefer_height):
        guess, other = "yaw", "height"
    elif heights and (prefer_height or (thirds.min() >= -LEVEL and thirds.max() < LEAST_DEGREES)):
        guess, other = "height", "yaw"
    else:
        raise InputError(
            f"{place}: the track lies on a plane, so a goal's third number may be a yaw or a "
            "height; give --third-number yaw or --third-number height"
        )
    warn(
        f"{place}: the track lies on a plane, and a goal's third number is taken for a {guess}; "
        f"if it is a {other}, give --third-number {other}"
    )
    return guess


def warn_if_off_map(positions: np.ndarray, grid: Grid, source: FilePath) -> None:
    """Warn of a track's samples that are off the map."""
    (left, right, bottom, top), floor = grid.extent, positions[:, :2]
    if outside := int(((floor < (left, bottom)) | (floor >= (right, top))).any(axis=1).sum()):
        warn(
            f"{source}: {outside:,} of {len(positions):,} samples are outside the map; "
            "check that the track is in metres and in the map's frame"
        )


def warn_if_far(goals: Sequence[Goal], tracks: Iterable[Track], place: FilePath) -> None:
    """Millimetres that were read as metres put a track far from all goals."""
    points = np.array([goal.position[:2] for goal in goals])
    centre, spread = points.mean(axis=0), max(float(np.ptp(points, axis=0).max()), 1.0)
    gap = min(float(np.linalg.norm(t.positions[:, :2] - centre, axis=1).min()) for t in tracks)
    if gap > FAR * spread:
        warn(
            f"{place}: the track stays {gap:,.0f} m from the goals; check its frame, "
            "and give --units if it is not in metres"
        )
