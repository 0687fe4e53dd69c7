"""The embedded field as a node: two robots, odometry, a clock, a map and Nav2-like servers."""

from __future__ import annotations

from typing import Any

import numpy as np
from nav_msgs.msg import OccupancyGrid, Odometry
from rosgraph_msgs.msg import Clock

from goal_recognition.core.errors import InputError
from goal_recognition.io.maps import read_map
from goal_recognition.ros.common import parameters
from goal_recognition.ros.common.conversions import to_stamp
from goal_recognition.ros.common.qos import latched, reliable
from goal_recognition.ros.common.runner import ClosingNode, run_node
from goal_recognition.sim.messages import FRAME, map_message, odometry_message
from goal_recognition.sim.planner import OBSERVER_TOLERANCE, GridPlanner
from goal_recognition.sim.robot import STEP_SECONDS, Robot
from goal_recognition.sim.servers import NavigatorServer, PlannerServer
from goal_recognition.sim.settings import FIELD_PARTS, FieldSettings
from goal_recognition.sim.soccer import soccer_field

FEEDBACK_STEPS = 10


class EmbeddedField(ClosingNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("embedded_field", **options)
        settings = parameters.declare(self, FieldSettings)
        parameters.refuse_misspelt(self)
        field = soccer_field()
        if settings.start not in field.starts:
            names = ", ".join(field.starts)
            raise InputError(f"parameter start is {settings.start!r}, but must be one of {names}")
        if not set(settings.parts) <= set(FIELD_PARTS):
            names = ", ".join(FIELD_PARTS)
            raise InputError(
                f"parameter parts is {list(settings.parts)}, but may only hold {names}"
            )
        grid = read_map(settings.map_file) if settings.map_file else field.grid()
        planner = GridPlanner(grid)
        self._noise, self._rng = settings.pose_noise, np.random.default_rng(settings.seed)
        self._steps = 0
        robots = {name: Robot(pose, planner) for name, pose in field.robots(settings.start).items()}
        self._robots = {name: robot for name, robot in robots.items() if name in settings.parts}
        self._navigators = [
            NavigatorServer(self, f"/{name}/navigate_to_pose", robot)
            for name, robot in self._robots.items()
        ]
        self._odometry = {
            name: self.create_publisher(Odometry, f"/{name}/odom", reliable(10))
            for name in self._robots
        }
        self._ticks = None
        if "planner" in settings.parts:
            action = "/supporter/observer_planner/compute_path_to_pose"
            PlannerServer(self, action, GridPlanner(grid, OBSERVER_TOLERANCE), robots["supporter"])
            self._ticks = self.create_publisher(Clock, "/clock", reliable())
            self.create_publisher(OccupancyGrid, "/map", latched()).publish(map_message(grid))
        self.every(STEP_SECONDS / settings.speed, self._step)

    def _step(self) -> None:
        self._steps += 1
        if self._ticks:
            self._ticks.publish(Clock(clock=to_stamp(self._steps * STEP_SECONDS)))
        for name, robot in self._robots.items():
            robot.step(STEP_SECONDS)
            pose = robot.noisy_pose(self._rng, self._noise)
            self._odometry[name].publish(odometry_message(robot, pose, FRAME, self._steps))
        for navigator in self._navigators:
            navigator.step(with_feedback=self._steps % FEEDBACK_STEPS == 0)


def main() -> int:
    return run_node(EmbeddedField)


if __name__ == "__main__":
    raise SystemExit(main())
