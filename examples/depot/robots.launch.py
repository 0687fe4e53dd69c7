"""The tutorial's two simulated robots. Each publishes `odom` and serves `navigate_to_pose`."""

import sys

from launch import LaunchDescription
from launch_ros.actions import Node

from goal_recognition.io.share import share_path

ROBOTS = {
    "map_file": str(share_path("worlds/depot/depot.yaml")),
    "parts": ["teammate", "supporter"],  # no planner, since the observer's launch starts Nav2's
    "teammate": [2.0, 3.0, 0.0],
    "supporter": [11.0, 6.5, 0.0],
    "top_speed": 0.45,
    "robot_radius": 0.22,
}


def generate_launch_description() -> LaunchDescription:
    module = ["-m", "goal_recognition.sim"]
    return LaunchDescription(
        [Node(executable=sys.executable, arguments=module, parameters=[ROBOTS], output="screen")]
    )
