"""Adds observer, planner and coordinator to a TurtleBot that already runs its bringup and Nav2."""

from launch import Action, LaunchDescription

from goal_recognition.bringup.arguments import SPECS, Arguments, describe, parse
from goal_recognition.bringup.recognition import coordinator, observer, planner, rviz
from goal_recognition.core.settings import Spec

ARGUMENTS = (
    "goals_file map teammates namespace model method policy planner pose_source enabled"
    " robot_radius inflation_radius cost_scaling_factor use_sim_time rviz"
    " habits_file routes_file routes_within keep_clear params_file"
)
RADII = {"burger": 0.11, "waffle": 0.22, "waffle_pi": 0.22, "turtlebot4": 0.175}
OWN = {
    "model": Spec("burger", "The teammate's model, for its radius.", choices=tuple(RADII)),
    "robot_radius": Spec("", "The teammate's radius in metres, if it is not that of `model`."),
}


def actions(arguments: Arguments) -> list[Action]:
    radius = arguments.text("robot_radius") or str(RADII[arguments.text("model")])
    arguments = arguments.but(robot_radius=parse("robot_radius", radius, SPECS["robot_radius"]))
    return [*planner(arguments), observer(arguments), coordinator(arguments), *rviz(arguments)]


def generate_launch_description() -> LaunchDescription:
    return describe(ARGUMENTS.split(), actions, OWN)
