"""The first release's parameters, topics and services, on real nodes."""

from harness import ros_graph

import pytest
from first_release import FILES, SURFACE

from goal_recognition.ros.coordinator.node import Coordinator
from goal_recognition.ros.observer.node import Observer
from goal_recognition.ros.settings import NODE_SETTINGS
from goal_recognition.ros.standalone.isolation import private_domain
from goal_recognition.task.embedded_field import EmbeddedField
from goal_recognition.task.field_settings import FieldSettings

NODES = {"observer": Observer, "coordinator": Coordinator, "embedded_field": EmbeddedField}
SETTINGS = {**NODE_SETTINGS, "embedded_field": [FieldSettings]}


@pytest.mark.parametrize("name", NODES)
def test_a_node_has_its_parameters_topics_and_services(name):
    defaults = {key: values[0] for key, values in SURFACE["parameters"][name].items()}
    goals = str(FILES / "soccer_goals.yaml")
    given = {"goals_file": goals} if "goals_file" in defaults else {}
    with private_domain(), ros_graph() as graph:
        node = graph.start(NODES[name], **given)
        assert {key: node.get_parameter(key).value for key in defaults} == defaults | given
        for kind, found in [
            ("publishers", node.get_publisher_names_and_types_by_node),
            ("subscriptions", node.get_subscriber_names_and_types_by_node),
            ("services", node.get_service_names_and_types_by_node),
        ]:
            now = {topic: kinds[0] for topic, kinds in found(name, "/")}
            assert SURFACE[kind].get(name, {}).items() <= now.items()


@pytest.mark.parametrize("name", NODES)
def test_each_parameter_keeps_its_choices_and_its_range(name):
    owners = {key: kind for kind in SETTINGS[name] for key in kind.specs()}
    for key, (_, *others) in SURFACE["parameters"][name].items():
        assert [getattr(owners[key](**{key: value}), key) for value in others] == others
