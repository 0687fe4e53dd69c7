"""Observer and coordinator together, while localisation, planner, map or teammate misbehave."""

import math

from harness import until

import numpy as np
import pytest
from nav_msgs.msg import OccupancyGrid, Odometry
from scene import LEFT, RIGHT
from scripted import straight
from stage import LEFT_SUPPORT, RIGHT_SUPPORT, as_localiser, pose_message, tf_message

from goal_recognition.core.geometry import Pose
from goal_recognition.core.grid import Grid
from goal_recognition.ros.common.qos import latched
from goal_recognition.ros.messages import TFMessage
from goal_recognition.sim.messages import map_message

THIRDS = pytest.approx(dict.fromkeys(["left", "right", "back"], 1 / 3))


def floor(grown=0):
    cells = np.zeros((120 + 10 * grown, 140 + 10 * grown), np.int8)
    return map_message(Grid(cells, 0.1, (-7.0 - grown, -6.0 - grown)))


def test_no_drive_rests_on_a_transform_that_has_stopped(graph, stage):
    stage.start().under_way()
    stage.play(lambda s: s.lose_localisation().move(30, 0.08, drift_rate=math.radians(-3)))
    graph.says("teammate robot2", 'the transform from "odom" to "map" is too old')
    graph.says("support", "too old")
    until(lambda: stage.navigator.heading_for is None, "the supporter to stop")
    stage.play(lambda s: s.localise().move(1))
    stage.rankings.sees(*stage.script.truth[:2])
    stage.follows(LEFT_SUPPORT)
    assert set(stage.navigator.places) == {LEFT_SUPPORT}
    stage.is_not_deaf()


@pytest.mark.parametrize("creep", [0.0, 0.05])
def test_a_correction_moves_the_published_position_and_not_the_supporter(stage, creep):
    stage.start().under_way()
    since = len(stage.rankings.messages)
    stage.play(lambda s: s.move(1, creep).correct(0, -0.25).move(5, creep))
    stage.rankings.sees(*stage.script.truth[:2])
    assert min(stage.chances_of("left", since)) > 0.9
    assert stage.navigator.places == [LEFT_SUPPORT]
    stage.is_not_deaf()


def test_poses_in_a_y_up_frame_give_the_same_place_and_ranking(graph, stage):
    half = math.sqrt(0.5)

    def as_mocap(tick):
        (x, y, yaw), message = tick.pose, pose_message(Odometry, "mocap", tick.time, Pose(0, 0))
        position, q = message.pose.pose.position, message.pose.pose.orientation
        position.x, position.y, position.z = float(x), 0.3, -float(y)
        cos, sin = half * math.cos(yaw / 2), half * math.sin(yaw / 2)
        q.x, q.y, q.z, q.w = -cos, sin, sin, cos  # the yaw, and then the roll undone
        return [("/robot2/odom", message)]

    roll = tf_message("map", "mocap", 0.0, Pose(0, 0))
    roll.transforms[0].transform.rotation.x = roll.transforms[0].transform.rotation.w = 0.7071
    graph.probe.create_publisher(TFMessage, "/robot2/tf_static", latched()).publish(roll)
    stage.start(as_mocap).under_way()
    stage.play(lambda s: s.drive(LEFT, 1.0).move(5))  # for longer than a transform may age
    stage.rankings.sees(2, 1.5)
    assert stage.pose.yaw == pytest.approx(math.atan2(3, 4))
    assert stage.rankings.chances()["left"] > 0.9


def test_a_parked_teammate_with_a_noisy_position_sends_nobody_off(stage):
    rng = np.random.default_rng(0)
    noisy = as_localiser(
        "/robot2/odom", Odometry, lambda pose: pose.plus(Pose(*rng.normal(0, 0.05, 2)))
    )
    until(stage.start(noisy).rankings.detection)
    stage.play(lambda s: s.move(20))
    assert max(max(stage.chances_of(goal)) for goal in ("left", "right", "back")) < 0.7
    assert not stage.navigator.places
    stage.play(lambda s: s.drive(LEFT, 2.0))
    stage.follows(LEFT_SUPPORT)


