"""A teammate's errands, as a script of moves and stays."""

import math

import numpy as np

from goal_recognition.core.grid import FREE, OCCUPIED, Grid
from goal_recognition.core.track import Track

A, B, C = STATIONS = [(2.0, 2.0), (10.0, 2.0), (6.0, 8.0)]


class Errands:
    """Moves in straight lines from `start`. It faces along x, except as `turn` says."""

    def __init__(self, start=A, speed=0.5):
        self._speed, self._keys = speed, [(0.0, *start, 0.0)]
        self.rng = np.random.default_rng(0)

    @property
    def seconds(self):
        return self._keys[-1][0]

    def go(self, *points, speed=None):
        for point in points:
            time, x, y, yaw = self._keys[-1]
            self._keys.append(
                (time + math.dist((x, y), point) / (speed or self._speed), *point, yaw)
            )
        return self

    def turn(self, radians, seconds):
        time, x, y, yaw = self._keys[-1]
        self._keys.append((time + seconds, x, y, yaw + radians))
        return self

    def stay(self, seconds):
        return self.turn(0, seconds)

    def visit(self, *stations, seconds=20, short=0.0, scatter=0.0):
        for station in stations:
            way = np.subtract(station, self._keys[-1][1:3])
            spot = station - short * way / np.linalg.norm(way) + self.rng.normal(0, scatter, 2)
            self.go(spot).stay(seconds)
        return self

    def track(self, hertz=5, noise=0.0):
        times, *columns = np.transpose(self._keys)
        ticks = np.arange(0, times[-1] + 1e-9, 1 / hertz)
        x, y, yaw = (np.interp(ticks, times, column) for column in columns)
        return Track(np.column_stack([x, y]) + self.rng.normal(0, noise, (len(x), 2)), ticks, yaw)


def rounds(count=4, speed=0.5, **manner):
    """Each station is reached `count` times, from both of the others."""
    return Errands(speed=speed).visit(*[B, C, A, C, B, A] * (count // 2), **manner)


def only(track, kept):
    return Track(track.positions[kept], track.times[kept])


def room(*boxes):
    """12 m by 10 m, with obstacles given as least x, greatest x, least y and greatest y."""
    cells = np.full((200, 240), FREE, np.int8)
    for left, right, bottom, top in np.round(np.reshape(boxes, (-1, 4)) * 20).astype(int):
        cells[bottom:top, left:right] = OCCUPIED
    return Grid(cells, 0.05, (0.0, 0.0))
