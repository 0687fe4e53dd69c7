"""The requests to NavigateToPose, and their answers, as the state machine's plain values."""

from __future__ import annotations

import hashlib
import os

from rclpy.node import Node
from unique_identifier_msgs.msg import UUID

from goal_recognition.core.geometry import Pose
from goal_recognition.core.support.state_machine import StateMachine
from goal_recognition.ros.common.actions import ActionServices, Call, error_of
from goal_recognition.ros.common.conversions import pose_stamped
from goal_recognition.ros.coordinator.status_list import PHASES
from goal_recognition.ros.messages import NavigateToPose


class ActionLink:
    """The first half of a goal's id comes from the node's name, so a successor knows its goals."""

    def __init__(self, node: Node, action: ActionServices, frame: str) -> None:
        self.frame = frame
        self._action = action
        self._mark = hashlib.sha256(node.get_fully_qualified_name().encode()).digest()[:8]
        self._sends: dict[bytes, Call] = {}
        self._asks: dict[bytes, Call] = {}
        self._cancels: dict[bytes, Call] = {}

    def is_own(self, goal_id: bytes) -> bool:
        return goal_id.startswith(self._mark)

    def send(self, pose: Pose) -> bytes:
        goal_id = self._mark + os.urandom(8)
        goal = NavigateToPose.Goal(pose=pose_stamped(self.frame, pose[:2], pose.yaw))
        _, self._sends[goal_id] = self._action.send(goal, goal_id)
        return goal_id

    def cancel(self, goal_id: bytes) -> None:
        _drop(self._cancels, goal_id)
        self._cancels[goal_id] = self._action.cancel(UUID(uuid=list(goal_id)))

    def ask(self, goal_id: bytes) -> None:
        _drop(self._asks, goal_id)
        self._asks[goal_id] = self._action.result(UUID(uuid=list(goal_id)))

    def deliver(self, machine: StateMachine) -> None:
        """Pass on the answers that have come."""
        for goal_id, call in list(self._sends.items()):
            if answer := call.response:
                machine.hear_answer(goal_id, answer.accepted)
                del self._sends[goal_id]
        for goal_id, call in list(self._asks.items()):
            if answer := call.response:
                phase = PHASES.get(answer.status, "unknown")
                machine.hear_result(goal_id, phase, error_of(answer.result))
                del self._asks[goal_id]
        for calls in self._sends, self._asks, self._cancels:
            for goal_id in [key for key in calls if not machine.is_following(key)]:
                _drop(calls, goal_id)


def _drop(calls: dict[bytes, Call], goal_id: bytes) -> None:
    if goal_id in calls:
        calls.pop(goal_id).forget()
