"""The stand-in on a node: robots, odometry, a clock, a map and Nav2-like servers."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from nav_msgs.msg import OccupancyGrid, Odometry
from rosgraph_msgs.msg import Clock

from goal_recognition.core.geometry import Pose
from goal_recognition.core.grid import Grid
from goal_recognition.ros.common.conversions import to_stamp
from goal_recognition.ros.common.qos import latched, reliable
from goal_recognition.ros.common.runner import ClosingNode
from goal_recognition.sim.costmap import FilteredCostmap
from goal_recognition.sim.messages import FRAME, map_message, odometry_message
from goal_recognition.sim.planner import OBSERVER_TOLERANCE, ROBOT_RADIUS, GridPlanner
from goal_recognition.sim.robot import MAX_SPEED, REPLAN_SECONDS, STEP_SECONDS, Robot
from goal_recognition.sim.servers import NavigatorServer, PlannerServer
from goal_recognition.sim.settings import StandInSettings

FEEDBACK_STEPS = 10


class StandIn:
    """Makes `node` the stand-in. The observer's planner is in the namespace of `supporter`."""

    def __init__(
        self,
        node: ClosingNode,
        grid: Grid,
        starts: Mapping[str, Pose],
        settings: StandInSettings,
        top_speed: float = MAX_SPEED,
        radius: float = ROBOT_RADIUS,
    ) -> None:
        planner = GridPlanner(grid, radius=radius)
        self._noise, self._rng = settings.pose_noise, np.random.default_rng(settings.seed)
        self._steps = 0
        robots = {name: Robot(pose, planner, top_speed) for name, pose in starts.items()}
        self._robots = {name: robot for name, robot in robots.items() if name in settings.parts}
        self._navigators = [
            NavigatorServer(node, f"/{name}/navigate_to_pose", robot)
            for name, robot in self._robots.items()
        ]
        self._odometry = {
            name: node.create_publisher(Odometry, f"/{name}/odom", reliable(10))
            for name in self._robots
        }
        self._costmap = None
        if "supporter" in self._robots:
            self._costmap = FilteredCostmap(node, "/supporter", robots["supporter"], planner)
        self._ticks = None
        if "planner" in settings.parts:
            action = "/supporter/observer_planner/compute_path_to_pose"
            PlannerServer(
                node, action, GridPlanner(grid, OBSERVER_TOLERANCE, radius), robots["supporter"]
            )
            self._ticks = node.create_publisher(Clock, "/clock", reliable())
            node.create_publisher(OccupancyGrid, "/map", latched()).publish(map_message(grid))
        node.every(STEP_SECONDS / settings.speed, self._step)

    def _step(self) -> None:
        self._steps += 1
        if self._ticks:
            self._ticks.publish(Clock(clock=to_stamp(self._steps * STEP_SECONDS)))
        for name, robot in self._robots.items():
            robot.step(STEP_SECONDS)
            pose = robot.noisy_pose(self._rng, self._noise)
            self._odometry[name].publish(odometry_message(robot, pose, FRAME, self._steps))
        if self._costmap and self._steps % round(REPLAN_SECONDS / STEP_SECONDS) == 0:
            self._costmap.replan()
        for navigator in self._navigators:
            navigator.step(with_feedback=self._steps % FEEDBACK_STEPS == 0)
