"""Who commands the robot: the coordinator beside an operator, across restarts, and on arrival."""

import math
import signal
from functools import partial

from harness import until

import pytest
from commander import Operator
from scripted import ScriptedNavigator, ScriptedObserver
from stage import LEFT_SUPPORT, RIGHT_SUPPORT, as_nav2_robot
from std_srvs.srv import SetBool

from goal_recognition.task.processes import processes

AWAY, FIRST = (-5, 5), (3.5, -2)


def enable(graph, data, namespace=""):
    return graph.call(SetBool, f"{namespace}/coordinator/enable", data=data)


def drives(source, navigator):
    source.favour("goal_1")
    until(lambda: navigator.heading_for == FIRST, lambda: navigator.places)


def test_an_operators_goal_outlasts_a_retry_a_new_target_and_disabling(graph, stage):
    stage.navigator.position, stage.navigator.speed = (-5, -4), 0.2
    stage.start(as_nav2_robot).under_way()
    operator = Operator(graph, "/robot1/navigate_to_pose")
    goal = operator.send(AWAY)
    stage.play(lambda script: script.move(7).drive((4, -3), 3).move(8))
    stage.rankings.leads("right")
    for subject in "support", "navigator":
        graph.says(f"coordinator: {subject}", "yielded")
    assert enable(graph, False, "/robot1").success
    stage.play(lambda script: script.move(2))
    assert (operator.live, operator.phases[goal]) == ([goal], "running")
    assert stage.navigator.places == [LEFT_SUPPORT, AWAY]


def test_a_coordinator_that_is_killed_and_restarted_disabled_cancels_its_old_goal(
    graph, navigator, source, coordinator
):
    operator = Operator(graph)
    goals_file = coordinator.keywords["goals_file"]
    with processes() as nodes:
        first = nodes.start_node(
            "goal_recognition.ros.coordinator", "/", {"goals_file": goals_file}
        )
        drives(source, navigator)
        first.send_signal(signal.SIGKILL)
    coordinator(enabled=False)
    until(lambda: navigator.cancels == 1)
    assert enable(graph, False).success
    goal = operator.send(AWAY)
    assert enable(graph, False).success
    source.let_pass(5)
    assert operator.phases[goal] == "running"


def test_a_false_arrival_is_tried_again_and_a_true_one_is_not(graph, stage):
    navigator = stage.navigator
    navigator.position, navigator.speed, navigator.turning = (4, 2), 1.0, True
    stage.start(as_nav2_robot).under_way()
    until(lambda: math.dist(navigator.position, LEFT_SUPPORT) < 0.23)
    navigator.false_arrivals = 1
    stage.play(lambda script: script.drive((4, -3), 3))
    graph.says("coordinator: navigator", "arrived")
    stage.play(lambda script: script.move(7))
    assert navigator.places == [LEFT_SUPPORT, RIGHT_SUPPORT, RIGHT_SUPPORT]
    assert math.dist(navigator.position, RIGHT_SUPPORT) == pytest.approx(0.22)


@pytest.mark.parametrize(
    ("frame", "position", "words"),
    [
        ("map", (3.5, 2), "reported success with the robot 4.0 m from the target"),
        ("odom", (3.5, 2), "arrived"),
        ("", (0, 0), "arrived"),
    ],
)
def test_an_arrival_is_doubted_only_on_a_pose_in_the_goals_frame(
    graph, coordinator, navigator, source, brief_listening, frame, position, words
):
    navigator.frame, navigator.position, navigator.false_arrivals = frame, position, 1
    coordinator(max_retries=0)
    source.favour("goal_1")
    graph.says("navigator", words)


def test_a_goal_from_before_its_start_is_left_to_end(graph, coordinator, navigator, source):
    Operator(graph).send(AWAY)
    source.favour("goal_1")
    coordinator(resume_after=0.2)
    graph.says("support", "yielded")
    assert "someone else's goal still has the robot" in enable(graph, True).message
    source.let_pass(25)
    assert navigator.places == [AWAY]
    navigator.position = AWAY
    drives(source, navigator)


def test_another_coordinators_goal_is_someone_elses(graph, coordinator, navigator, source):
    coordinator()
    drives(source, navigator)
    coordinator(namespace="/spare", navigator_action="/navigate_to_pose", enabled=False)
    graph.says("/spare/coordinator: navigator", "yielded")
    assert enable(graph, False, "/spare").success
    assert (navigator.heading_for, navigator.cancels) == (FIRST, 0)


@pytest.mark.parametrize("action", ["navigate_through_poses", "follow_waypoints"])
def test_it_yields_to_nav2s_other_actions_until_their_server_is_gone(
    graph, coordinator, navigator, source, brief_listening, action
):
    """A status list has one type whatever the action, so a second navigator stands in."""
    other = graph.start(partial(ScriptedNavigator, action))
    Operator(graph, f"/{action}").send(AWAY)
    coordinator(resume_after=0)
    graph.says("support", "yielded")
    source.favour("goal_1")
    source.let_pass(10)
    assert not navigator.requests
    graph.stop(other)
    drives(source, navigator)


def test_a_goal_that_was_killed_with_its_navigator_keeps_the_robot_no_longer(graph, coordinator):
    with processes() as nodes:
        field = nodes.start_node("goal_recognition.task.embedded_field", "/", {"speed": 0.1})
        Operator(graph, "/supporter/navigate_to_pose").send((-3.5, 2))
        coordinator(namespace="/supporter", resume_after=0)
        graph.says("support", "yielded")
        field.send_signal(signal.SIGKILL)
    successor = graph.start(ScriptedNavigator, "/supporter")  # which has no list to publish
    drives(ScriptedObserver(graph, "/supporter/ranked_goals"), successor)


def test_disabling_waits_for_a_goal_that_is_still_to_be_accepted(
    graph, coordinator, navigator, source, brief_listening
):
    coordinator()
    navigator.accept_delay = 1.0
    source.favour("goal_1")
    until(lambda: navigator.requests)
    assert enable(graph, False).success
    assert navigator.cancels == 1


@pytest.mark.parametrize("fault", ["has not ended the cancelled goal", "cannot be reached"])
def test_disabling_fails_with_the_reason_while_the_goal_may_run(
    graph, coordinator, navigator, source, brief_listening, fault
):
    coordinator(navigator_timeout=0.3)
    drives(source, navigator)
    navigator.obeys_cancels = False
    if fault == "cannot be reached":
        graph.stop(navigator)
    answer = enable(graph, False)
    assert not answer.success
    assert f"the navigator at /navigate_to_pose {fault}" in answer.message
    graph.says("support", "disabled")
    navigator.obeys_cancels = True
