"""These tests run the launch files on a real ROS installation. Without one they skip."""

import pytest

from goal_recognition.ros.standalone.isolation import private_domain


@pytest.fixture(scope="module", autouse=True)
def _own_domain():
    with private_domain():
        yield


@pytest.fixture(scope="module")
def graph(_own_domain):
    from harness import ros_graph

    with ros_graph() as graph:
        yield graph
