"""This package's own nodes, and RViz."""

from __future__ import annotations

import json

import numpy as np
import yaml
from launch import Action
from launch.actions import Shutdown
from launch.events.process import ProcessExited
from launch_ros.actions import Node

from goal_recognition.bringup.arguments import Arguments
from goal_recognition.bringup.nav2 import OWN_TF, observer_planner
from goal_recognition.bringup.scratch import scratch_file
from goal_recognition.core.inflation import Inflation
from goal_recognition.io.goals import check_on_map
from goal_recognition.io.maps import read_map
from goal_recognition.io.share import share_path
from goal_recognition.ros.common.inputs import load_goals, robot_name

BAD_INPUT = 2
RVIZ_VIEW_PIXELS = 870, 630  # what the configuration's window leaves for the map


def own_node(executable: str, arguments: Arguments, parameters: dict[str, object]) -> Node:
    """If it refuses its input, the whole launch ends."""

    def on_exit(event: ProcessExited, _: object) -> Shutdown | None:
        return (
            Shutdown(reason=f"{executable} refused its input")
            if event.returncode == BAD_INPUT
            else None
        )

    # launch_ros would write text such as `y` or `nan` unquoted, and rcl would read it as no text.
    texts = {name: value for name, value in parameters.items() if isinstance(value, str)}
    rules = [f"{name}:={json.dumps(text, ensure_ascii=False)}" for name, text in texts.items()]
    others = {name: value for name, value in parameters.items() if name not in texts}
    return Node(
        package="goal_recognition",
        executable=executable,
        namespace=arguments.namespace or "/",
        ros_arguments=[word for rule in rules for word in ("-p", rule)],
        parameters=[
            {"use_sim_time": arguments["use_sim_time"], **others},
            *([arguments.path("params_file")] if arguments["params_file"] else []),
        ],
        # The coordinator's mask has to fit the map of the robot's own costmap.
        remappings=[("map", "observer_planner/map")] if executable == "observer" else [],
        output="screen",
        on_exit=on_exit,
        # A restarted coordinator would forget that an operator had disabled it.
        respawn=executable == "observer",
        respawn_delay=1.0,
    )


def observer(arguments: Arguments) -> Node:
    names = ("method", "planner", "pose_source", "robot_radius", "habits_file", *Inflation.specs())
    parameters = {name: arguments[name] for name in names}
    parameters |= {"goals_file": arguments.path("goals_file"), "teammates": _teammates(arguments)}
    if arguments["routes_file"]:
        parameters["routes_file"] = arguments.path("routes_file")
        parameters["routes_within"] = arguments["routes_within"]
    return own_node("observer", arguments, parameters)


def coordinator(arguments: Arguments) -> Node:
    parameters = {name: arguments[name] for name in ("policy", "enabled", "keep_clear")}
    parameters |= {"goals_file": arguments.path("goals_file"), "teammate": _teammates(arguments)[0]}
    return own_node("coordinator", arguments, parameters)


def planner(arguments: Arguments) -> list[Action]:
    """Whatever the observer's kind of planner needs. Bad files are refused before anything runs."""
    if arguments["planner"] == "straight":
        return []
    grid = read_map(arguments.path("map"))
    if arguments["goals_file"]:
        goals_file = arguments.path("goals_file")
        check_on_map(load_goals(goals_file).goals, grid, goals_file)
    costmap = {
        "robot_radius": arguments["robot_radius"],
        "inflation_layer.inflation_radius": arguments["inflation_radius"],
        "inflation_layer.cost_scaling_factor": arguments["cost_scaling_factor"],
    }
    return observer_planner(
        arguments.namespace,
        arguments.path("map"),
        costmap,
        bool(arguments["use_sim_time"]),
        map_only=arguments["planner"] == "field" or bool(arguments["routes_file"]),
    )


def rviz(arguments: Arguments) -> list[Action]:
    if not arguments["rviz"]:
        return []
    goal_topic = f"{_teammates(arguments)[0].rstrip('/')}/goal_pose"
    node = Node(
        package="rviz2",
        executable="rviz2",
        namespace=arguments.namespace or "/",
        arguments=["-d", _rviz_config(arguments)],
        parameters=[{"use_sim_time": arguments["use_sim_time"]}],
        remappings=[*OWN_TF, ("/teammate/goal_pose", goal_topic)],
        output="log",
    )
    return [node]


def _rviz_config(arguments: Arguments) -> str:
    """The path of the packaged configuration, with its view fitted to the map if there is one."""
    path = share_path("config/goal_recognition.rviz")
    if not arguments["map"]:
        return str(path)
    config, grid = yaml.safe_load(path.read_text(encoding="utf-8")), read_map(arguments.path("map"))
    size = np.array(grid.cells.shape[::-1]) * grid.resolution
    x, y = (grid.origin + size / 2).tolist()
    view = {"X": x, "Y": y, "Scale": float(min(RVIZ_VIEW_PIXELS / size))}
    config["Visualization Manager"]["Views"]["Current"] |= view
    return scratch_file(path.name, yaml.safe_dump(config, sort_keys=False))


def _teammates(arguments: Arguments) -> list[str]:
    names = (robot_name(name, "teammates") for name in arguments.text("teammates").split(","))
    return ["/" + name.strip("/") for name in names]
