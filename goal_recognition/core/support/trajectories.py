"""Where the teammates may be over the next seconds, as a supporter needs it to keep clear."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from goal_recognition.core.forecasting.prediction import Prediction
from goal_recognition.core.geometry import lengths

STEP = 0.5  # seconds, in which a walker covers less than the usual clearance
SECONDS = np.arange(41) * STEP  # long enough for a slow robot to get out of a doorway
AT_REST = 0.02  # m/s; a course that only settles on its goal is slower


@dataclass(frozen=True, eq=False)
class Trajectories:
    """`points[course, k]` is a position `SECONDS[k]` from now, and `chances[course]` its chance."""

    points: np.ndarray
    chances: np.ndarray

    @classmethod
    def of(cls, predictions: Iterable[tuple[Prediction, float]]) -> Trajectories:
        """From each teammate's prediction, and its age in seconds."""
        points, chances = [], []
        for prediction, age in predictions:
            courses = prediction.courses
            points += [course.positions(SECONDS + age) for course in courses or (prediction,)]
            chances += [course.chance for course in courses] or [1.0]
        return cls(np.reshape(points, (len(chances), len(SECONDS), 2)), np.array(chances))

    @property
    def moving(self) -> np.ndarray:
        """For each point, whether its course goes on from there."""
        strides = lengths(np.diff(self.points, axis=1)) > AT_REST * STEP
        return np.concatenate([strides, strides[:, -1:]], axis=1)

    def gaps(self, drives: np.ndarray) -> np.ndarray:
        """Metres between `drives[..., k]` and each course at that time, as [..., course, k]."""
        return lengths(drives[..., None, :, :] - self.points)
