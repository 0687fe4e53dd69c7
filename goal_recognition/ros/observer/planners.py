"""The planners that the observer can use, behind one interface that can also report its health."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from nav_msgs.msg import OccupancyGrid
from rclpy.node import Node

from goal_recognition.core.errors import InputError
from goal_recognition.core.goals import Goal
from goal_recognition.core.grid import Grid
from goal_recognition.core.planner import Planner
from goal_recognition.io.goals import check_on_map
from goal_recognition.planners.fields.planner import FieldPlanner
from goal_recognition.planners.straight import StraightLinePlanner
from goal_recognition.ros.common.conversions import to_pose
from goal_recognition.ros.common.health import ERROR, OK, WARN, Status
from goal_recognition.ros.common.qos import latched
from goal_recognition.ros.observer.nav2_planner import Nav2Planner
from goal_recognition.ros.observer.settings import ObserverSettings


class PlannerSource:
    """As it stands, straight lines. `planner` is None while there is nothing to plan with."""

    planner: Planner | None = StraightLinePlanner()

    def use(self, frame: str, goals: Sequence[Goal]) -> None:
        """Told of the goals at the start, and whenever they are replaced."""

    def status(self) -> Status:
        return Status(OK, "straight lines")

    def interrupt(self) -> None:
        """Cut short a plan that is under way, before closing."""

    def close(self) -> None:
        """Called once no plan is under way."""


class Nav2Source(PlannerSource):
    def __init__(self, node: Node, settings: ObserverSettings) -> None:
        self.planner = self._nav2 = Nav2Planner(node, settings)

    def use(self, frame: str, goals: Sequence[Goal]) -> None:
        self._nav2.frame = frame

    def status(self) -> Status:
        if not self._nav2.ready:
            return Status(ERROR, f"waiting for the planner at {self._nav2.name}")
        fault = self._nav2.fault.message
        return Status(WARN, fault) if fault else Status(OK, f"using {self._nav2.name}")

    def interrupt(self) -> None:
        self._nav2.interrupt()

    def close(self) -> None:
        self._nav2.close()


class MapSource(PlannerSource):
    """Cost-to-go fields on the `map` topic. `on_new_planner` is called when the map changes."""

    def __init__(
        self, node: Node, settings: ObserverSettings, on_new_planner: Callable[[], None]
    ) -> None:
        self.planner = None
        self._radius, self._on_new_planner = settings.robot_radius, on_new_planner
        self._map: OccupancyGrid | None = None
        self._grid: Grid | None = None
        self._refusal = ""
        self._topic = node.create_subscription(
            OccupancyGrid, "map", self._take, latched()
        ).topic_name

    def use(self, frame: str, goals: Sequence[Goal]) -> None:
        self._frame, self._goals = frame, goals

    def status(self) -> Status:
        if self._map is None or self._grid is None:
            return Status(ERROR, self._refusal or f"waiting for a map on {self._topic}")
        frame, yaw = self._map.header.frame_id.lstrip("/"), to_pose(self._map.info.origin).yaw
        if self._refusal:
            return Status(WARN, self._refusal)
        if frame != self._frame:
            return Status(
                ERROR, f'{self._topic} is in frame "{frame}", the goals in "{self._frame}"'
            )
        if abs(yaw) > 1e-6:
            return Status(
                WARN,
                f"{self._topic} has an origin yaw of {yaw:.2f}, ignored as Nav2's costmap does",
            )
        try:
            check_on_map(self._goals, self._grid, self._topic)
        except InputError as error:
            return Status(WARN, str(error))
        return Status(OK, f"using fields on {self._topic}")

    def _take(self, message: OccupancyGrid) -> None:
        info, old = message.info, self._map
        origin = to_pose(info.origin)
        sound = 0 < len(message.data) == info.width * info.height and 0 < info.resolution < np.inf
        if not (sound and np.isfinite(origin).all()):
            self._refusal = f"a map on {self._topic} has no sound size or origin, and is ignored"
            return
        self._refusal, self._map = "", message
        cells = np.array(message.data, np.int8).reshape(info.height, info.width)
        grid = Grid(cells, info.resolution, (origin.x, origin.y))
        if old and self._grid and self._grid.extent == grid.extent and old.data == message.data:
            return  # published again, which is no reason to lose the history
        self._grid, self.planner = grid, FieldPlanner(grid, self._radius)
        self._on_new_planner()


def make_planner_source(
    node: Node, settings: ObserverSettings, on_new_planner: Callable[[], None]
) -> PlannerSource:
    if settings.planner == "field":
        return MapSource(node, settings, on_new_planner)
    return Nav2Source(node, settings) if settings.planner == "nav2" else PlannerSource()