def test_goals_whose_first_plans_failed_are_asked_for_again_before_anything_is_driven(graph, stage):
    def answer(start, goal):
        """Each of the first two goals fails twice, as one failure with no code is not believed."""
        return straight(start, goal) if stage.planner.requests[4:] else None

    stage.planner.answer = answer
    stage.start()
    graph.says("observer: planner", "aborted")
    until(lambda: stage.rankings.chances() == THIRDS)
    assert max(stage.chances_of("back")) == 1
    assert not stage.navigator.places
    stage.under_way()


def test_the_ranking_holds_while_all_plans_fail_under_way(stage):
    stage.start().under_way()
    stage.planner.answer, since = lambda *_: None, len(stage.rankings.messages)
    stage.play(lambda s: s.move(15))
    assert min(stage.chances_of("left", since)) > 0.9
    assert (stage.navigator.places, stage.navigator.cancels) == ([LEFT_SUPPORT], 0)


def test_a_goal_that_is_walled_in_for_good_holds_nobody_up_for_good(stage):
    stage.planner.answer = lambda start, goal: None if goal[0] < 0 else straight(start, goal)
    stage.start().under_way()
    assert stage.rankings.chances()["back"] == 0


def test_a_request_that_is_never_answered_is_given_up_and_its_path_never_taken(graph, stage):
    def forget(handle):
        forgotten.append(handle)
        stage.planner.server._accepted = stage.planner.accepted

    def mixed_up(start, goal):
        """The next answer has the right ends, as another request's may, and a wrong way."""
        stage.planner.answer = straight
        return [start, (-60.0, 0.0), goal]

    stage.start(method="cost-difference").under_way()
    forgotten, stage.planner.answer, stage.planner.server._accepted = [], mixed_up, forget
    stage.play(lambda s: s.drive(RIGHT, 3.0))
    graph.says("observer: planner", "is abandoned")
    stage.follows(RIGHT_SUPPORT)
    assert len(forgotten) == 1
    assert min(stage.chances_of("left")) > 1e-6  # a way of 120 m would have made it less


def test_a_parameter_makes_a_new_map_start_a_new_episode(graph, stage):
    stage.start(planner="field", keep_belief_on_new_map=False)
    maps = graph.publisher(OccupancyGrid, "/robot1/map", latched())
    maps.publish(floor())
    stage.under_way()
    maps.publish(floor(1))
    until(lambda: stage.rankings.chances().get("left", 1) < 0.5)


def test_the_belief_is_carried_over_to_a_map_that_has_grown(graph, stage):
    stage.start(planner="field")
    maps = graph.publisher(OccupancyGrid, "/robot1/map", latched())
    maps.publish(floor())
    stage.under_way()
    before, since = stage.rankings.chances()["left"], len(stage.rankings.messages)
    for grown in 1, 2, 3:
        maps.publish(floor(grown))
        sweeps = str(3 * (grown + 1))
        until(lambda sweeps=sweeps: graph.value("teammate robot2", "planner_calls") == sweeps)
    assert min(stage.chances_of("left", since)) > before - 0.1
    assert stage.navigator.places == [LEFT_SUPPORT]
    stage.is_not_deaf()


@pytest.mark.parametrize("planner", ["nav2", "field"])
def test_it_holds_while_the_teammate_is_off_the_map(graph, stage, planner):
    stage.start(planner=planner)
    graph.publisher(OccupancyGrid, "/robot1/map", latched()).publish(floor())
    stage.under_way().play(lambda s: s.correct(0, 20).move(1, 0.5))
    graph.says("support", "is off the map")
    until(lambda: stage.navigator.heading_for is None, "the supporter to stop")
    stage.play(lambda s: s.correct(0, -20).move(1))
    stage.follows(LEFT_SUPPORT)
    assert set(stage.navigator.places) == {LEFT_SUPPORT}


def test_while_no_goal_fits_no_goal_is_running(stage):
    stage.start().under_way().play(lambda s: s.drive((-0.5, 5.5), 4.0))
    until(lambda: stage.navigator.heading_for is None, "the supporter to stop")
    stage.play(lambda s: s.move(5))
    assert stage.navigator.heading_for is None
    assert stage.navigator.places == [LEFT_SUPPORT]
    stage.play(lambda s: s.drive(RIGHT, 5.0))
    stage.follows(RIGHT_SUPPORT)


def test_a_recovery_sends_the_supporter_nowhere_else(stage):
    stage.start().under_way().play(lambda s: s.recover().drive(LEFT, 1.5))
    assert stage.navigator.places == [LEFT_SUPPORT]
    stage.is_not_deaf()
