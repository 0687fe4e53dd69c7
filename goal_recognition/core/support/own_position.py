"""Where the supporter is, from reports that may be sparse or missing."""

from __future__ import annotations

from collections.abc import Sequence

from goal_recognition.core.geometry import distance

BASELINE_SECONDS = 0.2  # over less, the time at which reports are read would decide the speed
TOP_SPEED = 2.0  # m/s; anything faster is a correction by the localiser


class OwnPosition:
    def __init__(self) -> None:
        self.position: Sequence[float] | None = None
        self._anchor: tuple[Sequence[float], float] | None = None
        self._speed = self._unseen_metres = self._time = 0.0

    def see(self, position: Sequence[float], now: float) -> None:
        if self._anchor is None:
            self._anchor = position, now
        elif (seconds := now - self._anchor[1]) >= BASELINE_SECONDS:
            self._speed = min(distance(self._anchor[0], position) / seconds, TOP_SPEED)
            self._anchor = position, now
        self.position, self._unseen_metres, self._time = position, 0.0, now

    def pass_time(self, now: float, driving: bool) -> None:
        self._unseen_metres += self._speed * (now - self._time) if driving else 0.0
        self._time = now

    def least_distance(self, place: Sequence[float]) -> float | None:
        """How near it can be to `place`, if it kept its pace. None if it was never seen."""
        if self.position is None:
            return None
        return max(0.0, distance(self.position, place) - self._unseen_metres)
