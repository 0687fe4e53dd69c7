from xml.etree import ElementTree

import pytest

from goal_recognition.bringup.distro_fit import DEFAULT_TREE, plugins_file, replanning


@pytest.mark.parametrize(
    ("distro", "chosen"),
    [
        ("galactic", "humble"),
        ("humble", "humble"),
        ("", "jazzy"),
        ("jazzy", "jazzy"),
        ("kilted", "jazzy"),
        ("lyrical", "lyrical"),
        ("rolling", "lyrical"),
    ],
)
def test_a_distro_gets_the_newest_names_that_it_has_reached(monkeypatch, distro, chosen):
    monkeypatch.setenv("ROS_DISTRO", distro)
    assert plugins_file().name == f"plugins_{chosen}.yaml"


def installed(share, nodes):
    (share / DEFAULT_TREE).parent.mkdir()
    tree = f'<BehaviorTree ID="Stock">{nodes}</BehaviorTree>'
    (share / DEFAULT_TREE).write_text(f'<root main_tree_to_execute="Stock">{tree}</root>')
    return share


def test_a_tree_that_always_replans_is_left_alone(tmp_path):
    assert replanning(installed(tmp_path, "<ComputePathToPose/>")) == {}


def test_a_tree_that_keeps_its_path_near_the_goal_loses_that_and_its_name(tmp_path):
    nodes = '<IsGoalNearby path="{path}" proximity_threshold="4.0"/><ComputePathToPose/>'
    parameters = replanning(installed(tmp_path, nodes))
    root = ElementTree.parse(parameters["default_nav_to_pose_bt_xml"]).getroot()
    (tree,) = root
    assert root.get("main_tree_to_execute") == tree.get("ID") != "Stock"
    assert [(node.tag, node.attrib) for node in tree] == [
        ("IsGoalNearby", {"path": "{path}", "proximity_threshold": "0.0"}),
        ("ComputePathToPose", {}),
    ]
