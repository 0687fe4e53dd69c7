"""Plays a run on live nodes, embedded or in Gazebo: starts it, watches, and times it."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import partial
from typing import Any

from action_msgs.msg import GoalStatus, GoalStatusArray
from diagnostic_msgs.msg import DiagnosticArray
from geometry_msgs.msg import PoseStamped
from nav_msgs.msg import Odometry, Path
from std_msgs.msg import Float64

from goal_recognition.core.geometry import Pose, distance
from goal_recognition.core.support.forecast import Forecast
from goal_recognition.core.support.state_machine import NavigationSettings
from goal_recognition.ros.common.conversions import to_pose, to_seconds
from goal_recognition.ros.common.health import OK
from goal_recognition.ros.common.qos import latched, newest, reliable
from goal_recognition.ros.common.rankings import read_forecast
from goal_recognition.ros.common.waiting import WaitingNode, opened
from goal_recognition.ros.coordinator.mailbox import Mailbox
from goal_recognition.ros.coordinator.navigator import Navigator
from goal_recognition.ros.messages import Detection3DArray, NavigateToPose
from goal_recognition.task.field import ROBOTS
from goal_recognition.task.trial import (
    FULL_KNOWLEDGE,
    TIME_LIMIT,
    ZERO_KNOWLEDGE,
    Moment,
    Outcome,
    Trial,
    Watcher,
)

FEEDBACK = NavigateToPose.Impl.FeedbackMessage


class Referee(WaitingNode):
    """Arrival is the same in every arm: the supporter's navigator succeeds, at the right place."""

    def __init__(self, check: Callable[[], None], **options: Any) -> None:
        super().__init__("referee", check, **options)
        self.poses: dict[str, Pose] = {}
        self.now = 0.0  # simulated seconds, by the odometry's stamps
        self.forecast: Forecast | None = None
        self.health: dict[str, tuple[bytes, str]] = {}
        self._target: Pose | None = None
        self._eta: float | None = None
        self._ahead: list[tuple[float, float]] = []
        self._latest_goal = b""
        self._goal_ids: set[bytes] = set()
        self._succeeded_at: float | None = None
        self._recoveries: dict[bytes, int] = {}  # by goal
        self._feedback = [
            Mailbox(self, FEEDBACK, f"/{robot}/navigate_to_pose/_action/feedback", newest())
            for robot in ROBOTS
        ]
        settings = NavigationSettings(resume_after=0.0)  # or it would wait after the coordinator
        self._navigators = {
            robot: Navigator(self, f"/{robot}/navigate_to_pose", settings, "map")
            for robot in ROBOTS
        }
        for robot in ROBOTS:
            self.create_subscription(
                Odometry, f"/{robot}/odom", partial(self._see, robot), newest()
            )
        for kind, topic, callback, qos in [
            (Detection3DArray, "/supporter/ranked_goals", self._take_ranking, newest()),
            (PoseStamped, "/supporter/support_target", self._take_target, latched()),
            (Float64, "/supporter/time_to_arrival", self._take_eta, latched()),
            (Path, "/supporter/forecast_path", self._take_path, latched()),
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

    def faults(self) -> list[str]:
        return [f"{name}: {text}" for name, (level, text) in self.health.items() if level != OK]

    def wait(self, simulated_seconds: float) -> None:
        until = self.now + simulated_seconds
        self.wait_for(lambda: self.now >= until, "the simulation to advance")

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
        teammate, supporter = (self._navigators[robot].machine for robot in ROBOTS)
        for machine in teammate, supporter:
            machine.forget_position()  # the robots may have been put back
        began, earlier_goals, metres = self.now, len(self._goal_ids), 0.0
        self._succeeded_at, last, has_turned = None, self.poses["supporter"], False
        self._send("teammate", trial.first_aim)
        arrived = told = False
        closest, teammate_seconds = math.inf, 0.0
        self._recoveries.clear()
        while self.now - began < TIME_LIMIT and not (arrived and teammate.arrived):
            if not has_turned and trial.turns_to_goal(self.poses["teammate"]):
                self._send("teammate", trial.field.teammate_pose(trial.goal))
                has_turned = True
            knows = trial.arm == FULL_KNOWLEDGE or (
                trial.arm == ZERO_KNOWLEDGE and teammate.arrived
            )
            if knows and not told:
                self._send("supporter", trial.support)
                told = True
            self.wait(0.001)
            pose = self.poses["supporter"]
            metres, last = metres + distance(last[:2], pose[:2]), pose
            closest = min(closest, distance(self.poses["teammate"][:2], pose[:2]))
            teammate_seconds = teammate_seconds if teammate.arrived else self.now - began
            arrived = self._succeeded_at is not None and trial.is_supporting(pose)
            if watch and self.forecast:
                chances = self.forecast.probabilities
                plans = self._target, self._eta, self._ahead
                watch(Moment(self.now - began, self.poses["teammate"], pose, chances, *plans))
        for robot in ROBOTS:
            self._send(robot, None)
        self.wait_for(lambda: teammate.idle and supporter.idle, "the robots to stop")
        return Outcome(
            recognized=self.forecast.top if self.forecast else None,
            support=trial.goal_at(last),
            arrived=arrived,
            seconds=self._succeeded_at - began if arrived and self._succeeded_at else TIME_LIMIT,
            metres=metres,
            goals_sent=len(self._goal_ids) - earlier_goals,
            closest=closest,
            teammate_seconds=teammate_seconds,
            recoveries=sum(self._recoveries.values()),
        )

    def _send(self, robot: str, pose: Pose | None) -> None:
        self._navigators[robot].want(pose)

    def _advance(self) -> None:
        for navigator in self._navigators.values():
            navigator.advance()
        for message in filter(None, (mailbox.take() for mailbox in self._feedback)):
            self._recoveries[bytes(message.goal_id.uuid)] = message.feedback.number_of_recoveries

    def _see(self, robot: str, message: Odometry) -> None:
        self.poses[robot] = to_pose(message.pose.pose)
        if robot == "supporter":
            self.now = to_seconds(message.header.stamp)

    def _take_ranking(self, message: Detection3DArray) -> None:
        if message.detections:
            self.forecast = read_forecast(message.detections[0])

    def _take_target(self, message: PoseStamped) -> None:
        self._target = to_pose(message.pose)

    def _take_eta(self, message: Float64) -> None:
        self._eta = None if math.isnan(message.data) else message.data

    def _take_path(self, message: Path) -> None:
        self._ahead = [to_pose(stamped.pose)[:2] for stamped in message.poses]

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


def referee(check: Callable[[], None] = lambda: None) -> AbstractContextManager[Referee]:
    return opened(partial(Referee, check))
