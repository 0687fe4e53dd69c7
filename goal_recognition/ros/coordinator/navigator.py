"""Keeps Nav2's NavigateToPose heading for the pose that is wanted, without ever blocking.

One request is in flight at a time. What is wanted meanwhile waits, and the newest wish wins.
"""

from __future__ import annotations

import time
from dataclasses import dataclass

from action_msgs.msg import GoalStatus
from rclpy.node import Node
from unique_identifier_msgs.msg import UUID

from goal_recognition.core.geometry import Pose
from goal_recognition.ros.common.actions import ActionServices, Call
from goal_recognition.ros.common.conversions import pose_stamped
from goal_recognition.ros.common.health import ERROR, OK, WARN, Status
from goal_recognition.ros.coordinator.settings import CoordinatorSettings
from goal_recognition.ros.messages import NavigateToPose

POLL_SECONDS = 2.0  # asking again for a result is how a restart, or a lost answer, shows


@dataclass
class _Goal:
    """A goal that the navigator may be running."""

    id: UUID
    pose: Pose
    result: Call | None = None
    cancel: Call | None = None
    confirmed: bool = True  # False if the navigator never said that it accepted it


class Navigator:
    def __init__(self, node: Node, settings: CoordinatorSettings, frame: str) -> None:
        self.frame = frame
        self.goals_sent = 0
        self.arrived = False
        self.gave_up = ""  # why, if the wanted pose will not be tried again
        self._action = ActionServices(node, NavigateToPose, settings.navigator_action)
        self._settings = settings
        self._wanted: Pose | None = None
        self._tried: Pose | None = None  # the pose that the failures count against
        self._sending: tuple[_Goal, Call] | None = None
        self._current: _Goal | None = None
        self._doubtful: list[_Goal] = []  # sent before `_current`, but never seen replaced
        self._failures = 0
        self._trouble = ""
        self._not_before = 0.0

    @property
    def idle(self) -> bool:
        return self._sending is None and self._current is None

    @property
    def ready(self) -> bool:
        return self._action.ready

    @property
    def status(self) -> Status:
        values = {"goals_sent": self.goals_sent, "arrived": self.arrived}
        if not self.ready:
            return Status(ERROR, f"waiting for the navigator at {self._action.name}", values)
        if self._wanted and (self.gave_up or self._trouble):
            return Status(ERROR if self.gave_up else WARN, self.gave_up or self._trouble, values)
        return Status(OK, "arrived" if self.arrived else "idle" if self.idle else "driving", values)

    def want(self, pose: Pose | None) -> None:
        """Head for `pose` from now on, or with None stop."""
        if pose != self._wanted:
            self._wanted, self.arrived = pose, False
        if pose is not None and pose != self._tried:  # a pause grants no retries
            self._tried, self._not_before = pose, 0.0
            self.forgive()
        self.advance()

    def forgive(self) -> None:
        """Grant a fresh set of retries."""
        self._failures, self.gave_up, self._trouble = 0, "", ""

    def advance(self) -> None:
        """Take in the answers that have come, and make the next request if one is due."""
        if not self.ready:
            self.forgive()  # a navigator that comes back may do better
            return
        if self._sending:
            self._check_acceptance(*self._sending)
        if self._sending:
            return
        if self._current:
            self._check_result(self._current)
        goal = self._current
        if goal and (self._wanted is None or goal.cancel):
            self._cancel(goal)  # a goal sent before the cancelled one has ended would end with it
        elif self._wanted and not (goal and goal.pose == self._wanted and goal.confirmed):
            self._send(self._wanted)

    def abandon(self) -> None:
        """Last resort before exit: cancel a goal whose acceptance is still awaited."""
        for goal in filter(
            None, [self._sending and self._sending[0], self._current, *self._doubtful]
        ):
            self._action.cancel(goal.id)

    def _send(self, pose: Pose) -> None:
        if self.arrived or self.gave_up or time.monotonic() < self._not_before:
            return
        message = NavigateToPose.Goal(pose=pose_stamped(self.frame, pose[:2], pose.yaw))
        goal_id, call = self._action.send(message)
        self._sending = _Goal(goal_id, pose), call
        self.goals_sent += 1

    def _check_acceptance(self, goal: _Goal, call: Call) -> None:
        if call.response is None:
            if call.age < self._settings.navigator_timeout:
                return
            call.forget()
            goal.confirmed = False
            self._doubtful = [*self._doubtful[-9:], *filter(None, [self._current])]
            self._follow(goal)
            self._setback(f"gave no answer in {self._settings.navigator_timeout} s")
        elif call.response.accepted:
            self._doubtful, self._trouble = [], ""
            self._follow(goal)
        else:
            self._setback("rejects goals; is it active?")
            if self._current:  # it still runs, toward a pose that is no longer wanted
                self._cancel(self._current)
        self._sending = None

    def _follow(self, goal: _Goal | None) -> None:
        """The goal followed so far is dropped unread: once replaced, it ends as ABORTED."""
        if self._current:
            for call in filter(None, [self._current.result, self._current.cancel]):
                call.forget()
            self._current.result = self._current.cancel = None
        self._current = goal

    def _check_result(self, goal: _Goal) -> None:
        response = goal.result and goal.result.response
        if not response:
            if goal.result is None or goal.result.age > POLL_SECONDS:
                if goal.result:
                    goal.result.forget()
                goal.result = self._action.result(goal.id)
            return
        # If this goal never got there, the one that it was to replace may still be running.
        unknown = response.status == GoalStatus.STATUS_UNKNOWN
        self._follow(self._doubtful.pop() if unknown and self._doubtful else None)
        if goal.cancel or goal.pose != self._wanted:
            return
        if response.status == GoalStatus.STATUS_SUCCEEDED:
            self.arrived = True
        elif unknown:
            self._setback("lost its goal; restarted?")
        elif response.status == GoalStatus.STATUS_CANCELED:
            self.gave_up = "someone else cancelled the goal, so it is not sent again"
        else:
            code = getattr(response.result, "error_code", 0)  # Humble has none
            self._failures += 1
            self._setback(f"aborted the goal{f' with error {code}' if code else ''}")
            if self._failures > self._settings.max_retries:
                self.gave_up = f"gave up after {self._failures} tries: {self._trouble}"

    def _cancel(self, goal: _Goal) -> None:
        if goal.cancel is None or goal.cancel.age > POLL_SECONDS:
            if goal.cancel:
                goal.cancel.forget()
            goal.cancel = self._action.cancel(goal.id)
            while self._doubtful:
                self._action.cancel(self._doubtful.pop().id).forget()

    def _setback(self, what: str) -> None:
        self._trouble = f"the navigator at {self._action.name} {what}"
        self._not_before = time.monotonic() + self._settings.retry_delay
