"""Runs the soccer task on live nodes, embedded or in Gazebo: starts it, watches, and times it."""

from __future__ import annotations

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import rclpy
from action_msgs.msg import GoalStatus, GoalStatusArray
from diagnostic_msgs.msg import DiagnosticArray
from nav_msgs.msg import Odometry
from rclpy.executors import SingleThreadedExecutor
from rclpy.signals import SignalHandlerOptions

from goal_recognition.core.errors import GoalRecognitionError
from goal_recognition.core.geometry import Pose, distance
from goal_recognition.core.support.forecast import Forecast
from goal_recognition.ros.conversions import to_pose, to_seconds
from goal_recognition.ros.coordinator.navigator import Navigator
from goal_recognition.ros.health import OK
from goal_recognition.ros.messages import Detection3DArray
from goal_recognition.ros.qos import latched, newest, reliable
from goal_recognition.ros.rankings import read_forecast
from goal_recognition.ros.runner import ClosingNode
from goal_recognition.ros.settings import CoordinatorSettings
from goal_recognition.task.trial import (
    FULL_KNOWLEDGE,
    TIME_LIMIT,
    ZERO_KNOWLEDGE,
    Moment,
    Outcome,
    Trial,
    Watcher,
)

ROBOTS = ("teammate", "supporter")
PATIENCE = 120.0  # seconds on the wall that it waits for anything


