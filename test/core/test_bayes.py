"""`bayes` in open space, where the right answer follows from geometry."""

import math
import pickle
import random

import numpy as np
import pytest

from goal_recognition.core.errors import InputError, PlannerUnavailableError
from goal_recognition.core.estimation.noise import NoiseMeter
from goal_recognition.core.geometry import Path, distance, wrap_angle
from goal_recognition.core.goals import Goal
from goal_recognition.core.methods.by_name import MethodSettings, make_recognizer
from goal_recognition.core.recognizer import Observation
from goal_recognition.planners.straight import StraightLinePlanner

CORNERS = {"a": (3.5, 2.0), "b": (-3.5, 2.0), "c": (-3.5, -2.0), "d": (3.5, -2.0)}
GOALS = [Goal(name, position) for name, position in CORNERS.items()]
SPEED, TURN_RATE, RATE = 0.22, 1.8, 30  # a TurtleBot, and its odometry


class Plans:
    """Straight lines from a planner without fields. `fails(start, goal)` withholds one."""

    def __init__(self, fails=None):
        self.fails = fails

    def plan(self, start, goal):
        return None if self.fails and self.fails(start, tuple(goal)) else Path.through(start, goal)


PLANNERS = pytest.mark.parametrize(
    "planner", [StraightLinePlanner(), Plans()], ids=["fields", "plans"]
)


def recognizer_at(start=(0, 0), goals=GOALS, planner=None, heading=None, **options):
    first = Observation.of(start, heading=heading)
    planner = planner or StraightLinePlanner()
    return make_recognizer(goals, first, planner, MethodSettings(**options))


def follow(points, **options):
    recognizer = recognizer_at(points[0], **options)
    return [recognizer.ranking, *(recognizer.observe(Observation.of(p)) for p in points[1:])]


def line(*corners, step=0.1):
    path = Path.through(*corners)
    count = math.ceil(path.length / step) + 1
    return path.point_at(np.linspace(0, path.length, count)).T


def noisy(values, sigma=0.02, seed=0):
    return values + np.random.default_rng(seed).normal(0, sigma, np.shape(values))


def turn(pose, yaw):
    angle = wrap_angle(yaw - pose[2])
    turned = np.linspace(0, angle, math.ceil(abs(angle) / TURN_RATE * RATE) + 1)
    return np.array([(*pose[:2], pose[2] + part) for part in turned])


def drive(pose, goal, seconds=math.inf):
    """Poses at `RATE` of a robot that turns on the spot and then drives straight."""
    yaw = math.atan2(goal[1] - pose[1], goal[0] - pose[0])
    ahead = [(*point, yaw) for point in line(pose[:2], goal, step=SPEED / RATE)]
    poses = np.vstack([turn(pose, yaw), ahead])
    return poses if seconds == math.inf else poses[: round(seconds * RATE) + 1]


def watch(poses, sparse=False, **options):
    """The ranking at each pose. If `sparse`, only every 0.1 m or 0.2 rad is observed."""
    last = poses[0]
    recognizer = recognizer_at(last[:2], heading=last[2], **options)
    rankings = []
    for pose in poses:
        moved = distance(pose[:2], last[:2]) >= 0.1 or abs(wrap_angle(pose[2] - last[2])) >= 0.2
        if moved or not sparse:
            recognizer.observe(Observation.of(pose[:2], heading=pose[2]))
            last = pose
        rankings.append(recognizer.ranking)
    return rankings


def chances(ranking):
    return np.array(list(ranking.probabilities.values()))


def test_before_any_motion_the_priors_stand_whichever_way_the_teammate_faces():
    goals = [Goal("ahead", (4, 0), prior=1), Goal("behind", (-4, 0), prior=3)]
    for ranking in watch(np.zeros((5, 3)), goals=goals):
        assert chances(ranking) == pytest.approx([0.25, 0.75])


def test_goals_that_the_track_cannot_tell_apart_keep_the_ratio_of_their_priors():
    goals = [Goal("left", (5, 1), 3), Goal("right", (5, -1), 1), Goal("never", (5, 0), 0)]
    assert chances(follow(line((0, 0), (2, 0)), goals=goals)[-1]) == pytest.approx([0.75, 0.25, 0])


@PLANNERS
@pytest.mark.parametrize("goal", CORNERS)
def test_the_goal_ahead_leads_from_the_first_half_metre_to_the_end(goal, planner):
    rankings = follow(noisy(line((0, 0), CORNERS[goal])), planner=planner)[5:]
    assert min(ranking.probabilities[goal] for ranking in rankings) > 0.8
    assert max(ranking.none_of_these for ranking in rankings) < 0.2


