import math

import numpy as np
import pytest

from goal_recognition.core.geometry import Pose
from goal_recognition.core.goals import Goal
from goal_recognition.core.methods.by_name import MethodSettings
from goal_recognition.core.poses.placing import Fix
from goal_recognition.core.poses.sightings import Sighting, SightingFilter, SightingSettings
from goal_recognition.core.tracking import Tracker, TrackingSettings
from goal_recognition.planners.straight import StraightLinePlanner

GOALS = [Goal("east", (4, 0)), Goal("west", (-4, 0))]


def tracked(xs, noise=0.0, method="baseline"):
    """A tracker that has seen the teammate at each of `xs`, at 20 Hz."""
    tracker = Tracker(GOALS, StraightLinePlanner(), MethodSettings(method), TrackingSettings())
    rng = np.random.default_rng(0)
    for k, x in enumerate(xs):
        ranking = tracker.update(Sighting(k / 20, Pose(*rng.normal((x, 0, 0), noise))))
    return tracker, ranking


def drive(start, end):
    return list(np.arange(start, end, math.copysign(1 / 64, end - start)))


def test_observations_go_by_distance_and_not_by_message():
    tracker, _ = tracked(drive(0, 1))
    assert tracker.planner_calls == 2 * (1 + 63 // 7)  # every seventh step passes 0.1 m


def test_leaving_a_goal_after_a_rest_forgets_what_was_pruned():
    tracker, ranking = tracked(drive(0, 3.8) + [3.8] * 100 + drive(3.8, 2), 0.01, "both")
    assert (tracker.episodes, ranking.top) == (2, "west")


def test_driving_on_through_a_goal_after_a_rest_short_of_it_starts_an_episode():
    assert tracked(drive(0, 3.7) + [3.7] * 100 + drive(3.7, 5))[0].episodes == 2


def test_plans_that_all_failed_are_made_again_from_the_same_sighting_on_a_retry():
    planner = StraightLinePlanner()
    planner.plan = lambda start, goal: None
    tracker = Tracker(GOALS, planner, MethodSettings("baseline"), TrackingSettings())
    assert tracker.update(Sighting(0, Pose(0, 0))).nothing_reachable
    del planner.plan
    assert not tracker.update(Sighting(0, Pose(0, 0)), retry=True).unreachable


@pytest.mark.parametrize(
    "xs",
    [
        drive(0, 2) + [2] * 200 + drive(2, 3),
        drive(0, 3.8) + drive(3.8, 2),
        drive(0, 3.8) + [3.8] * 2000,
    ],
    ids=["a pause on the way", "a turn with no rest", "a long, noisy rest"],
)
def test_nothing_else_starts_an_episode(xs):
    assert tracked(xs, noise=0.02)[0].episodes == 1


def epochs(*samples):
    sightings = SightingFilter(SightingSettings())
    accepted = [sightings.accept(Fix(time, Pose(x, 0)))[0] for time, x in samples]
    return [seen and seen.epoch for seen in accepted]


def test_a_lone_glitch_is_dropped():
    assert epochs((9, 0), (9.1, 5), (9.2, 0), (0, 0), (9.3, 0)) == [0, None, 0, None, 0]


def test_a_confirmed_jump_or_restart_of_time_starts_an_epoch():
    assert epochs((9, 0), (9.1, 5), (9.2, 5), (0, 5), (0.1, 5)) == [0, None, 1, None, 2]


def test_a_gap_that_the_robot_could_have_driven_is_no_jump():
    assert epochs((0, 0), (5, 3)) == [0, 0]


def test_late_and_non_finite_poses_are_dropped():
    assert epochs((1, 0), (0.995, 0), (1.1, math.nan), (1.2, 0)) == [0, None, None, 0]
