"""Which ROS 2 this is. Its releases are named in alphabetical order, and `rolling` comes last."""

from __future__ import annotations

import os
from collections.abc import Collection


def newest_reached(distros: Collection[str]) -> str:
    """The last of `distros` that is not later than this ROS 2, or failing that the first."""
    current = os.environ.get("ROS_DISTRO") or "jazzy"  # the wheels are Jazzy's, and set none
    return max((name for name in distros if name <= current), default=min(distros))


def is_humble() -> bool:
    """Gazebo Classic, and the TurtleBots' unstamped velocities, end with it."""
    return os.environ.get("ROS_DISTRO") == "humble"
