"""Grids as `nav_msgs/OccupancyGrid`, and the latest sound one on a topic."""

from __future__ import annotations

import math
import time
from array import array
from collections.abc import Callable

import numpy as np
from nav_msgs.msg import OccupancyGrid
from rclpy.node import Node

from goal_recognition.core.geometry import Pose
from goal_recognition.core.grid import Grid
from goal_recognition.ros.common.conversions import fill_pose, to_pose
from goal_recognition.ros.common.qos import latched


def grid_message(grid: Grid, frame: str) -> OccupancyGrid:
    message = OccupancyGrid(data=array("b", grid.cells.astype(np.int8).tobytes()))
    message.header.frame_id = frame
    message.info.height, message.info.width = grid.cells.shape
    message.info.resolution = grid.resolution
    fill_pose(message.info.origin, grid.origin)
    return message


class MapTopic:
    """`on_change` is called with each map that differs from the one before."""

    def __init__(
        self,
        node: Node,
        margin: float = 0.0,
        on_change: Callable[[Grid], None] = lambda _: None,
        topic: str = "map",
    ) -> None:
        self.grid: Grid | None = None
        self.frame, self.yaw, self.refusal = "", 0.0, ""
        self.heard_at = -math.inf  # on the steady clock
        self._margin, self._on_change = margin, on_change
        self.name = node.create_subscription(OccupancyGrid, topic, self._take, latched()).topic_name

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
        self.heard_at = time.monotonic()
        cells = np.array(message.data, np.int8).reshape(info.height, info.width)
        grid = Grid(cells, info.resolution, (origin.x, origin.y))
        if not (old and old.extent == grid.extent and np.array_equal(old.cells, cells)):
            self.grid = grid
            self._on_change(grid)
