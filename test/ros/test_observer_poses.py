"""Finding the teammate: namespaces, transforms, and odometry that is late, broken or gone."""

import math

from harness import Teammate, broadcast, until

import pytest
from geometry_msgs.msg import PoseWithCovarianceStamped

from goal_recognition.ros.common.conversions import fill_pose, to_stamp
from goal_recognition.ros.common.qos import latched, newest, reliable

QUARTER = math.pi / 2


@pytest.fixture
def observer(observer):
    return lambda **more: observer(**{"planner": "straight", "method": "baseline", **more})


def under_way(graph, rankings):
    teammate = Teammate(graph)
    rankings.sees(0, 0)
    teammate.walk(0.7, 0.4, rankings)
    rankings.leads("goal_1")
    return teammate


@pytest.mark.parametrize("namespace", ["robot2", "/robot2", "/robot2/"])
def test_a_namespace_works_with_or_without_slashes(graph, observer, rankings, namespace):
    observer(teammates=[namespace])
    Teammate(graph, "robot2", at=(1.0, 0.5))
    rankings.sees(1.0, 0.5, "robot2")


def test_a_wrong_namespace_is_reported_with_the_full_topic(graph, observer, rankings):
    observer(teammates=["robot3"])
    Teammate(graph, "robot2")
    graph.says("teammate robot3", "no pose on /robot3/odom")
    rankings.withheld()


@pytest.mark.parametrize("qos", [newest(), reliable(10)], ids=["best effort", "reliable"])
def test_odometry_of_either_reliability_is_heard(graph, observer, rankings, qos):
    observer()
    Teammate(graph, qos=qos, at=(1.0, 0.5))
    rankings.sees(1.0, 0.5)


def test_each_robots_own_odom_frame_places_it(graph, observer, rankings):
    observer(teammates=["a", "b"])
    broadcast(graph, "/tf_static", "map", "odom", 9.0, 9.0, 0.0)  # the observer's own robot
    broadcast(graph, "/a/tf_static", "map", "odom", -1.6, 0.0, QUARTER)
    b = Teammate(graph, "b", "odom", at=(1.0, 0.0))
    Teammate(graph, "a", "odom", at=(1.0, 0.0))
    rankings.sees(-1.6, 1.0, "a")
    graph.says("teammate b", 'no transform from "odom" to "map" on /b/tf')
    assert rankings.detection("b") is None
    broadcast(graph, "/b/tf", "map", "odom", 0.0, -2.0, 0.0, lambda: b.time)
    rankings.sees(1.0, -2.0, "b")


def test_prefixed_frames_on_a_shared_tf_place_it(graph, observer, rankings):
    observer(teammates=["a"])
    teammate = Teammate(graph, "a", "a/odom", at=(1.0, 0.0))
    broadcast(graph, "/tf", "map", "a/odom", -1.6, 0.0, QUARTER, lambda: teammate.time)
    broadcast(graph, "/tf", "map", "b/odom", 9.0, 9.0, 0.0, lambda: teammate.time)
    rankings.sees(-1.6, 1.0)
    assert rankings.detection().bbox.center.orientation.z == pytest.approx(math.sin(QUARTER / 2))


def test_odometry_in_world_coordinates_gets_no_offset(graph, observer, rankings):
    observer()
    broadcast(graph, "/teammate/tf_static", "map", "odom", -1.6, 0.0, QUARTER)
    Teammate(graph, frame="map", at=(-1.6, 1.0))
    rankings.sees(-1.6, 1.0)


def test_amcl_pose_serves_and_may_be_silent_while_parked(graph, observer, rankings):
    observer(pose_source="amcl_pose", pose_timeout=0.1)
    publisher = graph.publisher(PoseWithCovarianceStamped, "/teammate/amcl_pose", latched())
    for k in range(4):
        message = PoseWithCovarianceStamped()
        message.header.frame_id, message.header.stamp = "map", to_stamp(1.0 + k)
        fill_pose(message.pose.pose, (-0.22 * k, 0.12 * k))
        publisher.publish(message)
        rankings.sees(-0.22 * k, 0.12 * k)
    heard = len(rankings.messages)
    until(lambda: len(rankings.messages) > heard + 25)
    rankings.leads("goal_4")
    graph.probe.destroy_publisher(publisher)
    graph.says("teammate teammate", "no pose on /teammate/amcl_pose")


def test_history_survives_stamps_out_of_order(graph, observer, rankings):
    observer()
    teammate = under_way(graph, rankings)
    before = rankings.chances()
    for _ in range(3):
        teammate.publish(seconds=-0.004)
    teammate.publish((0.71, 0.4))
    rankings.sees(0.71, 0.4)
    assert rankings.chances() == before


def test_a_restart_of_time_starts_a_new_episode_with_new_transforms(graph, observer, rankings):
    observer()
    teammate = Teammate(graph, frame="odom")
    link = broadcast(graph, "/teammate/tf", "map", "odom", 0.0, 0.0, 0.0, lambda: teammate.time)
    rankings.sees(0, 0)
    teammate.walk(0.7, 0.4, rankings)
    link.transform.translation.y = -0.25
    teammate.publish((0.0, 0.0), seconds=0.1 - teammate.time)
    rankings.sees(0, -0.25)
    until(lambda: graph.value("teammate teammate", "episode") == "2")
    assert rankings.chances()["goal_1"] <= 0.25 + 1e-9


def test_when_odometry_stops_the_ranking_is_withheld_until_it_is_back(graph, observer, rankings):
    observer(pose_timeout=0.5)
    teammate = under_way(graph, rankings)
    teammate.silent = True
    graph.says("teammate teammate", "no pose on /teammate/odom")
    rankings.withheld()
    teammate.silent = False
    rankings.leads("goal_1")


def test_nan_is_ignored_and_named(graph, observer, rankings):
    observer(pose_timeout=0.5)
    teammate = under_way(graph, rankings)
    before = rankings.chances()
    teammate.publish((math.nan, 0.4))
    graph.says("teammate teammate", "NaN")
    rankings.withheld()
    teammate.publish((0.7, 0.4))
    until(lambda: rankings.chances() == before)


def test_a_jump_that_lasts_starts_a_new_episode(graph, observer, rankings):
    observer()
    teammate = under_way(graph, rankings)
    teammate.publish((-3.0, 0.0))
    graph.says("teammate teammate", "jumped by 3.7 m")
    rankings.sees(-3, 0)
    assert list(rankings.chances().values()) == pytest.approx([0.25] * 4)
