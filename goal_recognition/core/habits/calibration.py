"""Learns from finished trips how far the probabilities can be trusted at this site.

Each candidate adds the votes of earlier trips to the probabilities with some weight, and raises
the sum to some power. The candidates are averaged geometrically, by how well they have foretold
the goals so far.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

import numpy as np

SURE = 0.9
POWERS, VOTE_WEIGHTS = (0.25, 0.5, 0.75, 1.0, 1.3, 1.7), (0.0, 0.125, 0.5, 2.0)
_POWERS, _WEIGHTS = np.array(list(product(POWERS, VOTE_WEIGHTS))).T[..., None]
_LOG_PRIOR = -np.abs(np.arange(len(POWERS)) - POWERS.index(1)).repeat(len(VOTE_WEIGHTS))
LATE = 1.25  # scenes of travel, after which few goals are left, so that a trip is judged apart
SHAPE = 2, len(_POWERS)  # of the scores: early and late, by candidate
FADING, WORTH = (
    0.98,
    3.0,
)  # what a trip leaves of the earlier ones, and the samples that it is worth
PENALTY = 1.0  # in the log score, for being sure and wrong
LEAST_CHANCE = 1e-3  # the floor of the log score, so that one odd trip does not decide it
MOST_NOTES = 64  # of a trip
POOR = 0.1  # of the sure moments, being wrong


class TripScore(NamedTuple):
    """Each candidate's mean log score, and the shares of the trip that were sure, and wrong."""

    scores: tuple[float, ...]
    sure: float
    wrong: float


@dataclass
class Calibration:
    """The fading sums of `TripScore`, over `trips` in all."""

    trips: int = 0
    scores: tuple[float, ...] = field(default=(0.0,) * (SHAPE[0] * SHAPE[1]), repr=False)
    sure: float = 0.0
    wrong: float = 0.0

    def add(self, trip: TripScore) -> None:
        self.scores = tuple(FADING * old + new for old, new in zip(self.scores, trip.scores))
        self.sure, self.wrong = FADING * self.sure + trip.sure, FADING * self.wrong + trip.wrong
        self.trips += 1

    @property
    def wrong_when_sure(self) -> float | None:
        return self.wrong / self.sure if self.sure else None

    @property
    def is_poor(self) -> bool:
        """One whole trip of being sure and right is assumed, so that one slip is no verdict."""
        return self.wrong > POOR * (self.sure + 1)


class Calibrator:
    """Adjusts the probabilities of one trip, and scores them once its goal is known."""

    def __init__(self, calibration: Calibration) -> None:
        scores = _LOG_PRIOR + WORTH * np.reshape(calibration.scores, SHAPE)
        weights = np.exp(scores - scores.max(axis=1, keepdims=True))
        self._weights = weights / weights.sum(axis=1, keepdims=True) if calibration.trips else None
        self._notes: list[tuple[np.ndarray, np.ndarray, int, np.ndarray]] = []
        self._count, self._stride = 0, 1

    def adjust(
        self, chances: np.ndarray, votes: np.ndarray, travel: float, note: bool
    ) -> np.ndarray:
        """`travel` is in scenes. Only what it is told to `note` is scored."""
        stage, adjusted = int(travel > LATE), chances
        if self._weights is not None:
            odds = (_candidates(chances, votes) ** self._weights[stage, :, None]).prod(axis=0)
            adjusted = odds / odds.sum()
        self._count += note
        if note and self._count % self._stride == 0:
            self._notes.append((chances, votes, stage, adjusted))
            if len(self._notes) == MOST_NOTES:
                self._notes, self._stride = self._notes[1::2], 2 * self._stride
        return adjusted

    def score(self, goal: int) -> TripScore:
        sums, counts, sure = np.zeros(SHAPE), np.zeros((SHAPE[0], 1)), []
        for chances, votes, stage, adjusted in self._notes:
            own = _candidates(chances, votes)
            is_misled = (own.max(axis=1) >= SURE) & (own[:, goal] < SURE)
            sums[stage] += np.log(own[:, goal] + LEAST_CHANCE) - PENALTY * is_misled
            counts[stage] += 1
            sure += [bool(adjusted[goal] < SURE)] * bool(adjusted.max() >= SURE)
        means, total = sums / np.maximum(counts, 1), max(len(self._notes), 1)
        return TripScore(tuple(means.ravel().tolist()), len(sure) / total, sum(sure) / total)


def _candidates(chances: np.ndarray, votes: np.ndarray) -> np.ndarray:
    """A candidate to a row. No vote brings back a goal that has been ruled out."""
    odds = (chances + _WEIGHTS * (votes * (chances > 0))) ** _POWERS
    return odds / odds.sum(axis=1, keepdims=True)
