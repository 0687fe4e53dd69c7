"""The embedded robots' bases alone, for a real Nav2 to drive where there is no Gazebo."""

from __future__ import annotations

import math
from array import array
from collections.abc import Mapping

import numpy as np
from geometry_msgs.msg import TransformStamped, Twist
from nav_msgs.msg import Odometry
from rclpy.node import Node
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import LaserScan

from goal_recognition.core.geometry import Pose
from goal_recognition.ros.common.conversions import to_stamp
from goal_recognition.ros.common.qos import reliable
from goal_recognition.ros.common.runner import ClosingNode
from goal_recognition.ros.messages import TFMessage
from goal_recognition.sim.messages import odometry_message
from goal_recognition.sim.robot import STEP_SECONDS, Base

BEAMS, SCAN_STEPS, MAX_RANGE = 180, 4, 8.0


class _Turtle:
    """One robot's topics. Its lidar sees the boxes, and not the other robot."""

    def __init__(
        self, node: Node, name: str, pose: Pose, encoders: bool, boxes: np.ndarray
    ) -> None:
        self._body, self._boxes = Base(pose), boxes
        self._encoders = Base(Pose(0.0, 0.0) if encoders else pose)
        self._command = 0.0, 0.0
        node.create_subscription(Twist, f"/{name}/cmd_vel", self._take, reliable())
        self._odom = node.create_publisher(Odometry, f"/{name}/odom", reliable(10))
        self._tf = node.create_publisher(TFMessage, f"/{name}/tf", reliable(10))
        self._scans = node.create_publisher(LaserScan, f"/{name}/scan", reliable())

    def step(self, steps: int) -> None:
        for base in self._body, self._encoders:
            base.move(*self._command, STEP_SECONDS)
        odometry = odometry_message(self._encoders, self._encoders.pose, "odom", steps)
        link = TransformStamped(header=odometry.header, child_frame_id=odometry.child_frame_id)
        link.transform.translation.x, link.transform.translation.y, _ = self._encoders.pose
        link.transform.rotation = odometry.pose.pose.orientation
        self._odom.publish(odometry)
        self._tf.publish(TFMessage(transforms=[link]))
        if steps % SCAN_STEPS == 0:
            step = math.tau / BEAMS
            scan = LaserScan(angle_max=math.tau - step, angle_increment=step, range_max=MAX_RANGE)
            scan.header.frame_id, scan.header.stamp = link.child_frame_id, link.header.stamp
            scan.ranges = array("f", _ranges(self._body.pose, self._boxes).tolist())
            self._scans.publish(scan)

    def _take(self, message: Twist) -> None:
        self._command = message.linear.x, message.angular.z


def _ranges(pose: Pose, boxes: np.ndarray) -> np.ndarray:
    """A beam is inside a box once it is between both pairs of the box's sides."""
    angles = pose.yaw + 1e-9 + np.arange(BEAMS) * math.tau / BEAMS
    beams = np.column_stack([np.cos(angles), np.sin(angles)])[:, None]
    sides = [(boxes[:, :2] + sign * boxes[:, 2:] / 2 - pose.point) / beams for sign in (-1, 1)]
    enters, leaves = np.minimum(*sides).max(axis=-1), np.maximum(*sides).min(axis=-1)
    return np.where((enters > 0) & (enters <= leaves), enters, np.inf).min(axis=1)


class Bases:
    """Puts robots and a clock on `node`. A row of `boxes` is a centre, a length and a width."""

    def __init__(
        self,
        node: ClosingNode,
        boxes: np.ndarray,
        starts: Mapping[str, Pose],
        encoders: bool,
        speed: float,
    ) -> None:
        self._turtles = [
            _Turtle(node, name, pose, encoders, boxes) for name, pose in starts.items()
        ]
        self._steps = 0
        self._ticks = node.create_publisher(Clock, "/clock", reliable())
        node.every(STEP_SECONDS / speed, self._step)

    def _step(self) -> None:
        self._steps += 1
        self._ticks.publish(Clock(clock=to_stamp(self._steps * STEP_SECONDS)))
        for turtle in self._turtles:
            turtle.step(self._steps)
