"""The embedded servers behave as Nav2's do."""

from harness import ros_graph

import pytest
from contracts import NavigatorContract, PlannerContract

from goal_recognition.ros.standalone.isolation import private_domain
from goal_recognition.task.processes import processes


@pytest.fixture(scope="module")
def graph():
    with private_domain(), processes() as nodes, ros_graph() as graph:
        nodes.start_node("goal_recognition.task.embedded_field", "/", {"speed": 3})
        yield graph
        nodes.check()


class TestEmbeddedPlanner(PlannerContract):
    pass


class TestEmbeddedNavigator(NavigatorContract):
    pass
