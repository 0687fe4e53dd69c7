"""Whether a drive would meet a teammate, and where the supporter could let it pass."""

from __future__ import annotations

import math

import numpy as np

from goal_recognition.core.geometry import Path, lengths
from goal_recognition.core.grid import FREE, Grid
from goal_recognition.core.support.trajectories import SECONDS, Trajectories

LIKELY = 0.25  # the chance of a meeting from which it is avoided
CLOSING = 0.05  # metres by which a teammate that is already too near has to come nearer
SHORT = 0.3  # metres; Nav2 may stop this far before its goal
BODY = 0.2  # metres of free floor on either side of a step aside
TURN_SECONDS = 1.0  # before a step aside gets under way
# The lay-bys that are tried: up to 2 m off, since a farther one is seldom reached in time.
_ANGLES = np.arange(24) * math.tau / 24
_HEADINGS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_STRIDES = np.arange(1, 9) * 0.25


class Meetings:
    """For a supporter at `position`, which drives at `speed` and wants `clearance` metres."""

    def __init__(
        self, trajectories: Trajectories, position: np.ndarray, speed: float, clearance: float
    ) -> None:
        self._trajectories, self._position, self._speed = trajectories, position, speed
        now = lengths(trajectories.points[:, :1] - position)
        self._limits = np.minimum(clearance, now - CLOSING)

    def drive(self, route: Path) -> np.ndarray:
        """Its position at each of `SECONDS`, until it has arrived."""
        along = SECONDS * self._speed
        return route.point_at(along[along <= route.length]).T

    def first(self, drive: np.ndarray) -> int | None:
        """The step by which a meeting is likely. To wait for a parked teammate would not help."""
        steps = len(drive)
        gaps = lengths(self._trajectories.points[:, :steps] - drive)
        met = (gaps < self._limits) & self._trajectories.moving[:, :steps]
        likely = self._trajectories.chances @ np.logical_or.accumulate(met, axis=1) >= LIKELY
        return int(likely.argmax()) if likely.any() else None

    def last_stop(self, drive: np.ndarray) -> int | None:
        """The last step at which it can stop, and be left in peace there."""
        steps = np.minimum(np.arange(len(SECONDS)), np.arange(len(drive))[:, None])
        safe = np.flatnonzero(self._are_safe(drive[steps]))
        return int(safe[-1]) if len(safe) else None

    def lay_by(self, floor: Grid, toward: np.ndarray) -> np.ndarray | None:
        """A place to wait that it can reach in time, in a straight line, and near `toward`."""
        headings = np.repeat(_HEADINGS, len(_STRIDES), axis=0)
        strides = np.tile(_STRIDES, len(_HEADINGS))[:, None]
        along = np.clip((SECONDS - TURN_SECONDS) * self._speed, 0, strides)
        safe = self._are_safe(self._position + along[..., None] * headings[:, None])
        places = self._position + (strides + SHORT) * headings
        effort = strides[:, 0] + lengths(places - toward)
        ranked = (places[k] for k in np.argsort(effort) if safe[k])
        return next((place for place in ranked if _is_open(floor, self._position, place)), None)

    def _are_safe(self, drives: np.ndarray) -> np.ndarray:
        met = (self._trajectories.gaps(drives) < self._limits).any(axis=-1)
        # A teammate that is still coming when its course ends is taken to come straight on.
        points = self._trajectories.points
        offsets, stride = drives[:, -1:] - points[:, -1], points[:, -1] - points[:, -2]
        steps = (offsets * stride).sum(axis=-1) / ((stride**2).sum(axis=-1) + 1e-12)
        misses = offsets - np.clip(steps, 0, len(SECONDS))[..., None] * stride
        met |= lengths(misses) < self._limits[:, 0]
        return np.asarray(met @ self._trajectories.chances < LIKELY)


def _is_open(floor: Grid, start: np.ndarray, end: np.ndarray) -> bool:
    length = float(np.linalg.norm(end - start))
    ahead = (end - start) / length
    along = np.arange(BODY, length + BODY, floor.resolution)[:, None, None]
    across = np.linspace(-BODY, BODY, 5)[:, None]
    points = start + along * ahead + across * (-ahead[1], ahead[0])
    return bool((floor.values_at(points) == FREE).all())
