"""The goals file, shared by nodes and command line."""

from __future__ import annotations

import dataclasses
import math
import os
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from goal_recognition.core.errors import InputError
from goal_recognition.core.geometry import Pose
from goal_recognition.core.goals import MAX_CORNERS, Goal, check_goals
from goal_recognition.core.grid import Grid
from goal_recognition.io.keys import is_misspelt, match_keys
from goal_recognition.io.numbers import to_number
from goal_recognition.io.places.reader import KINDS, OPTIONS, Places, Point, read_places
from goal_recognition.io.reporting import FilePath, errors_at, printable, quoted, suggest
from goal_recognition.io.text import Text
from goal_recognition.io.yaml_tree import Node, parse_yaml, read_yaml

_KEYS = ("goals", "frame", "places", "version")
_EXTENTS = ("radius", "polygon")


@dataclass(frozen=True)
class GoalsFile:
    goals: tuple[Goal, ...]
    frame: str = "map"


def read_goals(path: FilePath, within: str | None = None) -> GoalsFile:
    """Read a goals file or a file of places, or raise `InputError` naming line and cause.

    `within` names the level, layout or frame to take, if the places are in several.
    """
    wishes = {} if within is None else {"within": Node(str(within), str(path))}
    return _goals_file(read_yaml(path), str(path), Path(path).parent, wishes)


def parse_goals(text: str, source: str) -> GoalsFile:
    """Read such a file's text, which may come from anybody, and so opens no other file."""
    return _goals_file(parse_yaml(Text(text), source), source, None, {})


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


def _goals_file(
    root: Node, source: str, folder: Path | None, wishes: Mapping[str, Node]
) -> GoalsFile:
    """`folder` is where the paths in the file start. Without one, no other file is opened."""
    written = root.value if isinstance(root.value, dict) else {}
    keys = {key: written[word] for word, key in match_keys(written, _KEYS).items() if key}
    if written and not keys.keys() & {"goals", "places"}:
        if places := read_places(root, source, wishes):
            return _assemble({}, places, places.frame, source)
        if not any(is_misspelt(word, ["goals", "places"]) for word in written):
            raise InputError(
                f'{source}: this has no "goals", and is none of {KINDS}; check the path'
            )
    _check_version(keys)
    required = [] if "places" in keys else ["goals"]
    top = root.fields("the file", required, [key for key in _KEYS if key not in required])
    listed = top["goals"].value if "goals" in top else {}
    if not isinstance(listed, dict) and (listed or "places" not in top):
        raise top["goals"].mismatch('"goals"', 'indented lines such as "dock: [1.0, 2.0]"')
    entries = listed if isinstance(listed, dict) else {}
    fields = {name: _fields(name, node, "places" in top) for name, node in entries.items()}
    frame = top["frame"].text("the frame").lstrip("/") if "frame" in top else ""
    if "places" not in top:
        if wishes:
            raise InputError(f"{source}: this lists its own goals, so leave out --within")
        return _assemble(fields, Places({}, {}, ""), frame, source)
    placed = {name for name, own in fields.items() if "position" in own}
    places = _draw_places(top["places"], folder, wishes, top.get("frame"), placed)
    for name, node in entries.items():
        if name not in placed and name not in places.goals and "polygon" not in fields[name]:
            mend = 'add it to "only"' if name in places.around else suggest(name, places.goals)
            raise node.error(
                f'goal {quoted(name)} has no "position", and is none of the chosen places; ' + mend
            )
    return _assemble(fields, places, places.frame, source)


def _check_version(keys: Mapping[str, Node]) -> None:
    version = keys["version"].number("the version") if "version" in keys else 1
    if version not in (1, 2, 3):
        raise keys["version"].mismatch("the version", "1 to 3; a later one needs a later release")
    if version == 1 and "places" in keys:
        raise keys["places"].error('"places" needs version 2; add the line "version: 2"')


