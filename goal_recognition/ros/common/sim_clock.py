"""Keeps a fast /clock from taking a node's whole core.

Gazebo Harmonic ticks at every physics step, up to 1,000 times a second, and rclpy turns its
executor once for each tick. The nodes use ROS time for stamps alone, so most ticks can be skipped:
rclpy's subscription keeps only the newest.
"""

from __future__ import annotations

import time

from rclpy.callback_groups import CallbackGroup
from rclpy.node import Node
from rosgraph_msgs.msg import Clock

TICK_SECONDS = 0.05


class _Seldom(CallbackGroup):
    """The executor leaves a callback out of its wait for as long as that cannot execute."""

    def __init__(self) -> None:
        super().__init__()
        self._due = 0.0

    def can_execute(self, entity: object) -> bool:
        return time.monotonic() >= self._due

    def beginning_execution(self, entity: object) -> bool:
        self._due = time.monotonic() + TICK_SECONDS
        return True

    def ending_execution(self, entity: object) -> None:
        pass


def skip_fast_ticks(node: Node) -> None:
    """The node needs a timer on the steady clock, to bring the executor back to /clock."""
    for subscription in node.subscriptions:
        if subscription.msg_type is Clock:
            subscription.callback_group = _Seldom()
            subscription.callback_group.add_entity(subscription)
