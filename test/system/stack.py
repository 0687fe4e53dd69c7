"""What the system tests share. Importing it skips them where there is no ROS installation."""

import os
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

launch_pytest = pytest.importorskip(
    "launch_pytest", reason="needs a ROS 2 installation with Nav2, and this package built in it"
)

from launch import LaunchDescription
from launch.actions import GroupAction, IncludeLaunchDescription
from launch.launch_description_sources import PythonLaunchDescriptionSource

from goal_recognition.bringup.nav2 import share_of
from goal_recognition.io.share import share_path
from goal_recognition.task.soccer import GOALS_FILE, MAP_FILE

FILES = {"goals_file": share_path(GOALS_FILE), "map": share_path(MAP_FILE)}
PATIENCE = 240
SIMULATOR = os.environ.get("GOAL_RECOGNITION_TEST_SIMULATOR", "gazebo")
HEADLESS = {"simulator": SIMULATOR, "gui": False, "rviz": False, "speed": 2.0}

needs_simulator = pytest.mark.skipif(
    SIMULATOR == "gazebo" and not (shutil.which("gzserver") or shutil.which("gz")),
    reason="needs Gazebo, or GOAL_RECOGNITION_TEST_SIMULATOR=embedded-nav2",
)
NAV2 = ElementTree.parse(share_of("nav2_bt_navigator") / "package.xml").findtext("version")
REPLACES_GOALS = NAV2 not in ("1.5.0", "1.5.1")
needs_replacing = pytest.mark.skipif(
    not REPLACES_GOALS, reason=f"Nav2 {NAV2} rejects a goal while it has one, whoever sends it"
)
launch_fixture = launch_pytest.fixture


def include(name, **arguments):
    source = PythonLaunchDescriptionSource(str(share_path(f"launch/{name}.launch.py")))
    texts = [(key, str(value)) for key, value in arguments.items()]
    return GroupAction([IncludeLaunchDescription(source, launch_arguments=texts)])


def run(*command):
    """All that a command prints."""
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    return subprocess.run(command, text=True, timeout=PATIENCE, **pipes).stdout


def description(*actions):
    return LaunchDescription([*actions, launch_pytest.actions.ReadyToTest()])
