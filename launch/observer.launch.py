"""The observer and its planner. Nothing here can move a robot."""

from launch import Action, LaunchDescription

from goal_recognition.bringup.arguments import Arguments, describe
from goal_recognition.bringup.recognition import observer, planner, rviz

ARGUMENTS = (
    "goals_file map teammates namespace method planner pose_source robot_radius"
    " inflation_radius cost_scaling_factor use_sim_time rviz"
    " habits_file routes_file routes_within params_file"
)


def actions(arguments: Arguments) -> list[Action]:
    return [*planner(arguments), observer(arguments), *rviz(arguments)]


def generate_launch_description() -> LaunchDescription:
    return describe(ARGUMENTS.split(), actions)
