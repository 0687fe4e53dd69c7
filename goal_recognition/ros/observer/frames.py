"""The transforms that may speak of a teammate, one tree for each pair of `tf` topics."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from rclpy.node import Node

from goal_recognition.core.poses.transforms import TransformTree
from goal_recognition.ros.common.conversions import rigid_values, to_seconds
from goal_recognition.ros.common.qos import latched, newest
from goal_recognition.ros.messages import TFMessage


class Frames:
    """Subscribes to a tree only once a pose needs it, and shares it between teammates."""

    def __init__(self, node: Node) -> None:
        self._node = node
        self._trees: dict[str, TransformTree] = {}
        self._watchers: dict[str, list[Callable[[], None]]] = {}

    def tree(self, namespace: str) -> TransformTree:
        if namespace not in self._trees:
            self._trees[namespace] = TransformTree()
            for topic, qos, static in ("tf", newest(100), False), ("tf_static", latched(100), True):
                callback = partial(self._take, namespace, static)
                self._node.create_subscription(TFMessage, f"{namespace}/{topic}", callback, qos)
        return self._trees[namespace]

    def watch(self, namespace: str, callback: Callable[[], None]) -> None:
        """Have `callback` called after each message for that tree."""
        self.tree(namespace)
        self._watchers.setdefault(namespace, []).append(callback)

    def _take(self, namespace: str, static: bool, message: TFMessage) -> None:
        for link in message.transforms:
            values = rigid_values(link.transform.translation, link.transform.rotation)
            stamp = to_seconds(link.header.stamp)
            self._trees[namespace].set(
                link.header.frame_id, link.child_frame_id, stamp, values, static
            )
        for callback in self._watchers.get(namespace, ()):
            callback()


def is_every_robots(frame: str) -> bool:
    """Whether any robot may have a frame of this name, so that only its own topics can tell."""
    name = frame.lstrip("/").lower()
    return "/" not in name and ("odom" in name or name.startswith("base_"))
