"""The machine's rules, one at a time, against the model navigator."""

import pytest
from model_nav2 import ELSEWHERE, THROUGH, WAYPOINTS, World

from goal_recognition.core.geometry import Pose
from goal_recognition.core.support.own_position import OwnPosition
from goal_recognition.core.support.right_of_way import NAVIGATE

A, B = Pose(20, 0), Pose(0, 20)


def driving(**settings):
    world = World(**settings)
    world.machine.want(A)
    world.run(2)
    assert world.current.pose == A
    return world


def test_a_navigator_that_replaces_no_goal_gets_the_new_one_once_the_old_is_cancelled():
    world = driving(retry_delay=60)
    world.replaces_goals, old = False, world.current
    world.machine.want(B)
    world.run(0.5)
    assert (old.phase, world.current.pose, world.sent) == ("cancelled", B, [A, B, B])
    assert world.machine.trouble == ""


def test_a_rejection_is_not_held_against_a_navigator_whose_old_goal_has_ended_meanwhile():
    world = driving(retry_delay=60)
    world.replaces_goals, world.held_until["answer"] = False, world.now + 0.5
    world.machine.want(B)
    world.run(0.2)
    world.finish("aborted")
    world.run(1)
    assert (world.current.pose, world.machine.trouble) == (B, "")


def test_an_inactive_navigator_is_not_flooded_because_it_had_a_goal():
    world = driving(retry_delay=60)
    world.active = world.obeys_cancels = False
    world.machine.want(B)
    world.run(30)
    assert world.sent == [A, B, B]
    assert "rejects goals" in world.machine.trouble


def test_it_resumes_only_after_a_pause_in_the_operators_goals():
    world = driving(max_retries=0)
    for _ in range(3):
        world.operate()
        world.run(20)
        world.finish()
        world.run(4.8)
        assert (world.sent, world.machine.state) == ([A], "yielding")
    world.run(0.4)
    assert world.sent == [A, A]


def test_it_can_be_made_to_wait_for_the_operators_word():
    world = driving(resume_after=-1)
    world.operate()
    world.run(1)
    world.finish()
    world.run(100)
    assert world.sent == [A]
    world.machine.resume()
    world.run(0.1)
    assert world.sent == [A, A]


def test_it_returns_to_its_target_when_the_operator_has_driven_it_off():
    world = driving()
    world.finish()
    world.run(1)
    world.operate()
    world.run(1)
    world.finish()
    assert (world.robot, world.machine.arrived) == (ELSEWHERE, False)
    world.run(6)
    assert world.current.pose == A


def test_it_makes_way_for_a_goal_that_nav2_refused_because_of_its_own():
    world = driving()
    refused = world.operate(THROUGH)
    world.run(0.5)
    again = world.operate(THROUGH)
    world.run(20)
    assert (refused.phase, again.phase, world.sent) == ("aborted", "running", [A])


def test_it_does_not_cancel_just_as_a_waypoint_follower_sends_its_first_goal():
    world = driving()
    world.operate(WAYPOINTS)
    world.run(0.3)
    world.operate()
    world.run(1)
    world.finish()
    world.run(60)  # a long task at the waypoint
    assert (world.sent, world.cancelled) == ([A], [])


def test_goals_that_ended_before_it_started_do_not_hold_it_up():
    world = World(resume_after=-1)
    world.operate()
    world.run(1)
    world.finish()
    world.restart_coordinator()
    world.machine.want(A)
    world.run(1.1)
    assert world.sent == [A]


@pytest.mark.parametrize("wish", [None, B])
def test_a_successor_cancels_or_replaces_the_goal_that_was_left(wish):
    world = driving()
    left = world.current
    world.restart_coordinator()
    world.machine.want(wish)
    world.run(1.5)
    assert left.phase == ("aborted" if wish else "cancelled")
    assert [goal.pose for goal in world.live()] == [B] * bool(wish)


