import pytest

from goal_recognition.bringup.namespacing import (
    add_forecast_filter,
    add_navigator_defaults,
    in_namespace,
    read_nav2_parameters,
)
from goal_recognition.core.errors import InputError


def costmap(topic):
    layer = {"observation_sources": "scan", "scan": {"topic": topic, "marking": True}}
    return {"local_costmap": {"local_costmap": {"ros__parameters": {"voxel_layer": layer}}}}


def server(**parameters):
    return {"bt_navigator": {"ros__parameters": parameters}}


@pytest.mark.parametrize(
    ("namespace", "before", "after"),
    [
        ("/robot1", "/scan", "/robot1/scan"),
        ("/robot1", "scan", "/robot1/scan"),
        ("/robot1", "/robot1/scan", "/robot1/scan"),
        ("/robot1", "/robot1_lidar/scan", "/robot1/robot1_lidar/scan"),
        ("/robot1", "<robot_namespace>/scan", "<robot_namespace>/scan"),
        ("", "/scan", "/scan"),
        ("", "scan", "/scan"),
    ],
)
def test_a_costmaps_sensor_ends_up_in_the_robots_namespace(namespace, before, after):
    assert in_namespace(costmap(before), namespace) == costmap(after)


def test_a_servers_absolute_topics_move_and_nothing_else_does():
    kept = {"topic": "scan", "map_topic": "", "tree": "/trees/a.xml", "use_map_topic": True}
    before = server(odom_topic="/odom", **{"scan.topic": "/scan"}, **kept)
    after = server(odom_topic="/a/b/odom", **{"scan.topic": "/a/b/scan"}, **kept)
    assert in_namespace(before, "/a/b") == after


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("amcl: [", "nav2.yaml: this is not YAML: .* line 1"),
        ("", 'nav2.yaml: there is no "controller_server"'),
        ("robot1: {controller_server: {}}", "for a robot without a namespace"),
    ],
)
def test_a_file_that_nav2_would_ignore_is_refused(tmp_path, content, message):
    (tmp_path / "nav2.yaml").write_text(content)
    with pytest.raises(InputError, match=message):
        read_nav2_parameters(str(tmp_path / "nav2.yaml"))


def test_the_forecast_filter_joins_a_costmaps_own_in_the_robots_namespace():
    tree = {"global_costmap": {"global_costmap": {"ros__parameters": {"filters": ["keepout"]}}}}
    for _ in range(2):
        add_forecast_filter(tree)
    moved = in_namespace(tree, "/robot1")["global_costmap"]["global_costmap"]["ros__parameters"]
    assert moved["filters"] == ["keepout", "forecast_filter"]
    assert moved["forecast_filter"]["filter_info_topic"] == "/robot1/forecast_filter_info"
    with pytest.raises(InputError, match="needs a global_costmap"):
        add_forecast_filter(server())


def test_the_navigator_gets_only_the_defaults_that_its_file_leaves_open():
    tree, bare = server(tree="mine.xml"), {}
    for parameters in tree, bare:
        add_navigator_defaults(parameters, {"tree": "ours.xml", "preempt": True})
    assert tree == server(tree="mine.xml", preempt=True)
    assert bare == server(tree="ours.xml", preempt=True)
    with pytest.raises(InputError, match="must hold ros__parameters"):
        add_navigator_defaults({"bt_navigator": None}, {})
