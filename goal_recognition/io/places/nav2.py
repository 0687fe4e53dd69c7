"""What paths cannot say about Nav2's docks and route graphs."""

from __future__ import annotations

from collections.abc import Iterator

from goal_recognition.io.places.cursor import Cursor
from goal_recognition.io.reporting import quoted
from goal_recognition.io.yaml_tree import Node

LEVEL = "properties/level|properties/floor|properties/metadata/level|properties/metadata/floor"
_LONGEST_NAME = 255  # that ROS allows a node


def docks(root: Cursor) -> Iterator[Cursor]:
    """A database holds its docks under `docks`. Parameters list their names there."""
    for holder in root.all(".|**/ros__parameters"):
        if database := holder.get("dock_database"):  # with one, the server ignores `docks`
            raise database.node.error(
                f"the docks are in the database {quoted(database.text('.'))}; use that file instead"
            )
        listed = holder.get("docks")
        if listed and isinstance(listed.node.value, dict) and holder is root:
            yield from listed.children
        elif listed:
            yield from _listed_docks(holder, listed)


def _listed_docks(holder: Cursor, listed: Cursor) -> Iterator[Cursor]:
    """Each dock's parameters, nested or dotted, and with them the `server` that has them."""
    nested = isinstance(listed.node.value, dict)
    settings: dict[str, dict[str, Node]] = {}
    for child in (listed if nested else holder).children:
        if isinstance(child.node.value, dict):
            settings.setdefault(child.key, {}).update(child.node.value)
        else:
            dock, _, key = child.key.rpartition(".")
            settings.setdefault(dock, {})[key] = child.node
    server = Node(_full_name(holder.parent), holder.node.place)
    for item in listed.all("*"):
        name = item.key if nested else item.node.text("a dock's name")
        if name not in settings:
            raise item.node.error(f'the dock {quoted(name)} is listed, but has no "pose"; add it')
        place = next(iter(settings[name].values()), item.node).place
        yield Cursor(Node({**settings.pop(name), "server": server}, place), name, holder)


def _full_name(node: Cursor | None) -> str:
    return (
        f"{_full_name(node.parent)}/{node.key[:_LONGEST_NAME].strip('/')}".strip("/")
        if node
        else ""
    )


def route_nodes(root: Cursor) -> Iterator[Cursor]:
    for feature in root.all("features/*"):
        kind = feature.text("geometry/type").lower()
        if kind == "point":
            yield feature
        elif kind == "multipoint" or (not kind and feature.get("geometry/coordinates")):
            raise feature.node.error('this feature is neither an edge nor a "Point"; make it one')


def lack_of_edges(feature: Cursor) -> str:
    if feature.parent and feature.parent.once(_has_edges):
        return ""
    return "no edge marks this as a route graph, and other GeoJSON is in degrees, not metres"


def _has_edges(features: Cursor) -> bool:
    return features.get("*/properties/startid") is not None
