"""Follows one teammate through its episodes, taking an observation per stretch travelled."""

from __future__ import annotations

from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from goal_recognition.core.geometry import Path, Pose, distance
from goal_recognition.core.goals import Goal
from goal_recognition.core.methods.by_name import MethodSettings, make_recognizer
from goal_recognition.core.planner import Planner
from goal_recognition.core.poses.sightings import Sighting
from goal_recognition.core.recognizer import Observation, Ranking, Recognizer
from goal_recognition.core.settings import Settings, setting

HISTORY = 1000  # observations, kept for display and for a new map


@dataclass(frozen=True)
class TrackingSettings(Settings):
    observation_distance: float = setting(0.1, "Metres travelled between observations.", 0.01, 100)
    observation_angle: float = setting(0.2, "Radians turned between observations.", 0.01, 4)
    arrival_radius: float = setting(0.5, "Metres from a goal that count as being at it.", 0, 100)
    rest_time: float = setting(
        3.0, "Seconds at rest at a goal, after which leaving starts a new episode.", 0
    )


@dataclass
class _Episode:
    recognizer: Recognizer
    planner: Planner
    history: deque[Observation]
    observed: Sighting  # the latest in `history`
    moved: bool = False

    def observe(self, seen: Sighting, travel: Pose) -> None:
        """Tell the recognizer of `seen`, which `travel` and corrections have led to."""
        correction = seen.pose.minus(self.observed.pose).minus(travel)
        observation = _observation(seen, correction if any(correction) else None)
        self.recognizer.observe(observation)
        if any(travel) or any(correction):
            self.history.append(observation)
        self.moved |= any(travel)
        # Travel that was not told now is still to be told.
        drift = seen.drift if any(travel) else seen.pose.minus(self.observed.travelled)
        self.observed = Sighting(seen.time, seen.pose, seen.epoch, drift)


@dataclass(frozen=True)
class _Rest:
    seen: Sighting
    goal: tuple[float, ...]

    def is_left(self, pose: Pose) -> bool:
        """Not at its first move, which may be the last of the approach."""
        return distance(self.goal, pose[:2]) > distance(self.goal, self.seen.pose[:2])


class Tracker:
    """`planner` may be replaced, from any thread. The episode is then judged again on the new."""

    def __init__(
        self,
        goals: Sequence[Goal],
        planner: Planner,
        method: MethodSettings,
        settings: TrackingSettings,
    ) -> None:
        self.planner = planner
        self._goals, self._method, self._settings = goals, method, settings
        self._episode: _Episode | None = None
        self._anchor: Sighting | None = None  # since when the teammate has stayed about here
        self._rest: _Rest | None = None
        self._earlier_calls = 0
        self.episodes = 0

    @property
    def track(self) -> tuple[Pose, ...]:
        history = self._episode.history if self._episode else ()
        return tuple(Pose(*observation.position.tolist()) for observation in history)

    @property
    def moved(self) -> bool:
        """Whether the ranking rests on any motion, and not on priors and nearness alone."""
        return self._episode is not None and self._episode.moved

    @property
    def planner_calls(self) -> int:
        """Over all episodes."""
        current = self._episode.recognizer.ranking.planner_calls if self._episode else 0
        return self._earlier_calls + current

    def plans(self) -> Mapping[str, Path]:
        return self._episode.recognizer.plans() if self._episode else {}

    def update(self, seen: Sighting, retry: bool = False) -> Ranking:
        """The ranking as of `seen`: the same object as before, if it has not travelled enough.

        With `retry`, the plans that failed are asked for again, whether or not it has moved.
        """
        episode, anchor, settings = self._episode, self._anchor, self._settings
        if episode is None or anchor is None or seen.epoch != episode.observed.epoch:
            episode, retry = self._begin(seen), False
        elif distance(seen.travelled[:2], anchor.travelled[:2]) > 2 * settings.observation_distance:
            if seen.time - anchor.time >= settings.rest_time:
                self._rest = self._rest_at(anchor, seen)
            if self._rest and self._rest.is_left(seen.pose):
                episode = self._begin(self._rest.seen)
            self._anchor = seen
        if episode.planner is not self.planner:
            self._judge_again(episode)
        travel = seen.travelled.minus(episode.observed.travelled)
        if (
            distance(travel[:2], (0, 0)) >= settings.observation_distance
            or abs(travel.yaw) >= settings.observation_angle
        ):
            episode.observe(seen, travel)
        if retry:
            episode.observe(seen, Pose(0.0, 0.0))
        return episode.recognizer.ranking

    def _begin(self, start: Sighting) -> _Episode:
        planner, first = self.planner, _observation(start)
        recognizer = make_recognizer(self._goals, first, planner, self._method)
        self._earlier_calls = self.planner_calls
        self._episode = _Episode(recognizer, planner, deque([first], HISTORY), start)
        self._anchor, self._rest = start, None
        self.episodes += 1
        return self._episode

    def _judge_again(self, episode: _Episode) -> None:
        planner, (first, *others) = self.planner, episode.history
        recognizer = make_recognizer(self._goals, first, planner, self._method)
        for observation in others:
            recognizer.observe(observation)
        self._earlier_calls = self.planner_calls
        episode.recognizer, episode.planner = recognizer, planner

    def _rest_at(self, anchor: Sighting, now: Sighting) -> _Rest | None:
        """Where it rested is taken as localisation has it now."""
        rested = Sighting(anchor.time, anchor.travelled.plus(now.drift), now.epoch, now.drift)
        place = rested.pose[:2]
        nearest = min((g.position for g in self._goals), key=lambda p: distance(p, place))
        # The anchor may be up to two observations short of where the teammate stopped.
        reach = self._settings.arrival_radius + 2 * self._settings.observation_distance
        return _Rest(rested, nearest) if distance(nearest, place) <= reach else None


def _observation(seen: Sighting, correction: Pose | None = None) -> Observation:
    return Observation(seen.pose.point[None], seen.time, seen.pose.yaw, correction)
