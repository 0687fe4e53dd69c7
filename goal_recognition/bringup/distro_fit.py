"""Fits this package's Nav2 settings to the Nav2 that is installed. No ROS is imported."""

from __future__ import annotations

from pathlib import Path
from xml.etree import ElementTree

from goal_recognition.bringup.scratch import scratch_file
from goal_recognition.io.share import share_path
from goal_recognition.ros.common.distro import newest_reached

DEFAULT_TREE = "behavior_trees/navigate_to_pose_w_replanning_and_recovery.xml"


def plugins_file() -> Path:
    """Each config/plugins_<distro>.yaml serves from its distro until the next that has one."""
    paths = share_path("config/nav2.yaml").parent.glob("plugins_*.yaml")
    files = {path.stem.partition("_")[2]: path for path in paths}
    return files[newest_reached(files)]


def replanning(navigator_share: Path) -> dict[str, object]:
    """The parameters with which bt_navigator plans again all the way to the goal.

    Lyrical's default tree keeps its path for the last 4 m. A soft cost could not bend it there,
    and it would end short for good if another robot had crossed the goal.
    """
    tree = ElementTree.parse(navigator_share / DEFAULT_TREE).getroot()
    conditions = list(tree.iter("IsGoalNearby"))
    if not conditions:
        return {}
    for condition in conditions:
        condition.set("proximity_threshold", "0.0")
    # Nav2 loads the original too, and warns of two trees with one name.
    name = f'"{tree.get("main_tree_to_execute")}"'
    text = ElementTree.tostring(tree, encoding="unicode").replace(name, '"AlwaysReplanning"')
    return {"default_nav_to_pose_bt_xml": scratch_file("replanning.xml", text)}
