"""This package's own nodes, and RViz."""

from __future__ import annotations

from launch import Action
from launch.actions import Shutdown
from launch.events.process import ProcessExited
from launch_ros.actions import Node

from goal_recognition.bringup.arguments import Arguments
from goal_recognition.bringup.nav2 import OWN_TF, observer_planner
from goal_recognition.io.goals import check_on_map
from goal_recognition.io.maps import read_map
from goal_recognition.io.share import share_path
from goal_recognition.ros.common.inputs import load_goals, robot_name

BAD_INPUT = 2


def namespace_of(arguments: Arguments) -> str:
    """As a prefix of topics: "/robot", or "" for the root."""
    return f"/{robot_name(arguments.text('namespace') or '/', 'namespace')}".rstrip("/")


def own_node(executable: str, arguments: Arguments, parameters: dict[str, object]) -> Node:
    """If it refuses its input, the whole launch ends."""

    def on_exit(event: ProcessExited, _: object) -> Shutdown | None:
        return (
            Shutdown(reason=f"{executable} refused its input")
            if event.returncode == BAD_INPUT
            else None
        )

    return Node(
        package="goal_recognition",
        executable=executable,
        namespace=namespace_of(arguments) or "/",
        parameters=[
            {"use_sim_time": arguments["use_sim_time"], **parameters},
            *([arguments.path("params_file")] if arguments["params_file"] else []),
        ],
        remappings=[("map", "observer_planner/map")],
        output="screen",
        on_exit=on_exit,
        # A restarted coordinator would forget that an operator had disabled it.
        respawn=executable == "observer",
        respawn_delay=1.0,
    )


def observer(arguments: Arguments) -> Node:
    names = ("method", "planner", "pose_source", "robot_radius")
    parameters = {name: arguments[name] for name in names}
    parameters |= {"goals_file": arguments.path("goals_file"), "teammates": _teammates(arguments)}
    return own_node("observer", arguments, parameters)


def coordinator(arguments: Arguments) -> Node:
    parameters = {name: arguments[name] for name in ("policy", "enabled")}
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
    return observer_planner(
        namespace_of(arguments),
        arguments.path("map"),
        float(arguments.text("robot_radius")),
        bool(arguments["use_sim_time"]),
        map_only=arguments["planner"] == "field",
    )


def rviz(arguments: Arguments) -> list[Action]:
    node = Node(
        package="rviz2",
        executable="rviz2",
        namespace=namespace_of(arguments) or "/",
        arguments=["-d", str(share_path("config/goal_recognition.rviz"))],
        parameters=[{"use_sim_time": arguments["use_sim_time"]}],
        remappings=OWN_TF,
        output="log",
    )
    return [node] if arguments["rviz"] else []


def _teammates(arguments: Arguments) -> list[str]:
    names = (robot_name(name, "teammates") for name in arguments.text("teammates").split(","))
    return ["/" + name.strip("/") for name in names]
