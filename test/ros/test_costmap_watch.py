"""Stand-in costmaps are named as Nav2 names its own: /<robot>/local_costmap/local_costmap."""

from functools import partial

from harness import until

import pytest
from nav_msgs.msg import OccupancyGrid
from sensor_msgs.msg import LaserScan, PointCloud2

from goal_recognition.ros.common.health import OK, WARN
from goal_recognition.ros.common.qos import newest
from goal_recognition.ros.common.runner import ClosingNode
from goal_recognition.ros.coordinator import costmap_watch


@pytest.fixture(autouse=True)
def _look_often(monkeypatch):
    monkeypatch.setattr(costmap_watch, "LOOK_SECONDS", 0.0)


def costmap(graph, robot, name, topic, kind=LaserScan):
    node = graph.start(partial(ClosingNode, name), f"{robot}/{name}")
    node.create_subscription(kind, topic, lambda _: None, newest())
    return node


@pytest.mark.parametrize(
    ("robot", "kind", "listened", "named", "published"),
    [
        ("/robot1", LaserScan, "/scan", "/scan", "/robot1/scan"),
        ("/robot1", LaserScan, "scan", "/robot1/local_costmap/scan", "/robot1/scan"),
        ("/a/b", PointCloud2, "/camera/points", "/camera/points", "/a/b/camera/points"),
        ("", LaserScan, "scan", "/local_costmap/scan", "/scan"),
    ],
)
def test_a_blind_costmap_is_named_with_the_topic_that_it_needs(
    graph, coordinator, robot, kind, listened, named, published
):
    graph.probe.create_publisher(kind, published, newest())
    costmap(graph, robot, "local_costmap", listened, kind)
    coordinator(robot or "/")
    status = graph.says("costmaps", f"set the sensor's topic to {published} ")
    assert status.level == WARN
    assert f"nobody publishes {named}, which leaves local_costmap blind" in status.message


def test_the_warning_follows_the_lidar_and_ends_with_the_costmaps(graph, coordinator):
    coordinator("/robot1")
    names = "local_costmap", "global_costmap"
    costmaps = [costmap(graph, "/robot1", name, "/robot1/scan") for name in names]
    blind = "global_costmap and local_costmap blind: start the sensor's driver"
    assert graph.says("costmaps", blind).level == WARN
    lidar = graph.probe.create_publisher(LaserScan, "/robot1/scan", newest())
    assert graph.says("costmaps", "listening on /robot1/scan").level == OK
    graph.probe.destroy_publisher(lidar)
    graph.says("costmaps", blind)
    for node in costmaps:
        graph.stop(node)
    assert graph.says("costmaps", "no costmap in /robot1").level == OK


def test_other_robots_other_nodes_and_other_topics_are_no_concern(graph):
    costmap(graph, "/robot2", "local_costmap", "/scan")
    costmap(graph, "/robot1/trailer", "local_costmap", "/scan")
    costmap(graph, "/robot1", "viewer", "/scan")
    costmap(graph, "/robot1", "global_costmap", "/map", OccupancyGrid)
    probe = graph.start(partial(ClosingNode, "asker"), "/robot1")
    until(lambda: probe.count_subscribers("/scan") == 3 and probe.count_subscribers("/map"))
    watch = costmap_watch.CostmapWatch(probe)
    assert [watch.status.level for _ in range(3)] == [OK] * 3


def test_one_look_is_not_enough_for_a_warning(graph):
    costmap(graph, "", "local_costmap", "/scan")
    watch = costmap_watch.CostmapWatch(graph.probe)
    until(lambda: "looking for a publisher of /scan" in watch.status.message)
    assert watch.status.level == WARN


def test_a_costmap_that_leaves_during_a_look_is_passed_over(graph, monkeypatch):
    gone = [("local_costmap", "/local_costmap")]
    monkeypatch.setattr(graph.probe, "get_node_names_and_namespaces", lambda: gone)
    assert costmap_watch.CostmapWatch(graph.probe).status.level == OK