def test_of_two_goals_in_line_the_nearer_is_mildly_preferred_until_it_is_passed():
    goals = [Goal("near", (4, 0)), Goal("far", (8, 0))]
    rankings = follow(line((0, 0), (5, 0)), goals=goals)
    assert 0.5 < rankings[10].probabilities["near"] < 0.75
    assert rankings[-1].probabilities["far"] > 0.95


@PLANNERS
@pytest.mark.parametrize("second", "bcd")
def test_a_change_of_goal_is_seen_within_half_a_metre(second, planner):
    onward = line((1.75, 1), CORNERS[second])
    points = np.vstack([line((0, 0), (1.75, 1)), onward[1:]])
    rankings = follow(noisy(points), planner=planner)[-len(onward) + 5 :]
    assert {ranking.top for ranking in rankings} == {second}
    assert max(ranking.none_of_these for ranking in rankings) < 0.5


@pytest.mark.parametrize("step", [0.005, 0.03, 0.2])
def test_the_belief_hardly_depends_on_the_sampling_rate(step):
    goals = [Goal("ahead", (5, 0.3)), Goal("beside", (5, -0.5))]
    usual, other = (follow(line((0, 0), (2, 0), step=s), goals=goals)[-1] for s in (0.1, step))
    assert 0.6 < usual.probabilities["ahead"] < 0.95
    assert chances(other) == pytest.approx(chances(usual), abs=0.05)


def test_the_belief_does_not_depend_on_the_unit_of_length():
    points = noisy(line((0, 0), (1, 0.1)))
    in_millimetres = [Goal(goal.name, np.multiply(goal.position, 1000)) for goal in GOALS]
    expected = chances(follow(points)[-1])
    assert chances(follow(points * 1000, goals=in_millimetres)[-1]) == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(2))
def test_standing_still_with_noise_moves_nothing(seed):
    rankings = watch(noisy(np.zeros((20 * RATE, 3)), seed=seed))[RATE:]
    assert np.abs(np.mean([chances(ranking) for ranking in rankings], axis=0) - 0.25).max() < 0.02
    assert np.quantile([max(chances(ranking)) for ranking in rankings], 0.98) < 0.35
    assert max(ranking.none_of_these for ranking in rankings) < 0.2


def test_noise_is_learnt_from_zigzags_but_not_from_curves_corners_or_uneven_timing():
    def learnt(points):
        meter = NoiseMeter(points[0])
        for point in points[1:]:
            meter.add(point)
        return math.sqrt(meter.variance)

    angles = np.sort(np.random.default_rng(0).uniform(0, 6, 100))
    assert learnt(noisy(line((0, 0), (30, 0)), sigma=0.02)) == pytest.approx(0.02, rel=0.3)
    assert learnt(noisy(np.zeros((300, 2)), sigma=0.02)) == pytest.approx(0.02, rel=0.4)
    assert learnt(np.column_stack([np.cos(angles), np.sin(angles)])) < 1e-6
    assert learnt(line((0, 0), (1, 0), (1, 1), (2, 1))) < 1e-6


@pytest.mark.parametrize("sparse", [True, False])
@pytest.mark.parametrize("goal", CORNERS)
def test_a_turning_robots_goal_leads_within_a_second(goal, sparse):
    poses = drive((0, 0, 0), CORNERS[goal], seconds=1.0)
    assert watch(poses, sparse)[-1].probabilities[goal] > 0.8
    found = [watch(noisy(poses, seed=s), sparse)[-1].top for s in range(10)]
    assert found.count(goal) >= 8


@PLANNERS
@pytest.mark.parametrize("second", "bcd")
def test_a_turn_away_casts_doubt_before_the_robot_drives_on(second, planner):
    first = drive((0, 0, 0), CORNERS["a"], seconds=8)
    onward = drive(first[-1], CORNERS[second])
    turning = onward[(onward[:, :2] == onward[0, :2]).all(axis=1)]
    rankings = watch(noisy(np.vstack([first, turning])), sparse=True, planner=planner)
    assert rankings[-1].probabilities["a"] < 0.8 < 0.9 < rankings[len(first)].probabilities["a"]


@pytest.mark.parametrize("sparse", [True, False])
@pytest.mark.parametrize("short", [0.0, 0.25])
def test_turning_and_resting_at_the_goal_does_not_unseat_it(short, sparse):
    there = drive((2, 1, 0), (3.5 - short, 2.0))
    turning = turn(there[-1], -2.5)
    after = np.vstack([turning, np.tile(turning[-1], (5 * RATE, 1))])
    rankings = watch(noisy(np.vstack([there, after])), sparse)[len(there) :]
    assert min(ranking.probabilities["a"] for ranking in rankings) > 0.8
    assert max(ranking.none_of_these for ranking in rankings) < 0.2


