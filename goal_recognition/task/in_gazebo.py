"""Many runs of the soccer task in one Gazebo, with the robots put back between them."""

from __future__ import annotations

import math
import os
import shutil
import subprocess
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from goal_recognition.core.errors import GoalRecognitionError
from goal_recognition.core.geometry import Pose, distance
from goal_recognition.ros.common.distro import is_humble
from goal_recognition.ros.standalone.isolation import private_domain
from goal_recognition.task.crossing_fields import field_name
from goal_recognition.task.processes import launch_command, processes
from goal_recognition.task.trial import UNAWARE, Outcome, Setup, Trial

if TYPE_CHECKING:
    from goal_recognition.task.referee import Referee

SPEED = 2.0  # Nav2's loops run on the wall clock, so much more would starve its controller
SET_POSE_TRIES = 10


@contextmanager
def gazebo_player(setup: Setup) -> Iterator[Callable[[Trial], Outcome]]:
    if not (shutil.which("ros2") and os.environ.get("ROS_DISTRO")):
        raise GoalRecognitionError("--simulator gazebo needs a sourced ROS 2 installation")
    judges: dict[tuple[str, bool], Referee] = {}
    with ExitStack() as running:

        def play(trial: Trial) -> Outcome:
            if (stage := stage_of(trial)) not in judges:
                running.close()
                judges.clear()
                judges[stage] = running.enter_context(_launched(setup, *stage))
            return _play(judges[stage], trial)

        yield play


def stage_of(trial: Trial) -> tuple[str, bool]:
    """Its field, and whether the supporter keeps clear. Gazebo starts anew when they change."""
    return field_name(trial.field), trial.arm != UNAWARE


@contextmanager
def _launched(setup: Setup, field: str, keep_clear: bool) -> Iterator[Referee]:
    from goal_recognition.task.referee import referee

    speed = SPEED if field == "soccer" else 1.0  # how often Nav2 replans decides a close pass
    arguments = {"method": setup.method.method, "policy": setup.policy.policy, "speed": speed}
    arguments |= {"field": field, "keep_clear": keep_clear}
    arguments |= {"goal": "none", "gui": False, "rviz": False}
    with private_domain(), processes() as launch:
        launch.start(launch_command("soccer", arguments))
        with referee(launch.check) as judge:
            judge.wait_until_ready()
            yield judge


def _play(judge: Referee, trial: Trial) -> Outcome:
    from nav2_msgs.srv import ClearEntireCostmap
    from std_srvs.srv import SetBool, Trigger

    answer = judge.call(SetBool, "/supporter/coordinator/enable", data=False)
    if not answer.success:
        raise GoalRecognitionError(f"the coordinator answered: {answer.message}")
    judge.wait(1.0)
    robots = trial.field.robots(trial.start)
    for name, pose in robots.items():
        if is_humble():
            _set_pose_in_classic(judge, name, pose)
        else:
            _set_pose_in_harmonic(name, pose)
    judge.wait_for(
        lambda: all(distance(judge.poses[n][:2], p[:2]) < 0.05 for n, p in robots.items()),
        "the robots to be back at their starts",
    )
    judge.wait(0.6)
    for name in robots:
        for costmap in "global_costmap", "local_costmap":
            judge.call(ClearEntireCostmap, f"/{name}/{costmap}/clear_entirely_{costmap}")
    judge.call(Trigger, "/supporter/observer/reset")
    judge.wait(0.5)
    judge.call(SetBool, "/supporter/coordinator/enable", data=trial.recognises)
    judge.wait(0.5)
    return judge.play(trial)


def _set_pose_in_classic(judge: Referee, name: str, pose: Pose) -> None:
    from gazebo_msgs.msg import EntityState
    from gazebo_msgs.srv import SetEntityState

    from goal_recognition.ros.common.conversions import fill_pose

    state = EntityState(name=name)
    fill_pose(state.pose, pose[:2], pose.yaw)
    judge.call(SetEntityState, "/gazebo/set_entity_state", state=state)


def _set_pose_in_harmonic(name: str, pose: Pose) -> None:
    """Now and then `gz service` loses a request, and it exits with 0 all the same."""
    request = (
        f'name: "{name}", position: {{x: {pose.x}, y: {pose.y}}},'
        f" orientation: {{z: {math.sin(pose.yaw / 2)}, w: {math.cos(pose.yaw / 2)}}}"
    )
    command = ["gz", "service", "-s", "/world/soccer/set_pose", "--timeout", "3000"]
    command += ["--reqtype", "gz.msgs.Pose", "--reptype", "gz.msgs.Boolean", "--req", request]
    for _ in range(SET_POSE_TRIES):
        answer = subprocess.run(command, capture_output=True, text=True)
        if "data: true" in answer.stdout:
            return
    raise GoalRecognitionError(f"Gazebo did not put the {name} back: {answer.stderr.strip()}")
