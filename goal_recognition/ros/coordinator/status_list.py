"""An action's latched status list, which shows every client's goals, and who serves the action."""

from __future__ import annotations

import math
import time

from action_msgs.msg import GoalStatus, GoalStatusArray
from rclpy.node import Node

from goal_recognition.core.support.own_goals import Phase
from goal_recognition.ros.common.qos import latched
from goal_recognition.ros.coordinator.mailbox import Mailbox

PHASES: dict[int, Phase] = {
    GoalStatus.STATUS_ACCEPTED: "running",
    GoalStatus.STATUS_EXECUTING: "running",
    GoalStatus.STATUS_CANCELING: "cancelling",
    GoalStatus.STATUS_SUCCEEDED: "succeeded",
    GoalStatus.STATUS_CANCELED: "cancelled",
    GoalStatus.STATUS_ABORTED: "aborted",
}


def publishers_of(node: Node, topic: str) -> dict[bytes, str]:
    """The full name of each publisher's node, by an id that is new after a restart."""
    return {
        bytes(info.endpoint_gid): f"{info.node_namespace.rstrip('/')}/{info.node_name}"
        for info in node.get_publishers_info_by_topic(topic)
    }


class StatusList:
    """Asking who the servers are is slow, so a known one is checked only every `check_seconds`."""

    def __init__(self, node: Node, action: str, check_seconds: float) -> None:
        self._check_seconds, self._checked_at = check_seconds, -math.inf
        self.servers: dict[bytes, str] = {}  # a killed one lingers until DDS gives up on it
        self._node, self._topic = node, f"{action}/_action/status"
        self._mailbox = Mailbox(node, GoalStatusArray, self._topic, latched())

    def has_lapsed(self) -> bool:
        """Look for servers, and say whether the one behind the last list is gone or replaced."""
        if self.servers and time.monotonic() - self._checked_at < self._check_seconds:
            return False
        self._checked_at = time.monotonic()
        before, self.servers = self.servers, publishers_of(self._node, self._topic)
        if not before or (self.servers and self.servers.keys() <= before.keys()):
            return False
        # The newcomer's list may have been taken already. A new subscription gets it again.
        self._mailbox.close()
        self._mailbox = Mailbox(self._node, GoalStatusArray, self._topic, latched())
        return True

    def take(self) -> dict[bytes, Phase] | None:
        """The list, if a new one has come."""
        message = self._mailbox.take() if self.servers else None
        if message is None:
            return None
        return {
            bytes(entry.goal_info.goal_id.uuid): PHASES.get(entry.status, "unknown")
            for entry in message.status_list
        }
