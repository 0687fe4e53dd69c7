"""The coordinator against a navigator that does as each test says."""

import math
import signal

from harness import Teammate, until

import pytest
from geometry_msgs.msg import PoseStamped, PoseWithCovarianceStamped
from scripted import ScriptedNavigator, ScriptedObserver
from std_srvs.srv import SetBool
from visualization_msgs.msg import MarkerArray

from goal_recognition.core.errors import InputError
from goal_recognition.io.share import share_path
from goal_recognition.ros.common.qos import latched
from goal_recognition.task.processes import processes

GOALS = {"goals_file": str(share_path("config/soccer_goals.yaml"))}
SUPPORT = {"goal_1": (3.5, -2), "goal_2": (3.5, 2), "goal_3": (-3.5, 2), "goal_4": (-3.5, -2)}


pytestmark = pytest.mark.usefixtures("brief_listening")


def follows(source, navigator, goal):
    source.favour(goal)
    until(lambda: navigator.heading_for == SUPPORT[goal], lambda: navigator.places)


@pytest.mark.parametrize("policy", ["top", "hedge"])
def test_each_goal_sends_it_to_the_other_wing(graph, coordinator, navigator, source, policy):
    """Nav2 ends each replaced goal as ABORTED, which must not count as a failure."""
    coordinator(max_retries=0, policy=policy)
    targets = graph.record(PoseStamped, "/support_target", latched())
    markers = graph.record(MarkerArray, "/support_markers", latched())
    relocalisations = graph.record(PoseWithCovarianceStamped, "/initialpose")
    for goal in SUPPORT:
        follows(source, navigator, goal)
        source.time += 30  # however long the goal has been open
    navigator.ending = "succeed"
    graph.says("navigator", "arrived")
    source.let_pass(5)
    assert navigator.places == list(SUPPORT.values())
    assert targets[-1].pose.position.y == -2
    assert markers[-1].markers[-1].text == "support"
    assert not relocalisations


def test_it_does_not_dither_between_close_goals(coordinator, navigator, source):
    coordinator(policy="top")
    follows(source, navigator, "goal_1")
    for lead in [0.04, -0.04] * 4:
        source.chances = {"goal_1": 0.5 - lead, "goal_2": 0.5 + lead}
        source.let_pass(3)
    assert navigator.places == [SUPPORT["goal_1"]]


def test_while_the_navigator_is_slow_to_accept_the_newest_goal_wins(coordinator, navigator, source):
    coordinator()
    navigator.accept_delay = 1.0
    source.favour("goal_1")
    until(lambda: navigator.requests)
    for goal in "goal_2", "goal_3":
        source.favour(goal)
        source.let_pass(2)
    follows(source, navigator, "goal_4")
    assert navigator.places == [SUPPORT["goal_1"], SUPPORT["goal_4"]]


def test_an_aborted_goal_is_retried_a_bounded_number_of_times(
    graph, coordinator, navigator, source
):
    coordinator(max_retries=2, stale_after=0.5)
    navigator.ending = "abort"
    source.favour("goal_1")
    graph.says("navigator", "gave up after 3 tries")
    source.chances = None  # a dropout must not grant more
    graph.says("support", "no fresh ranking")
    source.favour("goal_1")
    graph.says("support", "supporting")
    source.let_pass(10)
    assert navigator.places == [SUPPORT["goal_1"]] * 3
    navigator.ending = None
    follows(source, navigator, "goal_3")


def test_an_absent_then_inactive_navigator_is_waited_for(graph, coordinator, source):
    coordinator(max_retries=0)
    source.favour("goal_1")
    graph.says("navigator", "waiting for the navigator at /navigate_to_pose")

    def inactive(**options):
        node = ScriptedNavigator(**options)
        node.active = False
        return node

    navigator = graph.start(inactive)
    graph.says("navigator", "rejects goals")
    navigator.active = True
    follows(source, navigator, "goal_1")
    graph.says("navigator", "driving")


def test_a_goal_accepted_after_the_timeout_can_still_be_cancelled(
    graph, coordinator, navigator, source
):
    coordinator(navigator_timeout=0.2, retry_delay=60, stale_after=0.5)
    navigator.accept_delay = 1.5
    source.favour("goal_1")
    graph.says("navigator", "gave no answer in 0.2 s")
    source.chances = None
    until(lambda: navigator.cancels == 1)
    assert len(navigator.requests) == 1


def test_a_navigator_that_is_killed_and_restarted_gets_the_goal_again(graph, coordinator):
    coordinator(namespace="/supporter", navigator_timeout=1)
    ScriptedObserver(graph, "/supporter/ranked_goals").favour("goal_1")
    with processes() as nodes:
        first = nodes.start_node("goal_recognition.task.embedded_field", "/", {"speed": 0.1})
        graph.says("navigator", "driving")
        first.send_signal(signal.SIGKILL)
        nodes.start_node("goal_recognition.task.embedded_field", "/", {"speed": 8})
        graph.says("navigator", "arrived", patience=90)