class Referee(ClosingNode):
    """Arrival is the same in every arm: the supporter's navigator succeeds, at the right place.

    `check` is called while waiting, and raises if waiting has become pointless.
    """

    def __init__(self, check: Callable[[], None], **options: Any) -> None:
        super().__init__("referee", **options)
        self.poses: dict[str, Pose] = {}
        self.now = 0.0  # simulated seconds, by the odometry's stamps
        self.forecast: Forecast | None = None
        self.health: dict[str, tuple[bytes, str]] = {}
        self.interrupted = False
        self._check = check
        self._callers: dict[str, Any] = {}
        self._latest_goal = b""
        self._goal_ids: set[bytes] = set()
        self._succeeded_at: float | None = None
        self._navigators = {
            robot: Navigator(
                self, CoordinatorSettings(navigator_action=f"/{robot}/navigate_to_pose"), "map"
            )
            for robot in ROBOTS
        }
        for robot in ROBOTS:
            self.create_subscription(
                Odometry, f"/{robot}/odom", partial(self._see, robot), newest()
            )
        for kind, topic, callback, qos in [
            (Detection3DArray, "/supporter/ranked_goals", self._take_ranking, newest()),
            (DiagnosticArray, "/diagnostics", self._take_health, reliable(10)),
            (
                GoalStatusArray,
                "/supporter/navigate_to_pose/_action/status",
                self._follow,
                latched(),
            ),
        ]:
            self.create_subscription(kind, topic, callback, qos)
        self.every(0.1, self._advance)
        self._spinner = SingleThreadedExecutor(context=self.context)
        self._spinner.add_node(self)

    def wait_for(self, condition: Callable[[], object], what: str) -> None:
        deadline = time.monotonic() + PATIENCE
        while not condition():
            if self.interrupted:
                raise KeyboardInterrupt
            if time.monotonic() > deadline:
                faults = [f"{k}: {text}" for k, (level, text) in self.health.items() if level != OK]
                raise GoalRecognitionError("\n  ".join([f"gave up waiting for {what}", *faults]))
            self._spinner.spin_once()

    def wait(self, simulated_seconds: float) -> None:
        until = self.now + simulated_seconds
        self.wait_for(lambda: self.now >= until, "the simulation to advance")

    def call(self, kind: Any, service: str, **fields: object) -> Any:
        if service not in self._callers:
            self._callers[service] = self.create_client(kind, service)
        self.wait_for(self._callers[service].service_is_ready, service)
        future = self._callers[service].call_async(kind.Request(**fields))
        self.wait_for(future.done, f"an answer from {service}")
        return future.result()

    def wait_until_ready(self) -> None:
        def ready() -> bool:
            subjects = ("coordinator: support", "coordinator: navigator")
            levels = [self.health.get(f"/supporter/{subject}", (None,))[0] for subject in subjects]
            navigators = all(navigator.ready for navigator in self._navigators.values())
            return bool(
                self.forecast and len(self.poses) == 2 and navigators and levels == [OK, OK]
            )

        self.wait_for(ready, "the nodes to be ready")

    def play(self, trial: Trial, watch: Watcher | None = None) -> Outcome:
        """Without recognition it sends the supporter itself, so disable the coordinator."""
        teammate, supporter = (self._navigators[robot] for robot in ROBOTS)
        began, earlier_goals, metres = self.now, len(self._goal_ids), 0.0
        self._succeeded_at, last, feint = None, self.poses["supporter"], trial.feint
        teammate.want(trial.field.teammate_pose(trial.first_goal))
        arrived = False
        while self.now - began < TIME_LIMIT and not (arrived and teammate.arrived):
            if (
                feint
                and distance(self.poses["teammate"][:2], trial.field.teammate[:2]) > feint.metres
            ):
                teammate.want(trial.field.teammate_pose(trial.goal))
                feint = None
            if trial.arm == FULL_KNOWLEDGE or (trial.arm == ZERO_KNOWLEDGE and teammate.arrived):
                supporter.want(trial.support)
            self.wait(0.001)
            pose = self.poses["supporter"]
            metres, last = metres + distance(last[:2], pose[:2]), pose
            arrived = self._succeeded_at is not None and trial.is_supporting(pose)
            if watch and self.forecast:
                chances = self.forecast.probabilities
                watch(Moment(self.now - began, self.poses["teammate"], pose, chances))
        for navigator in teammate, supporter:
            navigator.want(None)
        self.wait_for(lambda: teammate.idle and supporter.idle, "the robots to stop")
        return Outcome(
            recognized=self.forecast.top if self.forecast else None,
            support=trial.goal_at(last),
            arrived=arrived,
            seconds=self._succeeded_at - began if arrived and self._succeeded_at else TIME_LIMIT,
            metres=metres,
            goals_sent=len(self._goal_ids) - earlier_goals,
        )

    def _advance(self) -> None:
        self._check()
        for navigator in self._navigators.values():
            navigator.advance()

    def _see(self, robot: str, message: Odometry) -> None:
        self.poses[robot] = to_pose(message.pose.pose)
        if robot == "supporter":
            self.now = to_seconds(message.header.stamp)

    def _take_ranking(self, message: Detection3DArray) -> None:
        if message.detections:
            self.forecast = read_forecast(message.detections[0])

    def _take_health(self, message: DiagnosticArray) -> None:
        self.health.update({s.name: (s.level, s.message) for s in message.status})

    def _follow(self, message: GoalStatusArray) -> None:
        statuses = {bytes(s.goal_info.goal_id.uuid): s.status for s in message.status_list}
        for goal_id in statuses:
            if goal_id not in self._goal_ids:
                self._goal_ids.add(goal_id)
                self._latest_goal, self._succeeded_at = goal_id, None
        if statuses.get(self._latest_goal) == GoalStatus.STATUS_SUCCEEDED:
            self._succeeded_at = self._succeeded_at or self.now


@contextmanager
def referee(check: Callable[[], None] = lambda: None) -> Iterator[Referee]:
    context = rclpy.Context()
    rclpy.init(args=[], context=context, signal_handler_options=SignalHandlerOptions.NO)
    node = Referee(check, context=context)
    # Raised inside rclpy's C code, KeyboardInterrupt can turn into another error. So it waits.
    handles_signals = threading.current_thread() is threading.main_thread()
    if handles_signals:
        usual = signal.signal(signal.SIGINT, lambda *_: setattr(node, "interrupted", True))
    try:
        yield node
    finally:
        node.destroy_node()
        context.shutdown()
        if handles_signals:
            signal.signal(signal.SIGINT, usual)
