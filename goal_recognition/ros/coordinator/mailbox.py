"""A subscription that is read on demand, and that never wakes the executor.

Nav2 sends feedback 100 times a second, and each turn of rclpy's executor is costly. Reading on
demand also means that a decision rests on all that has come, not on what the executor got round to.
"""

from __future__ import annotations

from typing import Any

from rclpy.callback_groups import CallbackGroup
from rclpy.node import Node
from rclpy.qos import QoSProfile


class _Never(CallbackGroup):
    def can_execute(self, entity: object) -> bool:
        return False

    def beginning_execution(self, entity: object) -> bool:
        return False

    def ending_execution(self, entity: object) -> None:
        pass


class Mailbox:
    def __init__(self, node: Node, kind: Any, topic: str, qos: QoSProfile) -> None:
        self._node, self._kind = node, kind
        self._subscription = node.create_subscription(
            kind, topic, lambda _: None, qos, callback_group=_Never()
        )

    def take(self) -> Any:
        """The next message, or None."""
        with self._subscription.handle:
            taken = self._subscription.handle.take_message(self._kind, False)
        return taken[0] if taken else None

    def close(self) -> None:
        self._node.destroy_subscription(self._subscription)