def _draw_places(
    node: Node,
    folder: Path | None,
    wishes: Mapping[str, Node],
    frame: Node | None,
    placed: Set[str],
) -> Places:
    if folder is None:
        raise node.error(
            'only a goals file on disk may name another file under "places"; '
            "set the parameter goals_file, or send the text of the file of places"
        )
    is_path = isinstance(node.value, str)
    options = {"file": node} if is_path else node.fields('"places"', ["file"], OPTIONS)
    path = folder / options["file"].text("the file of places")
    shown = printable(str(path))
    if not os.path.isfile(path):  # a pipe would block a node for good
        raise options["file"].error(
            f"{shown} is not a file; its path counts from the goals file's folder"
        )
    places = read_places(read_yaml(path), shown, {**options, **wishes}, frame, placed)
    if places is None:
        raise options["file"].error(f"{shown} is none of {KINDS}; check the path")
    return places


def _assemble(
    fields: Mapping[str, Mapping[str, Node]], places: Places, frame: str, source: str
) -> GoalsFile:
    goals = {name: Goal(name, position) for name, position in places.goals.items()}
    goals.update({name: _goal(name, own, places) for name, own in fields.items()})
    with errors_at(source):
        check_goals(list(goals.values()))
    known = {**places.around, **{name: goal.position for name, goal in goals.items()}}
    for name, own in fields.items():
        supports = _supports(goals[name], own.get("support"), known)
        goals[name] = dataclasses.replace(goals[name], supports=supports)
    return GoalsFile(tuple(goals.values()), frame or "map")


def _fields(name: str, node: Node, may_be_drawn: bool) -> dict[str, Node]:
    if not isinstance(node.value, dict):
        return {"position": node}
    has_polygon = "polygon" in match_keys(node.value, _EXTENTS).values()
    required = [] if may_be_drawn or has_polygon else ["position"]
    optional = [key for key in ("position", "support", "prior", *_EXTENTS) if key not in required]
    return node.fields(f"goal {quoted(name)}", required, optional)


def _goal(name: str, fields: Mapping[str, Node], places: Places) -> Goal:
    corners = _corners(name, fields["polygon"]) if "polygon" in fields else ()
    if "position" in fields:
        what = f"the position of {quoted(name)}"
        position = fields["position"].numbers(what, (2, 3), "[x, y] or [x, y, z]")
    else:
        position = places.goals.get(name) or _within(corners)
    goal = Goal(name, position)
    for key in (key for key in ("prior", *_EXTENTS) if key in fields):
        value: Any = (
            corners if key == "polygon" else fields[key].number(f"the {key} of {quoted(name)}")
        )
        with errors_at(fields[key].place):
            goal = dataclasses.replace(goal, **{key: value})
    return goal


def _corners(name: str, node: Node) -> tuple[Point, ...]:
    what = f"the polygon of {quoted(name)}"
    if not isinstance(node.value, list) or not 3 <= len(node.value) <= MAX_CORNERS:
        raise node.mismatch(what, f"3 to {MAX_CORNERS:,} corners, as in [[0, 0], [2, 0], [2, 1]]")
    return tuple(item.numbers(f"a corner of {what}", (2,), "[x, y]") for item in node.value)


def _within(corners: Sequence[Point]) -> Point:
    """The polygon's centroid, unless that lies outside it, as in an L."""
    from shapely.geometry import Polygon

    shape = Polygon(corners)
    if not shape.is_valid:
        return corners[0]  # `Goal` says what is wrong
    point = shape.centroid if shape.contains(shape.centroid) else shape.representative_point()
    return point.x, point.y


def _supports(goal: Goal, node: Node | None, goals: Mapping[str, Point]) -> tuple[Pose, ...]:
    if node is None:
        return ()
    items = node.value if isinstance(node.value, list) and not _is_pose(node, goals) else [node]
    return tuple(_support(goal, item, goals) for item in items)


def _is_pose(node: Node, goals: Mapping[str, Point]) -> bool:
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


def _support(goal: Goal, node: Node, goals: Mapping[str, Point]) -> Pose:
    what = f"the support of {quoted(goal.name)}"
    if isinstance(node.value, str) and node.value:
        if node.value not in goals:
            mend = suggest(node.value, goals)
            raise node.error(f"{what} is {quoted(node.value)}, which is not a goal; {mend}")
        values = goals[node.value][:2]
    else:
        values = node.numbers(what, (2, 3), "a goal's name, [x, y] or [x, y, yaw]")
    x, y, *yaw = values
    return Pose(x, y, yaw[0] if yaw else math.atan2(goal.position[1] - y, goal.position[0] - x))
