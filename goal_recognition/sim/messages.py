"""The stand-in's state as messages."""

from __future__ import annotations

from nav_msgs.msg import OccupancyGrid, Odometry

from goal_recognition.core.geometry import Pose
from goal_recognition.core.grid import Grid
from goal_recognition.ros.common.conversions import fill_pose, to_stamp
from goal_recognition.ros.common.maps import grid_message
from goal_recognition.sim.robot import STEP_SECONDS, Base

FRAME = "map"


def odometry_message(base: Base, pose: Pose, frame: str, steps: int) -> Odometry:
    message = Odometry(child_frame_id="base_footprint")
    message.header.frame_id, message.header.stamp = frame, to_stamp(steps * STEP_SECONDS)
    fill_pose(message.pose.pose, pose[:2], pose.yaw)
    message.twist.twist.linear.x, message.twist.twist.angular.z = base.speed, base.turn_rate
    return message


def map_message(grid: Grid) -> OccupancyGrid:
    return grid_message(grid, FRAME)
