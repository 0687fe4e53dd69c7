"""Shares this supporter's claim to a position with the other supporters."""

from __future__ import annotations

import time
import uuid
from collections.abc import Sequence

from rclpy.time import Time

from goal_recognition.core.geometry import Pose
from goal_recognition.core.support.claims import Claim, free_pose
from goal_recognition.ros.common.conversions import fill_pose, to_pose
from goal_recognition.ros.common.qos import latched
from goal_recognition.ros.common.runner import ClosingNode
from goal_recognition.ros.messages import Detection3D

TOPIC = "/support_claims"
EXPIRY_SECONDS = 10.0  # long enough to outlast a dropout, since a silent robot may still be there


class ClaimBoard:
    """A claim travels as a detection: `id` is its owner, and the stamp is when it was made.

    An empty `frame_id` withdraws the claim.
    """

    def __init__(self, node: ClosingNode, frame: str) -> None:
        self.frame = frame
        self._name = f"{node.get_fully_qualified_name()}#{uuid.uuid4().hex[:8]}"
        self._own: Claim | None = None
        self._others: dict[str, tuple[Claim, float]] = {}
        self._publisher = node.create_publisher(Detection3D, TOPIC, latched())
        node.create_subscription(Detection3D, TOPIC, self._take, latched(100))
        node.every(1.0, self._publish)

    def claim(self, poses: Sequence[Pose]) -> Pose | None:
        """Claim the best of `poses` that is free. With none, the old claim stands."""
        now = time.monotonic()
        self._others = {k: v for k, v in self._others.items() if now - v[1] < EXPIRY_SECONDS}
        pose = free_pose(poses, self._own, (claim for claim, _ in self._others.values()))
        if pose and not (self._own and self._own.pose == pose):
            self._own = Claim(time.time_ns(), self._name, pose)
            self._publish()
        return pose

    def withdraw(self) -> None:
        if self._own:
            self._own = None
            self._publish()

    def _publish(self) -> None:
        message = Detection3D(id=self._name)
        if self._own:
            message.header.frame_id = self.frame
            message.header.stamp = Time(nanoseconds=self._own.since_ns).to_msg()
            fill_pose(message.bbox.center, self._own.pose[:2], self._own.pose.yaw)
        self._publisher.publish(message)

    def _take(self, message: Detection3D) -> None:
        self._others.pop(message.id, None)
        if message.id != self._name and message.header.frame_id == self.frame:
            since_ns = message.header.stamp.sec * 10**9 + message.header.stamp.nanosec
            claim = Claim(since_ns, message.id, to_pose(message.bbox.center))
            self._others[message.id] = claim, time.monotonic()
