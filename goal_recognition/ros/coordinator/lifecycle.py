"""Asks a lifecycle node for its state. An inactive Nav2 offers its actions, and rejects goals."""

from __future__ import annotations

import time
from collections.abc import Collection

from lifecycle_msgs.msg import State
from lifecycle_msgs.srv import GetState
from rclpy.client import Client
from rclpy.node import Node

from goal_recognition.ros.common.actions import Call

ASK_SECONDS = 1.0
UNNAMED = "_NODE_NAME_UNKNOWN_"  # the graph may learn of a publisher before it learns of its node


class LifecycleWatch:
    def __init__(self, node: Node, timeout: float) -> None:
        self._node, self._timeout = node, timeout
        self._name = ""
        self._client: Client | None = None
        self._call: Call | None = None
        self._state: State | None = None
        self._silent_since: float | None = None

    @property
    def fault(self) -> str:
        """Why the node cannot be taken for active. One that has no lifecycle always can."""
        if self._client is None or not self._client.service_is_ready():
            return ""
        silent = self._silent_since and time.monotonic() - self._silent_since > self._timeout
        if self._state is None or silent:
            return f"{self._name} does not say whether it is active"
        if self._state.id != State.PRIMARY_STATE_ACTIVE:
            return f"{self._name} is {self._state.label}"
        return ""

    def watch(self, names: Collection[str]) -> None:
        """Call often, with the full names of the nodes that seem to serve the action."""
        named = [name for name in names if UNNAMED not in name]
        if named and self._name not in named:
            if self._client:
                self._node.destroy_client(self._client)
            self._name, self._call, self._state = named[0], None, None
            self._client = self._node.create_client(GetState, f"{self._name}/get_state")
        if self._call and self._call.response:
            self._state, self._silent_since = self._call.response.current_state, None
        if self._call and self._call.age < ASK_SECONDS:
            return
        if self._call:
            self._call.forget()
        if self._client and self._client.service_is_ready():
            self._call = Call(self._client, GetState.Request())
            self._silent_since = self._silent_since or time.monotonic()
        else:
            self._call = self._state = self._silent_since = None
