"""Generated days of errands in two halls, and the ways in which they get recorded.

Of 8 stations, two stand back to back at the wall between the halls, and some are seldom visited.
The teammate waits at the one door on half of its passes, and pauses anywhere, once in 30 m.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from goal_recognition.core.grid import FREE, OCCUPIED, Grid
from goal_recognition.core.track import Track

WALL, DOOR, RATE = 12.0, np.array([12.0, 3.0]), 20  # x; position; Hz of the true motion


def halls() -> Grid:
    cells = np.full((280, 480), FREE, np.int8)
    cells[:, 239:241] = OCCUPIED
    cells[48:72, 239:241] = FREE
    return Grid(cells, 0.05, (0.0, 0.0))


@dataclass(frozen=True)
class Mover:
    """It stops up to `short` metres before a station and about `scatter` metres beside that."""

    speed: float
    short: float = 0.25
    scatter: float = 0.04
    shuffle: float = 0.0  # metres that it steps about while it stays


class Day:
    """The true motion. `legs` has the times of setting off and arriving, and the station."""

    def __init__(self, mover: Mover, rng: np.random.Generator, count: int) -> None:
        self._mover, self.rng = mover, rng
        self.stations = self._stations()
        self._keys = [(0.0, *self.stations[0])]
        self.legs: list[tuple[float, float, int]] = []
        here, liking = 0, rng.permutation(0.7 ** np.arange(8))
        for _ in range(count):
            self._stay(rng.uniform(8, 40))
            chances = liking * (np.arange(8) != here)
            here, began = int(rng.choice(8, p=chances / chances.sum())), self._keys[-1][0]
            self._errand(self.stations[here])
            self.legs.append((began, self._keys[-1][0], here))
        self._stay(10)
        keys = np.array(self._keys)
        self.times = np.arange(0, keys[-1, 0], 1 / RATE)
        self.points = np.column_stack([np.interp(self.times, keys[:, 0], k) for k in keys.T[1:]])

    def _stations(self) -> np.ndarray:
        gap = 0.35 + self._mover.scatter * 2
        points = [np.array([WALL + side * gap, 10.0]) for side in (-1, 1)]
        while len(points) < 8:
            point = self.rng.uniform((1, 1), (23, 13))
            room = min(math.dist(point, other) for other in points) - 6 * self._mover.scatter
            if room > 1 and abs(point[0] - WALL) > 2:
                points.append(point)
        return np.array(points)

    def _errand(self, station: np.ndarray) -> None:
        rng, side = self.rng, np.sign(station[0] - WALL)
        if (self._keys[-1][1] - WALL) * side < 0:
            self._go(DOOR - (0.8 * side, 0) + rng.normal(0, 0.1, 2))
            self._wait(rng.uniform(2, 7) * (rng.random() < 0.5))
            self._go(DOOR + np.array([0.8 * side, 0]))
        way = station - self._keys[-1][1:]
        end = station - way / np.linalg.norm(way) * rng.uniform(0, self._mover.short)
        self._go(self._beside(end, self._mover.scatter, side))

    def _beside(self, point: np.ndarray, metres: float, side: float) -> np.ndarray:
        x, y = point + self.rng.normal(0, metres, 2)
        return np.array([WALL + side * max((x - WALL) * side, 0.25), y])

    def _go(self, end: np.ndarray) -> None:
        start, speed = np.array(self._keys[-1][1:]), self._mover.speed * self.rng.uniform(0.8, 1.1)
        if self.rng.random() < math.dist(start, end) / 30:
            self._move(start + self.rng.random() * (end - start), speed)
            self._wait(math.exp(self.rng.uniform(math.log(3), math.log(60))))
        self._move(end, speed)

    def _stay(self, seconds: float) -> None:
        spot = np.array(self._keys[-1][1:])
        for _ in range(3):
            self._move(self._beside(spot, self._mover.shuffle, np.sign(spot[0] - WALL)), 0.5)
            self._wait(seconds / 3)

    def _move(self, end: np.ndarray, speed: float) -> None:
        time, *start = self._keys[-1]
        self._keys.append((time + math.dist(start, end) / speed, *end))

    def _wait(self, seconds: float) -> None:
        time, x, y = self._keys[-1]
        self._keys.append((time + seconds, x, y))


Recorder = Callable[[Day], "list[Track]"]


def stream(hertz: float, noise: float, drift: float = 0.04) -> Recorder:
    """Independent `noise`, and a `drift` that changes over a minute or so."""

    def record(day: Day) -> list[Track]:
        times, points = (values[:: round(RATE / hertz)] for values in (day.times, day.points))
        knots = np.arange(0, times[-1] + 60, 60)
        drifts = [np.interp(times, knots, day.rng.normal(0, drift, len(knots))) for _ in "xy"]
        return [
            Track(points + np.transpose(drifts) + day.rng.normal(0, noise, points.shape), times)
        ]

    return record


def amcl(day: Day) -> list[Track]:
    """A pose for every 0.25 m, and none while parked."""
    along = np.append(0, np.linalg.norm(np.diff(day.points, axis=0), axis=1).cumsum())
    kept = np.flatnonzero(np.diff(along // 0.25, prepend=-1))
    return [Track(day.points[kept] + day.rng.normal(0, 0.04, (len(kept), 2)), day.times[kept])]


def faulty(day: Day) -> list[Track]:
    """A fifth of the day is lost in gaps of 20 s, and one pose in 200 is metres off."""
    (track,) = stream(5, 0.03)(day)
    kept = day.rng.random(len(track))[(track.clock // 20).astype(int)] > 0.2
    wrong = day.rng.normal(0, 3, (len(track), 2)) * (day.rng.random((len(track), 1)) < 0.005)
    return [Track((track.positions + wrong)[kept], track.clock[kept])]


def file_per_leg(day: Day) -> list[Track]:
    (track,) = stream(2, 0.03)(day)
    spans = (slice(*np.searchsorted(track.clock, leg[:2])) for leg in day.legs)
    return [Track(track.positions[span], track.clock[span]) for span in spans]


def file_per_minute(day: Day) -> list[Track]:
    (track,) = stream(5, 0.03)(day)
    spans = (slice(start, start + 300) for start in range(0, len(track), 300))
    return [Track(track.positions[span], track.clock[span]) for span in spans]


def untimed(day: Day) -> list[Track]:
    return [Track(track.positions) for track in stream(5, 0.02)(day)]


ROBOT, PERSON = Mover(0.4), Mover(1.2, short=0.3, scatter=0.3, shuffle=0.2)
KINDS: dict[str, tuple[Mover, Recorder]] = {
    "robot, 20 Hz": (ROBOT, stream(20, 0.005)),
    "robot, 2 Hz, 8 cm of noise": (ROBOT, stream(2, 0.08)),
    "robot, a pose every 5 s": (ROBOT, stream(0.2, 0.03)),
    "robot, 15 cm of drift": (ROBOT, stream(5, 0.02, drift=0.15)),
    "robot at 0.12 m/s, 4 cm of noise": (Mover(0.12), stream(2, 0.04)),
    "robot at 1.5 m/s": (Mover(1.5), stream(10, 0.02)),
    "robot, amcl_pose": (ROBOT, amcl),
    "robot, gaps and wrong poses": (ROBOT, faulty),
    "robot, a file for each leg": (ROBOT, file_per_leg),
    "robot, a file for each minute": (ROBOT, file_per_minute),
    "robot, no times": (ROBOT, untimed),
    "person, 10 Hz, 5 cm of noise": (PERSON, stream(10, 0.05)),
    "person, 1 Hz, 10 cm of noise": (PERSON, stream(1, 0.1)),
}
