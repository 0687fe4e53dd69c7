"""An action's three services, called directly.

rclpy's ActionClient decodes the server's whole status list at every change, and on Humble goals
stay on that list for 15 minutes, so its round trip grows with each request. It also decodes all
feedback. Whoever needs either topic reads it separately.
"""

from __future__ import annotations

import time
import uuid
from typing import Any

from rclpy.client import Client
from rclpy.node import Node
from unique_identifier_msgs.msg import UUID

from goal_recognition.ros.common.nav2_errors import ERROR_NAMES


def error_of(result: Any) -> str:
    """The error in a Nav2 action's result, in words; "" if it has none, as always on Humble."""
    code, message = getattr(result, "error_code", 0), getattr(result, "error_msg", "")
    named = f"error {code} ({ERROR_NAMES[code]})" if code in ERROR_NAMES else f"error {code}"
    return ": ".join(filter(None, [named if code else "", " ".join(message.split())]))


class Call:
    """A service call under way."""

    def __init__(self, client: Client, request: Any) -> None:
        self._client, self._began = client, time.monotonic()
        self._future = client.call_async(request)

    @property
    def response(self) -> Any:
        """None until it has come."""
        return self._future.result() if self._future.done() else None

    @property
    def age(self) -> float:
        return time.monotonic() - self._began

    def forget(self) -> None:
        """Or the client would keep an unanswered request for ever."""
        if not self._future.done():
            self._client.remove_pending_request(self._future)


class ActionServices:
    def __init__(self, node: Node, action_type: Any, name: str) -> None:
        self.name = str(node.resolve_topic_name(name))
        types = action_type.Impl
        self._send, self._result, self._cancel = (
            node.create_client(kind, f"{self.name}/_action/{service}")
            for kind, service in [
                (types.SendGoalService, "send_goal"),
                (types.GetResultService, "get_result"),
                (types.CancelGoalService, "cancel_goal"),
            ]
        )

    @property
    def ready(self) -> bool:
        return all(c.service_is_ready() for c in (self._send, self._result, self._cancel))

    def send(self, goal: Any, chosen_id: bytes = b"") -> tuple[UUID, Call]:
        goal_id = UUID(uuid=list(chosen_id or uuid.uuid4().bytes))
        return goal_id, Call(self._send, self._send.srv_type.Request(goal_id=goal_id, goal=goal))

    def result(self, goal_id: UUID) -> Call:
        """Answered when the goal ends; at once, with STATUS_UNKNOWN, by a restarted server."""
        return Call(self._result, self._result.srv_type.Request(goal_id=goal_id))

    def cancel(self, goal_id: UUID) -> Call:
        request = self._cancel.srv_type.Request()
        request.goal_info.goal_id = goal_id
        return Call(self._cancel, request)
