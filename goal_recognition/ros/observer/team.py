"""Runs every teammate's tracker on one thread, so that callbacks never wait for a plan.

One thread also means one planner request in flight. Teammates take turns, and each has room for
one waiting sighting: when planning lags, the newest wins. Nothing here touches ROS.
"""

from __future__ import annotations

import threading
import time
import traceback
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from goal_recognition.core.errors import GoalRecognitionError
from goal_recognition.core.forecasting.prediction import Prediction
from goal_recognition.core.geometry import Path, Pose
from goal_recognition.core.planner import Planner
from goal_recognition.core.poses.sightings import Sighting
from goal_recognition.core.recognizer import Ranking
from goal_recognition.core.tracking import Tracker
from goal_recognition.ros.observer.plan_watch import PlanWatch

RETRY_SECONDS = 0.2
FORECAST_SECONDS = 0.4  # between forecasts for one teammate


@dataclass(frozen=True)
class Estimate:
    """A teammate's ranking, which takes account of everything up to `seen`.

    `unplanned` goals have probabilities that mean nothing yet. Until it has `moved`, the ranking
    rests on priors and nearness alone.
    """

    seen: Sighting
    ranking: Ranking
    episode: int
    planner_calls: int
    unplanned: frozenset[str]
    moved: bool
    track: tuple[Pose, ...] = ()
    plans: Mapping[str, Path] | None = None
    prediction: Prediction | None = None
    prediction_time: float = 0.0  # the stamp of the sighting that it starts from


@dataclass
class _Member:
    tracker: Tracker | None  # None while there is no planner
    estimate: Estimate | None = None
    failure: str = ""
    busy_since: float | None = None
    took: float = 0.0  # seconds, for the latest update that changed the ranking
    drawn: Ranking | None = None
    draw_after: float = 0.0
    forecast_after: float = 0.0
    watch: PlanWatch = field(default_factory=PlanWatch)
    not_before: float = 0.0  # after a failure


class Team:
    """`on_change` is called on the worker thread whenever a ranking has changed."""

    def __init__(
        self,
        names: Sequence[str],
        make_tracker: Callable[[str], Tracker | None],
        on_change: Callable[[], None],
    ) -> None:
        self.drawing_period: float | None = None  # how often to add plans and track, if at all
        self._names, self._make_tracker, self._on_change = names, make_tracker, on_change
        self._wake = threading.Condition()
        self._newest: dict[str, Sighting] = {}
        self._waiting: dict[str, None] = {}  # whose turn it is, in order
        self._closed = False
        self.restart()
        self._thread = threading.Thread(target=self._work, name="recognizer", daemon=True)
        self._thread.start()

    def offer(self, name: str, seen: Sighting) -> None:
        with self._wake:
            self._newest[name] = seen
            self._waiting[name] = None
            self._wake.notify()

    def restart(self, keep_places: bool = True) -> None:
        """Forget all history. New episodes start from where the teammates were last seen."""
        with self._wake:
            self._members = {name: _Member(self._make_tracker(name)) for name in self._names}
            if not keep_places:
                self._newest.clear()
            self._waiting = dict.fromkeys(self._newest)
            self._wake.notify()

    def use_planner(self, planner: Planner) -> None:
        """Carry every belief over to `planner`, as when the map has grown."""
        with self._wake:
            for name, member in self._members.items():
                member.tracker = member.tracker or self._make_tracker(name)
                if member.tracker:
                    member.tracker.planner = planner
            self._waiting = dict.fromkeys(self._newest)
            self._wake.notify()

    def estimate(self, name: str) -> Estimate | None:
        """None before the first ranking, and while the latest sighting could not be ranked."""
        member = self._members[name]
        return None if member.failure else member.estimate

    def failure(self, name: str) -> str:
        return self._members[name].failure

    def delay(self, name: str) -> float:
        """Seconds that this teammate's update is taking, or that its latest one took."""
        member = self._members[name]
        since = member.busy_since
        return max(member.took, time.monotonic() - since if since else 0.0)

    def close(self) -> None:
        with self._wake:
            self._closed = True
            self._wake.notify()
        self._thread.join(timeout=5)

    def _work(self) -> None:
        while True:
            with self._wake:
                name = self._wake.wait_for(lambda: self._closed or self._next(), RETRY_SECONDS)
                if self._closed:
                    return
                if not isinstance(name, str):
                    continue
                del self._waiting[name]
                member, seen = self._members[name], self._newest[name]
            member.busy_since = time.monotonic()
            try:
                self._update(member, seen)
            except Exception as error:  # whatever it is, a dead thread would be a silent hang
                failure = str(error) if isinstance(error, GoalRecognitionError) else repr(error)
                if failure != member.failure and not isinstance(error, GoalRecognitionError):
                    traceback.print_exc()
                member.failure, member.not_before = failure, time.monotonic() + RETRY_SECONDS
            member.busy_since = None

    def _next(self) -> str | None:
        """Whose turn it is. One whose plans failed gets a turn without a new sighting."""
        now = time.monotonic()
        for name in self._newest:
            if self._members[name].failure or self._members[name].watch.retry_at <= now:
                self._waiting[name] = None
        return next((n for n in self._waiting if self._members[n].not_before <= now), None)

    def _update(self, member: _Member, seen: Sighting) -> None:
        tracker, before, watch = member.tracker, member.estimate, member.watch
        if tracker is None:
            return
        retry = watch.retry_at <= time.monotonic()
        ranking = tracker.update(seen, retry)
        watch.note(ranking, seen, tracker.moved, time.monotonic(), retry)
        changed = before is None or ranking is not before.ranking
        if changed and before and member.busy_since:
            member.took = time.monotonic() - member.busy_since
        track, plans = (before.track, before.plans) if before else ((), None)
        period, now = self.drawing_period, time.monotonic()
        if period is None:
            track, plans = (), None
        elif plans is None or (ranking is not member.drawn and now > member.draw_after):
            track, plans = tracker.track, tracker.plans()
            member.drawn, member.draw_after = ranking, now + period
        prediction = (before.prediction, before.prediction_time) if before else (None, 0.0)
        if now >= member.forecast_after or (before and before.ranking.top != ranking.top):
            prediction, member.forecast_after = (
                (tracker.prediction(), seen.time),
                now + FORECAST_SECONDS,
            )
        counts = tracker.episodes, tracker.planner_calls
        member.estimate = Estimate(
            seen, ranking, *counts, watch.unplanned, tracker.moved, track, plans, *prediction
        )
        member.failure = ""
        if changed and not self._closed:
            self._on_change()
