"""Where the teammates may be over the next seconds, as a supporter needs it to keep clear."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from goal_recognition.core.forecasting.prospect import Prospect

STEP = 0.5  # seconds, in which a walker covers less than the usual clearance
SECONDS = np.arange(41) * STEP
AT_REST = 0.02  # m/s


@dataclass(frozen=True, eq=False)
class Outlook:
    """`points[course, k]` is a position `SECONDS[k]` from now, and `chances[course]` its chance."""

    points: np.ndarray
    chances: np.ndarray

    @classmethod
    def of(cls, teammates: Iterable[tuple[Sequence[float], Prospect | None]]) -> Outlook:
        """From each teammate's position and prospect. One without a prospect stays where it is."""
        points, chances = [], []
        for position, prospect in teammates:
            if prospect and prospect.courses:
                points += [course.positions(SECONDS) for course in prospect.courses]
                chances += [course.chance for course in prospect.courses]
            else:
                points.append(np.tile(position, (len(SECONDS), 1)))
                chances.append(1.0)
        return cls(np.reshape(points, (len(chances), len(SECONDS), 2)), np.array(chances))

    @property
    def moving(self) -> np.ndarray:
        """For each point, whether its course goes on from there."""
        strides = np.linalg.norm(np.diff(self.points, axis=1), axis=-1) > AT_REST * STEP
        return np.concatenate([strides, strides[:, -1:]], axis=1)

    def gaps(self, drives: np.ndarray) -> np.ndarray:
        """Metres between `drives[..., k]` and each course at that time, as [..., course, k]."""
        return np.asarray(np.linalg.norm(drives[..., None, :, :] - self.points, axis=-1))
