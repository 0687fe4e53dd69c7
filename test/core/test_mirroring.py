"""Algorithm 1, against the paper's theorems and values worked out from geometry."""

import math
import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from goal_recognition.core.errors import InputError, PlannerUnavailableError
from goal_recognition.core.geometry import Path
from goal_recognition.core.goals import Goal
from goal_recognition.core.methods.by_name import PAPER_METHODS, MethodSettings, make_recognizer
from goal_recognition.core.methods.heuristics import (
    MovesAway,
    always,
    another_plan_is_nearer,
    never,
)
from goal_recognition.core.methods.mirroring import MirroringRecognizer
from goal_recognition.core.recognizer import Observation
from goal_recognition.planners.straight import StraightLinePlanner

EAST, NORTH, WEST = Goal("east", (4, 0)), Goal("north", (0, 4)), Goal("west", (-4, 0))
seeded = settings(derandomize=True, deadline=None, max_examples=60, database=None)


class Spy(StraightLinePlanner):
    def __init__(self):
        self.calls, self.fails, self.down_after = 0, set(), math.inf

    def plan(self, start, goal):
        self.calls += 1
        if self.calls > self.down_after:
            raise PlannerUnavailableError("down")
        return None if tuple(goal) in self.fails else super().plan(start, goal)


def recognizer(method, goals, start=(0, 0), planner=None, **more):
    chosen = MethodSettings(method=method, **more)
    return make_recognizer(goals, Observation.of(start), planner or Spy(), chosen)


def see(recognizer, *points):
    return [recognizer.observe(Observation.of(point)) for point in points][-1]


def normalised(**scores):
    return pytest.approx({name: s / sum(scores.values()) for name, s in scores.items()})


@st.composite
def problems(draw):
    point = st.tuples(*[st.integers(-80, 80).map(lambda v: v / 8)] * draw(st.sampled_from([2, 3])))
    goals = [Goal(f"g{k}", p) for k, p in enumerate(draw(st.lists(point, min_size=1, max_size=6)))]
    return goals, draw(point), draw(st.lists(point, min_size=1, max_size=12))


@seeded
@given(problems())
def test_theorem_1_the_baseline_plans_once_per_goal_and_observation(problem):
    (goals, start, track), planner = problem, Spy()
    ranking = see(recognizer("baseline", goals, start, planner), *track)
    assert ranking.planner_calls == planner.calls == len(goals) * (len(track) + 1)


@seeded
@given(problems())
def test_theorem_2_without_recomputing_it_plans_once_per_goal(problem):
    (goals, start, track), planner = problem, Spy()
    ranking = see(recognizer("no-recompute", goals, start, planner), *track)
    assert ranking.planner_calls == planner.calls == len(goals)


@seeded
@given(problems(), st.sampled_from(list(PAPER_METHODS)))
def test_probabilities_sum_to_one_and_a_goal_always_survives(problem, method):
    goals, start, track = problem
    ranking = see(recognizer(method, goals, start), *track)
    assert sum(ranking.probabilities.values()) == pytest.approx(1)
    assert len(ranking.pruned) < len(goals)
    assert all(ranking.probabilities[name] == 0 for name in ranking.pruned)
    assert len(goals) <= ranking.planner_calls <= len(goals) * (len(track) + 1)


def test_the_score_is_the_ideal_cost_over_prefix_and_suffix():
    ranking = see(recognizer("baseline", [EAST, NORTH, WEST]), (3, 0))
    assert ranking.probabilities == normalised(
        east=4 / (3 + 1), north=4 / (3 + 5), west=4 / (3 + 7)
    )
    assert ranking.top == "east"
    assert ranking.planning_time > 0


def test_it_scores_in_three_dimensions():
    goals = [Goal("far", (2, 4, 4)), Goal("up", (0, 0, 4))]
    ranking = see(recognizer("baseline", goals, (0, 0, 0)), (1, 2, 2))
    assert ranking.probabilities == normalised(far=1, up=4 / (3 + 3))


def test_priors_multiply_the_scores():
    ranking = see(recognizer("baseline", [EAST, Goal("north", (0, 4), prior=6)]), (3, 0))
    assert ranking.probabilities == normalised(east=1, north=6 * 0.5)


@pytest.mark.parametrize("prior", [1e308, 5e-324])
def test_only_the_ratio_of_priors_counts(prior):
    goals = [Goal("east", (4, 0), prior), Goal("west", (-4, 0), prior)]
    ranking = recognizer("baseline", goals).observe(Observation.of((1, 0)))
    assert ranking.probabilities == pytest.approx({"east": 0.6, "west": 0.4})  # 4/4 to 4/6


def test_a_trajectory_counts_its_whole_length_and_is_planned_from_once():
    ranking = see(recognizer("baseline", [EAST, NORTH]), [(0, -1), (3, -1), (3, 0)])
    assert ranking.probabilities == normalised(east=4 / (5 + 1), north=4 / (5 + 5))
    assert ranking.planner_calls == 4


