"""Habits on a floor where two goals share the first half of their way."""

import math

import numpy as np
import pytest
from errands import A, B, Errands
from scene import GOALS as SCENE_GOALS
from scene import LEFT, RIGHT, Script

import goal_recognition as gr
from goal_recognition.api.replay import Replay
from goal_recognition.core.estimation.estimator import Estimator
from goal_recognition.core.geometry import Path
from goal_recognition.core.habits import memory
from goal_recognition.core.methods.bayes.model import fitted_weights
from goal_recognition.core.site import Site
from goal_recognition.core.track import Measurement
from goal_recognition.planners.straight import StraightLinePlanner

PLACES = {"home": (0, 0), "north": (10, 3), "south": (10, -3), "west": (-8, 4)}
GOALS = [gr.Goal(name, place) for name, place in PLACES.items()]
FORK = 20  # a sample shortly before the ways part


def leg(to, seed=0, speed=0.4):
    path = Path.through((0, 0), *[(5, 0)] * (to != "west"), PLACES[to])
    along = np.append(np.arange(0, path.length, 0.2), path.length)
    noise = np.random.default_rng(seed).normal(0, 0.02, (len(along), 2))
    return gr.Track.of(path.point_at(along).T + noise, along / speed)


def taught(*ends, habits=None, goals=GOALS):
    habits = habits or gr.Habits()
    for seed, end in enumerate(ends):
        list(
            Replay(Site(goals, StraightLinePlanner()), habits=habits, teach=habits.learn).rankings(
                leg(end, seed)
            )
        )
    return habits


def chances(to, habits, goals=GOALS):
    return [r.probabilities for r in gr.recognize(leg(to, 99), goals, habits=habits)]


def test_empty_habits_change_nothing():
    for own, plain in zip(chances("north", gr.Habits()), chances("north", None)):
        assert own == pytest.approx(plain)


def test_the_usual_goal_leads_before_the_motion_can_tell():
    assert chances("south", None)[FORK]["south"] < 0.6
    assert chances("south", taught(*["south"] * 10))[FORK]["south"] > 0.8


@pytest.mark.parametrize("rare", ["north", "west"])
def test_a_goal_that_was_never_visited_wins_once_the_motion_shows_it(rare):
    rows = chances(rare, taught(*["south"] * 120))
    assert min(row[rare] for row in rows[len(rows) * 4 // 5 :]) > 0.5


def test_an_old_habit_fades_when_the_routine_changes():
    habits = taught(*["south"] * 100, *["north"] * 3)
    assert chances("north", habits)[FORK]["south"] > 0.5
    assert chances("north", taught(*["north"] * 22, habits=habits))[FORK]["north"] > 0.5


def test_adding_removing_or_moving_a_goal_keeps_the_other_goals_habits():
    habits = taught(*["south"] * 10)
    others = [*GOALS[:3], gr.Goal("new", (-5, -5))]
    assert (
        chances("south", taught("south", habits=habits, goals=others), others)[FORK]["south"] > 0.8
    )
    moved = [*GOALS[:2], gr.Goal("south", (10, -6)), GOALS[3]]
    assert chances("north", habits, moved)[FORK]["south"] < 0.5


@pytest.mark.parametrize("names", [("a", "b", "c", "d"), ("home", "south", "north", "west")])
def test_habits_follow_goals_that_are_renamed_or_swap_their_names(names):
    goals = [gr.Goal(name, goal.position) for name, goal in zip(names, GOALS)]
    habits = taught(*["south"] * 10)
    for own, before in zip(chances("south", habits, goals), chances("south", habits)):
        assert list(own.values()) == pytest.approx(list(before.values()))
    renamed = chances("south", taught("south", habits=habits, goals=goals), goals)[FORK]
    assert renamed[names[2]] == pytest.approx(
        chances("south", taught("south", habits=taught(*["south"] * 10)))[FORK]["south"]
    )


def test_a_recording_counts_once_but_each_of_its_short_trips_counts():
    goals = [gr.Goal("A", A), gr.Goal("B", B)]
    track = Errands(speed=1.5).visit(*[B, A] * 5, seconds=4).track()
    habits = gr.learn([track], goals)
    assert habits.legs == 10
    assert gr.learn([track], goals, habits=habits).legs == 10
    later = gr.Track.of(track.positions, track.times + 86_400)
    assert gr.learn([later], goals, habits=habits).legs == 20


def test_a_track_that_ends_at_no_goal_or_where_it_began_teaches_nothing():
    half = leg("north").positions[:25]
    assert gr.learn([half], GOALS).legs == 0
    assert gr.learn([np.vstack([half, half[::-1]])], GOALS).legs == 0


def test_the_kind_of_mover_is_remembered_and_explains_its_next_legs_better():
    def surprise(habits):
        return -np.mean([math.log(row["north"]) for row in chances("north", habits)[1:]])

    leanings = taught(*["north", "south"] * 20).leanings
    assert list(leanings) == [fitted_weights().name]
    assert surprise(gr.Habits(leanings=leanings)) < surprise(gr.Habits())


def test_the_memory_is_bounded(monkeypatch):
    monkeypatch.setattr(memory, "MAX_SITUATIONS", 30)
    habits = taught("north", "west", "south")
    assert len(habits.counts) == 30
    assert "from 'home'" in habits.counts


def test_only_bayes_takes_habits():
    with pytest.raises(gr.InputError, match="baseline has no use for habits"):
        gr.recognize(leg("north"), GOALS, habits=gr.Habits(), method="baseline")


class Live:
    def __init__(self):
        self.script, self.habits = Script(), gr.Habits()
        site = Site(SCENE_GOALS, StraightLinePlanner())
        self.estimator = Estimator(site, gr.MethodSettings(), None, self.habits, self.habits.learn)

    def play(self, script):
        for tick in script.take():
            ranking = self.estimator.update(Measurement.at(tick.time, tick.pose)).ranking
        return ranking


def test_an_estimator_learns_once_from_each_rest_at_a_goal_and_not_from_a_pause():
    live = Live()
    live.play(live.script.under_way().move(10))
    assert live.habits.legs == 0
    live.play(live.script.drive(LEFT, 3.4).move(20))
    assert live.habits.legs == 1
    live.play(live.script.drive(RIGHT, 5.8).move(5))
    assert live.habits.legs == 2
    assert live.habits.counts["from 'left'"]["right"][0] == 1


def test_a_turn_after_a_rest_at_a_goal_ends_the_certainty_until_it_proves_to_be_nothing():
    live = Live()
    assert live.play(live.script.under_way().drive(LEFT, 3.4).spin(2.0).move(5)).top == "left"
    assert live.play(live.script.spin(2.5)).probabilities["left"] < 0.5
    assert live.play(live.script.move(4)).probabilities["left"] > 0.9
    assert live.play(live.script.drive(RIGHT, 1.2)).top == "right"
    assert live.estimator.belief.moved


def test_a_summary_in_other_squares_still_teaches_where_legs_from_its_goal_end():
    """As when two observers with different goals share a file."""
    goals = [gr.Goal("boat dock", (0, 0)), *GOALS[1:]]
    summaries, habits = [], gr.Habits(square=7.0)
    site = Site(goals, StraightLinePlanner())
    list(Replay(site, habits=gr.Habits(), teach=summaries.append).rankings(leg("north")))
    habits.learn(*summaries)
    assert set(habits.counts) == {"any", "from 'boat dock'"}
