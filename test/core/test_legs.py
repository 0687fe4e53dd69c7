from dataclasses import replace

import numpy as np
import pytest
from errands import STATIONS, A, B, C, Errands, only, rounds

from goal_recognition.core.goals import Goal
from goal_recognition.core.places.legs import legs
from goal_recognition.core.track import Track

GOALS = [Goal(name, position) for name, position in zip("ABC", STATIONS)]


def assert_legs(track, expected, metres=0.2, **options):
    ends = [leg.positions[[0, -1]] for leg in legs(track, GOALS, **options)]
    assert np.shape(ends) == np.shape(expected)
    assert np.allclose(ends, expected, atol=metres)


def test_legs_run_from_stop_to_stop_and_leave_out_the_stays():
    track = Errands().stay(30).visit(B, C).track(noise=0.01)
    assert_legs(track, [(A, B), (B, C)])
    times = next(legs(track, GOALS)).times
    assert (times[0], times[-1]) == pytest.approx((30, 46), abs=0.7)


def test_a_pause_elsewhere_and_a_goal_that_is_driven_through_end_no_leg():
    assert_legs(Errands().visit((6, 2)).go(B).visit(C).track(), [(A, C)])


def test_the_tracks_end_closes_a_leg_only_at_a_goal():
    assert_legs(Errands((4, 4)).go(B).track(), [((4, 4), B)])
    assert_legs(Errands().visit(B).go((8, 5)).track(), [(A, B)])
    assert_legs(Errands().go((8, 2)).track(), [(A, (8, 2))], reach=2.5)


def test_shifting_about_at_a_goal_is_no_leg_but_going_away_and_back_is():
    assert_legs(Errands().visit(B, (10.5, 2), B, (6, 2), B).track(), [(A, B), (B, B)])


def test_a_quick_robot_that_stops_exactly_has_not_arrived_when_it_pauses_nearby():
    track = rounds(speed=1.5).visit((8.5, 2), C).track()
    assert np.allclose(list(legs(track, GOALS))[-1].positions[[0, -1]], (A, C), atol=0.5)


def test_a_leg_starts_afresh_after_a_break():
    track = Errands().go((6, 2)).stay(600).go((4, 8)).visit(C).track()
    x, y = track.positions.T
    assert_legs(only(track, ((y == 2) & (x < 5)) | (y > 7.999)), [((4, 8), C)])


def test_a_leg_begins_with_its_turn_on_the_spot_and_keeps_headings_and_drifts():
    track = Errands().go(B).turn(1, 2).stay(20).turn(2, 4).visit(C).track()
    drifts = np.outer(track.times, (1e-4, 0, 0))
    _, leg = legs(replace(track, drifts=drifts), GOALS)
    assert leg.times[0] == pytest.approx(38, abs=0.5)
    assert (leg.headings[0], leg.headings[-1]) == pytest.approx((1, 3), abs=0.21)
    assert np.allclose(leg.drifts[:, 0], 1e-4 * leg.times)


def test_height_counts_only_for_goals_that_have_it():
    flat = Errands().visit(B).track()
    track = Track(np.column_stack([flat.positions, np.full(len(flat), 5.0)]), flat.times)
    assert_legs(track, [(A, B)])
    assert [len(list(legs(track, [Goal("B", (*B, z))]))) for z in (0, 5)] == [0, 1]
