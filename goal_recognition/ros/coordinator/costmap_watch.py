"""Warns of a blind costmap: one that listens for a sensor on a topic that nobody publishes.

Nav2 says nothing of that, and drives through whatever is not on the map. Only the ROS graph is
read, which is held in this process, so nothing waits and no scan crosses the network. A costmap is
a node of its own there, whether or not Nav2 is composed.
"""

from __future__ import annotations

import math
import time
from collections.abc import Iterator

from rclpy.node import Node, NodeNameNonExistentError

from goal_recognition.ros.common.health import OK, WARN, Status

LOOK_SECONDS = 1.0
_SENSORS = {"sensor_msgs/msg/LaserScan", "sensor_msgs/msg/PointCloud2"}


class CostmapWatch:
    """Watches the costmaps of the Nav2 in `node`'s namespace."""

    def __init__(self, node: Node) -> None:
        self._node = node
        self._namespace = node.get_namespace().rstrip("/")
        self._looked_at = -math.inf
        self._silent: set[str] = set()
        self._status = Status(OK, "")

    @property
    def status(self) -> Status:
        if time.monotonic() - self._looked_at >= LOOK_SECONDS:
            self._looked_at = time.monotonic()
            self._status = self._look()
        return self._status

    def _look(self) -> Status:
        listeners: dict[str, list[str]] = {}
        for topic, costmap in sorted(set(self._subscriptions())):
            listeners.setdefault(topic, []).append(costmap)
        silent = {topic for topic in listeners if not self._node.count_publishers(topic)}
        # Discovery may bring a subscriber before its publisher, so it takes two looks in a row.
        blind, self._silent = sorted(silent & self._silent), silent
        if blind:
            return Status(WARN, "; ".join(self._fault(topic, listeners[topic]) for topic in blind))
        if silent:
            return Status(OK, f"looking for a publisher of {', '.join(sorted(silent))}")
        if listeners:
            return Status(OK, f"listening on {', '.join(listeners)}")
        return Status(OK, f"no costmap in {self._namespace or '/'} listens for a sensor")

    def _subscriptions(self) -> Iterator[tuple[str, str]]:
        """Each sensor topic with the name of a costmap that listens on it."""
        for name, namespace in self._node.get_node_names_and_namespaces():
            if name.endswith("costmap") and namespace == f"{self._namespace}/{name}":
                try:
                    topics = self._node.get_subscriber_names_and_types_by_node(name, namespace)
                except NodeNameNonExistentError:  # it has just left
                    continue
                yield from ((topic, name) for topic, kinds in topics if _SENSORS & set(kinds))

    def _fault(self, topic: str, costmaps: list[str]) -> str:
        guesses = [self._namespace + topic, f"{self._namespace}/{topic.rpartition('/')[2]}"]
        meant = next(filter(self._node.count_publishers, guesses), None)
        mend = (
            f"set the sensor's topic to {meant} in Nav2's parameters, as nav2.launch.py does"
            if meant
            else "start the sensor's driver, or correct its topic in Nav2's parameters"
        )
        return f"nobody publishes {topic}, which leaves {' and '.join(costmaps)} blind: {mend}"
