"""A change of estimate is not motion, whatever the source; and real travel still is."""

import math

import numpy as np
import pytest
from scene import BACK, GOALS, LEFT, RIGHT, Script

from goal_recognition.core.estimation.estimator import Estimator
from goal_recognition.core.estimation.settings import EstimatorSettings
from goal_recognition.core.geometry import Pose, distance
from goal_recognition.core.methods.by_name import METHODS, MethodSettings
from goal_recognition.core.poses.placing import PoseTransformer, Report
from goal_recognition.core.poses.transforms import Transform, TransformTree
from goal_recognition.core.site import Site
from goal_recognition.planners.straight import StraightLinePlanner

SOURCES = pytest.mark.parametrize("source", ["odometry", "frame", "map pose", "amcl", "stairs"])


def values(pose):
    return pose.x, pose.y, 0, 0, 0, math.sin(pose.yaw / 2), math.cos(pose.yaw / 2)


def transform(pose):
    return Transform.of(values(pose)[:3], values(pose)[3:])


class Watcher:
    """The observer's chain without ROS. `amcl` speaks only of news, `stairs` renews at 2 Hz."""

    def __init__(self, source="odometry", method="bayes", noise=lambda: (0, 0, 0), **settings):
        self.source, self.noise, self.said = source, noise, None
        settings = EstimatorSettings(**settings)
        self.tree, self.transformer = TransformTree(), PoseTransformer(settings.transform_timeout)
        site = Site(GOALS, StraightLinePlanner())
        self.estimator = Estimator(site, MethodSettings(method), settings)
        self.belief = self.ranking = self.old = None

    def report(self, tick):
        if tick.localised:
            self.tree.set("map", "odom", tick.time + 1, values(tick.anchor), False)
        self.tree.set("odom", "base_link", tick.time, values(tick.odometry), False)
        if self.source == "odometry":
            return Report(tick.time, "odom", transform(tick.odometry), is_odometry=True)
        if self.source == "frame":
            return Report(tick.time, "base_link")
        said = self.said = self.said or tick
        change = tick.pose.minus(said.pose)
        is_news = math.hypot(*change[:2]) > 0.249 or abs(change.yaw) > 0.2
        if self.source == "amcl" and said is not tick and not is_news:
            return None
        if self.source != "stairs" or tick.time - said.time > 0.49:
            self.said = tick
        return Report(tick.time, "map", transform(self.said.pose.plus(Pose(*self.noise()))))

    def watch(self, script):
        """The ranking at each pose that could be placed."""
        rankings = []
        for report in filter(None, map(self.report, script.take())):
            route = self.tree.route(report.frame, "map")
            self.old = self.transformer.old_link(report.time, route)
            if not self.old:
                measurement = self.transformer.place(report, route)
                on_floor = measurement._replace(position=measurement.position[:2])
                self.belief = self.estimator.update(on_floor)
                self.ranking = self.belief.ranking
                rankings.append(self.ranking)
        return rankings

    def is_not_deaf(self, script):
        self.watch(script.drive(RIGHT, 1.0))
        return self.ranking.top == "right"


def under_way(*arguments, **options):
    watcher, script = Watcher(*arguments, **options), Script()
    assert watcher.watch(script.under_way())[-1].top == "left"
    return watcher, script


def least_left(rankings):
    return min(ranking.probabilities["left"] for ranking in rankings)


def white(sigma, seed, yaw_sigma=0.0):
    rng = np.random.default_rng(seed)
    return lambda: rng.normal(0, (sigma, sigma, yaw_sigma)).tolist()


@SOURCES
@pytest.mark.parametrize("creep", [0.0, 0.05])
@pytest.mark.parametrize("shift", [(0, -0.25), (-0.3, -0.2), (-0.4, 0.3, 0.3), (0.3, -1.0)])
def test_a_correction_moves_the_position_and_not_the_belief(source, creep, shift):
    watcher, script = under_way(source)
    script.move(2, creep).correct(*shift)
    rankings = watcher.watch(script.move(2, creep).drive(LEFT, 0.3, 0.05).move(1))
    assert {ranking.top for ranking in rankings} == {"left"}
    assert distance(watcher.belief.measurement.position, script.truth[:2]) < (
        0.25 if source == "amcl" else 0.01
    )
    assert watcher.belief.episode == 1
    assert watcher.is_not_deaf(script)


def test_without_the_filter_a_correction_is_motion():
    watcher, script = under_way(motion_filter=False)
    assert watcher.watch(script.correct(0, -0.25).move(1))[-1].top == "right"


@pytest.mark.parametrize("source", ["odometry", "frame", "map pose"])
@pytest.mark.parametrize("shift", [(0.2, -0.05), (0.1, 0), (0, 0, -0.9)])
def test_a_correction_before_any_motion_is_no_evidence(source, shift):
    watcher, script = Watcher(source), Script()
    watcher.watch(script.move(2).correct(*shift).move(2))
    assert not watcher.belief.moved


@pytest.mark.parametrize("source", ["odometry", "frame"])
def test_many_small_corrections_add_up_to_nothing(source):
    watcher, script = under_way(source)
    before = watcher.ranking
    for _ in range(100):
        script.correct(0.01, -0.005).move(0.05)
    assert watcher.watch(script)[-1] is before


