"""Checks the robots' names and the goals that nodes and launch files are given."""

from __future__ import annotations

import re
from collections.abc import Sequence

from goal_recognition.core.errors import InputError
from goal_recognition.io.goals import GoalsFile, read_goals
from goal_recognition.io.reporting import quoted

MAX_TEAMMATES = 100


def robot_name(namespace: str, parameter: str) -> str:
    """`robot2`, `/robot2` and `/robot2/` all give "robot2". The root namespace gives "/"."""
    name = namespace.strip().strip("/")
    token = r"[A-Za-z_][A-Za-z0-9_]*"
    if not (re.fullmatch(f"{token}(/{token})*", name) or namespace.strip() == "/"):
        raise InputError(
            f'parameter {parameter} has "{namespace}", which is not a ROS namespace'
            " (letters, digits and underscores, not starting with a digit)"
        )
    return name or "/"


def teammate_names(namespaces: Sequence[str]) -> list[str]:
    names = [robot_name(namespace, "teammates") for namespace in namespaces]
    if not 1 <= len(names) <= MAX_TEAMMATES or len(set(names)) < len(names):
        raise InputError(
            f"parameter teammates is {list(namespaces)},"
            f" but must name 1 to {MAX_TEAMMATES} robots, each once"
        )
    return names


def floor_goals(goals: GoalsFile, source: str) -> GoalsFile:
    """The nodes follow robots on a floor, so they take 2D goals only."""
    for goal in goals.goals:
        if len(goal.position) != 2:
            x, y, third = goal.position
            raise InputError(
                f"{source}: goal {quoted(goal.name)} is 3D, but the nodes follow robots on a floor."
                f" If {third:g} is a yaw, a goal needs none; write each position as [x, y],"
                f" here [{x}, {y}]"
            )
    return goals


def load_goals(goals_file: str) -> GoalsFile:
    if not goals_file:
        raise InputError("parameter goals_file is not set; give it the path of a goals file")
    return floor_goals(read_goals(goals_file), goals_file)
