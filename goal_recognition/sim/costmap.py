"""A stand-in for a robot's own map server, keepout filter and replanning."""

from __future__ import annotations

from nav_msgs.msg import OccupancyGrid, Path
from rclpy.node import Node

from goal_recognition.ros.common.conversions import pose_stamped
from goal_recognition.ros.common.maps import MapTopic
from goal_recognition.ros.common.masks import INFO_TOPIC, MASK_TOPIC
from goal_recognition.ros.common.qos import latched, reliable
from goal_recognition.ros.messages import CostmapFilterInfo
from goal_recognition.sim.messages import FRAME, map_message
from goal_recognition.sim.planner import GridPlanner
from goal_recognition.sim.robot import Robot


class FilteredCostmap:
    """Like Nav2's, it keeps the last mask whatever becomes of its publisher."""

    def __init__(self, node: Node, namespace: str, robot: Robot, planner: GridPlanner) -> None:
        self._robot, self._planner = robot, planner
        self._masks = MapTopic(node, topic=f"{namespace}/{MASK_TOPIC}")
        self._plans = node.create_publisher(Path, f"{namespace}/plan", reliable())
        info = f"{namespace}/{INFO_TOPIC}"
        node.create_subscription(CostmapFilterInfo, info, lambda _: None, latched())
        maps = node.create_publisher(OccupancyGrid, f"{namespace}/map", latched())
        maps.publish(map_message(planner.grid))

    def replan(self) -> None:
        robot, mask = self._robot, self._masks.grid
        fits = mask and mask.cells.shape == self._planner.grid.cells.shape
        robot.replan(self._planner.minding(mask if fits else None))
        if robot.goal and robot.plan and self._plans.get_subscription_count():
            plan = Path(poses=[pose_stamped(FRAME, xy) for xy in robot.plan.points.tolist()])
            plan.header.frame_id = FRAME
            self._plans.publish(plan)
