"""Whether a method's probabilities mean what they say, pooled over the samples of many problems."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from goal_recognition.core.habits.calibration import SURE
from goal_recognition.evaluation.estimate import Share, pooled_share

ELSEWHERE = 0.5  # above this, `none_of_these` says that no listed goal is pursued
BIN_EDGES = np.append(np.arange(1, 9) / 10, SURE)  # so the last bin holds the sure samples


@dataclass(frozen=True, eq=False)
class Claims:
    """One problem's samples after the first, in bins of the leader's probability.

    Each bin has the number of its `samples`, the sum of the `stated` probabilities, and how often
    the leader was `right`, where a tie of k counts 1/k. `elsewhere` counts the samples with a high
    `none_of_these`, and is None for a method that gives none.
    """

    samples: np.ndarray
    stated: np.ndarray
    right: np.ndarray
    elsewhere: int | None

    @classmethod
    def of(
        cls, stated: Sequence[float], right: Sequence[float], none_of_these: Sequence[float | None]
    ) -> Claims:
        bins, count = np.digitize(stated, BIN_EDGES), len(BIN_EDGES) + 1
        given = [chance for chance in none_of_these if chance is not None]
        return cls(
            np.bincount(bins, minlength=count),
            np.bincount(bins, stated, count),
            np.bincount(bins, right, count),
            sum(chance > ELSEWHERE for chance in given) if given else None,
        )


def calibration(problems: Sequence[Claims]) -> dict[str, Share | None]:
    """`sure`, `wrong_when_sure`, and how often `none_of_these` is high."""
    samples = [own.samples.sum() for own in problems]
    sure = [own.samples[-1] for own in problems]
    wrong = [own.samples[-1] - own.right[-1] for own in problems]
    elsewhere = [own.elsewhere or 0 for own in problems]
    tells = any(own.elsewhere is not None for own in problems)
    return {
        "sure": pooled_share(sure, samples),
        "wrong_when_sure": pooled_share(wrong, sure),
        "none_of_these": pooled_share(elsewhere, samples) if tells else None,
    }


@dataclass(frozen=True)
class Bin:
    """In percent: the leader's mean probability, how often it was right, and the bin's samples."""

    stated: float
    right: Share
    samples: float


def reliability(problems: Sequence[Claims]) -> list[Bin]:
    """The bins that hold any sample."""
    samples = np.array([own.samples for own in problems])
    right = np.array([own.right for own in problems])
    stated, totals = np.sum([own.stated for own in problems], axis=0), samples.sum(axis=0)
    return [
        Bin(
            100 * float(stated[k] / totals[k]),
            pooled_share(right[:, k], samples[:, k]),
            100 * float(totals[k] / totals.sum()),
        )
        for k in np.flatnonzero(totals)
    ]
