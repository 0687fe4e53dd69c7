"""What colcon installs, and the launch file for a TurtleBot 3's own computer."""

import os

import stack

from harness import until

import guide
import pytest
from tf2_msgs.msg import TFMessage

from goal_recognition.ros.common.qos import latched
from goal_recognition.task.processes import processes

# Like a TurtleBot 3's, this bringup enters the namespace that it is given, and prefixes its frames.
BRINGUP = """
from launch import LaunchDescription
from launch.substitutions import LaunchConfiguration
from launch_ros.actions import Node, PushRosNamespace

def generate_launch_description():
    robot = LaunchConfiguration("namespace")
    frames = ["--frame-id", [robot, "base_link"], "--child-frame-id", [robot, "base_scan"]]
    lidar = Node(package="tf2_ros", executable="static_transform_publisher", arguments=frames)
    return LaunchDescription([PushRosNamespace(robot), lidar])
"""


@pytest.mark.parametrize("prefix", [[], ["ros2", "run", "goal_recognition"]])
def test_the_command_is_on_the_path_and_found_by_ros2_run(prefix):
    assert stack.run(*prefix, "goal-recognition", "--help").startswith("usage: goal-recognition")


def test_a_turtlebot3_keeps_plain_frames_on_a_topic_of_its_own(graph, tmp_path, monkeypatch):
    files = {
        "ament_index/resource_index/packages/turtlebot3_bringup": "",
        "turtlebot3_bringup/launch/robot.launch.py": BRINGUP,
    }
    for name, content in files.items():
        (tmp_path / "share" / name).parent.mkdir(parents=True)
        (tmp_path / "share" / name).write_text(content)
    monkeypatch.setenv("AMENT_PREFIX_PATH", str(tmp_path), prepend=os.pathsep)
    messages = graph.record(TFMessage, "/robot1/tf_static", latched())
    with processes() as terminal:
        terminal.start(guide.command("turtlebot3_base.launch.xml"))
        (transform,) = until(lambda: messages, lambda: terminal.output)[0].transforms
    assert (transform.header.frame_id, transform.child_frame_id) == ("base_link", "base_scan")
