"""Nav2's own bringup for one TurtleBot, with the topics of its parameters in the robot's namespace.

Any further argument of nav2_bringup's bringup_launch.py, such as `use_composition`, reaches it.
"""

from launch import LaunchDescription

from goal_recognition.bringup.arguments import describe
from goal_recognition.bringup.stock_nav2 import stock_nav2
from goal_recognition.core.settings import Spec

OWN = {
    "namespace": Spec("", "The robot's namespace."),
    "map": Spec("", "The shared map's YAML file."),
    "params_file": Spec("", "The robot's Nav2 parameters. Empty means nav2_bringup's own."),
    "keep_clear": Spec(False, "Whether its global costmap takes the coordinator's forecast cost."),
}


def generate_launch_description() -> LaunchDescription:
    return describe([*OWN, "use_sim_time"], stock_nav2, OWN)
