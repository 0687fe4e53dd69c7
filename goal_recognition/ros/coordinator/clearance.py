"""Tells `KeepingClear` what is heard of teammates, map and plan, and publishes its mask."""

from __future__ import annotations

import math
import time

import numpy as np
from nav_msgs.msg import Path as PathMsg
from sensor_msgs.msg import PointCloud2

from goal_recognition.core.geometry import Path, Pose
from goal_recognition.core.grid import Grid
from goal_recognition.core.support.keeping_clear import ClearanceSettings, KeepingClear
from goal_recognition.core.support.mask import blank_mask
from goal_recognition.core.support.state_machine import StateMachine
from goal_recognition.ros.common import trajectory_cloud
from goal_recognition.ros.common.health import OK, WARN, Status
from goal_recognition.ros.common.maps import MapTopic
from goal_recognition.ros.common.masks import MASK_SECONDS, MaskPublisher
from goal_recognition.ros.common.qos import newest
from goal_recognition.ros.common.runner import ClosingNode


class Clearance:
    def __init__(self, node: ClosingNode, settings: ClearanceSettings, stale_after: float) -> None:
        self._keeping, self._stale_after = KeepingClear(settings), stale_after
        self._frame = ""
        self._heard_at = -math.inf
        self._blank: Grid | None = None  # the map whose blank mask was the last to be published
        self._masks, self._map = MaskPublisher(node), MapTopic(node)
        self._topic = node.create_subscription(
            PointCloud2, trajectory_cloud.TOPIC, self._take_trajectories, newest()
        ).topic_name
        node.create_subscription(PathMsg, "plan", self._take_plan, newest())
        node.every(MASK_SECONDS, self.publish)

    @property
    def status(self) -> Status:
        if self._is_stale:
            return Status(WARN, f"no fresh forecast on {self._topic}, so it does not keep clear")
        if manoeuvre := self._keeping.manoeuvre:
            return Status(OK, f"{manoeuvre} for a teammate to pass")
        if self._keeping.floor is None:
            return Status(WARN, f"no map in {self._frame} on {self._map.name}, so it can only wait")
        if unheard := self._masks.unheard:
            return Status(WARN, f"{unheard}, so it can only wait or step aside")
        return Status(OK, "keeping clear")

    def guide(self, machine: StateMachine, target: Pose | None, frame: str) -> Pose | None:
        self._frame = frame
        self._keeping.floor = self._map.grid if self._map.frame == frame else None
        if self._is_stale:
            self._keeping.hear_trajectories(None)
        return self._keeping.guide(machine, target, time.monotonic())

    def publish(self) -> None:
        """A cost is repeated, so that the observer can tell a dead coordinator by its silence."""
        floor = self._map.grid
        if mask := self._keeping.mask():
            self._blank = None
            self._masks.publish(mask, self._map.frame)
        elif floor and self._blank is not floor:
            self._blank = floor
            self._masks.publish(blank_mask(floor), self._map.frame)

    @property
    def _is_stale(self) -> bool:
        return time.monotonic() - self._heard_at > self._stale_after

    def _take_trajectories(self, message: PointCloud2) -> None:
        if trajectories := trajectory_cloud.read_trajectories(message, self._frame):
            self._heard_at = time.monotonic()
            self._keeping.hear_trajectories(trajectories)

    def _take_plan(self, message: PathMsg) -> None:
        points = np.array([(p.pose.position.x, p.pose.position.y) for p in message.poses])
        in_frame = message.header.frame_id.lstrip("/") == self._frame
        if in_frame and len(points) and np.isfinite(points).all():
            self._keeping.hear_plan(Path(points))
