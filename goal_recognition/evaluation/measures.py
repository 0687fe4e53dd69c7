"""How well a recognizer did on a track whose true goal is known."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.core.geometry import Path
from goal_recognition.evaluation.calibration import Claims

TIE = 1e-12  # probabilities this near are equal but for rounding
PPV_SAMPLES = 6  # as the StarCraft set's authors take
CURVE_SHARES = np.linspace(0, 1, 21)


@dataclass(frozen=True)
class Accuracy:
    """The first three are percentages. The initial pose is no observation, and does not count.

    `ranked_first`: samples at which the true goal leads, where a tie of k counts 1/k.
    `convergence`: samples in the last unbroken run with the true goal alone in the lead.
    `ppv`: `ranked_first` at six evenly spaced samples.
    `brier`: the squared error of the probabilities, from 0 (best) to 2.
    `curve`: `ranked_first` at each of `CURVE_SHARES` of the path's length.
    """

    ranked_first: float
    convergence: float
    ppv: float
    brier: float
    curve: tuple[float, ...]


class Scorer:
    """Takes the probabilities sample by sample, and keeps a few numbers of each."""

    def __init__(self) -> None:
        self._credits: list[float] = []
        self._errors: list[float] = []
        self._stated: list[float] = []
        self._nones: list[float | None] = []

    def add(
        self, probabilities: Sequence[float], true_index: int, none_of_these: float | None = None
    ) -> None:
        belief = np.array(probabilities, dtype=float)
        self._stated.append(belief.max())
        self._nones.append(none_of_these)
        leaders = belief >= belief.max() - TIE
        self._credits.append(leaders[true_index] / leaders.sum())
        belief[true_index] -= 1
        self._errors.append(belief @ belief)

    def claims(self) -> Claims:
        return Claims.of(self._stated[1:], self._credits[1:], self._nones[1:])

    def accuracy(self, positions: np.ndarray) -> Accuracy:
        """The measures of all that was added, which has a row in `positions` for each sample."""
        credits = np.array(self._credits)
        if len(credits) < 2:
            raise InputError("the track has only its initial pose, so there is nothing to score")
        converged = np.logical_and.accumulate(credits[:0:-1] == 1)
        probes = np.arange(1, PPV_SAMPLES + 1) * len(credits) // (PPV_SAMPLES + 1)
        along = Path(positions).along
        seen = np.searchsorted(along, CURVE_SHARES * along[-1], side="right") - 1
        return Accuracy(
            ranked_first=100 * float(credits[1:].mean()),
            convergence=100 * float(converged.mean()),
            ppv=100 * float(credits[probes].mean()),
            brier=float(np.mean(self._errors[1:])),
            curve=tuple((100 * credits[seen]).tolist()),
        )
