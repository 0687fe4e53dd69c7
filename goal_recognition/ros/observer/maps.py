"""The latest sound map on the `map` topic."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from nav_msgs.msg import OccupancyGrid
from rclpy.node import Node

from goal_recognition.core.geometry import Pose
from goal_recognition.core.grid import Grid
from goal_recognition.ros.common.conversions import to_pose
from goal_recognition.ros.common.qos import latched


class MapTopic:
    """`on_change` is called with each map that differs from the one before."""

    def __init__(
        self, node: Node, margin: float, on_change: Callable[[Grid], None] = lambda _: None
    ) -> None:
        self.grid: Grid | None = None
        self.frame, self.yaw, self.refusal = "", 0.0, ""
        self._margin, self._on_change = margin, on_change
        self.name = node.create_subscription(OccupancyGrid, "map", self._take, latched()).topic_name

    def off_map(self, pose: Pose, frame: str) -> str:
        """Why `pose`, which is in `frame`, is off the map, or "" if it is not known to be."""
        if self.grid is None or frame != self.frame:
            return ""
        west, east, south, north = self.grid.extent
        if not max(west - pose.x, pose.x - east, south - pose.y, pose.y - north) > self._margin:
            return ""
        return (
            f"the pose ({pose.x:.2f}, {pose.y:.2f}) is off the map (x from {west:.1f} to"
            f" {east:.1f}, y from {south:.1f} to {north:.1f}); is the teammate localised?"
        )

    def _take(self, message: OccupancyGrid) -> None:
        info, old = message.info, self.grid
        origin = to_pose(info.origin)
        sound = 0 < len(message.data) == info.width * info.height and 0 < info.resolution < np.inf
        if not (sound and np.isfinite(origin).all()):
            self.refusal = f"a map on {self.name} has no sound size or origin, and is ignored"
            return
        self.frame, self.yaw, self.refusal = message.header.frame_id.lstrip("/"), origin.yaw, ""
        cells = np.array(message.data, np.int8).reshape(info.height, info.width)
        grid = Grid(cells, info.resolution, (origin.x, origin.y))
        if not (old and old.extent == grid.extent and np.array_equal(old.cells, cells)):
            self.grid = grid
            self._on_change(grid)
