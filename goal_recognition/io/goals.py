"""The goals file, shared by nodes and command line."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.core.geometry import Pose
from goal_recognition.core.goals import Goal, check_goals
from goal_recognition.core.grid import Grid
from goal_recognition.io.numbers import to_number
from goal_recognition.io.reporting import FilePath, errors_at, quoted, suggest, warn
from goal_recognition.io.text import Text
from goal_recognition.io.yaml_tree import Node, parse_yaml, read_yaml


@dataclass(frozen=True)
class GoalsFile:
    goals: tuple[Goal, ...]
    frame: str = "map"


def read_goals(path: FilePath) -> GoalsFile:
    """Read a goals file, or raise `InputError` naming the line and the cause."""
    return _goals_file(read_yaml(path), str(path))


def parse_goals(text: str, source: str) -> GoalsFile:
    """Read the text of a goals file. Errors name `source` as its origin."""
    return _goals_file(parse_yaml(Text(text), source), source)


def check_on_map(goals: Sequence[Goal], grid: Grid, source: FilePath) -> None:
    """Refuse a goal or a support position that is off the map."""
    places = [(f"goal {quoted(goal.name)}", goal.position[:2]) for goal in goals]
    places += [(f"the support of {quoted(g.name)}", s[:2]) for g in goals for s in g.supports]
    left, right, bottom, top = grid.extent
    for what, (x, y) in places:
        if not (left <= x < right and bottom <= y < top):
            axis, low, high = ("y", bottom, top) if left <= x < right else ("x", left, right)
            raise InputError(
                f"{source}: {what} at ({x}, {y}) is outside the map "
                f"({axis} from {low:g} to {high:g})"
            )


def warn_if_off_map(positions: np.ndarray, grid: Grid, source: FilePath) -> None:
    """Warn of a track's samples that are off the map."""
    (left, right, bottom, top), floor = grid.extent, positions[:, :2]
    if outside := int(((floor < (left, bottom)) | (floor >= (right, top))).any(axis=1).sum()):
        warn(
            f"{source}: {outside:,} of {len(positions):,} samples are outside the map; "
            "check that the track is in metres and in the map's frame"
        )


def _goals_file(root: Node, source: str) -> GoalsFile:
    top = root.fields("the file", required=["goals"], optional=["frame"])
    entries = top["goals"].value
    if not isinstance(entries, dict):
        raise top["goals"].mismatch('"goals"', 'indented lines such as "dock: [1.0, 2.0]"')
    fields = {name: _fields(name, node) for name, node in entries.items()}
    goals = {name: _goal(name, own) for name, own in fields.items()}
    with errors_at(source):
        check_goals(list(goals.values()))
    supported = tuple(
        dataclasses.replace(goal, supports=_supports(goal, fields[name].get("support"), goals))
        for name, goal in goals.items()
    )
    if "frame" not in top:
        return GoalsFile(supported)
    return GoalsFile(supported, top["frame"].text("the frame").lstrip("/"))


def _fields(name: str, node: Node) -> dict[str, Node]:
    if not isinstance(node.value, dict):
        return {"position": node}
    return node.fields(f"goal {quoted(name)}", required=["position"], optional=["support", "prior"])


def _goal(name: str, fields: Mapping[str, Node]) -> Goal:
    position = fields["position"].numbers(
        f"the position of {quoted(name)}", (2, 3), "[x, y] or [x, y, z]"
    )
    if "prior" not in fields:
        return Goal(name, position)
    prior = fields["prior"].number(f"the prior of {quoted(name)}")
    with errors_at(fields["prior"].place):
        return Goal(name, position, prior)


def _supports(goal: Goal, node: Node | None, goals: Mapping[str, Goal]) -> tuple[Pose, ...]:
    if node is None:
        return ()
    items = node.value if isinstance(node.value, list) and not _is_pose(node, goals) else [node]
    return tuple(_support(goal, item, goals) for item in items)


def _is_pose(node: Node, goals: Mapping[str, Goal]) -> bool:
    """Whether a list is one pose, and not a list of supports. Goals may be named 1 and 2."""
    assert isinstance(node.value, list)
    words = [item.value for item in node.value if isinstance(item.value, str)]
    if len(words) < len(node.value) or None in map(to_number, words):
        return False
    if len(words) in (2, 3) and all(word in goals for word in words):
        if all(item.in_quotes for item in node.value):
            return False
        raise node.error(
            f"the support {words} may be a position or goals' names; "
            "put names in quotes, or write a position with decimal points"
        )
    return not all(word in goals for word in words)


def _support(goal: Goal, node: Node, goals: Mapping[str, Goal]) -> Pose:
    what = f"the support of {quoted(goal.name)}"
    if isinstance(node.value, str) and node.value:
        if node.value not in goals:
            mend = suggest(node.value, goals)
            raise node.error(f"{what} is {quoted(node.value)}, which is not a goal; {mend}")
        values = goals[node.value].position[:2]
    else:
        values = node.numbers(what, (2, 3), "a goal's name, [x, y] or [x, y, yaw]")
    x, y, *yaw = values
    return Pose(x, y, yaw[0] if yaw else math.atan2(goal.position[1] - y, goal.position[0] - x))
