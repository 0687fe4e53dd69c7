"""Plays a recorded track to an estimator, sample by sample."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, repeat

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.core.estimation.estimator import Estimator
from goal_recognition.core.forecasting.prediction import MAX_HORIZON
from goal_recognition.core.habits.memory import Habits, TripSummary
from goal_recognition.core.methods.by_name import PAPER_METHODS, MethodSettings
from goal_recognition.core.recognizer import Ranking
from goal_recognition.core.site import Site
from goal_recognition.core.track import Track


@dataclass(frozen=True)
class Replay:
    """Results come one by one, so that a long track needs no memory for them.

    `teach` is given each trip that has ended at a goal. Without it, `habits` are only read.
    """

    site: Site
    settings: MethodSettings = field(default_factory=MethodSettings)
    habits: Habits | None = None
    teach: Callable[[TripSummary], None] | None = None

    def estimator(self) -> Estimator:
        verbatim = self.settings.method in PAPER_METHODS
        return Estimator(self.site, self.settings, None, self.habits, self.teach, verbatim)

    def steps(self, track: Track) -> Iterator[Estimator]:
        """The one estimator, after each sample."""
        estimator = self.estimator()
        for measurement in track.in_dimensions(len(self.site.goals[0].position)).measurements():
            estimator.update(measurement)
            yield estimator
        estimator.finish()

    def rankings(self, track: Track, horizons: Sequence[float] = ()) -> Iterator[Ranking]:
        seconds = checked_horizons(horizons)
        if len(seconds) and track.times is None:
            raise InputError("a forecast needs the teammate's speed, and the track has no times")
        return (ranking_of(estimator, seconds) for estimator in self.steps(track))

    def in_order_of_time(
        self, tracks: Sequence[Track], horizons: Sequence[float] = ()
    ) -> Iterator[tuple[int, Ranking]]:
        """Each ranking with its track's index, so that a trip teaches only what comes after it."""
        rankings = [self.rankings(track, horizons) for track in tracks]
        left = [len(track) for track in tracks]
        clocks = (zip(track.clock, repeat(index)) for index, track in enumerate(tracks))
        is_timed = all(track.has_times or len(track) == 1 for track in tracks)
        for _, index in heapq.merge(*clocks) if is_timed else chain(*clocks):
            yield index, next(rankings[index])
            left[index] -= 1
            if not left[index]:
                next(rankings[index], None)  # which ends its last trip


def ranking_of(estimator: Estimator, horizons: np.ndarray) -> Ranking:
    """The latest ranking, with a forecast for `horizons` if there are any."""
    assert estimator.belief
    if not len(horizons) or not (prediction := estimator.prediction()):
        return estimator.belief.ranking
    forecast = tuple(map(tuple, prediction.positions(horizons).tolist()))
    return replace(estimator.belief.ranking, forecast=forecast, eta=prediction.eta)


def checked_horizons(horizons: Sequence[float | str]) -> np.ndarray:
    try:
        seconds = np.array(horizons, dtype=float, ndmin=1)
    except (TypeError, ValueError):
        seconds = np.array([np.nan])
    if seconds.ndim > 1 or not ((seconds >= 0) & (seconds <= MAX_HORIZON)).all():
        raise InputError(f"the horizons are {horizons!r}, but must be from 0 to {MAX_HORIZON:g} s")
    return seconds
