"""Takes a teammate's poses into the goals' frame through the teammate's own transforms.

Each robot may own a frame named `odom`, so a shared `/tf` is believed only about frames that
carry a prefix. tf2_ros keeps the transforms where it is installed; no wheel has it.
"""

from __future__ import annotations

import math
from functools import partial

from geometry_msgs.msg import TransformStamped
from rclpy.node import Node
from rclpy.time import Time

from goal_recognition.core.geometry import Pose
from goal_recognition.core.transforms import Transform, TransformTree
from goal_recognition.ros.common.conversions import to_transform
from goal_recognition.ros.common.qos import latched, newest
from goal_recognition.ros.messages import TFMessage

try:
    import tf2_ros
except ImportError:
    tf2_ros = None


class _Tf2Store:
    def __init__(self) -> None:
        self._buffer = tf2_ros.Buffer()

    def add(self, message: TransformStamped, static: bool) -> None:
        add = self._buffer.set_transform_static if static else self._buffer.set_transform
        add(message, "teammate")

    def lookup(self, target: str, source: str) -> Transform | None:
        try:
            return to_transform(self._buffer.lookup_transform(target, source, Time()))
        except tf2_ros.TransformException:
            return None


class _PlainStore(TransformTree):
    def add(self, message: TransformStamped, static: bool) -> None:
        self.set(message.header.frame_id, message.child_frame_id, to_transform(message))


class _Tree:
    """The transforms on one pair of `tf` and `tf_static` topics."""

    def __init__(self, node: Node, namespace: str) -> None:
        self._static: dict[str, TransformStamped] = {}
        self.clear()
        for topic, qos, static in ("tf", newest(100), False), ("tf_static", latched(100), True):
            callback = partial(self._take, static)
            node.create_subscription(TFMessage, f"{namespace}/{topic}", callback, qos)

    def clear(self) -> None:
        """Static transforms stay, since they are not sent again."""
        self.store = _Tf2Store() if tf2_ros else _PlainStore()
        for transform in self._static.values():
            self.store.add(transform, True)

    def _take(self, static: bool, message: TFMessage) -> None:
        for transform in message.transforms:
            if static:
                self._static[transform.child_frame_id] = transform
            self.store.add(transform, static)


class Frames:
    """Subscribes to a tree only once a pose needs it, and shares it between teammates."""

    def __init__(self, node: Node) -> None:
        self._node = node
        self._trees: dict[str, _Tree] = {}

    def place(self, pose: Pose, source: str, target: str, namespace: str) -> Pose | None:
        """`pose` in the `target` frame, or None while no transform leads there."""
        source, target = source.lstrip("/"), target.lstrip("/")
        if source == target:
            return pose
        for owner in self.owners(source, namespace):
            if owner not in self._trees:
                self._trees[owner] = _Tree(self._node, owner)
            if transform := self._trees[owner].store.lookup(target, source):
                x, y, _, _ = (transform.matrix @ (pose.x, pose.y, 0.0, 1.0)).tolist()
                return Pose(x, y, math.remainder(pose.yaw + transform.yaw, math.tau))
        return None

    @staticmethod
    def owners(frame: str, namespace: str) -> list[str]:
        """The namespaces whose `tf` topics may speak of a teammate's `frame`."""
        return [namespace, ""] if namespace and "/" in frame.lstrip("/") else [namespace]

    def clear(self, frame: str, namespace: str) -> None:
        """After time has gone back, since tf2 refuses transforms older than those it has."""
        for owner in self.owners(frame, namespace):
            if owner in self._trees:
                self._trees[owner].clear()