def test_when_the_observer_dies_the_goal_is_cancelled_until_it_is_back(
    graph, coordinator, navigator
):
    coordinator(stale_after=0.5)
    teammate, parameters = Teammate(graph), {**GOALS, "planner": "straight"}
    with processes() as nodes:
        for rounds in 1, 2:
            observer = nodes.start_node("goal_recognition.ros.observer", "/", parameters)
            graph.health.clear()
            graph.says("teammate teammate", "ranking")
            graph.says("support", "waiting for a goal") if rounds == 1 else None
            teammate.walk(1.4 * rounds, 0.8 * rounds)
            until(lambda: navigator.heading_for == SUPPORT["goal_1"])
            observer.send_signal(signal.SIGKILL)
            graph.says("support", 'no fresh ranking of "teammate" on /ranked_goals')
            until(lambda: navigator.current is None)
            assert navigator.cancels >= rounds


def test_when_time_restarts_it_drives_to_the_same_position_again(
    graph, coordinator, navigator, source
):
    coordinator()
    source.time, navigator.ending = 100.0, "succeed"
    source.favour("goal_1")
    graph.says("navigator", "arrived")
    source.time = 0.0
    until(lambda: navigator.places == [SUPPORT["goal_1"]] * 2)


def test_a_running_goal_is_cancelled_though_its_replacement_was_lost(
    graph, coordinator, navigator, source
):
    coordinator(navigator_timeout=0.2, retry_delay=60)
    follows(source, navigator, "goal_1")
    navigator.accept_delay, navigator.active = 1.0, False
    source.favour("goal_3")
    graph.says("navigator", "lost its goal")
    graph.call(SetBool, "/coordinator/enable", data=False)
    until(lambda: navigator.cancels == 1)


def test_an_operator_can_disable_and_enable_it(graph, coordinator, navigator, source):
    coordinator()
    follows(source, navigator, "goal_1")
    assert graph.call(SetBool, "/coordinator/enable", data=False).success
    until(lambda: navigator.cancels == 1)
    source.favour("goal_3")
    graph.says("support", "disabled")
    source.let_pass(5)
    assert len(navigator.requests) == 1
    graph.call(SetBool, "/coordinator/enable", data=True)
    follows(source, navigator, "goal_3")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_it_cancels_its_goal_on_shutdown(navigator, source, number):
    with processes() as nodes:
        process = nodes.start_node("goal_recognition.ros.coordinator", "/", GOALS)
        follows(source, navigator, "goal_1")
        process.send_signal(number)
        assert process.wait(30) == 0
        assert "Traceback" not in nodes.output
    until(lambda: navigator.cancels == 1)


@pytest.mark.parametrize("policy", ["top", "hedge"])
def test_it_drives_nowhere_that_its_own_file_does_not_give(
    graph, coordinator, navigator, source, policy
):
    coordinator(policy=policy)
    source.chances = {"elsewhere": 0.97, "goal_1": 0.03}
    graph.says("support", 'goal "elsewhere" is ranked, but is not in this goals file')
    source.position = (50.0, 50.0)
    source.let_pass(3)
    source.chances = {"goal_1": math.nan, "goal_2": 7.0}
    graph.says("support", "holds no probabilities")
    assert not navigator.requests


def test_under_doubt_it_heads_between_the_likely_positions(graph, coordinator, navigator, source):
    coordinator(policy="hedge")
    source.chances = {"goal_1": 0.5, "goal_2": 0.5, "goal_3": 0.0, "goal_4": 0.0}
    graph.says("support", "waiting for a goal")
    source.position = (0.5, 0.0)
    until(lambda: navigator.heading_for == (3.5, 0.0))
    follows(source, navigator, "goal_2")


def test_supporters_never_end_up_heading_for_the_same_position(graph, coordinator, tmp_path):
    goals = tmp_path / "goals.yaml"
    goals.write_text("goals: {goal_1: {position: [3, 0], support: [[1, 1, 0], [1, -1, 0]]}}")
    names = ["a", "b", "c"]
    navigators = [graph.start(ScriptedNavigator, name) for name in names]
    sources = [ScriptedObserver(graph, f"/{name}/ranked_goals") for name in names]
    nodes = [coordinator(namespace=name, goals_file=str(goals)) for name in names]
    for source in sources:
        source.chances = {"goal_1": 1.0}

    def settled(among):
        places = [navigator.heading_for for navigator in among]
        return sorted(filter(None, places)) == [(1, -1), (1, 1)]

    graph.says("support", "other supporters have claimed every position")
    until(lambda: settled(navigators))
    sent = [len(navigator.requests) for navigator in navigators]
    sources[0].let_pass(25)
    assert settled(navigators)
    assert sent == [len(navigator.requests) for navigator in navigators]

    leaver = next(k for k, navigator in enumerate(navigators) if navigator.heading_for)
    graph.stop(nodes[leaver])
    until(lambda: settled(navigators[:leaver] + navigators[leaver + 1 :]))


def test_a_goals_file_without_support_positions_is_refused(coordinator, tmp_path):
    (tmp_path / "goals.yaml").write_text("goals: {dock: [1, 2]}")
    with pytest.raises(InputError, match=r'goals.yaml: no goal has a "support"'):
        coordinator(goals_file=str(tmp_path / "goals.yaml"))
