"""One parameters file, under `/**`, gives each node the other's parameters too."""

import harness  # noqa: F401  (it skips these tests where there is no ROS)

import pytest
from rclpy.impl.rcutils_logger import RcutilsLogger

from goal_recognition.core.errors import InputError
from goal_recognition.ros.settings import NODE_SETTINGS


@pytest.fixture
def warned(monkeypatch):
    """What has been logged about parameters, whose names stand in quotes."""
    lines = []

    def note(_, line, **__):
        if line.startswith(('"', "there is no parameter")):
            lines.append(line)

    monkeypatch.setattr(RcutilsLogger, "warning", note)
    return lines


def values(node):
    return {name: parameter.value for name, parameter in node.get_parameters_by_prefix("").items()}


def test_each_node_declares_the_parameters_that_the_manual_lists(observer, coordinator):
    for node in observer(), coordinator():
        listed = {name for kind in NODE_SETTINGS[node.get_name()] for name in kind.specs()}
        assert values(node).keys() - {"use_sim_time", "start_type_description_service"} == listed


def test_each_node_takes_every_parameter_of_both_in_silence(observer, coordinator, warned):
    shared = values(observer()) | values(coordinator())
    shared |= {"teammates": ["robot2", "robot3"], "teammate": "robot3"}
    assert values(observer("/robot1", **shared))["teammates"] == ["robot2", "robot3"]
    assert values(coordinator("/robot1", **shared))["teammate"] == "robot3"
    assert not warned


def test_a_name_that_neither_has_is_still_refused(observer, coordinator):
    for start, meant in (observer, "teammates"), (coordinator, "teammate"):
        with pytest.raises(InputError, match=f'"teamate"; did you mean "{meant}"'):
            start(teammates=["robot2"], teamate="robot2")


def test_the_other_nodes_name_in_place_of_ones_own_gets_a_warning(observer, warned):
    observer(teammate="robot2")
    assert warned == ['"teammate" is for the coordinator, and "teammates" keeps its default']
