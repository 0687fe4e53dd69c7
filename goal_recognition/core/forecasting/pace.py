"""How fast a teammate is going, and how fast it usually goes."""

from __future__ import annotations

import math
from collections import deque
from typing import NamedTuple

import numpy as np

WINDOW_SECONDS = 1.0  # a velocity over less than this is mostly noise
CRUISE_MEMORY = 15.0  # seconds of motion: longer than the slowing for a bend or a door
LEAST_SPEED = 0.04  # metres a second; less is the drift of a pose
STANDING_SHARE = 0.3  # of the usual speed; less is shuffling on the spot
LEAST_METRES = 0.3  # that show a speed, since a turn on the spot also moves a noisy pose
GATHERING_SECONDS = 3.0  # of motion, in which the mean speed still trails the present one
LONGEST_GAP = 3.0  # seconds; across a longer one, the velocity says little


class Pace(NamedTuple):
    """`cruise` is the usual speed over the recent `metres`, or 0. `still` is in seconds."""

    velocity: np.ndarray
    cruise: float
    still: float
    metres: float

    @property
    def speed(self) -> float:
        return math.hypot(*self.velocity.tolist())

    @property
    def lasting_speed(self) -> float | None:
        """The speed to expect over a long way, or None if too little motion has been seen."""
        if self.metres < LEAST_METRES:
            return None
        is_gathering = self.metres < GATHERING_SECONDS * self.cruise
        return max(self.cruise, self.speed) if is_gathering else self.cruise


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
        return Pace(np.array(self._velocity), self.cruise, self._still, self._metres)

    def restart(self) -> None:
        """The next point is not joined to the last. The usual speed is kept."""
        self._recent.clear()

    def add(self, time: float, point: list[float]) -> None:
        recent = self._recent
        seconds = time - recent[-1][0] if recent else math.inf
        if seconds <= 0:
            return
        # A source that is always slow has no gaps, so a step is compared with those before it.
        if len(recent) > 1 and seconds > max(LONGEST_GAP, 3 * (recent[-1][0] - recent[0][0])):
            recent.clear()
        recent.append((time, point))
        while len(recent) > 2 and recent[1][0] <= time - WINDOW_SECONDS * 0.99:  # stamps jitter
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
