"""Follows one teammate through its episodes, taking an observation per stretch travelled."""

from __future__ import annotations

from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from goal_recognition.core.geometry import Path, Pose, distance, wrap_angle
from goal_recognition.core.goals import Goal
from goal_recognition.core.methods.by_name import MethodSettings, make_recognizer
from goal_recognition.core.planner import Planner
from goal_recognition.core.recognizer import Ranking, Recognizer
from goal_recognition.core.settings import Settings, setting
from goal_recognition.core.sightings import Sighting

TRACK_POINTS = 1000  # kept for display only


@dataclass(frozen=True)
class TrackingSettings(Settings):
    observation_distance: float = setting(0.1, "Metres travelled between observations.", 0.01, 100)
    observation_angle: float = setting(0.2, "Radians turned between observations.", 0.01, 4)
    arrival_radius: float = setting(0.5, "Metres from a goal that count as being at it.", 0, 100)
    rest_time: float = setting(
        3.0, "Seconds at rest at a goal, after which leaving starts a new episode.", 0
    )
    max_speed: float = setting(2.0, "Metres a second beyond which motion is a jump.", 0.01)


@dataclass(frozen=True)
class _Episode:
    recognizer: Recognizer
    epoch: int
    track: deque[Pose]  # the poses observed, the latest last


@dataclass(frozen=True)
class _Rest:
    seen: Sighting
    goal: tuple[float, ...]

    def is_left(self, pose: Pose) -> bool:
        """Not at its first move, which may be the last of the approach."""
        return distance(self.goal, pose[:2]) > distance(self.goal, self.seen.pose[:2])


class Tracker:
    def __init__(
        self,
        goals: Sequence[Goal],
        planner: Planner,
        method: MethodSettings,
        settings: TrackingSettings,
    ) -> None:
        self._goals, self._planner, self._method, self._settings = goals, planner, method, settings
        self._episode: _Episode | None = None
        self._anchor: Sighting | None = None  # since when the teammate has stayed about here
        self._rest: _Rest | None = None
        self._earlier_calls = 0
        self.episodes = 0

    @property
    def track(self) -> tuple[Pose, ...]:
        return tuple(self._episode.track) if self._episode else ()

    @property
    def planner_calls(self) -> int:
        """Over all episodes."""
        current = self._episode.recognizer.ranking.planner_calls if self._episode else 0
        return self._earlier_calls + current

    def plans(self) -> Mapping[str, Path]:
        return self._episode.recognizer.plans() if self._episode else {}

    def start_afresh(self) -> None:
        """The next sighting begins an episode, even if it is the last one again."""
        self._anchor = None

    def update(self, seen: Sighting) -> Ranking:
        """The ranking as of `seen`: the same object as before, if `seen` is too near to count."""
        episode, anchor = self._episode, self._anchor
        if episode is None or anchor is None or seen.epoch != episode.epoch:
            episode = self._begin(seen)
        elif distance(seen.pose[:2], anchor.pose[:2]) > 2 * self._settings.observation_distance:
            if seen.time - anchor.time >= self._settings.rest_time:
                self._rest = self._rest_at(anchor)
            if self._rest and self._rest.is_left(seen.pose):
                episode = self._begin(self._rest.seen)
            self._anchor = seen
        if self._is_new(episode.track[-1], seen.pose):
            episode.recognizer.observe(seen.as_observation())
            episode.track.append(seen.pose)
        return episode.recognizer.ranking

    def _begin(self, start: Sighting) -> _Episode:
        recognizer = make_recognizer(
            self._goals, start.as_observation(), self._planner, self._method
        )
        self._earlier_calls = self.planner_calls
        self._episode = _Episode(recognizer, start.epoch, deque([start.pose], TRACK_POINTS))
        self._anchor, self._rest = start, None
        self.episodes += 1
        return self._episode

    def _is_new(self, last: Pose, pose: Pose) -> bool:
        return (
            distance(pose[:2], last[:2]) >= self._settings.observation_distance
            or abs(wrap_angle(pose.yaw - last.yaw)) >= self._settings.observation_angle
        )

    def _rest_at(self, anchor: Sighting) -> _Rest | None:
        place = anchor.pose[:2]
        nearest = min((g.position for g in self._goals), key=lambda p: distance(p, place))
        # The anchor may be up to two observations short of where the teammate stopped.
        reach = self._settings.arrival_radius + 2 * self._settings.observation_distance
        return _Rest(anchor, nearest) if distance(nearest, place) <= reach else None
