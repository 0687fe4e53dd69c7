"""A track made ready for finding stops, whatever its rate, its noise and its teammate's speed."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from goal_recognition.core.geometry import lengths
from goal_recognition.core.poses.sightings import MOST_CORRECTION, SUSPECT_JUMP
from goal_recognition.core.track import Track

BIN_SECONDS = 0.25  # quicker samples are averaged, so that rate matters no further
USUAL_SPEED = 0.5  # metres a second, for a track that has no times or goes nowhere
GLITCH_SPEED = 3.0  # metres a second; no teammate goes away and back so fast
MOST_NOISE = 0.15  # metres; beyond that, it is the bends of a sparse track that were measured
SILENCE_SECONDS, SILENCE_PERIODS = 2.0, 3.0  # a silence is longer than both
SILENT_METRES = 0.75  # between the samples around a silent stop: AMCL's step, and a correction


@dataclass(frozen=True, eq=False)
class Motion:
    """Averaged `points` at `times`. Each begins at the track's sample that `samples` numbers.

    `travel` is `points` without drift, if that is known. `speed` is the usual one under way, and
    `noise` the deviation of a coordinate.
    """

    times: np.ndarray
    points: np.ndarray
    travel: np.ndarray | None
    samples: np.ndarray
    speed: float
    noise: float

    @classmethod
    def of(cls, track: Track) -> Motion:
        seconds = _seconds(track)
        kept = np.flatnonzero(~_glitches(track.positions, seconds))
        starts = np.flatnonzero(np.diff(seconds[kept] // BIN_SECONDS, prepend=-1))
        counts = np.diff(starts, append=len(kept))

        def averaged(values: np.ndarray) -> np.ndarray:
            return (np.add.reduceat(values[kept], starts).T / counts).T

        times, points, travel = averaged(seconds), averaged(track.positions), None
        if track.drifts is not None and points.shape[1] == 2:
            travel = points - averaged(track.drifts[:, :2])
        noise = _noise(times, points)
        return cls(times, points, travel, kept[starts], _speed(times, points, noise), noise)

    def silent_stops(self) -> np.ndarray:
        """For each step, whether it took far longer than its short way needs."""
        metres, seconds = lengths(np.diff(self.points, axis=0)), np.diff(self.times)
        slow = metres < self.speed * seconds / 2
        return slow & (seconds >= SILENCE_SECONDS) & (metres <= SILENT_METRES)

    def breaks(self) -> np.ndarray:
        """For each step, whether the track is lost: by a jump, or a gap that no drive fits."""
        metres, seconds = lengths(np.diff(self.points, axis=0)), np.diff(self.times)
        if not len(metres):
            return np.zeros(0, dtype=bool)
        drive = self.speed * seconds
        silent = seconds > max(SILENCE_SECONDS, SILENCE_PERIODS * float(np.median(seconds)))
        unexplained = (metres > SILENT_METRES) & (np.abs(metres - drive) > drive / 2)
        return (silent & unexplained) | (metres > MOST_CORRECTION + 3 * drive)


def has_times(track: Track) -> bool:
    return track.times is not None and bool(track.times[-1] > track.times[0])


def milestones(points: np.ndarray, metres: float) -> np.ndarray:
    """The indices of the first point, and of each that is `metres` from the one chosen before."""
    rows = points.tolist()
    chosen, last = [0], rows[0]
    for index, point in enumerate(rows):
        if math.dist(point, last) >= metres:
            chosen.append(index)
            last = point
    return np.array(chosen)


def _seconds(track: Track) -> np.ndarray:
    if has_times(track):
        return track.clock - track.clock[0]
    count = np.arange(len(track), dtype=float)
    return count * _speed(count, track.positions, 0.0) / USUAL_SPEED


def _glitches(points: np.ndarray, seconds: np.ndarray) -> np.ndarray:
    """Lone samples that lie far from both of their neighbours."""
    steps, wrong = lengths(np.diff(points, axis=0)), np.zeros(len(points), dtype=bool)
    away = np.minimum(steps[:-1], steps[1:]) - lengths(points[2:] - points[:-2])
    wrong[1:-1] = away > SUSPECT_JUMP + GLITCH_SPEED * (seconds[2:] - seconds[:-2]) / 2
    return wrong


def _noise(times: np.ndarray, points: np.ndarray) -> float:
    """From how far points lie off the line between their neighbours."""
    if len(points) < 3:
        return 0.0
    shares = (times[1:-1] - times[:-2]) / (times[2:] - times[:-2])
    misses = lengths(points[1:-1] - points[:-2] - shares[:, None] * (points[2:] - points[:-2]))
    # A miss has 1.5 times a point's variance, and its median is that of Rayleigh's distribution.
    return min(float(np.median(misses)) / math.sqrt(1.5 * math.log(4)), MOST_NOISE)


def _speed(times: np.ndarray, points: np.ndarray, noise: float) -> float:
    """Counted by the metre, so that hours at rest weigh nothing."""
    marks = milestones(points, max(1.0, 10 * noise))  # so far that noise adds little
    if len(marks) < 2:
        return USUAL_SPEED
    speeds = lengths(np.diff(points[marks], axis=0)) / np.diff(times[marks])
    return float(np.sort(speeds)[2 * len(speeds) // 3])  # stretches that hold a stop are slower
