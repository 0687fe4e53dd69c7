"""Says how a node is doing, on /diagnostics and in the log."""

from __future__ import annotations

import re
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue

from goal_recognition.ros.common.qos import reliable
from goal_recognition.ros.common.runner import ClosingNode

OK, WARN, ERROR = DiagnosticStatus.OK, DiagnosticStatus.WARN, DiagnosticStatus.ERROR
NOTICE_SECONDS = 3.0


@dataclass(frozen=True)
class Status:
    level: bytes
    message: str
    values: Mapping[str, object] = field(default_factory=dict)


class Notice:
    """A passing fault, kept for long enough that a reader of /diagnostics sees it."""

    def __init__(self) -> None:
        self._latest = "", 0.0

    def post(self, message: str) -> None:
        self._latest = message, time.monotonic() + NOTICE_SECONDS

    @property
    def message(self) -> str:
        message, until = self._latest
        return message if time.monotonic() < until else ""


class Health:
    """Asks `report` for a status per subject. Publishes each second, and sooner on a change."""

    def __init__(self, node: ClosingNode, report: Callable[[], Mapping[str, Status]]) -> None:
        self._node, self._report = node, report
        self._publisher = node.create_publisher(DiagnosticArray, "/diagnostics", reliable(10))
        self._said: dict[str, str] = {}
        self._published_at = 0.0
        self._timer = node.every(0.25, self._check)

    def stop(self) -> None:
        self._timer.cancel()

    def _check(self) -> None:
        statuses = self._report()
        changes = [self._log(subject, status) for subject, status in statuses.items()]
        if any(changes) or time.monotonic() - self._published_at > 0.9:
            self._published_at = time.monotonic()
            array = DiagnosticArray(status=[self._message(*item) for item in statuses.items()])
            array.header.stamp = self._node.get_clock().now().to_msg()
            self._publisher.publish(array)

    def _log(self, subject: str, status: Status) -> bool:
        gist = re.sub(r"-?\d+\.\d+", "", status.message)  # a changed measurement is no news
        if self._said.get(subject) == gist:
            return False
        self._said[subject] = gist
        line, logger = f"{subject}: {status.message}", self._node.get_logger()
        # rclpy allows each line of code one severity only.
        if status.level == OK:
            logger.info(line)
        elif status.level == WARN:
            logger.warning(line)
        else:
            logger.error(line)
        return True

    def _message(self, subject: str, status: Status) -> DiagnosticStatus:
        return DiagnosticStatus(
            level=status.level,
            name=f"{self._node.get_fully_qualified_name()}: {subject}",
            message=status.message,
            hardware_id=self._node.get_namespace(),
            values=[KeyValue(key=key, value=str(value)) for key, value in status.values.items()],
        )
