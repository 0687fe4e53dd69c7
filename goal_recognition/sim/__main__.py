"""The stand-in as a process, with its map and its robots as parameters."""

from __future__ import annotations

from typing import Any

from goal_recognition.core.geometry import Pose
from goal_recognition.io.maps import read_map
from goal_recognition.ros.common import parameters
from goal_recognition.ros.common.runner import ClosingNode, run_node
from goal_recognition.sim.node import StandIn
from goal_recognition.sim.settings import StandInSettings


class StandInNode(ClosingNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("stand_in", **options)
        settings = parameters.declare(self, StandInSettings)
        grid = read_map(self.declare_parameter("map_file", "").value)
        robots = "teammate", "supporter"
        starts = {name: Pose(*self.declare_parameter(name, [0.0] * 3).value) for name in robots}
        build = (self.declare_parameter(name, 0.0).value for name in ("top_speed", "robot_radius"))
        self._stand_in = StandIn(self, grid, starts, settings, *build)


if __name__ == "__main__":
    raise SystemExit(run_node(StandInNode))
