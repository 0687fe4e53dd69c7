"""The soccer world in the distro's own Gazebo: Classic on Humble, and `gz sim` from Jazzy on."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import xacro
import yaml
from launch import Action
from launch.actions import ExecuteProcess, SetEnvironmentVariable
from launch_ros.actions import Node

from goal_recognition.bringup.scratch import scratch_file
from goal_recognition.core.geometry import Pose
from goal_recognition.io.share import share_path
from goal_recognition.ros.common.distro import is_humble
from goal_recognition.task.field import Box

_BRIDGED = {
    "cmd_vel": ("geometry_msgs/msg/Twist", "gz.msgs.Twist", "ROS_TO_GZ"),
    "odom": ("nav_msgs/msg/Odometry", "gz.msgs.Odometry", "GZ_TO_ROS"),
    "scan": ("sensor_msgs/msg/LaserScan", "gz.msgs.LaserScan", "GZ_TO_ROS"),
    "tf": ("tf2_msgs/msg/TFMessage", "gz.msgs.Pose_V", "GZ_TO_ROS"),
}


def world_sdf(
    robots: Mapping[str, Pose],
    encoders: bool,
    speed: float,
    classic: bool,
    walls: Sequence[Box] = (),
) -> str:
    """The field with the robots already on it, so that nothing has to be spawned."""
    values = {
        name: " ".join(map(str, (x, y, 0, 0, 0, yaw))) for name, (x, y, yaw) in robots.items()
    }
    values |= {"encoders": str(encoders), "speed": str(speed), "classic": str(classic)}
    layout = yaml.safe_load(share_path("config/soccer_field.yaml").read_text())
    layout["boxes"]["boards"] += map(list, walls)
    values["layout"] = scratch_file("layout.yaml", yaml.safe_dump(layout))
    document = xacro.process_file(str(share_path("worlds/soccer.sdf.xacro")), mappings=values)
    return str(document.toprettyxml(indent="  "))


def bridged_topics(robots: Mapping[str, Pose]) -> list[dict[str, str]]:
    """The clock is bridged once: a second bridge would make time jump back."""
    topics = {"/clock": ("rosgraph_msgs/msg/Clock", "gz.msgs.Clock", "GZ_TO_ROS")}
    topics |= {f"/{robot}/{topic}": kinds for robot in robots for topic, kinds in _BRIDGED.items()}
    keys = ("topic_name", "ros_type_name", "gz_type_name", "direction")
    return [dict(zip(keys, (topic, *kinds))) for topic, kinds in topics.items()]


def gazebo(
    robots: Mapping[str, Pose], encoders: bool, speed: float, gui: bool, walls: Sequence[Box]
) -> list[Action]:
    world = world_sdf(robots, encoders, speed, is_humble(), walls)
    return simulator(world, bridged_topics(robots), gui)


def simulator(sdf: str, bridged: list[dict[str, str]], gui: bool) -> list[Action]:
    """Gazebo with any world. Classic needs no bridge."""
    world = scratch_file("world.sdf", sdf)
    if is_humble():
        server = ["gzserver", "-s", "libgazebo_ros_init.so", world]
        return [
            SetEnvironmentVariable("GAZEBO_MODEL_DATABASE_URI", ""),  # or it would go online
            ExecuteProcess(cmd=server, output="log"),
            *([ExecuteProcess(cmd=["gzclient"], output="log")] if gui else []),
        ]
    return [
        ExecuteProcess(cmd=["gz", "sim", "-r", "-s", "--headless-rendering", world], output="log"),
        *([ExecuteProcess(cmd=["gz", "sim", "-g"], output="log")] if gui else []),
        Node(
            package="ros_gz_bridge",
            executable="parameter_bridge",
            parameters=[{"config_file": scratch_file("bridge.yaml", yaml.safe_dump(bridged))}],
            output="log",
        ),
    ]
