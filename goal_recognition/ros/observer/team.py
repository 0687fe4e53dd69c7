"""Runs every teammate's estimator on one thread, so that callbacks never wait for a plan.

One thread also means one planner request in flight, and teammates take turns. Every measurement
reaches the estimator, but when planning lags, only the newest is planned for. No ROS is needed.
"""

from __future__ import annotations

import threading
import time
import traceback
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from goal_recognition.core.errors import GoalRecognitionError
from goal_recognition.core.estimation.estimator import Belief, Estimator
from goal_recognition.core.forecasting.prediction import Prediction
from goal_recognition.core.geometry import Path
from goal_recognition.core.habits.calibration import Calibration
from goal_recognition.core.recognizer import Ranking
from goal_recognition.core.track import Measurement
from goal_recognition.ros.observer.plan_watch import PlanWatch

RETRY_SECONDS = 0.2
FORECAST_SECONDS = 0.4  # between forecasts for one teammate
MOST_WAITING, MOST_RANKED = 5000, 50  # measurements that are kept, and ranked singly, in a turn


@dataclass(frozen=True)
class Snapshot:
    """What other threads may read of a teammate. `unplanned` goals' chances mean nothing yet."""

    belief: Belief
    unplanned: frozenset[str]
    track: Sequence[Sequence[float]] = ()
    plans: Mapping[str, Path] | None = None
    prediction: Prediction | None = None
    prediction_time: float = 0.0  # the stamp of the measurement that it starts from
    calibration: Calibration | None = None


@dataclass
class _Member:
    estimator: Estimator | None  # None while there is no planner
    waiting: deque[Measurement] = field(default_factory=lambda: deque(maxlen=MOST_WAITING))
    is_resting: bool = False
    snapshot: Snapshot | None = None
    failure: str = ""
    busy_since: float | None = None
    took: float = 0.0  # seconds, for the latest update that changed the ranking
    drawn: Ranking | None = None
    draw_after: float = 0.0
    forecast_after: float = 0.0
    watch: PlanWatch = field(default_factory=PlanWatch)
    not_before: float = 0.0  # after a failure


class Team:
    """On the worker thread, `on_change` is told of new rankings and `on_fault` of bad poses."""

    def __init__(
        self,
        names: Sequence[str],
        make_estimator: Callable[[str], Estimator | None],
        on_change: Callable[[], None],
        on_fault: Callable[[str, str], None],
    ) -> None:
        self.drawing_period: float | None = None  # how often to add plans and track, if at all
        self._names, self._make_estimator = names, make_estimator
        self._on_change, self._on_fault = on_change, on_fault
        self._wake = threading.Condition()
        self._newest: dict[str, Measurement] = {}
        self._members: dict[str, _Member] = {}
        self._turns: dict[str, None] = {}  # whose turn it is, in order
        self._closed = False
        self.restart()
        self._thread = threading.Thread(target=self._work, name="recognizer", daemon=True)
        self._thread.start()

    def offer(self, name: str, measurement: Measurement) -> None:
        with self._wake:
            member, self._newest[name] = self._members[name], measurement
            member.waiting.append(measurement)
            member.is_resting, self._turns[name] = False, None
            self._wake.notify()

    def rest(self, name: str) -> None:
        """The teammate's source has fallen silent, as it does while the teammate is parked."""
        with self._wake:
            self._members[name].is_resting, self._turns[name] = True, None
            self._wake.notify()

    def restart(self, keep_places: bool = True) -> None:
        """Forget all history. New episodes start from where the teammates were last seen."""
        with self._wake:
            members = {name: _Member(self._make_estimator(name)) for name in self._names}
            if not keep_places:
                self._newest.clear()
            for name, measurement in self._newest.items():
                members[name].waiting.append(measurement)
                members[name].is_resting = self._members[name].is_resting
            self._members = members
            self.rank_again()

    def rank_again(self) -> None:
        """Give every teammate a turn, as when the site has a new planner."""
        with self._wake:
            self._turns = dict.fromkeys(self._newest)
            self._wake.notify()

    def snapshot(self, name: str) -> Snapshot | None:
        """None before the first ranking, and while the latest measurement could not be ranked."""
        member = self._members[name]
        return None if member.failure else member.snapshot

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
                del self._turns[name]
                member = self._members[name]
            member.busy_since = time.monotonic()
            try:
                if member.estimator:
                    self._catch_up(name, member, member.estimator)
                    self._update(member, member.estimator)
            except Exception as error:  # whatever it is, a dead thread would be a silent hang
                failure = str(error) if isinstance(error, GoalRecognitionError) else repr(error)
                if failure != member.failure and not isinstance(error, GoalRecognitionError):
                    traceback.print_exc()
                member.failure, member.not_before = failure, time.monotonic() + RETRY_SECONDS
            member.busy_since = None

    def _next(self) -> str | None:
        """Whose turn it is. One whose plans failed gets a turn without a new measurement."""
        now = time.monotonic()
        for name in self._newest:
            if self._members[name].failure or self._members[name].watch.retry_at <= now:
                self._turns[name] = None
        return next((n for n in self._turns if self._members[n].not_before <= now), None)

    def _catch_up(self, name: str, member: _Member, estimator: Estimator) -> None:
        """While plans fail, no observations pile up that would all need plans afterward."""
        ranked = 0 if member.failure else 1 if estimator.plans_each_pose else MOST_RANKED
        for left in reversed(range(len(member.waiting))):
            estimator.take(member.waiting.popleft(), observe=left < ranked)
            if estimator.motion.fault:
                self._on_fault(name, estimator.motion.fault)
            if 0 < left < ranked:
                estimator.rank()
        if member.is_resting:
            estimator.rest()

    def _update(self, member: _Member, estimator: Estimator) -> None:
        before, watch = member.snapshot, member.watch
        retry = watch.retry_at <= time.monotonic()
        if (belief := estimator.rank(retry)) is None:
            return
        ranking, period, now = belief.ranking, self.drawing_period, time.monotonic()
        watch.note(belief, now, retry)
        changed = before is None or ranking is not before.belief.ranking
        if changed and before and member.busy_since:
            member.took = now - member.busy_since
        track, plans = (before.track, before.plans) if before else ((), None)
        if period is None:
            track, plans = (), None
        elif plans is None or (ranking is not member.drawn and now > member.draw_after):
            track, plans = [point.tolist() for point in estimator.trail], estimator.plans()
            member.drawn, member.draw_after = ranking, now + period
        prediction = (before.prediction, before.prediction_time) if before else (None, 0.0)
        is_news = member.is_resting or (before and before.belief.ranking.top != ranking.top)
        if is_news or now >= member.forecast_after:
            prediction = estimator.prediction(), belief.measurement.time
            member.forecast_after = now + FORECAST_SECONDS
        member.snapshot = Snapshot(
            belief, watch.unplanned, track, plans, *prediction, estimator.calibration
        )
        member.failure = ""
        if changed and not self._closed:
            self._on_change()
