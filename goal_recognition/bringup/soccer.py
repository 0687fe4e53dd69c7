"""The soccer task: two simulated robots, and on one of them the observer and coordinator."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from launch import Action
from launch_ros.actions import Node

from goal_recognition.bringup import recognition
from goal_recognition.bringup.arguments import SPECS, Arguments
from goal_recognition.bringup.gazebo import gazebo
from goal_recognition.bringup.nav2 import navigation
from goal_recognition.bringup.scratch import scratch_folder
from goal_recognition.core.errors import InputError
from goal_recognition.core.geometry import Pose
from goal_recognition.core.settings import Spec
from goal_recognition.io.share import share_path
from goal_recognition.task.crossing_fields import fields
from goal_recognition.task.field import Box
from goal_recognition.task.field_files import write_field
from goal_recognition.task.soccer import GOALS_FILE, MAP_FILE, soccer_field

_FIELD = soccer_field()
SOCCER_SPECS = {
    "rviz": replace(SPECS["rviz"], default=True),
    "keep_clear": replace(SPECS["keep_clear"], default=True),
    "field": Spec(
        "soccer",
        "`crossing` has supports that make the robots' ways meet. `gap` adds a wall, in Gazebo.",
        choices=tuple(fields()),
    ),
    "gui": Spec(True, "Whether to open Gazebo's window."),
    "goal": Spec(
        "goal_1",
        "Where the teammate goes. With `none`, send it yourself.",
        choices=(*(goal.name for goal in _FIELD.goals), "none"),
    ),
    "start": Spec("start_1", "Where the supporter starts.", choices=tuple(_FIELD.starts)),
    "simulator": Spec(
        "gazebo",
        "`embedded` stands in for Gazebo and Nav2; `embedded-nav2` for Gazebo alone.",
        choices=("gazebo", "embedded", "embedded-nav2"),
    ),
    "localization": Spec(
        "exact",
        "`amcl` gives each robot encoder odometry that starts at zero, and AMCL.",
        choices=("exact", "amcl"),
    ),
    "speed": Spec(1.0, "Simulated seconds a second, at most.", 0.1, 10),
}


def soccer(arguments: Arguments) -> list[Action]:
    arguments = arguments.but(
        namespace="supporter",
        goals_file=share_path(GOALS_FILE),
        map=share_path(MAP_FILE),
        use_sim_time=True,
    )
    field = fields()[arguments.text("field")]
    walls = [box for box in field.boxes if box not in _FIELD.boxes]
    if walls and arguments["simulator"] != "gazebo":
        raise InputError(f"field:={arguments['field']} needs a wall that only Gazebo can be given")
    if field is not _FIELD:
        map_file, goals_file = write_field(scratch_folder(), field)
        arguments = arguments.but(map=map_file, goals_file=goals_file)
    if arguments["simulator"] == "embedded":
        if arguments["localization"] == "amcl":
            raise InputError("localization:=amcl needs Nav2, which simulator:=embedded leaves out")
        parameters = {name: arguments[name] for name in ("start", "speed")}
        stage = [_sim_node("embedded_field", parameters, "/supporter/observer_planner/map")]
    else:
        robots = _FIELD.robots(arguments.text("start"))
        stage = navigating_robots(robots, arguments, walls) + recognition.planner(arguments)
    nodes = [recognition.observer(arguments), recognition.coordinator(arguments)]
    if arguments["goal"] != "none":
        has_nav2 = arguments["simulator"] != "embedded"
        nodes.append(_sim_node("send_teammate", {"goal": arguments["goal"], "nav2": has_nav2}))
    return stage + nodes + recognition.rviz(arguments)


def navigating_robots(
    robots: Mapping[str, Pose], arguments: Arguments, walls: Sequence[Box] = ()
) -> list[Action]:
    """Teammate and supporter as a team would have them: each with its base, lidar and Nav2."""
    amcl, speed = arguments["localization"] == "amcl", float(arguments.text("speed"))
    if arguments["simulator"] == "gazebo":
        actions = gazebo(robots, amcl, speed, bool(arguments["gui"]), walls)
    else:
        poses = {name: [float(v) for v in pose] for name, pose in robots.items()}
        actions = [_sim_node("embedded_bases", {**poses, "encoders": amcl, "speed": speed})]
    for name, pose in robots.items():
        keep_clear = name == "supporter" and bool(arguments["keep_clear"])
        map_file = arguments.text("map") or str(share_path(MAP_FILE))
        actions += navigation(name, map_file, pose if amcl else None, keep_clear)
    return actions


def _sim_node(executable: str, parameters: Mapping[str, object], map_topic: str = "/map") -> Node:
    return Node(
        package="goal_recognition",
        executable=executable,
        parameters=[dict(parameters)],
        remappings=[("/map", map_topic)],
        output="screen",
    )
