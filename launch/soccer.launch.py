"""The paper's soccer task: two robots in Gazebo, each with Nav2, one recognising and supporting."""

from launch import LaunchDescription

from goal_recognition.bringup.arguments import describe
from goal_recognition.bringup.soccer import SOCCER_SPECS, soccer

ARGUMENTS = (
    "goal start method policy planner inflation_radius cost_scaling_factor"
    " keep_clear field simulator localization speed gui rviz params_file"
)


def generate_launch_description() -> LaunchDescription:
    return describe(ARGUMENTS.split(), soccer, SOCCER_SPECS)
