"""What a track and its goals tell about each other."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.core.goals import Goal
from goal_recognition.core.track import Track
from goal_recognition.io.reporting import FilePath, quoted, warn

THIRD_NUMBERS = ("yaw", "height")
LEVEL = 0.1  # metres that the height of something on a floor changes by, as a walker's head does
AIRBORNE = 1.0  # metres, from which a level track may as well be a drone's
FAR = 30  # times the goals' own spread


def goals_for(
    goals: Sequence[Goal], tracks: Iterable[Track], place: FilePath, third: str | None = None
) -> tuple[Goal, ...]:
    """`goals`, without their third number if that is a yaw, as in Nav2's [x, y, yaw].

    `third` is the user's word on it. With no `tracks`, the goals are known to be on a floor.
    """
    if third not in (None, *THIRD_NUMBERS):
        raise InputError(f"third_number is {quoted(third)}; use {' or '.join(THIRD_NUMBERS)}")
    if len(goals[0].position) == 2 or third == "height":
        return tuple(goals)
    if third is None:
        third = _likely_third(goals, tracks)
        if third is None:
            raise InputError(
                f"{place}: the track lies on a plane, so a goal's third number may be a yaw or a "
                "height; give --third-number yaw or --third-number height"
            )
        if third == "height":
            return tuple(goals)
        warn(
            f"{place}: the track lies on a floor, so a goal's third number is taken for a yaw and "
            "left out; if it is a height, give --third-number height"
        )
    return tuple(replace(goal, position=goal.position[:2]) for goal in goals)


def _likely_third(goals: Sequence[Goal], tracks: Iterable[Track]) -> str | None:
    """What the third number of 3D goals is, or None if the tracks leave that open."""
    thirds = np.array([goal.position[-1] for goal in goals])
    radians, degrees = (np.abs(thirds).max() <= most for most in (math.tau + 0.01, 360))
    heights = [track.positions[:, 2] for track in tracks if track.positions.shape[1] == 3]
    if not heights:
        return "yaw" if radians else None if degrees else "height"
    if not degrees or any(np.ptp(z) > LEVEL for z in heights):
        return "height"
    level = float(np.median([z[0] for z in heights]))
    if (np.abs(thirds - level) <= LEVEL).all():
        return "height"
    if abs(level) < AIRBORNE:
        return "yaw" if radians else None
    return "height" if not radians or (np.abs(thirds - level) <= LEVEL).any() else None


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
