"""Plays a recorded track to a recognizer, sample by sample."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.core.forecasting.forecaster import Forecaster
from goal_recognition.core.forecasting.pace import PaceMeter
from goal_recognition.core.forecasting.prediction import MAX_HORIZON, Prediction
from goal_recognition.core.goals import Goal, check_goals
from goal_recognition.core.habits.memory import Habits, TripSummary
from goal_recognition.core.methods.by_name import MethodSettings, make_recognizer, summary_of
from goal_recognition.core.planner import Planner
from goal_recognition.core.recognizer import Ranking, Recognizer
from goal_recognition.core.track import Track


@dataclass(frozen=True)
class Replay:
    """Results come one by one, so that a long track needs no memory for them.

    After a track's last sample, `teach` is given what it has to teach `habits`, if anything.
    """

    goals: Sequence[Goal]
    planner: Planner
    settings: MethodSettings = field(default_factory=MethodSettings)
    habits: Habits | None = None
    teach: Callable[[TripSummary], None] | None = None

    def __post_init__(self) -> None:
        check_goals(self.goals)

    def rankings(self, track: Track, horizons: Sequence[float] = ()) -> Iterator[Ranking]:
        seconds = checked_horizons(horizons)
        if not len(seconds):
            yield from (recognizer.ranking for recognizer in self._steps(self._fitted(track)))
            return
        for ranking, prediction in self.predictions(track):
            forecast = tuple(map(tuple, prediction.positions(seconds).tolist()))
            yield replace(ranking, forecast=forecast, eta=prediction.eta)

    def predictions(self, track: Track) -> Iterator[tuple[Ranking, Prediction]]:
        if track.times is None:
            raise InputError("a forecast needs the teammate's speed, and the track has no times")
        track, meter = self._fitted(track), PaceMeter()
        travelled = track.positions - (0 if track.drifts is None else track.drifts[:, :2])
        for index, recognizer in enumerate(self._steps(track)):
            if index == 0:
                forecaster = Forecaster(recognizer)
            meter.add(float(track.clock[index]), travelled[index].tolist())
            yield recognizer.ranking, forecaster.prediction(track.positions[index], meter.pace)

    def _fitted(self, track: Track) -> Track:
        return track.in_dimensions(len(self.goals[0].position))

    def _steps(self, track: Track) -> Iterator[Recognizer]:
        """The one recognizer, after each sample."""
        observations = track.observations()
        start = next(observations)
        recognizer = make_recognizer(self.goals, start, self.planner, self.settings, self.habits)
        yield recognizer
        for observation in observations:
            recognizer.observe(observation)
            yield recognizer
        if self.teach and (summary := summary_of(recognizer)):
            self.teach(summary)


def checked_horizons(horizons: Sequence[float | str]) -> np.ndarray:
    try:
        seconds = np.array(horizons, dtype=float, ndmin=1)
    except (TypeError, ValueError):
        seconds = np.array([np.nan])
    if seconds.ndim > 1 or not ((seconds >= 0) & (seconds <= MAX_HORIZON)).all():
        raise InputError(f"the horizons are {horizons!r}, but must be from 0 to {MAX_HORIZON:g} s")
    return seconds
