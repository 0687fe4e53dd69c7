"""Sends the teammate to its goal with nav2_simple_commander, once somebody is watching."""

from __future__ import annotations

import os
import signal
import time

import rclpy
from nav2_simple_commander.robot_navigator import BasicNavigator, TaskResult
from rclpy.signals import SignalHandlerOptions

from goal_recognition.ros.common.conversions import pose_stamped
from goal_recognition.ros.common.qos import newest
from goal_recognition.ros.messages import Detection3DArray
from goal_recognition.task.soccer import soccer_field


def send(navigator: BasicNavigator) -> bool:
    goal = navigator.declare_parameter("goal", "goal_1").value
    if navigator.declare_parameter("nav2", True).value:
        # With "amcl" as the localizer, this would publish an initial pose and so move the robot.
        navigator.waitUntilNav2Active("bt_navigator", localizer="/supporter/bt_navigator")
    seen: list[object] = []
    watch = navigator.create_subscription(
        Detection3DArray, "/supporter/ranked_goals", lambda m: seen.extend(m.detections), newest()
    )
    while not seen:
        rclpy.spin_once(navigator, timeout_sec=0.2)
    navigator.destroy_subscription(watch)
    x, y, yaw = soccer_field().teammate_pose(goal)
    while not navigator.goToPose(pose_stamped("map", (x, y), yaw)):
        time.sleep(1.0)
    while not navigator.isTaskComplete():
        pass
    arrived = bool(navigator.getResult() == TaskResult.SUCCEEDED)
    navigator.info(f"the teammate {'reached' if arrived else 'did not reach'} {goal}")
    return arrived


def main() -> int:
    # BasicNavigator waits without timeouts, and this script has nothing to tidy up.
    for number in signal.SIGINT, signal.SIGTERM:
        signal.signal(number, lambda *_: os._exit(0))
    rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    navigator = BasicNavigator("send_teammate", namespace="teammate")
    try:
        return 0 if send(navigator) else 1
    finally:
        navigator.destroy_node()
        rclpy.shutdown()