@pytest.mark.parametrize("release", ["target", "restart", "enable"])
def test_a_goal_that_someone_cancels_stays_cancelled_until_released(release):
    world = driving()
    world.request_cancel(world.current)
    world.run(10)
    world.cut_off()
    world.machine.want(None)
    world.run(10)
    world.reconnect()
    world.machine.want(A)
    world.run(10)
    assert world.sent == [A]
    {
        "target": lambda: world.machine.want(B),
        "restart": world.restart_navigator,
        "enable": world.machine.resume,
    }[release]()
    world.run(1.5)
    assert len(world.sent) == 2


@pytest.mark.parametrize("feedback", [True, False])
def test_false_arrivals_are_retried_a_bounded_number_of_times(feedback):
    world = driving(max_retries=2)
    world.gives_feedback = feedback  # without it, the last known position counts
    for _ in range(5):
        world.finish(moves=False)
        world.run(2)
    assert (world.sent, world.machine.state) == ([A] * 3, "given up")
    assert "20.0 m from the target" in world.machine.trouble


def test_a_navigator_that_never_says_where_the_robot_is_has_to_be_believed():
    world = World()
    world.gives_feedback = False
    world.restart_coordinator()
    world.machine.want(A)
    world.run(2)
    world.finish()
    world.run(5)
    assert (world.sent, world.machine.state) == ([A], "arrived")


def test_between_sparse_reports_the_robot_may_have_driven_on_but_not_while_idle():
    own_position = OwnPosition()
    own_position.see((0, 0), 0.0)
    own_position.see((1, 0), 1.0)
    own_position.pass_time(1.75, driving=True)
    own_position.pass_time(60.0, driving=False)
    assert own_position.least_distance((2, 0)) == pytest.approx(0.25)


def test_when_it_may_not_start_it_carries_on_but_does_not_retry():
    world = driving()
    world.machine.want(A, may_start=False)
    world.run(1)
    assert world.current.pose == A
    world.finish("aborted")
    world.run(10)
    assert world.sent == [A]


def test_a_goal_that_will_not_be_cancelled_is_reported_and_later_replaced():
    world = driving()
    world.obeys_cancels = False
    world.machine.want(None)
    world.run(1)
    assert world.machine.unfinished == "has not ended the cancelled goal"
    world.machine.want(B)
    world.run(3)
    assert world.sent == [A]
    world.run(2)
    assert world.current.pose == B


def test_a_lost_request_is_no_doubt_once_a_later_one_was_answered():
    world = World()
    world.loss = 1.0
    world.machine.want(A)
    world.run(2)
    world.loss = 0.0
    world.run(6)
    world.machine.want(None)
    world.run(0.5)
    assert (world.sent, world.machine.unfinished) == ([A, A], "")


def test_a_lost_cancellation_is_repeated():
    world = driving()
    world.loss = 1.0
    world.machine.want(None)
    world.run(1)
    world.loss = 0.0
    world.run(2)
    assert not world.live()


def test_after_an_outage_it_waits_for_the_list_before_it_cancels():
    world = driving()
    world.cut_off()
    world.machine.want(None)
    world.operate()
    world.held_until.update({NAVIGATE: world.now + 0.5, "result": world.now + 0.5})
    world.reconnect()
    world.run(2)
    assert not world.cancelled


@pytest.mark.parametrize("results_come_at", [0, 9])
def test_a_request_that_turns_up_after_its_timeout_is_allowed_for_and_cancelled(results_come_at):
    """The navigator is asked for the result before it has the goal, and calls that unknown."""
    world = World()
    world.held_until.update({"send": 8, "result": results_come_at})
    world.machine.want(A)
    world.run(2)
    world.machine.want(None)
    world.run(5.5)
    assert world.machine.unfinished == "has not said whether it accepted the goal"
    world.run(1)
    assert ([goal.phase for goal in world.goals.values()], world.machine.unfinished) == (
        ["cancelled"],
        "",
    )


def test_an_unknown_result_from_before_the_acceptance_does_not_end_the_goal():
    world = World()
    world.held_until.update({"send": 9, "result": 9})
    world.machine.want(A)
    world.run(6.9)
    goal = b"own 1"
    world.machine.hear_answer(goal, True)
    world.machine.hear_result(goal, "unknown")
    assert not world.machine.idle
