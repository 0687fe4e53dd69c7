"""What the observer says is wrong with a teammate, so that the coordinator can say why it holds."""

from __future__ import annotations

from diagnostic_msgs.msg import DiagnosticArray
from rclpy.node import Node
from rclpy.serialization import deserialize_message

from goal_recognition.ros.common.health import OK, Notice
from goal_recognition.ros.common.qos import newest
from goal_recognition.ros.coordinator.status_list import publishers_of

SUBJECT = ": teammate "


class ObserverReport:
    """Of several observers it heeds the one that publishes on `topic`, or is in its namespace."""

    def __init__(self, node: Node, topic: str) -> None:
        self._node, self._topic = node, topic
        self._faults: dict[str, Notice] = {}
        node.create_subscription(DiagnosticArray, "/diagnostics", self._take, newest(20), raw=True)

    def fault(self, teammate: str) -> str:
        """With no name, the fault of any teammate."""
        messages = (v.message for k, v in self._faults.items() if teammate in ("", k))
        return next(filter(None, messages), "")

    def _take(self, raw: bytes) -> None:
        if SUBJECT.encode() not in raw:  # a robot's drivers report here too, and decoding is slow
            return
        observers = publishers_of(self._node, self._topic).values()
        for status in deserialize_message(raw, DiagnosticArray).status:
            observer, _, teammate = status.name.partition(SUBJECT)
            beside = observer.rpartition("/")[0] == self._topic.rpartition("/")[0]
            if teammate and (observer in observers or beside):
                notice = self._faults.setdefault(teammate, Notice())
                notice.post("" if status.level == OK else status.message)
