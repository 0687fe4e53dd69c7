"""This package's own nodes, and RViz."""

from __future__ import annotations

import json

from launch import Action
from launch.actions import Shutdown
from launch.events.process import ProcessExited
from launch_ros.actions import Node

from goal_recognition.bringup.arguments import Arguments
from goal_recognition.bringup.nav2 import OWN_TF, observer_planner
from goal_recognition.core.inflation import Inflation
from goal_recognition.io.goals import check_on_map
from goal_recognition.io.maps import read_map
from goal_recognition.io.share import share_path
from goal_recognition.ros.common.inputs import load_goals, robot_name

BAD_INPUT = 2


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
        map_only=arguments["planner"] == "field",
    )


def rviz(arguments: Arguments) -> list[Action]:
    goal_topic = f"{_teammates(arguments)[0].rstrip('/')}/goal_pose"
    node = Node(
        package="rviz2",
        executable="rviz2",
        namespace=arguments.namespace or "/",
        arguments=["-d", str(share_path("config/goal_recognition.rviz"))],
        parameters=[{"use_sim_time": arguments["use_sim_time"]}],
        remappings=[*OWN_TF, ("/teammate/goal_pose", goal_topic)],
        output="log",
    )
    return [node] if arguments["rviz"] else []


def _teammates(arguments: Arguments) -> list[str]:
    names = (robot_name(name, "teammates") for name in arguments.text("teammates").split(","))
    return ["/" + name.strip("/") for name in names]