@pytest.mark.parametrize("spin", [0.0, 0.3, -1.0, 2.0])
@pytest.mark.parametrize("goal", "ac")
def test_a_holonomic_robot_is_recognised_however_it_spins(goal, spin):
    points = line((0, 0), CORNERS[goal], step=SPEED / RATE)
    poses = np.column_stack([points, spin * np.arange(len(points)) / RATE])
    rankings = watch(noisy(poses), sparse=True)[2 * RATE :]
    assert np.mean([ranking.top == goal for ranking in rankings]) > 0.95


@PLANNERS
def test_heading_between_the_goals_raises_none_of_these_and_heading_for_one_lowers_it(planner):
    rankings = follow(noisy(line((0, 0), (0, 2), CORNERS["b"])), planner=planner)
    assert rankings[20].none_of_these > 0.9
    assert rankings[-1].none_of_these < 0.1


def test_a_trajectory_counts_as_its_points_do():
    points = line((0, 0), (1, 0), (1, 0.5))
    at_once = recognizer_at().observe(Observation.of(points[1:]))
    assert chances(at_once) == pytest.approx(chances(follow(points)[-1]), abs=1e-3)


def test_goals_that_differ_only_in_height_are_told_apart_and_heading_is_ignored():
    goals = [Goal("up", (4, 0, 2)), Goal("down", (4, 0, -2))]
    poses = line((0, 0, 0), (1, 0, 0.5))
    recognizer = recognizer_at(poses[0], goals, heading=0.0)
    for index, point in enumerate(poses):
        recognizer.observe(Observation.of(point, heading=float(index)))
    assert recognizer.ranking.probabilities["up"] > 0.95
    with pytest.raises(InputError, match="2D, but the track is 3D"):
        recognizer.observe(Observation.of((0, 0)))


def test_fields_cost_one_call_a_goal_however_long_the_track():
    assert follow(line((0, 0), (3, 2)))[-1].planner_calls == len(GOALS)


def test_heuristics_save_most_calls_and_keep_the_ranking():
    points = noisy(line((0, 0), (1.75, 1), CORNERS["c"]))
    saving, always = (follow(points, planner=Plans(), heuristics=on) for on in (True, False))
    assert always[-1].planner_calls == len(GOALS) * len(points)
    assert saving[-1].planner_calls < 0.25 * always[-1].planner_calls
    assert np.mean([a.top == b.top for a, b in zip(saving, always)]) > 0.95


def test_a_pruned_goal_comes_back_when_the_teammate_turns_to_it():
    recognizer = recognizer_at(planner=Plans())
    for point in line((0, 0), (1.75, 1)):
        ranking = recognizer.observe(Observation.of(point))
    assert "c" in ranking.pruned
    assert "c" not in recognizer.plans()
    for point in line((1.75, 1), (1.225, 0.7)):
        ranking = recognizer.observe(Observation.of(point))
    assert (ranking.top, "c" in ranking.pruned, "c" in recognizer.plans()) == ("c", False, True)


def test_a_goal_whose_first_plan_failed_is_back_at_the_next_observation():
    planner = Plans(lambda start, goal: goal == CORNERS["a"] and not start.any())
    first, second = follow([(0, 0), (0.1, 0.057)], planner=planner)
    assert (first.unreachable, first.probabilities["a"]) == ({"a"}, 0)
    assert (second.unreachable, second.top) == (set(), "a")


def test_a_goal_whose_later_plan_failed_is_asked_for_again_at_once():
    planner = Plans(lambda start, goal: goal == CORNERS["a"] and start[0] == 0.35)
    rankings = follow([(0, 0), (0.35, 0.2), (0.7, 0.4)], planner=planner, heuristics=False)
    assert [(r.top, set(r.unplanned)) for r in rankings[1:]] == [("a", {"a"}), ("a", set())]


def test_an_unreachable_goal_has_probability_0_changes_no_other_and_is_seldom_asked_for():
    points, asked = line((0, 0), (3, 1)), []
    planner = Plans(lambda start, goal: goal == (9, 3) and not asked.append(start))
    ranking = follow(points, goals=[*GOALS, Goal("walled", (9, 3))], planner=planner)[-1]
    assert ranking.unreachable == {"walled"}
    assert chances(ranking) == pytest.approx([*chances(follow(points, planner=Plans())[-1]), 0])
    assert len(asked) < len(points) / 3


