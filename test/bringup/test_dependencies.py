"""package.xml, as rosdep reads it."""

from pathlib import Path

import pytest

catkin = pytest.importorskip("catkin_pkg.package", reason="needs catkin_pkg, which comes with ROS")

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")  # catkin_pkg's own
GAZEBOS = {"humble": "gazebo_ros", "jazzy": "ros_gz_sim", "lyrical": "ros_gz_sim"}


def keys(**environment):
    package = catkin.parse_package(str(Path(__file__).parents[2]))
    package.evaluate_conditions(environment)
    return {d.name for d in package.exec_depends + package.test_depends if d.evaluated_condition}


@pytest.mark.parametrize("distro", GAZEBOS)
def test_a_robot_gets_the_planner_and_no_desktop(distro):
    robot = keys(ROS_DISTRO=distro, GOAL_RECOGNITION_INSTALL="robot")
    assert {"rclpy", "nav2_planner", "nav2_navfn_planner", "nav2_map_server"} <= robot
    assert not [key for key in robot for word in ("gazebo", "gz", "rviz", "bringup") if word in key]


@pytest.mark.parametrize("distro", GAZEBOS)
def test_the_plain_command_gives_rviz_and_the_distros_own_gazebo(distro):
    plain = keys(ROS_DISTRO=distro)
    assert {"rviz2", "nav2_bringup"} <= plain
    assert plain & set(GAZEBOS.values()) == {GAZEBOS[distro]}
