"""Which ROS 2 this is. Nav2's names and the kind of Gazebo change after Humble."""

from __future__ import annotations

import os


def is_humble() -> bool:
    return os.environ.get("ROS_DISTRO") == "humble"
