"""Measurements of an agent, and a recorded track of them."""

from __future__ import annotations

import math
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.core.geometry import Pose
from goal_recognition.core.recognizer import Observation

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

MAX_COORDINATE = 1e12  # far short of where squares overflow, or millimetres get lost
UNTIMED_PERIOD = 0.1  # seconds that are taken to lie between samples without times
NO_SHIFT = Pose(0.0, 0.0)


class Measurement(NamedTuple):
    """A position in the goals' frame, in metres, and perhaps a heading, in radians.

    `shift` is the sum of the corrections that the source is known to have made so far.
    """

    time: float
    position: np.ndarray
    heading: float | None = None
    shift: Pose = NO_SHIFT
    is_timed: bool = True

    @classmethod
    def at(cls, time: float, pose: Pose) -> Measurement:
        return cls(time, pose.point, pose.yaw)

    @property
    def pose(self) -> Pose:
        x, y = self.position[:2].tolist()
        return Pose(x, y, self.heading or 0.0)

    @property
    def mark(self) -> int:
        """A checksum, to the millisecond and the millimetre, which outlasts an export."""
        values = self.time, *self.position[:2].tolist()
        return zlib.crc32(" ".join(f"{value:.3f}" for value in values).encode())

    @property
    def is_finite(self) -> bool:
        values = self.time, *self.position.tolist(), self.heading or 0.0, *self.shift
        return all(map(math.isfinite, values))


@dataclass(frozen=True, eq=False)
class Track:
    """Positions, one to a row, of which the first is the initial pose.

    `times` are seconds and never fall. `headings` are radians, and NaN where one is missing.
    `drifts` has rows of x, y and yaw: the sum of the localiser's corrections so far. A row of
    NaN marks a pose that is not to be trusted.
    """

    positions: np.ndarray
    times: np.ndarray | None = None
    headings: np.ndarray | None = None
    drifts: np.ndarray | None = None

    @classmethod
    def of(
        cls, positions: ArrayLike, times: ArrayLike | None = None, headings: ArrayLike | None = None
    ) -> Track:
        """Check the samples and make a track of them."""
        points = _floats(positions)
        if points.ndim != 2 or not len(points) or points.shape[1] not in (2, 3):
            raise InputError("a track is one or more 2D or 3D points, one to a row")
        seconds, angles = (None if v is None else _floats(v) for v in (times, headings))
        for name, values in [("time", seconds), ("heading", angles)]:
            if values is not None and values.shape != (len(points),):
                raise InputError(f"a track of {len(points):,} points needs one {name} for each")
        _refuse(~np.isfinite(points).all(axis=1), "holds NaN or infinity")
        _refuse((np.abs(points) > MAX_COORDINATE).any(axis=1), f"lies beyond {MAX_COORDINATE:g}")
        if seconds is not None:
            _refuse(~np.isfinite(seconds), "has no finite time")
            _refuse(np.diff(seconds, prepend=-math.inf) < 0, "goes back in time; sort by time")
        return cls(points, seconds, angles)

    def __len__(self) -> int:
        return len(self.positions)

    @property
    def has_times(self) -> bool:
        return self.times is not None and bool(self.times[-1] > self.times[0])

    @property
    def clock(self) -> np.ndarray:
        """The times, or the samples' numbers from 0 if there are none."""
        return np.arange(len(self), dtype=float) if self.times is None else self.times

    def part(self, samples: slice | np.ndarray) -> Track:
        optional = self.times, self.headings, self.drifts
        return Track(self.positions[samples], *(v if v is None else v[samples] for v in optional))

    def in_dimensions(self, dimensions: int) -> Track:
        """The track as goals of `dimensions` need it: without z for goals on the floor."""
        if dimensions > self.positions.shape[1]:
            raise InputError("the track is 2D, but the goals are 3D; give both a z, or neither")
        on_floor = (self.headings, self.drifts) if dimensions == 2 else ()
        return Track(self.positions[:, :dimensions], self.times, *on_floor)

    def measurements(self) -> Iterator[Measurement]:
        is_timed = self.times is not None
        for index, time in enumerate(self.clock if is_timed else self.clock * UNTIMED_PERIOD):
            yaw = math.nan if self.headings is None else float(self.headings[index])
            shift = Pose(*self.drifts[index].tolist()) if self.drifts is not None else NO_SHIFT
            heading = yaw if math.isfinite(yaw) else None
            yield Measurement(float(time), self.positions[index], heading, shift, is_timed)

    def observations(self) -> Iterator[Observation]:
        """Every sample, for a recognizer of one trip."""
        before, is_corrected = None, self.drifts is not None and self.positions.shape[1] == 2
        for time, position, heading, shift, is_timed in self.measurements():
            correction = shift.minus(before) if before and is_corrected else None
            yield Observation(position[None], time if is_timed else None, heading, correction)
            before = shift


def _floats(values: ArrayLike) -> np.ndarray:
    try:
        return np.array(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        return np.empty(0)


def _refuse(wrong: np.ndarray, problem: str) -> None:
    if wrong.any():
        raise InputError(f"sample {int(wrong.argmax())} of the track {problem}")