def test_the_belief_holds_while_nothing_can_be_planned():
    planner = Plans(lambda start, goal: start[1] < 0)
    rankings = follow(
        [(0, 0), (0.3, 0.05), (0.4, -0.1), (0.5, -0.5), (0.6, 0.3)],
        planner=planner,
        heuristics=False,
    )
    assert rankings[3].unplanned == set(CORNERS)
    assert chances(rankings[3]) == pytest.approx(chances(rankings[1]))
    assert not rankings[4].unplanned


@pytest.mark.parametrize("goals", [GOALS, GOALS[:1]], ids=["four", "one"])
def test_planning_resumes_after_a_long_spell_in_inflation_even_along_an_old_plan(goals):
    planner = Plans(lambda start, _: start[1] < 0)
    inside, back = line((1, -0.3), (1.5, -0.3)), line((1.75, 1), (2.8, 1.6))
    rankings = follow([(0, 0), *inside, *back], planner=planner, goals=goals)
    assert "a" in rankings[len(inside)].unplanned
    assert not rankings[len(inside) + 1].unplanned
    assert rankings[-1].top == "a"


def test_a_start_from_which_nothing_can_be_planned_keeps_the_priors_until_it_is_left():
    rankings = follow(line((0, 0), (-1.75, 1)), planner=Plans(lambda start, _: start[0] > -1))
    assert rankings[8].unplanned == rankings[8].unreachable == set(CORNERS)
    assert chances(rankings[8]) == pytest.approx([0.25] * 4)
    assert rankings[-1].probabilities["b"] > 0.9


@pytest.mark.parametrize("method", ["bayes", "cost-difference"])
def test_a_planner_that_raises_halfway_leaves_no_trace(method):
    def raises(start, goal):
        if start[0] == -2 and goal == CORNERS["c"]:
            raise PlannerUnavailableError("gone")

    recognizer = recognizer_at(planner=Plans(raises), method=method)
    before = recognizer.ranking
    with pytest.raises(PlannerUnavailableError):
        recognizer.observe(Observation.of([(-1, -1), (-2, 3)]))
    assert recognizer.ranking is before
    unbroken = follow([(0, 0), (0.2, 0.05)], planner=Plans(), method=method)[-1]
    assert recognizer.observe(Observation.of((0.2, 0.05))).probabilities == unbroken.probabilities


def test_a_long_track_takes_no_more_memory_than_a_short_one():
    def size_after(laps):
        recognizer = recognizer_at(planner=Plans())
        for point in line(*[(0, 0), (3, 2), (3, -2)] * laps, step=0.5):
            recognizer.observe(Observation.of(point))
        return len(pickle.dumps(recognizer))

    assert size_after(6) < 1.1 * size_after(1)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", ["bayes", "cost-difference"])
def test_any_track_gives_probabilities_that_sum_to_1(method):
    rng = random.Random(0)

    def numbers(count):
        return rng.choices([0.0, 0.0, 1e-12, 1.0, -1.0, 1e7, rng.uniform(-9, 9)], k=count)

    for _ in range(100):
        priors = [1, *rng.choices([0, 1e-300, 1, 1e308], k=rng.randrange(4))]
        goals = [Goal(str(index), numbers(2), prior) for index, prior in enumerate(priors)]
        planner = rng.choice([None, Plans(lambda *_: rng.random() < 0.5)])
        recognizer = recognizer_at(numbers(2), goals, planner, method=method)
        for _ in range(8):
            heading = rng.choice([None, *numbers(2)])
            ranking = recognizer.observe(Observation.of(numbers(2), heading=heading))
            assert chances(ranking).sum() == pytest.approx(1)
            assert chances(ranking).min() >= 0
            assert 0 <= (ranking.none_of_these or 0) <= 1


@PLANNERS
def test_cost_difference_is_a_boltzmann_distribution_of_the_fall_in_cost(planner):
    goals = [Goal("ahead", (10, 0)), Goal("behind", (-10, 0), prior=2)]
    direct, roundabout = (
        follow([(0, 0), *way, (1, 0)], goals=goals, planner=planner, method="cost-difference")[-1]
        for way in ([], [(-5, 5)])
    )
    odds = math.exp(10 * (1 - -1) / 10) / 2  # differences of -1 and 1 m, on ideal costs of 10 m
    assert direct.probabilities["ahead"] == pytest.approx(odds / (1 + odds))
    assert roundabout.probabilities == direct.probabilities
