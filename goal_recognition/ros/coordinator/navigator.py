"""Tells the state machine what is heard of a robot's Nav2, and puts its state into words."""

from __future__ import annotations

import math
import os
import time

from rclpy.node import Node
from unique_identifier_msgs.msg import UUID

from goal_recognition.core.geometry import Pose
from goal_recognition.core.support.right_of_way import NAVIGATE
from goal_recognition.core.support.state_machine import NavigationSettings, StateMachine
from goal_recognition.ros.common.actions import ActionServices, Call
from goal_recognition.ros.common.health import ERROR, OK, WARN, Status
from goal_recognition.ros.common.qos import newest
from goal_recognition.ros.coordinator.lifecycle import LifecycleWatch
from goal_recognition.ros.coordinator.link import ActionLink
from goal_recognition.ros.coordinator.mailbox import Mailbox
from goal_recognition.ros.coordinator.status_list import StatusList
from goal_recognition.ros.messages import NavigateToPose

# Nav2's other ways to command the robot. Its own behaviour trees use none of them by default.
OTHER_ACTIONS = (
    "navigate_through_poses",
    "follow_waypoints",
    "follow_gps_waypoints",
    "follow_object",
    "dock_robot",
    "undock_robot",
)
GREET_SECONDS = 0.5  # a request made just after discovery is often lost


class Navigator:
    def __init__(self, node: Node, action: str, settings: NavigationSettings, frame: str) -> None:
        name = str(node.resolve_topic_name(action))
        self.name = f"the navigator at {name}"
        self._lists = {NAVIGATE: StatusList(node, name, 0.04)}
        for other in OTHER_ACTIONS:
            self._lists[other] = StatusList(node, f"{name.rpartition('/')[0]}/{other}", 1.0)
        self._feedback = Mailbox(
            node, NavigateToPose.Impl.FeedbackMessage, f"{name}/_action/feedback", newest()
        )
        self._action = ActionServices(node, NavigateToPose, action)
        self._lifecycle = LifecycleWatch(node, settings.navigator_timeout)
        self._settings = settings
        self._found_at: float | None = None
        self._greeting: Call | None = None
        self._connected = False
        self._last_servers: set[bytes] = set()
        self.link = ActionLink(node, self._action, frame)
        self.machine = StateMachine(self.link, settings, time.monotonic)

    @property
    def ready(self) -> bool:
        return self.machine.informed and not self._lifecycle.fault

    @property
    def status(self) -> Status:
        machine = self.machine
        values = {
            "goals_sent": machine.goals_sent,
            "arrived": machine.arrived,
            "state": machine.state,
            "last_error": machine.last_error,
        }
        return Status(*self._verdict(), values)

    @property
    def yielded(self) -> str:
        seconds = self._settings.resume_after
        when = f"{seconds:g} s after it has ended" if seconds >= 0 else "once it is enabled again"
        return f"yielded to someone else's goal, and resumes {when}"

    def want(self, pose: Pose | None, may_start: bool = True) -> None:
        self.machine.want(pose, may_start)
        self.advance()

    def advance(self) -> None:
        """The lists are read last, so that a goal is sent on the very newest of them."""
        for action, status_list in self._lists.items():
            if status_list.has_lapsed():
                self.machine.lose_list(action)
                if action == NAVIGATE:
                    self._disconnect()
        self._keep_in_touch()
        self._read_feedback()
        self.link.deliver(self.machine)
        for action, status_list in reversed(self._lists.items()):
            if (phases := status_list.take()) is not None:
                self.machine.hear_list(action, phases)
        self.machine.step()

    def _keep_in_touch(self) -> None:
        servers = self._lists[NAVIGATE].servers
        self._lifecycle.watch(servers.values())
        if not (servers and self._action.ready):
            self._disconnect()
        elif not self._connected and self._has_found_us():
            self._connected = True
            self.machine.connect(restarted=not servers.keys() <= self._last_servers)
            self._last_servers = set(servers)

    def _has_found_us(self) -> bool:
        """Only then can its lists be on their way. Any answer will do to show it."""
        self._found_at = self._found_at or time.monotonic()
        waited = time.monotonic() - self._found_at > self._settings.navigator_timeout
        found = waited or bool(self._greeting and self._greeting.response)
        if self._greeting and (found or self._greeting.age > GREET_SECONDS):
            self._greeting.forget()
            self._greeting = None
        if not (found or self._greeting):
            self._greeting = self._action.result(UUID(uuid=list(os.urandom(16))))
        return found

    def _disconnect(self) -> None:
        if self._greeting:
            self._greeting.forget()
        self._connected, self._found_at, self._greeting = False, None, None
        self.machine.disconnect()

    def _read_feedback(self) -> None:
        if message := self._feedback.take():
            pose = message.feedback.current_pose
            frame, position = pose.header.frame_id, (pose.pose.position.x, pose.pose.position.y)
            if frame and frame.lstrip("/") != self.link.frame.lstrip("/"):
                self.machine.forget_position()
            # Humble sends an unset pose when it has no transform.
            elif (frame or any(position)) and all(map(math.isfinite, position)):
                self.machine.hear_position(position)

    def _verdict(self) -> tuple[bytes, str]:
        machine, state = self.machine, self.machine.state
        trouble = machine.trouble and f"{self.name} {machine.trouble}"
        if state == "absent":
            return ERROR, f"waiting for {self.name}"
        if fault := self._lifecycle.fault:
            return ERROR, f"{self.name} is not active: {fault}"
        if state == "yielding":
            return WARN, self.yielded
        if state == "given up":
            return ERROR, ": ".join(filter(None, [machine.gave_up, trouble]))
        if machine.stuck:
            return WARN, f"{self.name} has not ended the cancelled goal"
        if trouble and state != "holding":
            return WARN, trouble
        if not machine.informed:
            return WARN, f"finding out which goals {self.name} has"
        if state == "arrived":
            return OK, state
        return OK, "idle" if machine.idle and state != "driving" else "driving"
