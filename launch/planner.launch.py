"""The observer's static-map planner alone, for an observer that is started some other way."""

from launch import LaunchDescription

from goal_recognition.bringup.arguments import describe
from goal_recognition.bringup.recognition import planner

ARGUMENTS = "map namespace robot_radius inflation_radius cost_scaling_factor use_sim_time"


def generate_launch_description() -> LaunchDescription:
    return describe(ARGUMENTS.split(), planner)
