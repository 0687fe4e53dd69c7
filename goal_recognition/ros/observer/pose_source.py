"""One teammate's odometry or AMCL pose, as sightings in the goals' frame."""

from __future__ import annotations

import time
from collections.abc import Callable

from geometry_msgs.msg import PoseWithCovarianceStamped
from nav_msgs.msg import Odometry
from rclpy.node import Node

from goal_recognition.core.sightings import CLOCK_SLACK, Sighting, SightingFilter
from goal_recognition.ros.common.conversions import to_pose, to_seconds
from goal_recognition.ros.common.health import Notice
from goal_recognition.ros.common.qos import latched, newest
from goal_recognition.ros.observer.frames import Frames
from goal_recognition.ros.observer.settings import ObserverSettings


class PoseSource:
    def __init__(
        self,
        node: Node,
        name: str,
        frames: Frames,
        settings: ObserverSettings,
        max_speed: float,
        deliver: Callable[[Sighting], None],
    ) -> None:
        self.frame = ""  # the goals'; the owner sets it
        self.notice = Notice()
        self._node, self._frames, self._deliver = node, frames, deliver
        self._namespace = "" if name == "/" else f"/{name}"
        self._timeout = settings.pose_timeout
        self._filter = SightingFilter(max_speed)
        self._is_amcl = settings.pose_source == "amcl_pose"
        self._heard_at = self._usable_at = -float("inf")
        self._stamp = 0.0
        self._unusable = ""
        kind, qos = (
            (PoseWithCovarianceStamped, latched()) if self._is_amcl else (Odometry, newest())
        )
        topic = f"{self._namespace}/{settings.pose_source}"
        self.topic = node.create_subscription(kind, topic, self._take, qos).topic_name

    @property
    def outage(self) -> str:
        """Why the teammate's place is not known now, or "" if it is."""
        if self._is_amcl:  # silent while its robot is parked, so only its absence is a fault
            heard = self._heard_at > 0 and self._node.count_publishers(self.topic) > 0
            usable = self._heard_at - self._usable_at < self._timeout
        else:
            heard = time.monotonic() - self._heard_at < self._timeout
            usable = time.monotonic() - self._usable_at < self._timeout
        if not heard:
            return f"no pose on {self.topic}"
        return "" if usable else f"{self.topic}: {self._unusable}"

    def _take(self, message: Odometry | PoseWithCovarianceStamped) -> None:
        self._heard_at = time.monotonic()
        stamp = to_seconds(message.header.stamp) or self._node.get_clock().now().nanoseconds / 1e9
        source = message.header.frame_id
        if stamp < self._stamp - CLOCK_SLACK:
            self._frames.clear(source, self._namespace)
        self._stamp = stamp
        pose = self._frames.place(to_pose(message.pose.pose), source, self.frame, self._namespace)
        if pose is None:
            topics = " or ".join(f"{ns}/tf" for ns in Frames.owners(source, self._namespace))
            self._unusable = f'no transform from "{source}" to "{self.frame}" on {topics}'
            return
        seen, fault = self._filter.accept(stamp, pose)
        if fault:
            self._unusable = fault
            self.notice.post(f"{self.topic}: {fault}")
        if seen:
            self._usable_at = self._heard_at
            self._deliver(seen)
