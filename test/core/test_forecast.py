"""Forecasts against what speed, time and geometry say."""

import numpy as np
import pytest
from errands import Errands
from scene import GOALS as SCENE_GOALS
from scene import LEFT, RIGHT, Script

import goal_recognition as gr
from goal_recognition.core.estimation.estimator import Estimator
from goal_recognition.core.methods.by_name import METHODS
from goal_recognition.core.site import Site
from goal_recognition.core.track import Measurement
from goal_recognition.planners.straight import StraightLinePlanner

GOALS = [gr.Goal("corner", (6, 6)), gr.Goal("behind", (-6, -1))]
EAST = gr.Track.of([(0.1 * k, 0) for k in range(41)], 0.25 * np.arange(41))  # 0.4 m/s to (4, 0)


class Streets:
    def plan(self, start, goal):
        return gr.Path.through(start, (goal[0], start[1]), goal)


@pytest.mark.parametrize("method", METHODS)
def test_it_goes_round_the_corner_and_stays_at_the_goal_at_no_further_calls(method):
    last = gr.recognize(EAST, GOALS, Streets(), method=method, horizons=[0, 2, 10, 30])[-1]
    assert np.array(last.forecast) == pytest.approx(
        np.array([(4, 0), (4.8, 0), (6, 2), (6, 6)]), abs=0.3
    )
    assert last.eta == pytest.approx(8 / 0.4, rel=0.08)
    plain = gr.recognize(EAST, GOALS, Streets(), method=method)[-1]
    assert (last.planner_calls, last.probabilities) == (plain.planner_calls, plain.probabilities)
    assert plain.forecast is None


def test_a_forecast_depends_on_no_later_sample():
    half = gr.Track.of(EAST.positions[:20], EAST.times[:20])
    whole, early = (gr.recognize(own, GOALS, Streets(), horizons=[4]) for own in (EAST, half))
    assert [(r.forecast, r.eta) for r in whole[:20]] == [(r.forecast, r.eta) for r in early]


def test_heading_for_no_goal_it_is_taken_to_go_straight_on():
    assert gr.recognize(EAST, [gr.Goal("off", (0, 9))], horizons=[5])[-1].forecast[
        0
    ] == pytest.approx((6, 0))


def test_an_unreachable_goal_has_no_time_of_arrival():
    planner = Streets()
    planner.plan = lambda start, goal: None
    with pytest.warns(gr.GoalRecognitionWarning):
        last = gr.recognize(EAST, GOALS, planner, horizons=[5])[-1]
    assert (last.eta, last.forecast[0]) == (None, pytest.approx((6, 0)))


@pytest.mark.parametrize(
    ("track", "horizons", "message"),
    [
        (EAST, [31], "from 0 to 30 s"),
        (EAST, ["soon"], "from 0 to 30 s"),
        ([(0, 0)], [4], "no times"),
    ],
)
def test_bad_input_is_named(track, horizons, message):
    with pytest.raises(gr.InputError, match=message):
        gr.recognize(track, GOALS, horizons=horizons)


def test_live_a_correction_adds_no_speed_and_a_teammate_that_stands_is_forecast_to_stay():
    script = Script()
    estimator = Estimator(Site(SCENE_GOALS, StraightLinePlanner()), gr.MethodSettings())

    def prediction(script):
        for tick in script.take():
            estimator.update(Measurement.at(tick.time, tick.pose))
        return estimator.prediction()

    parked = prediction(script.move(2))
    assert (parked.eta, parked.positions(np.array([30.0])).tolist()) == (None, [[0, 0]])
    assert prediction(
        script.drive(LEFT, 2).correct(0.32, 0.24).move(0.2, 0.5)
    ).eta == pytest.approx(5, abs=0.7)
    stopped = prediction(script.move(10))
    assert stopped.eta is None
    assert stopped.positions(np.array([30.0]))[0] == pytest.approx(script.truth[:2], abs=0.01)


def test_a_slow_start_gives_no_time_of_arrival_until_it_is_about_right():
    """It creeps for 2 s, as a noisy pose does in a turn, and then drives at 0.4 m/s."""
    times = np.arange(0, 6, 0.1)
    xs = np.interp(times, [0, 2, 6], [0, 0.1, 1.7])
    track = gr.Track.of([(x, 0) for x in xs], times)
    etas = [r.eta for r in gr.recognize(track, [gr.Goal("east", (12, 0))], horizons=[4])]
    assert etas[:25] == [None] * 25
    assert etas[32:] == pytest.approx((12 - xs[32:]) / 0.4, rel=0.15)


def test_with_habits_the_time_of_arrival_is_right_within_a_second(tmp_path):
    goals = [gr.Goal("home", (0, 0)), gr.Goal("east", (12, 0))]
    gr.learn([Errands((0, 0), 0.3).visit((12, 0)).track()], goals, habits=tmp_path / "h")
    start = Errands((0, 0), 0.3).go((1, 0)).track()
    rankings = gr.recognize(start, goals, habits=gr.read_habits(tmp_path / "h"), horizons=[4])
    assert [r.eta for r in rankings[5:]] == pytest.approx(40 - start.times[5:], rel=0.05)


def test_a_teammate_that_turns_to_leave_a_long_stay_has_a_time_of_arrival():
    script = Script().move(1).drive(LEFT, 5).move(9).drive(RIGHT, 6).move(9)
    script.drive(LEFT, 6).move(60).drive(RIGHT, 0.001)
    estimator = Estimator(Site(SCENE_GOALS, StraightLinePlanner()), gr.MethodSettings())
    for tick in script.take():
        estimator.update(Measurement.at(tick.time, tick.pose))
    assert estimator.belief.ranking.top == "right"
    assert estimator.prediction().eta == pytest.approx(6 / 0.5, rel=0.2)


@pytest.mark.parametrize(("short", "eta"), [(0.25, 0), (2, None)])
def test_standing_within_nav2s_tolerance_of_the_goal_is_having_arrived(short, eta):
    times = np.arange(0, 30, 0.1)
    track = gr.Track.of([(0.2 * min(t, 20), 0) for t in times], times)
    rankings = gr.recognize(track, [gr.Goal("east", (4 + short, 0))], horizons=[4])
    assert rankings[-1].eta == eta
    assert (rankings[210].eta == 0) == (eta == 0)  # a second after it has stopped
