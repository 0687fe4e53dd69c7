"""soccer.launch.py as users run it, from start to shutdown."""

import math

import stack

from harness import Rankings, ros_graph, until

import psutil
import pytest
from geometry_msgs.msg import PoseWithCovarianceStamped
from launch.actions import RegisterEventHandler
from launch.event_handlers import OnProcessExit, OnProcessStart
from nav_msgs.msg import Odometry

from goal_recognition.ros.common.conversions import to_pose
from goal_recognition.ros.common.qos import newest

pytestmark = pytest.mark.timeout(600)
OWN = ("observer", "coordinator", "send_teammate", "embedded")


@pytest.fixture
def graph(_own_domain):
    with ros_graph() as graph:
        yield graph


@pytest.fixture
def ledger():
    """The processes that were started, and the exit codes of those that have ended."""
    return [], {}


@pytest.fixture(params=[pytest.param(stack.SIMULATOR, marks=stack.needs_simulator), "embedded"])
def simulator(request):
    return request.param


@stack.launch_fixture
def soccer(_own_domain, simulator, ledger):
    started, ended = ledger
    arguments = {**stack.HEADLESS, "simulator": simulator, "goal": "goal_4", "start": "start_2"}
    return stack.description(
        RegisterEventHandler(OnProcessStart(on_start=lambda e, _: started.append(e.pid))),
        RegisterEventHandler(
            OnProcessExit(on_exit=lambda e, _: ended.update({e.process_name: e.returncode}))
        ),
        stack.include("soccer", **arguments),
    )


@pytest.mark.launch(fixture=soccer)
def test_the_whole_task_and_a_clean_shutdown(graph, ledger):
    started, ended = ledger
    rankings = Rankings(graph, "/supporter/ranked_goals")
    odometry = graph.record(Odometry, "/supporter/odom", newest())
    initial_poses = graph.record(PoseWithCovarianceStamped, "/teammate/initialpose")
    until(lambda: any("send_teammate" in name for name in ended), "the teammate", stack.PATIENCE)
    graph.says("coordinator: navigator", "arrived", stack.PATIENCE)
    rankings.leads("goal_4")
    assert math.dist(to_pose(odometry[-1].pose.pose)[:2], (-3.5, -2.0)) < 0.35
    assert list(ended.values()) == [0]  # the teammate arrived, and nothing else has ended
    assert not initial_poses

    yield  # the launch shuts down here

    own = {name: code for name, code in ended.items() if name.startswith(OWN)}
    assert len(own) >= 3
    assert set(own.values()) == {0}, own
    assert len(ended) == len(started)
    assert not [pid for pid in started if psutil.pid_exists(pid)]
