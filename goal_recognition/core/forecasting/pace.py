"""How fast a teammate is going, and how fast it usually goes."""

from __future__ import annotations

import math
from collections import deque
from typing import NamedTuple

import numpy as np

WINDOW_SECONDS = 1.0  # a velocity over less than this is mostly noise
CRUISE_MEMORY = 15.0  # seconds of motion
LEAST_SPEED, STANDING_SHARE = (
    0.04,
    0.3,
)  # slower in metres a second, or in cruising speeds, is still
LONGEST_GAP = 3.0  # seconds; across a longer one, the velocity says little


class Pace(NamedTuple):
    """`cruise` is the usual speed while moving, or 0 if unknown. `still` is in seconds."""

    velocity: np.ndarray
    cruise: float
    still: float


class PaceMeter:
    def __init__(self) -> None:
        self._recent: deque[tuple[float, list[float]]] = deque()
        self._velocity: list[float] = []
        self._metres = self._speed_metres = self._still = 0.0

    @property
    def cruise(self) -> float:
        """A mean over the metres travelled, in which pauses weigh nothing."""
        return self._speed_metres / self._metres if self._metres else 0.0

    @property
    def pace(self) -> Pace:
        return Pace(np.array(self._velocity), self.cruise, self._still)

    def restart(self) -> None:
        """The next point is not joined to the last. The usual speed is kept."""
        self._recent.clear()

    def add(self, time: float, point: list[float]) -> None:
        recent = self._recent
        seconds = time - recent[-1][0] if recent else math.inf
        if seconds <= 0:
            return
        if (
            seconds > max(LONGEST_GAP, 3 * (recent[-1][0] - recent[0][0]) if recent else 0)
            and len(recent) != 1
        ):
            recent.clear()
        recent.append((time, point))
        while len(recent) > 2 and recent[1][0] <= time - WINDOW_SECONDS * 0.99:
            recent.popleft()
        then, there = recent[0]
        span = max(time - then, WINDOW_SECONDS / 2)
        self._velocity = [(now - before) / span for now, before in zip(point, there)]
        if len(recent) == 1:
            return
        speed = math.hypot(*self._velocity)
        if speed < max(LEAST_SPEED, STANDING_SHARE * self.cruise):
            self._still += seconds
        else:
            self._still = 0.0
        if speed >= LEAST_SPEED:
            kept, metres = math.exp(-seconds / CRUISE_MEMORY), speed * seconds
            self._metres = kept * self._metres + metres
            self._speed_metres = kept * self._speed_metres + speed * metres