def test_a_suffix_is_trimmed_at_its_closest_point_and_joined_to_the_observation():
    tracker = recognizer("no-recompute", [EAST, NORTH])
    ranking = see(tracker, (2, 1.5))
    assert tracker.plans()["east"].points.tolist() == [[2, 0], [4, 0]]
    assert tracker.plans()["north"].points.tolist() == [[0, 1.5], [0, 4]]
    assert ranking.probabilities == normalised(east=4 / (2.5 + 1.5 + 2), north=4 / (2.5 + 2 + 2.5))


def test_trimming_keeps_the_corners_ahead():
    path = Path.through((0, 0), (2, 0), (2, 2), (4, 2))
    assert path.trimmed(np.array([2.5, 1.0])).points.tolist() == [[2, 1], [2, 2], [4, 2]]


def test_recompute_fires_first_and_then_only_when_another_plan_is_nearer():
    tracker = recognizer("recompute", [EAST, NORTH])
    assert see(tracker, (1, 0)).planner_calls == 4
    assert see(tracker, (2, 0.1), (2.5, 0.2)).planner_calls == 4
    assert see(tracker, (0.8, 2)).planner_calls == 6


@pytest.mark.parametrize(("degrees", "pruned"), [(119, False), (120, False), (121, True)])
def test_prune_fires_beyond_120_degrees(degrees, pruned):
    step = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    assert see(recognizer("prune", [EAST, NORTH]), step).pruned == ({"east"} if pruned else set())


def test_prune_follows_the_plan_and_not_the_bearing_of_the_goal():
    detour = Path.through((0, 0), (-2, 0), (-2, 2), (4, 2), (4, 0))
    assert not MovesAway()(detour, np.zeros(2), np.array([-0.5, 0.0]))
    assert MovesAway()(detour, np.zeros(2), np.array([0.5, 0.0]))


def test_pruning_is_permanent_saves_calls_and_spares_the_last_goal():
    ranking = see(recognizer("prune", [WEST, EAST]), (1, 0), (0, 0), (-3, 0))
    assert ranking.probabilities == {"west": 0, "east": 1}
    assert ranking.planner_calls == 2 + 3


def test_standing_still_prunes_nothing():
    assert not see(recognizer("prune", [EAST, WEST], prune_angle=0), (0, 0)).pruned


def test_heuristics_are_replaceable():
    def prune_north(suffix, previous, position):
        return suffix.end[1] > 0

    tracker = MirroringRecognizer([EAST, NORTH], Observation.of((0, 0)), Spy(), always, prune_north)
    assert see(tracker, (0, 1)).probabilities == {"east": 1, "north": 0}


def test_a_failed_replan_holds_the_old_plan():
    planner = Spy()
    tracker = recognizer("baseline", [EAST, NORTH], planner=planner)
    planner.fails = {NORTH.position}
    ranking = see(tracker, (3, 0))
    assert ranking.unplanned == {"north"}
    assert ranking.probabilities == normalised(east=1, north=4 / (3 + 3 + 4))


def test_an_unreachable_goal_has_probability_zero_until_a_plan_is_found():
    planner = Spy()
    planner.fails = {NORTH.position}
    tracker = recognizer("baseline", [EAST, NORTH], planner=planner)
    assert (tracker.ranking.unreachable, tracker.ranking.probabilities["north"]) == ({"north"}, 0)
    planner.fails = set()
    assert see(tracker, (3, 0)).probabilities == normalised(east=1, north=0.5)


def test_an_observation_cut_short_by_the_planner_can_be_given_again():
    planner = Spy()
    tracker = recognizer("baseline", [EAST, NORTH], planner=planner)
    planner.down_after = 3
    with pytest.raises(PlannerUnavailableError):
        see(tracker, (1, 2))
    planner.down_after = math.inf
    assert see(tracker, (3, 0)).probabilities == normalised(east=1, north=0.5)


@pytest.mark.parametrize("should_recompute", [always, another_plan_is_nearer, never])
def test_nothing_is_kept_of_the_history(should_recompute):
    tracker = MirroringRecognizer([EAST, NORTH], Observation.of((0, 0)), Spy(), should_recompute)
    circle = [(math.cos(k / 9), math.sin(k / 9)) for k in range(600)]
    see(tracker, *circle[:100])
    tracemalloc.start()
    for point in circle[100:]:
        see(tracker, point)
    kept, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert kept < 500 * 40  # less than the points alone would take
    assert all(len(plan.points) <= 2 for plan in tracker.plans().values())


@pytest.mark.parametrize("point", [(1, math.nan), (1,), (1, 2, 3), "north", []])
def test_a_bad_observation_is_refused(point):
    with pytest.raises(InputError, match="observation"):
        see(recognizer("baseline", [EAST]), point)