@pytest.mark.parametrize("method", METHODS)
def test_every_method_keeps_its_belief_through_a_correction(method):
    plain, corrected = (under_way(method=method) for _ in range(2))
    corrected[1].correct(-0.36, -0.27)
    ends = [watcher.watch(script.move(0.5, 0.5))[-1] for watcher, script in (plain, corrected)]
    assert ends[1].probabilities == pytest.approx(ends[0].probabilities, abs=0.02)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("sigma", "yaw_sigma", "rate"), [(0.05, 0, 20), (0.1, 0.05, 10), (0.02, 0.1, 50), (0.05, 0, 2)]
)
def test_noise_while_parked_is_no_evidence_and_the_drive_after_it_is(sigma, yaw_sigma, rate, seed):
    watcher, script = Watcher("map pose", noise=white(sigma, seed, yaw_sigma)), Script(rate)
    assert max(r.ranked[0][1] for r in watcher.watch(script.move(20))) < 0.7
    assert not watcher.belief.moved
    assert watcher.watch(script.drive(LEFT, 2.0))[-1].probabilities["left"] > 0.7
    assert {ranking.top for ranking in watcher.watch(script.move(20))} == {"left"}


@SOURCES
@pytest.mark.parametrize(("spin", "backing"), [(1.57, 0.3), (-1.57, 0.15), (3.0, 0.5), (0.0, 0.3)])
def test_a_recovery_leaves_the_leader_alone(source, spin, backing):
    watcher, script = under_way(source)
    assert least_left(watcher.watch(script.recover(spin, backing).drive(LEFT, 1.5))) > 0.7
    assert watcher.is_not_deaf(script)


@pytest.mark.parametrize("source", ["odometry", "frame", "map pose"])
@pytest.mark.parametrize("speed", [0.05, 0.5, 1.8])
def test_clean_forward_travel_passes_whole_and_is_noticed_within_two_observations(source, speed):
    watcher, script = under_way(source)
    watcher.watch(script.drive(RIGHT, 0.25, speed))
    assert watcher.ranking.top == "right"
    state = watcher.estimator.motion.state
    assert state.travelled == pytest.approx(state.measurement.position, abs=1e-6)


def test_the_first_turn_is_still_evidence():
    watcher, script = Watcher(), Script()
    assert watcher.watch(script.move(1).drive(BACK, 0.0001))[-1].top == "back"


@SOURCES
@pytest.mark.parametrize("sideways", [False, True], ids=["backward", "sideways"])
def test_a_teammate_that_really_moves_backward_or_sideways_is_followed(source, sideways):
    watcher, script = under_way(source)
    script.move(3, sideways=-0.5) if sideways else script.move(3, -0.5)
    assert watcher.watch(script)[-1].top == ("right" if sideways else "back")


def test_a_drive_during_an_outage_counts_when_the_poses_are_back():
    watcher, script = under_way("map pose")
    script.drive(RIGHT, 2.0).spin(2.0).take()
    assert watcher.watch(script.move(0.5))[-1].top == "right"


@pytest.mark.parametrize("source", ["odometry", "frame"])
def test_nothing_rests_on_a_transform_that_has_stopped(source):
    watcher, script = under_way(source)
    script.lose_localisation().move(30, 0.08, drift_rate=math.radians(-3))
    rankings = watcher.watch(script)
    assert len(rankings) == pytest.approx(3 * 20, abs=2)
    assert (watcher.old.parent, watcher.old.child) == ("map", "odom")
    assert least_left(rankings + watcher.watch(script.localise().move(1))) > 0.9
    assert watcher.belief.measurement.pose == pytest.approx(script.truth)
    assert watcher.is_not_deaf(script)


def test_with_no_timeout_a_transform_never_goes_stale():
    watcher, script = under_way(transform_timeout=0)
    assert len(watcher.watch(script.lose_localisation().move(10))) == 200


def placed(tree, report):
    return PoseTransformer(3.0).place(report, tree.route(report.frame, "map"))


def test_a_pose_is_transformed_in_3d_and_only_then_flattened():
    tree, roll = TransformTree(), (math.sqrt(0.5), 0, 0, math.sqrt(0.5))
    tree.set("map", "mocap", 0, (0, 0, 0, *roll), True)
    marker = Transform.of((0, 0, 0), roll).inverse @ Transform.of((2, 1.5, 0.3), (0, 0, 0.6, 0.8))
    assert marker.translation == pytest.approx([2, 0.3, -1.5])
    fix = placed(tree, Report(1e6, "mocap", marker))
    assert (*fix.pose, fix.position[2]) == pytest.approx((2, 1.5, 2 * math.asin(0.6), 0.3))


def test_a_camera_that_turns_does_not_move_the_parked_teammate_that_it_sees_late():
    tree, transformer = TransformTree(), PoseTransformer(3.0)
    tree.set("map", "odom", 0, values(Pose(1, 0)), True)
    for k in range(1, 41):
        tree.set("odom", "camera", k / 20, values(Pose(0, 0, k / 20)), False)
        if k > 10:
            then = k / 20 - 0.23
            tag = Pose(2 * math.cos(then), -2 * math.sin(then), -then)
            tree.set("camera", "tag", then, values(tag), False)
            fix = transformer.place(Report(then, "tag"), tree.route("tag", "map"))
            assert (*fix.pose, *fix.shift) == pytest.approx((3, 0, 0, 0, 0, 0), abs=1e-3)


def test_frames_on_two_branches_are_joined_and_a_loop_is_survived():
    tree = TransformTree()
    for parent, child, x in (
        ("earth", "map", 10),
        ("earth", "/mocap", 13),
        ("a", "b", 1),
        ("b", "a", 1),
    ):
        tree.set(parent, child, 0, values(Pose(x, 0)), True)
    assert placed(tree, Report(0, "mocap", transform(Pose(1, 2)))).pose == pytest.approx((4, 2, 0))
    assert tree.route("a", "map") is None
