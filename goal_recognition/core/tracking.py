"""Follows one teammate through its episodes, taking an observation per stretch travelled."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from goal_recognition.core.forecasting.forecaster import Forecaster
from goal_recognition.core.forecasting.pace import PaceMeter
from goal_recognition.core.forecasting.prediction import Prediction
from goal_recognition.core.geometry import Path, Pose, distance
from goal_recognition.core.goals import ARRIVAL_METRES, Goal
from goal_recognition.core.habits.memory import Habits, TripSummary
from goal_recognition.core.methods.by_name import MethodSettings, make_recognizer, summary_of
from goal_recognition.core.planner import Planner
from goal_recognition.core.poses.sightings import Sighting
from goal_recognition.core.poses.travel import UNDER_WAY
from goal_recognition.core.recognizer import Observation, Ranking, Recognizer
from goal_recognition.core.settings import Settings, setting

HISTORY = 1000  # observations, kept for display and for a new map


@dataclass(frozen=True)
class TrackingSettings(Settings):
    observation_distance: float = setting(0.1, "Metres travelled between observations.", 0.01, 100)
    observation_angle: float = setting(0.2, "Radians turned between observations.", 0.01, 4)
    arrival_radius: float = setting(
        ARRIVAL_METRES, "Metres from a goal that count as being at it.", 0, 100
    )
    rest_time: float = setting(
        3.0, "Seconds at rest at a goal, after which leaving starts a new episode.", 0
    )


@dataclass
class _Episode:
    recognizer: Recognizer
    planner: Planner
    history: deque[Observation]
    start: Sighting
    observed: Sighting  # the latest in `history`
    moved: bool = False
    is_under_way: bool = False
    has_taught: bool = False
    counted_calls: int = 0

    def travel_to(self, seen: Sighting) -> Pose:
        """Since the last observation. Until it is under way, a turn on the spot is setting off."""
        self.is_under_way |= _apart(seen, self.start) > UNDER_WAY
        spin = 0.0 if self.is_under_way else seen.spun - self.observed.spun
        return seen.travelled.minus(self.observed.travelled).plus(Pose(0.0, 0.0, spin))

    def observe(self, seen: Sighting, travel: Pose) -> None:
        """Tell the recognizer of `seen`, which `travel` and corrections have led to."""
        correction = seen.pose.minus(self.observed.pose).minus(travel)
        observation = _observation(seen, correction if any(correction) else None)
        self.recognizer.observe(observation)
        if any(travel) or any(correction):
            self.history.append(observation)
        self.moved |= any(travel)
        if not any(travel):  # what it has travelled meanwhile is still to be told
            drift = seen.pose.minus(self.observed.travelled)
            seen = replace(seen, drift=drift, spun=self.observed.spun)
        self.observed = seen


@dataclass(frozen=True)
class _Rest:
    seen: Sighting
    goal: tuple[float, ...]

    def is_left(self, pose: Pose) -> bool:
        """Not at its first move, which may be the last of the approach."""
        return distance(self.goal, pose[:2]) > distance(self.goal, self.seen.pose[:2])


class Tracker:
    """`planner` may be replaced, from any thread. The episode is then judged again on the new.

    With `habits`, an episode that ends at a goal gives a summary to `teach`, by default their own.
    """

    def __init__(
        self,
        goals: Sequence[Goal],
        planner: Planner,
        method: MethodSettings,
        settings: TrackingSettings,
        habits: Habits | None = None,
        teach: Callable[[TripSummary], None] | None = None,
    ) -> None:
        self._habits, self._teach = habits, teach or (habits and habits.learn)
        self.planner = planner
        self._goals, self._method, self._settings = goals, method, settings
        self._episode: _Episode | None = None
        self._arrived: _Episode | None = None  # the one before, while `_episode` is on trial
        # Since when the teammate has stayed about here, and since when it has not even turned.
        self._anchor = self._still = Sighting(0.0, Pose(0.0, 0.0))
        self._rest: _Rest | None = None
        self.episodes = self.planner_calls = 0
        self._meter = PaceMeter()
        self._latest: Sighting | None = None
        self._forecaster: Forecaster | None = None

    @property
    def track(self) -> tuple[Pose, ...]:
        history = self._episode.history if self._episode else ()
        return tuple(Pose(*observation.position.tolist()) for observation in history)

    @property
    def moved(self) -> bool:
        """Whether the ranking rests on any motion, and not on priors and nearness alone."""
        return self._episode is not None and self._episode.moved and self._arrived is None

    def plans(self) -> Mapping[str, Path]:
        return self._episode.recognizer.plans() if self._episode else {}

    def prediction(self) -> Prediction | None:
        """The forecast from the latest sighting, without planning."""
        episode = self._episode
        if episode is None or self._latest is None:
            return None
        if self._forecaster is None or self._forecaster.recognizer is not episode.recognizer:
            self._forecaster = Forecaster(episode.recognizer)
        pace = self._meter.pace
        if not self.moved:  # nothing says that it is going anywhere
            pace = pace._replace(velocity=0 * pace.velocity, still=math.inf)
        return self._forecaster.prediction(self._latest.pose.point, pace)

    def update(self, seen: Sighting, retry: bool = False) -> Ranking:
        """The ranking as of `seen`: the same object as before, if it has not travelled enough.

        With `retry`, the plans that failed are asked for again, whether or not it has moved.
        """
        if self._episode is None or self._episode.start.epoch != seen.epoch:
            self._finish()
            episode, retry = self._begin(seen), False
            self._anchor = self._still = seen
            self._meter.restart()
        else:
            episode = self._episode_at(seen, self._episode)
        self._latest = seen
        self._meter.add(seen.time, [*seen.travelled[:2]])
        if episode.planner is not self.planner:
            self._judge_again(episode)
        if self._is_new(travel := episode.travel_to(seen)):
            episode.observe(seen, travel)
        if retry:
            episode.observe(seen, Pose(0.0, 0.0))
        ranking = episode.recognizer.ranking
        self.planner_calls += ranking.planner_calls - episode.counted_calls
        episode.counted_calls = ranking.planner_calls
        return ranking

    def _episode_at(self, seen: Sighting, episode: _Episode) -> _Episode:
        """A turn after a rest at a goal begins an episode on trial, which leaving confirms."""
        anchor, still, settings = self._anchor, self._still, self._settings
        was_still = seen.time - still.time >= settings.rest_time
        if self._arrived is None and seen.time - anchor.time >= settings.rest_time:
            self._rest = self._rest_at(anchor, seen)
            if self._rest:
                self._finish()
        # Two observations' worth, so that one noisy step ends no rest.
        has_gone = _apart(seen, anchor) > 2 * settings.observation_distance
        has_left = has_gone and self._rest is not None and self._rest.is_left(seen.pose)
        change = seen.travelled.minus(still.travelled).plus(Pose(0, 0, seen.spun - still.spun))
        if self._arrived and has_left:
            self._arrived = self._rest = None
        elif self._arrived and (has_gone or was_still):
            episode, self._episode, self._arrived = self._arrived, self._arrived, None
        elif self._rest and has_left:
            episode = self._begin(self._rest.seen)
        elif self._rest and was_still and abs(change.yaw) >= settings.observation_angle:
            arrived, rest = episode, self._rest
            episode = self._begin(replace(_as_localised(still, seen), time=seen.time))
            self._arrived, self._rest = arrived, rest
        self._anchor = seen if has_gone else anchor
        self._still = seen if self._is_new(change) else still
        return episode

    def _is_new(self, change: Pose) -> bool:
        return (
            distance(change[:2], (0, 0)) >= self._settings.observation_distance
            or abs(change.yaw) >= self._settings.observation_angle
        )

    def _finish(self) -> None:
        """The episode has ended where the teammate was last observed."""
        if self._episode and self._teach and not self._episode.has_taught:
            self._episode.has_taught = True
            if summary := summary_of(self._episode.recognizer):
                self._teach(summary)

    def _begin(self, start: Sighting) -> _Episode:
        planner, first = self.planner, _observation(start)
        recognizer = make_recognizer(self._goals, first, planner, self._method, self._habits)
        self._episode = _Episode(recognizer, planner, deque([first], HISTORY), start, start)
        self._rest = self._arrived = None
        self.episodes += 1
        return self._episode

    def _judge_again(self, episode: _Episode) -> None:
        planner, (first, *others) = self.planner, episode.history
        recognizer = make_recognizer(self._goals, first, planner, self._method, self._habits)
        for observation in others:
            recognizer.observe(observation)
        episode.recognizer, episode.planner, episode.counted_calls = recognizer, planner, 0

    def _rest_at(self, anchor: Sighting, now: Sighting) -> _Rest | None:
        """It is taken to have faced as it does now, since it may have turned on arriving."""
        rested = replace(now, time=anchor.time, pose=anchor.travelled.plus(now.drift))
        place = rested.pose[:2]
        nearest = min((g.position for g in self._goals), key=lambda p: distance(p, place))
        # The anchor may be up to two observations short of where the teammate stopped.
        reach = self._settings.arrival_radius + 2 * self._settings.observation_distance
        return _Rest(rested, nearest) if distance(nearest, place) <= reach else None


def _apart(a: Sighting, b: Sighting) -> float:
    return distance(a.travelled[:2], b.travelled[:2])


def _as_localised(then: Sighting, now: Sighting) -> Sighting:
    """An earlier sighting, with the corrections that have come since."""
    drift = now.drift.minus(Pose(0.0, 0.0, now.spun - then.spun))
    return replace(then, pose=then.travelled.plus(drift), drift=drift)


def _observation(seen: Sighting, correction: Pose | None = None) -> Observation:
    return Observation(seen.pose.point[None], seen.time, seen.pose.yaw, correction)
