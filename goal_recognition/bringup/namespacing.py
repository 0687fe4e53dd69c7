"""Fits a Nav2 parameters file to one robot of a team. No ROS is imported."""

from __future__ import annotations

from typing import Any

import yaml

from goal_recognition.core.errors import InputError
from goal_recognition.io.share import share_path
from goal_recognition.io.text import read_text

MAX_BYTES = 1_000_000


def read_nav2_parameters(path: str) -> dict[str, Any]:
    """By PyYAML's rules, since Nav2's launch files read it so."""
    try:
        document = yaml.safe_load(read_text(path, MAX_BYTES).content)
    except yaml.YAMLError as error:
        raise InputError(f"{path}: this is not YAML: {' '.join(str(error).split())}") from None
    if not (isinstance(document, dict) and "controller_server" in document):
        raise InputError(
            f'{path}: there is no "controller_server" at the top level; give a Nav2 parameters'
            " file as it is for a robot without a namespace"
        )
    return document


def add_forecast_filter(parameters: dict[str, Any]) -> None:
    """Give the global costmap the lines of config/keep_clear.yaml, after its own filters."""
    (lines,) = yaml.safe_load(share_path("config/keep_clear.yaml").read_text()).values()
    try:
        costmap = parameters["global_costmap"]["global_costmap"]["ros__parameters"]
        filters = [*costmap.get("filters", ()), *lines["ros__parameters"]["filters"]]
    except (KeyError, TypeError, AttributeError):
        raise InputError("keep_clear needs a global_costmap in Nav2's parameters") from None
    costmap.update(lines["ros__parameters"], filters=list(dict.fromkeys(filters)))


def add_navigator_defaults(parameters: dict[str, Any], defaults: dict[str, object]) -> None:
    """Give bt_navigator each of `defaults` that the file leaves open."""
    try:
        navigator = parameters.setdefault("bt_navigator", {}).setdefault("ros__parameters", {})
        navigator.update(defaults | navigator)
    except (TypeError, AttributeError):
        raise InputError("bt_navigator in Nav2's parameters must hold ros__parameters") from None


def in_namespace(tree: Any, namespace: str, keys: tuple[str, ...] = ()) -> Any:
    """A copy of `tree` for a robot in `namespace`, which is "/robot", or "" for the root."""
    if isinstance(tree, dict):
        return {
            key: in_namespace(value, namespace, (*keys, *str(key).split(".")))
            for key, value in tree.items()
        }
    is_topic = isinstance(tree, str) and tree and keys[-1].rpartition("_")[2] == "topic"
    if not is_topic or tree.startswith((f"{namespace}/", "<robot_namespace>", "~", "$(")):
        return tree
    # A costmap is a node one level down, so its sensor `scan` would be /robot/local_costmap/scan.
    is_sensor = keys[0].endswith("_costmap") and keys[-1] == "topic"
    return f"{namespace}/{tree.lstrip('/')}" if tree.startswith("/") or is_sensor else tree
