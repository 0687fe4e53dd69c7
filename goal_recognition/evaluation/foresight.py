"""How well forecasts did, beside carrying on at the last second's velocity."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from goal_recognition.core.recognizer import Ranking
from goal_recognition.core.track import Track
from goal_recognition.evaluation.estimate import Estimate, margin_of

WARM_UP = 2.0  # seconds of a track before its forecasts are scored: the plain one needs a velocity
LEAST_LEFT = 4.0  # seconds to go, below which an error in percent means little
RESAMPLES = 200  # which give a margin to within about 5% of itself


@dataclass(frozen=True, eq=False)
class Foresight:
    """One problem's forecasts. `sums` has rows of misses, plain misses and samples, by horizon.

    `lateness` are the errors of `eta` as shares of the time left, where the leader was right.
    """

    sums: np.ndarray
    lateness: np.ndarray

    @classmethod
    def of(
        cls, track: Track, rankings: Sequence[Ranking], horizons: Sequence[float], goal: str
    ) -> Foresight:
        times, here = track.clock, track.positions
        warm, left = times - times[0] >= WARM_UP, times[-1] - times
        velocities, sums = here - position_at(track, times - 1), []
        for column, ahead in enumerate(horizons):
            real, scored = position_at(track, times + ahead), warm & (times + ahead <= times[-1])
            guesses = np.array([(r.forecast or ())[column] for r in rankings])
            misses = np.linalg.norm([guesses - real, here + ahead * velocities - real], axis=2)
            sums.append([*misses[:, scored].sum(axis=1), scored.sum()])
        lateness = [
            1.0 if ranking.eta is None else abs(ranking.eta - own) / own
            for ranking, own, counts in zip(rankings, left, warm)
            if counts and own >= LEAST_LEFT and ranking.top == goal
        ]
        return cls(np.array(sums).T, np.array(lateness))


def position_at(track: Track, moments: np.ndarray) -> np.ndarray:
    return np.column_stack([np.interp(moments, track.clock, axis) for axis in track.positions.T])


def foresight(
    problems: Sequence[Foresight], horizons: Sequence[float]
) -> dict[str, Estimate | None]:
    """Pooled over all samples. The margins come from drawing the problems again at random."""
    names = [f"{kind}_{ahead:g}s" for kind in ("miss", "ratio") for ahead in horizons]

    def figures(chosen: Sequence[int] | np.ndarray) -> np.ndarray:
        misses, plain, samples = np.sum([problems[k].sums for k in chosen], axis=0)
        lateness = np.concatenate([problems[k].lateness for k in chosen])
        with np.errstate(invalid="ignore", divide="ignore"):
            pooled = np.concatenate([misses / samples, misses / plain])
        return np.append(pooled, 100 * np.median(lateness) if len(lateness) else np.nan)

    def estimated(mean: float, drawn: np.ndarray) -> Estimate | None:
        if not np.isfinite(mean):
            return None
        # Drawing again understates the spread by this factor, which matters with few problems.
        deviation = drawn[np.isfinite(drawn)].std() * np.sqrt(count / max(count - 1, 1))
        return Estimate(float(mean), margin_of(deviation, count))

    count = len(problems)
    draws = np.random.default_rng(0).integers(count, size=(RESAMPLES, count))
    columns = np.transpose([figures(chosen) for chosen in draws])
    return dict(zip([*names, "eta_error"], map(estimated, figures(range(count)), columns)))
