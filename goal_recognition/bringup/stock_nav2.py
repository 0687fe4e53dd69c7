"""The installed nav2_bringup, for a TurtleBot in a namespace."""

from __future__ import annotations

import yaml
from launch import Action, LaunchContext
from launch.actions import IncludeLaunchDescription, OpaqueFunction
from launch.launch_description_sources import PythonLaunchDescriptionSource

from goal_recognition.bringup.arguments import Arguments
from goal_recognition.bringup.distro_fit import replanning
from goal_recognition.bringup.namespacing import (
    add_forecast_filter,
    add_navigator_defaults,
    in_namespace,
    read_nav2_parameters,
)
from goal_recognition.bringup.nav2 import share_of
from goal_recognition.bringup.scratch import scratch_file
from goal_recognition.ros.common.distro import is_humble


def stock_nav2(arguments: Arguments) -> list[Action]:
    share, map_file = share_of("nav2_bringup"), arguments.path("map")
    defaults: list[Action] = []
    if arguments["params_file"]:
        parameters = read_nav2_parameters(arguments.path("params_file"))
    else:
        parameters = read_nav2_parameters(str(share / "params/nav2_params.yaml"))
        defaults.append(OpaqueFunction(function=_no_zones_without_masks))
        if not is_humble():  # Jazzy's TurtleBots take TwistStamped, while its Nav2 sends Twist
            for node in parameters.values():
                node.get("ros__parameters", {})["enable_stamped_cmd_vel"] = True
    # Without it, Lyrical's Nav2 rejects a route unseen, and so the coordinator cannot yield.
    add_navigator_defaults(parameters, {"allow_navigator_preemption": True})
    if arguments["keep_clear"]:
        add_forecast_filter(parameters)
        add_navigator_defaults(parameters, replanning(share_of("nav2_bt_navigator")))
    moved = yaml.safe_dump(in_namespace(parameters, arguments.namespace))
    values = {
        "namespace": arguments.namespace.lstrip("/"),
        "use_namespace": str(bool(arguments.namespace)),
        "map": map_file,
        "params_file": scratch_file("nav2_params.yaml", moved),
        "use_sim_time": arguments.text("use_sim_time"),
    }
    source = PythonLaunchDescriptionSource(str(share / "launch/bringup_launch.py"))
    return [*defaults, IncludeLaunchDescription(source, launch_arguments=values.items())]


def _no_zones_without_masks(context: LaunchContext) -> None:
    """Lyrical's bringup would start six idle nodes, and its costmaps would warn for ever.

    Idle servers are not free: each one handles the bond heartbeats of all the others.
    """
    given = context.launch_configurations
    for kind in ("keepout", "speed"):
        given.setdefault(f"use_{kind}_zones", str(bool(given.get(f"{kind}_mask"))))
