"""A recorded track: what a recognizer would have been told, sample by sample."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.core.geometry import Pose
from goal_recognition.core.recognizer import Observation

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

MAX_COORDINATE = 1e12  # far short of where squares overflow, or millimetres get lost


@dataclass(frozen=True, eq=False)
class Track:
    """Positions, one to a row, of which the first is the initial pose.

    `times` are seconds and never fall. `headings` are radians, and NaN where one is missing.
    `drifts` has rows of x, y and yaw: the sum so far of the changes that were not travel.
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
    def clock(self) -> np.ndarray:
        """The times, or the samples' numbers from 0 if there are none."""
        return np.arange(len(self), dtype=float) if self.times is None else self.times

    def in_dimensions(self, dimensions: int) -> Track:
        """The track as goals of `dimensions` need it: without z for goals on the floor."""
        if dimensions > self.positions.shape[1]:
            raise InputError("the track is 2D, but the goals are 3D; give both a z, or neither")
        on_floor = (self.headings, self.drifts) if dimensions == 2 else ()
        return Track(self.positions[:, :dimensions], self.times, *on_floor)

    def observations(self) -> Iterator[Observation]:
        for index in range(len(self)):
            time = None if self.times is None else float(self.times[index])
            heading = math.nan if self.headings is None else float(self.headings[index])
            point = self.positions[index : index + 1]
            known = heading if math.isfinite(heading) else None
            yield Observation(point, time, known, self._correction(index))

    def _correction(self, index: int) -> Pose | None:
        if self.drifts is None or not index or self.positions.shape[1] != 2:
            return None
        before, now = self.drifts[index - 1 : index + 1].tolist()
        return Pose(*now).minus(Pose(*before))


def _floats(values: ArrayLike) -> np.ndarray:
    try:
        return np.array(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        return np.empty(0)


def _refuse(wrong: np.ndarray, problem: str) -> None:
    if wrong.any():
        raise InputError(f"sample {int(wrong.argmax())} of the track {problem}")
