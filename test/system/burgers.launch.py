"""Two of turtlebot3_gazebo's Burgers in the soccer field's walls, as after step 2 of the guide.

The installed model is changed only to be like a real robot in a namespace: its topics and
transforms are its own, and its odometry starts at zero. Where it really is, Classic tells on
`/gazebo/model_states`, and Harmonic on `/<robot>/truth`.
"""

import math
import os
from pathlib import Path
from xml.etree import ElementTree

from ament_index_python.packages import get_package_share_directory
from launch import LaunchDescription
from launch.actions import SetEnvironmentVariable
from launch_ros.actions import Node

from goal_recognition.bringup.gazebo import bridged_topics, simulator, world_sdf
from goal_recognition.bringup.nav2 import OWN_TF
from goal_recognition.core.geometry import Pose
from goal_recognition.ros.common.distro import is_humble
from goal_recognition.task.soccer import soccer_field

# Where the guide's initial poses say that they are.
ROBOTS = {"robot1": Pose(-3.1, 1.6, -math.pi / 2), "robot2": Pose(-1.4, 0.0, math.pi)}
# Nav2 gives a server 20 simulated ms to answer, so the host needs time to spare. In real time,
# `gz sim`'s lidars and 100 Hz clock and two of the later, larger Nav2s fill more than two cores.
SPEED = 0.25 if is_humble() else 0.3
SHARE = Path(get_package_share_directory("turtlebot3_gazebo"))


def add(parent, tag, text=None, **attributes):
    child = ElementTree.SubElement(parent, tag, attributes)
    child.text = text
    return child


def fit_for_classic(model, name):
    for ros in model.iter("ros"):
        add(ros, "namespace", f"/{name}")
        add(ros, "remapping", "/tf:=tf")
    add(model.find("plugin[@filename='libgazebo_ros_diff_drive.so']"), "odometry_source", "0")


def fit_for_harmonic(model, name):
    system = "gz::sim::systems::OdometryPublisher"
    truth = add(model, "plugin", name=system, filename="gz-sim-odometry-publisher-system")
    add(truth, "odom_topic", "truth")
    add(truth, "tf_topic", "truth_tf")
    for element in model.iter():
        if element.tag.endswith("topic"):
            element.text = f"/{name}/{element.text.lstrip('/')}"


def make_grippy(ground):
    """Most of this Burger's weight is on its caster, so its wheels slip on the default friction."""
    friction = add(add(add(ground, "surface"), "friction"), "ode")
    add(friction, "mu", "100")
    add(friction, "mu2", "100")


def world():
    sdf = ElementTree.fromstring(
        world_sdf(soccer_field().robots("start_1"), True, SPEED, is_humble())
    )
    scene = sdf.find("world")
    for rate in scene.iterfind("plugin[@name='gazebo_ros_state']/update_rate"):
        rate.text = "10"
    for model in scene.findall("model"):
        if model.get("name") != "field":
            scene.remove(model)
    if not is_humble():
        make_grippy(scene.find(".//collision[@name='ground']"))
    for name, (x, y, yaw) in ROBOTS.items():
        model = ElementTree.parse(SHARE / "models/turtlebot3_burger/model.sdf").find("model")
        model.set("name", name)
        model.find("pose").text = f"{x} {y} 0.01 0 0 {yaw}"
        (fit_for_classic if is_humble() else fit_for_harmonic)(model, name)
        scene.append(model)
    return ElementTree.tostring(sdf, encoding="unicode")


def bridged():
    topics = bridged_topics(ROBOTS)
    for topic in list(topics):
        robot, _, name = topic["topic_name"].rpartition("/")
        if name == "cmd_vel":
            topic["ros_type_name"] += "Stamped"  # as a TurtleBot takes it on Jazzy
        if name == "odom":
            topics.append(topic | {"topic_name": f"{robot}/truth"})
    return topics


def generate_launch_description():
    urdf = (SHARE / "urdf/turtlebot3_burger.urdf").read_text()
    meshes = "GAZEBO_MODEL_PATH" if is_humble() else "GZ_SIM_RESOURCE_PATH"
    folders = filter(None, [str(SHARE / "models"), os.environ.get(meshes)])
    state_publishers = [
        Node(
            package="robot_state_publisher",
            executable="robot_state_publisher",
            namespace=name,
            parameters=[{"robot_description": urdf, "use_sim_time": True}],
            remappings=OWN_TF,
        )
        for name in ROBOTS
    ]
    return LaunchDescription(
        [
            SetEnvironmentVariable(meshes, os.pathsep.join(folders)),
            *simulator(world(), bridged(), gui=False),
            *state_publishers,
        ]
    )
