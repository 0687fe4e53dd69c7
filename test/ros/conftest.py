from functools import partial

import pytest

from goal_recognition.io.share import share_path
from goal_recognition.ros.standalone.isolation import private_domain

SOCCER_GOALS = str(share_path("config/soccer_goals.yaml"))


@pytest.fixture
def graph():
    """Each test has a domain of its own."""
    from harness import ros_graph

    with private_domain(), ros_graph() as graph:
        yield graph


@pytest.fixture
def observer(graph):
    from goal_recognition.ros.observer.node import Observer

    return partial(graph.start, Observer, goals_file=SOCCER_GOALS, publish_rate=50)


@pytest.fixture
def coordinator(graph):
    from goal_recognition.ros.coordinator.node import Coordinator

    return partial(graph.start, Coordinator, goals_file=SOCCER_GOALS, retry_delay=0.05)


@pytest.fixture
def rankings(graph):
    from harness import Rankings

    return Rankings(graph)


@pytest.fixture
def stage(graph, tmp_path):
    from stage import Stage

    return Stage(graph, tmp_path)


@pytest.fixture
def navigator(graph):
    from scripted import ScriptedNavigator

    return graph.start(ScriptedNavigator)


@pytest.fixture
def source(graph):
    from scripted import ScriptedObserver

    return ScriptedObserver(graph)


@pytest.fixture
def brief_listening(monkeypatch):
    """Saves a second, for tests in which the navigator has no goal before the coordinator's."""
    monkeypatch.setattr("goal_recognition.core.support.state_machine.LISTEN_SECONDS", 0.1)
