"""Real Nav2 takes the forecast as a soft cost, and loses it when the coordinator is killed."""

import os
import signal

import stack

from harness import until

import numpy as np
import pytest
from geometry_msgs.msg import PoseStamped
from launch.actions import RegisterEventHandler
from launch.event_handlers import OnProcessStart
from nav2_msgs.srv import GetCostmap
from nav_msgs.msg import Path

from goal_recognition.core.support.mask import PEAK
from goal_recognition.ros.common.conversions import pose_stamped
from goal_recognition.task.referee import referee

pytestmark = [pytest.mark.timeout(600), stack.needs_simulator]


@pytest.fixture
def pids():
    return {}


@stack.launch_fixture
def soccer(_own_domain, pids):
    def note(event, _):
        pids[event.process_name.rpartition("-")[0]] = event.pid

    return stack.description(
        RegisterEventHandler(OnProcessStart(on_start=note)),
        stack.include("soccer", goal="none", start="start_3", **stack.HEADLESS | {"speed": 0.5}),
    )


def costs(graph, namespace):
    """Of the cells that are clear of the walls' inflation."""
    grid = graph.call(GetCostmap, f"{namespace}/global_costmap/get_costmap").map
    return np.reshape(grid.data, (grid.metadata.size_y, grid.metadata.size_x))[16:-16, 26:-26]


def plateau(graph, namespace):
    """How many cells have the forecast's full cost. Inflation gives that to a thin ring at most."""
    return np.count_nonzero(costs(graph, namespace) == round(PEAK * 2.54))


@pytest.mark.launch(fixture=soccer)
def test_the_supporters_costmap_alone_takes_the_cost_and_clears_it(graph, pids):
    with referee() as judge:
        judge.wait_until_ready()
    assert plateau(graph, "/supporter") < 20
    plans = graph.record(Path, "/supporter/plan")
    graph.publisher(PoseStamped, "/teammate/goal_pose").publish(pose_stamped("map", (3.5, 2.0)))
    until(lambda: plateau(graph, "/supporter") > 60, "the cost", stack.PATIENCE)
    assert not costs(graph, "/supporter/observer_planner").any()
    assert plateau(graph, "/teammate") < 20
    # No place that it may be sent to is 4 m away, within which Lyrical's own tree plans only once.
    until(lambda: len(plans) > 3 + int(graph.value("coordinator: navigator", "goals_sent")))

    os.kill(pids["coordinator"], signal.SIGKILL)
    assert plateau(graph, "/supporter") > 20  # Nav2 does not drop it by itself
    until(lambda: plateau(graph, "/supporter") < 20, "the cost to go", stack.PATIENCE)
