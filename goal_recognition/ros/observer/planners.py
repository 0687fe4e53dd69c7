"""The planners that the observer can use, behind one interface that can also report its health."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence

from rclpy.node import Node

from goal_recognition.core.errors import InputError
from goal_recognition.core.geometry import Pose
from goal_recognition.core.goals import Goal
from goal_recognition.core.grid import Grid
from goal_recognition.core.inflation import Inflation
from goal_recognition.core.planner import Planner
from goal_recognition.core.routes import RouteGraph
from goal_recognition.io.goals import check_on_map
from goal_recognition.io.routes import read_routes
from goal_recognition.planners.fields.planner import FieldPlanner
from goal_recognition.planners.routes import RoutePlanner
from goal_recognition.planners.straight import StraightLinePlanner
from goal_recognition.ros.common.health import ERROR, OK, WARN, Status
from goal_recognition.ros.common.maps import MapTopic
from goal_recognition.ros.observer.nav2_planner import Nav2Planner
from goal_recognition.ros.observer.settings import ObserverSettings


class PlannerSource:
    """As it stands, straight lines. `planner` is None while there is nothing to plan with."""

    planner: Planner | None = StraightLinePlanner()
    routes: RouteGraph | None = None
    _map: MapTopic | None = None

    def use(self, frame: str, goals: Sequence[Goal]) -> None:
        """Told of the goals at the start, and whenever they are replaced."""
        self._frame, self._goals = frame, goals

    def off_map(self, pose: Pose) -> str:
        """Why `pose` is off the map, or "" if it is not known to be."""
        return self._map.off_map(pose, self._frame) if self._map else ""

    @property
    def grid(self) -> Grid | None:
        return self._map.grid if self._map else None

    def status(self) -> Status:
        return Status(OK, "straight lines")

    def interrupt(self) -> None:
        """Cut short a plan that is under way, before closing."""

    def close(self) -> None:
        """Called once no plan is under way."""


class Nav2Source(PlannerSource):
    def __init__(self, node: Node, settings: ObserverSettings, on_map: Callable[[], None]) -> None:
        self.planner = self._nav2 = Nav2Planner(node, settings)
        self._map = MapTopic(node, settings.off_map_margin, lambda _: on_map())

    def use(self, frame: str, goals: Sequence[Goal]) -> None:
        super().use(frame, goals)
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
    """Cost-to-go fields on the `map` topic."""

    def __init__(
        self,
        node: Node,
        settings: ObserverSettings,
        inflation: Inflation,
        on_map: Callable[[], None],
    ) -> None:
        self.planner: FieldPlanner | None = None
        self._radius, self._inflation, self._on_map = settings.robot_radius, inflation, on_map
        self._map: MapTopic = MapTopic(node, settings.off_map_margin, self._take)

    def status(self) -> Status:
        shared, topic = self._map, self._map.name
        if shared.grid is None:
            return Status(ERROR, shared.refusal or f"waiting for a map on {topic}")
        if shared.refusal:
            return Status(WARN, shared.refusal)
        if shared.frame != self._frame:
            return Status(
                ERROR, f'{topic} is in frame "{shared.frame}", the goals in "{self._frame}"'
            )
        if self.planner and (progress := self.planner.store.progress):
            return Status(WARN, "preparing fields on {}: {} of {} done".format(topic, *progress))
        if abs(shared.yaw) > 1e-6:
            return Status(
                WARN,
                f"{topic} has an origin yaw of {shared.yaw:.2f}, ignored as Nav2's costmap does",
            )
        try:
            check_on_map(self._goals, shared.grid, topic)
        except InputError as error:
            return Status(WARN, str(error))
        return Status(OK, f"using fields on {topic}")

    def _take(self, grid: Grid) -> None:
        self.planner = FieldPlanner(grid, self._radius, self._inflation)
        self._on_map()


class RouteSource(PlannerSource):
    """Lanes. Off them it uses fields on the `map` topic, or straight lines while it has no map."""

    def __init__(
        self,
        node: Node,
        settings: ObserverSettings,
        inflation: Inflation,
        on_map: Callable[[], None],
    ) -> None:
        self._settings, self._inflation, self._on_map = settings, inflation, on_map
        self._frame = ""
        if settings.planner != "straight":
            self._map = MapTopic(node, settings.off_map_margin, self._take)

    def use(self, frame: str, goals: Sequence[Goal]) -> None:
        """Raises `InputError` if the lanes are in another frame, and then changes nothing."""
        if frame != self._frame:
            path = os.path.expanduser(self._settings.routes_file)
            self.routes = read_routes(path, frame, self._settings.routes_within)
            self._plan_on(self.grid)
        super().use(frame, goals)
        self._unserved = self._lanes.unserved(goals)

    def status(self) -> Status:
        if fault := self._unserved or (self._map and self._map.refusal):
            return Status(WARN, fault)
        beside = f"fields on {self._map.name}" if self._map and self.grid else "straight lines"
        return Status(OK, f"using the lanes of {self._settings.routes_file}, and off them {beside}")

    def _plan_on(self, grid: Grid | None) -> None:
        assert self.routes
        radius = self._settings.robot_radius
        free = FieldPlanner(grid, radius, self._inflation) if grid else StraightLinePlanner()
        self.planner = self._lanes = RoutePlanner(self.routes, free)

    def _take(self, grid: Grid) -> None:
        self._plan_on(grid)
        self._on_map()


def make_planner_source(
    node: Node, settings: ObserverSettings, inflation: Inflation, on_map: Callable[[], None]
) -> PlannerSource:
    """`on_map` is called when the map has changed, and with it perhaps the planner."""
    if settings.routes_file:
        return RouteSource(node, settings, inflation, on_map)
    if settings.planner == "field":
        return MapSource(node, settings, inflation, on_map)
    return Nav2Source(node, settings, on_map) if settings.planner == "nav2" else PlannerSource()
