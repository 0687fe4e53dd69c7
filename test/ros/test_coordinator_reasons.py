"""When the coordinator holds, or Nav2 cannot drive, /diagnostics says why."""

from harness import until

import pytest
from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus
from lifecycle_msgs.msg import State
from lifecycle_msgs.srv import GetState

from goal_recognition.ros.common.health import ERROR, OK, WARN
from goal_recognition.ros.common.qos import reliable
from goal_recognition.ros.messages import NavigateToPose

pytestmark = pytest.mark.usefixtures("brief_listening")


@pytest.mark.parametrize(
    ("doubt", "value", "words"),
    [("none_of_these", 0.9, "no goal fits"), ("unplanned", 2, "not yet planned")],
)
def test_it_holds_on_a_doubtful_ranking_and_goes_on_by_itself(
    graph, coordinator, navigator, source, doubt, value, words
):
    coordinator()
    source.favour("goal_1")
    until(lambda: navigator.current)
    setattr(source, doubt, value)
    source.favour("goal_3")
    assert graph.says("support", words).level == WARN
    until(lambda: navigator.cancels == 1)
    source.favour("goal_2")
    setattr(source, doubt, 0.0)
    until(lambda: navigator.current)
    assert navigator.places == [(3.5, -2), (3.5, 2)]


def test_it_starts_no_drive_once_the_teammate_is_left_out(coordinator, navigator, source):
    coordinator(stale_after=60)
    source.favour("goal_1")
    until(lambda: navigator.current)
    source.chances = {}
    source.let_pass(5)
    navigator.ending = "abort"
    source.let_pass(15)
    assert len(navigator.requests) == 1
    source.favour("goal_1")
    until(lambda: len(navigator.requests) > 1)


def test_it_passes_on_what_its_own_observer_says_of_its_own_teammate(graph, coordinator):
    coordinator(namespace="/robot1", teammate="robot2")
    said = {
        "/robot1/observer: teammate robot2": "the transform is old",
        "/robot1/observer: teammate robot3": "another teammate's trouble",
        "/robot4/observer: teammate robot2": "another observer's trouble",
    }
    statuses = [DiagnosticStatus(level=WARN, name=k, message=v) for k, v in said.items()]
    publisher = graph.probe.create_publisher(DiagnosticArray, "/diagnostics", reliable())
    graph.probe.every(0.1, lambda: publisher.publish(DiagnosticArray(status=statuses)))
    assert graph.says("support", "the observer says").message == (
        'no fresh ranking of "robot2" on /robot1/ranked_goals, so standing still;'
        " the observer says: the transform is old"
    )


def test_an_inactive_nav2_is_an_error_before_any_goal_is_sent(graph, coordinator, navigator):
    state = State(id=State.PRIMARY_STATE_INACTIVE, label="inactive")
    navigator.create_service(
        GetState, "~/get_state", lambda *_: GetState.Response(current_state=state)
    )
    coordinator()
    assert graph.says("navigator", "/scripted_NavigateToPose is inactive").level == ERROR
    state.id, state.label = State.PRIMARY_STATE_ACTIVE, "active"
    assert graph.says("navigator", "idle").level == OK


def test_nav2s_error_is_shown_and_outlasts_the_retry(graph, coordinator, navigator, source):
    navigator.result, words = NavigateToPose.Result(), ""
    if hasattr(navigator.result, "error_code"):  # Humble has none
        navigator.result.error_code, navigator.result.error_msg = 105, "stuck"
        words = "error 105 (controller FAILED_TO_MAKE_PROGRESS): stuck"
    coordinator(max_retries=0)
    navigator.ending = "abort"
    source.favour("goal_1")
    assert graph.says("navigator", "aborted the goal").message.endswith(words)
    navigator.ending = None
    source.favour("goal_2")
    graph.says("navigator", "driving")
    assert graph.value("navigator", "last_error") == words
