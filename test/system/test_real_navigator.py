"""The soccer launch with the teammate left to the test: a change of goal, and Nav2's habits."""

import stack

from harness import until

import numpy as np
import pytest
from contracts import NavigatorContract
from nav_msgs.msg import Odometry
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import LaserScan

from goal_recognition.core.grid import OCCUPIED
from goal_recognition.io.maps import read_map
from goal_recognition.ros.common.conversions import to_pose, to_seconds
from goal_recognition.ros.common.qos import newest
from goal_recognition.task.referee import referee
from goal_recognition.task.soccer import soccer_field
from goal_recognition.task.trial import Feint, Trial

pytestmark = [pytest.mark.timeout(600), stack.needs_simulator]


@stack.launch_fixture(scope="module")
def soccer(_own_domain):
    return stack.description(
        stack.include("soccer", goal="none", start="start_3", **stack.HEADLESS)
    )


@pytest.mark.launch(fixture=soccer)
def test_the_lidar_sees_the_world_where_the_map_has_it(graph):
    scans = graph.record(LaserScan, "/supporter/scan", newest())
    odometry = graph.record(Odometry, "/supporter/odom", newest())
    until(lambda: scans and odometry, "a scan", stack.PATIENCE)
    scan, pose = scans[-1], to_pose(odometry[-1].pose.pose)
    angles = pose.yaw + scan.angle_min + scan.angle_increment * np.arange(len(scan.ranges))
    hits = pose.point + np.array(scan.ranges)[:, None] * np.c_[np.cos(angles), np.sin(angles)]
    hits = hits[np.linalg.norm(hits, axis=1) > 0.2]  # all but the teammate, on the centre spot
    grid = read_map(stack.FILES["map"])
    walls = grid.centres(np.argwhere(grid.cells == OCCUPIED))
    assert len(hits) > 170
    assert np.linalg.norm(hits[:, None] - walls, axis=2).min(axis=1).max() < 0.1


@pytest.mark.launch(fixture=soccer)
def test_the_clock_has_one_publisher_and_never_goes_back(graph):
    ticks = []
    clock = graph.probe.create_subscription(Clock, "/clock", ticks.append, newest())
    until(lambda: len(ticks) > 30, "the clock", stack.PATIENCE)
    times = [to_seconds(tick.clock) for tick in ticks[:30]]
    assert times == sorted(times)
    assert graph.probe.count_publishers(clock.topic_name) == 1


@pytest.mark.launch(fixture=soccer)
def test_the_supporter_follows_a_change_of_goal():
    leaders = []
    with referee() as judge:
        judge.wait_until_ready()
        trial = Trial(soccer_field(), "goal_2", "start_3", feint=Feint("goal_1", 1.0))
        outcome = judge.play(
            trial, lambda _: leaders.append(judge.forecast.probabilities["goal_1"])
        )
    assert max(leaders) > 0.7
    assert (outcome.recognized, outcome.support, outcome.arrived) == ("goal_2", "goal_1", True)
    assert outcome.goals_sent >= 2


@pytest.mark.launch(fixture=soccer)
class TestNav2Navigator(NavigatorContract):
    replaces_goals = stack.REPLACES_GOALS
