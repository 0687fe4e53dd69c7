"""What finished trips teach: the routes that are taken, and how sure to be."""

import numpy as np
import pytest
from errands import Errands

import goal_recognition as gr
from goal_recognition.api.replay import Replay
from goal_recognition.core.habits import routes
from goal_recognition.core.site import Site

HOME, DOCK, LURE = (0, 0), (0, 8), (14, 0)
GOALS = [gr.Goal("home", HOME), gr.Goal("dock", DOCK), gr.Goal("lure", LURE)]
DETOUR = [(10, 0), (10, 8)]  # to the dock, though it sets out straight for the lure


def rounds(count, way=DETOUR):
    errands = Errands(HOME, speed=1.0)
    for _ in range(count):
        errands.go(*way).visit(DOCK, HOME, seconds=5)
    return errands.track(2, 0.01)


def on_the_detour(habits, **options):
    return gr.recognize(Errands(HOME, 1.0).go((8, 0)).track(2), GOALS, habits=habits, **options)[-1]


@pytest.mark.parametrize("stored", [False, True])
def test_earlier_trips_inform_the_goal_the_forecast_and_the_arrival(stored, tmp_path):
    assert on_the_detour(None).top == "lure"
    habits = gr.learn([rounds(6)], GOALS, habits=tmp_path / "h.json" if stored else None)
    last = on_the_detour(gr.read_habits(tmp_path / "h.json") if stored else habits, horizons=[6])
    assert last.probabilities["dock"] > 0.6
    assert last.forecast[0] == pytest.approx((10, 4), abs=0.7)
    assert last.eta == pytest.approx(2 + 8 + 10, rel=0.15)


def test_an_old_route_fades_when_the_site_changes():
    habits = gr.learn([rounds(25), rounds(25, [(8.5, 0), (8.5, 8)])], GOALS)
    assert on_the_detour(habits, horizons=[6]).forecast[0] == pytest.approx((8.5, 5.5), abs=0.7)
    assert len(habits.routes) == 2 * routes.MOST_FROM_START


def test_the_routes_that_are_kept_are_bounded(monkeypatch):
    monkeypatch.setattr(routes, "MOST_ROUTES", 5)
    assert len(gr.learn([rounds(4)], GOALS).routes) == 5


def wrong_and_sure(habits=None):
    """How many samples of each round are sure of the lure, and the estimator at the end."""
    track, counts = rounds(5), []
    for estimator in Replay(Site(GOALS, gr.make_planner()), habits=habits).steps(track):
        counts.append(estimator.belief.ranking.probabilities["lure"] >= 0.9)
    return [int(part.sum()) for part in np.array_split(counts, 5)], estimator


def test_a_site_that_fits_badly_becomes_less_sure_with_no_habits():
    counts, estimator = wrong_and_sure()
    assert counts[0] > 10
    assert max(counts[1:]) <= counts[0] / 4
    assert estimator.calibration.trips == 10
    assert estimator.calibration.is_poor


def test_a_site_that_fits_well_stays_sure():
    track = Errands(HOME).visit(*[DOCK, LURE, HOME] * 4).go((0, 5)).track(2, 0.01)
    *_, estimator = Replay(Site(GOALS, gr.make_planner())).steps(track)
    assert estimator.belief.ranking.probabilities["dock"] > 0.95
    assert not estimator.calibration.is_poor


def test_the_calibration_is_saved_with_the_habits_and_reading_them_changes_nothing(tmp_path):
    gr.learn([rounds(3)], GOALS, habits=tmp_path / "h.json")
    calibration = gr.read_habits(tmp_path / "h.json").calibration
    habits = gr.Habits(calibration=calibration)
    assert wrong_and_sure(habits)[0][0] <= wrong_and_sure()[0][0] / 4
    assert habits.calibration.trips == 6
