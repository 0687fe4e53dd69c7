import math
from dataclasses import replace

import numpy as np
import pytest
from errands import STATIONS, A, B, C, Errands, only, room, rounds

from goal_recognition.core.floor import Floor
from goal_recognition.core.grid import UNKNOWN
from goal_recognition.core.places.finding import FindingSettings, find_places
from goal_recognition.core.places.proposal import goal_at
from goal_recognition.core.track import Track

pytestmark = pytest.mark.filterwarnings("error")
DOOR = (6.0, 2.0)


def survey(*tracks, grid=None, **settings):
    return find_places(tracks, Floor(grid), FindingSettings(**settings))


def assert_at(clusters, expected, metres=0.15):
    positions = [own.position for own in clusters]
    assert len(positions) == len(expected)
    for point in expected:
        assert min(math.dist(point, position) for position in positions) < metres


@pytest.mark.parametrize(
    ("speed", "hertz", "noise"),
    [(0.5, 100, 0.05), (0.5, 2, 0.08), (0.5, 0.2, 0.02), (0.08, 5, 0.03), (2.0, 10, 0.0)],
)
def test_stations_are_found_at_any_speed_rate_and_noise(speed, hertz, noise):
    found = survey(rounds(speed=speed).track(hertz, noise))
    assert_at(found.places, STATIONS)
    assert [place.dwell for place in found.places] == pytest.approx([20] * 3, abs=5)
    assert not len(found.pauses)


def test_visits_and_trips_are_counted_and_places_keep_the_order_of_first_visits():
    found = survey(Errands().visit(*[B, C, B, A] * 3).track())
    assert [place.count for place in found.places] == [3, 6, 3]
    assert found.trips == {(0, 1): 3, (1, 2): 3, (2, 1): 3, (1, 0): 3}


def test_stopping_short_from_opposite_sides_makes_one_place_between():
    errands = Errands().visit(*[DOOR, B, DOOR, A] * 4, short=0.25, scatter=0.03)
    assert_at(survey(errands.track()).places[1:2], [DOOR], 0.06)
    assert len(survey(errands.track()).places) == 3


def test_slow_drift_does_not_split_a_place():
    track = rounds(30).track(2)
    drift = np.linspace((-0.6, 0), (0.6, 0), len(track))
    assert_at(survey(replace(track, positions=track.positions + drift)).places, STATIONS)


def test_a_person_stops_widely_but_a_quick_robots_stations_a_metre_apart_stay_two():
    assert_at(survey(rounds(20, speed=1.3, scatter=0.5).track(2, 0.05)).places, STATIONS, 0.4)
    beside = (10.0, 3.0)
    robot = Errands(speed=1.3).visit(*[B, A, beside, A] * 5, scatter=0.05)
    assert_at(survey(robot.track()).places, [A, B, beside])
    assert len(survey(robot.track(), place_radius=1.5).places) == 2


def test_a_source_that_is_silent_while_parked_shows_its_stops():
    track = rounds().track(20)
    along = np.linalg.norm(np.diff(track.positions, axis=0, prepend=[A]), axis=1).cumsum()
    found = survey(only(track, np.flatnonzero(np.diff(along // 0.25, prepend=-1))))
    assert_at(found.places, STATIONS, 0.25)
    assert found.places[1].dwell == pytest.approx(20, abs=1.5)


def test_a_stretch_without_reception_makes_no_place():
    track = rounds(8).track()
    assert_at(survey(only(track, abs(track.positions[:, 0] - 8) > 1)).places, STATIONS)


def test_lone_wrong_poses_make_no_place_and_no_visit():
    track = rounds().track()
    track.positions[7::40] = 0
    assert [place.count for place in survey(track).places] == [4, 4, 4]


def test_tracks_of_one_leg_each_show_places_by_their_ends():
    legs = [Errands(a).go(b).track() for a, b in [(A, B), (B, C), (C, A)] * 3]
    found = survey(*legs)
    assert_at(found.places, STATIONS)
    assert [(place.count, place.dwell) for place in found.places] == [(3, None)] * 3
    assert not survey(*legs[:6]).places  # an end and the next beginning are one visit


def test_a_recording_split_into_files_gains_no_place_at_the_cuts():
    track = rounds(30).track(2)
    parts = [only(track, slice(k, k + 97)) for k in range(0, len(track), 97)]
    assert_at(survey(*parts).places, STATIONS)


def test_a_track_without_times_is_taken_as_evenly_sampled():
    assert_at(survey(Track(rounds().track(30, 0.01).positions)).places, STATIONS)


def test_wide_stations_are_found_by_the_time_spent_with_their_extent_visits_and_stays():
    tags = []
    for first in range(3):
        errands = Errands(STATIONS[first], speed=1.0)
        errands.rng = np.random.default_rng(first)
        for station in np.roll(STATIONS, -first, axis=0)[:2]:
            while errands.seconds < 900 * (1 + bool(np.any(station != STATIONS[first]))):
                errands.go(errands.rng.normal(station, 0.6)).stay(errands.rng.uniform(2, 20))
        tags.append(errands.track(1, 0.15))
    found = survey(*tags)
    assert_at(found.places, STATIONS, 0.3)
    assert [place.count for place in found.places] == [2, 2, 2]
    assert [place.dwell for place in found.places] == pytest.approx([900] * 3, rel=0.05)
    goal = goal_at("goal", found.places[0], found.traffic, Floor(None), 0.2)
    assert goal.radius == pytest.approx(2.15 * 0.6, rel=0.2)  # 90% of a round normal cloud
    assert math.dist(goal.position, goal.supports[0][:2]) > goal.radius + 0.9


def test_a_long_muddle_in_one_spot_is_one_pause():
    errands = rounds().go(DOOR)
    for _ in range(4):
        errands.stay(60).go((5.6, 2.0)).stay(60).go(DOOR)
    assert_at(survey(errands.visit(B).track()).places, STATIONS)


def test_pauses_that_coincide_in_a_busy_corridor_are_no_place_but_turning_back_there_is():
    errands, shelf = Errands(), (5.0, 2.0)
    for trip in range(60):
        errands.go((errands.rng.uniform(3.5, 8.5), 2.0)).stay(20).visit((B, A)[trip % 2])
    assert_at(survey(errands.track(2)).places, [A, B])
    assert_at(survey(errands.visit(*[shelf, A] * 8).track(2)).places, [A, B, shelf], 0.25)


def through_a_door(seconds):
    errands = Errands()
    for station in [B, A] * 4:
        errands.visit(DOOR, seconds=seconds).visit(station)
    return errands.track()


def test_brief_waits_on_the_way_are_set_apart_but_long_stays_are_places():
    found = survey(through_a_door(5))
    assert_at(found.places, [A, B])
    assert_at(found.waits, [DOOR])
    assert found.trips == {(0, 1): 4, (1, 0): 4}
    assert_at(survey(through_a_door(15)).places, [A, B, DOOR])
    assert_at(survey(through_a_door(5), wait_time=0).places, [A, B, DOOR])


def test_brief_stops_on_a_round_are_places_if_all_are_brief():
    ring = [(5 * math.cos(k * math.tau / 6), 5 * math.sin(k * math.tau / 6)) for k in range(6)]
    assert_at(survey(Errands(ring[-1]).visit(*ring * 4, seconds=5).track()).places, ring)


def test_creeping_through_a_passage_is_no_stop():
    errands = Errands()
    for _ in range(4):
        errands.go((5, 2)).go((6.5, 2), speed=0.05).visit(B, C, A)
    assert_at(survey(errands.track()).places, STATIONS)


def test_corrections_while_parked_do_not_hide_a_stop():
    track = rounds().track(2)
    jumps = np.zeros((len(track), 3))
    jumps[:, 0] = 0.25 * (np.arange(len(track)) // 3 % 3 - 1)
    jumpy = replace(track, positions=track.positions + jumps[:, :2], drifts=jumps)
    assert [place.dwell for place in survey(jumpy).places] == pytest.approx([20] * 3, abs=2)


def test_motion_that_is_all_booked_as_drift_is_not_one_long_stop():
    track = rounds().track()
    drifts = np.column_stack([track.positions - A, np.zeros(len(track))])
    assert_at(survey(replace(track, drifts=drifts)).places, STATIONS)


def test_stops_on_either_side_of_a_wall_are_two_places():
    left, right, errands = (5.8, 2.0), (6.25, 2.0), Errands()
    for _ in range(4):
        errands.visit(left).go((5, 9), (7, 9)).visit(right).go((7, 9), (5, 9))
    assert_at(survey(errands.track(), grid=room((6, 6.05, 0, 8))).places, [left, right], 0.05)


def test_a_place_off_the_map_is_left_out():
    found = survey(Errands().visit(*[(14, 2), A] * 3).track(), grid=room())
    assert_at(found.places, [A])
    assert found.off_map == 1


def goal_on(grid, station, radius=0.2):
    found = survey(Errands().visit(*[station, A] * 3).track(), grid=grid)
    return goal_at("goal", found.places[1], found.traffic, Floor(grid), radius)


def test_a_support_keeps_off_walls_unknown_cells_and_the_way_in_and_faces_its_goal():
    grid = room((0, 12, 2.5, 2.6), (10.5, 10.6, 0, 10))  # the way ends in a corner
    (support,) = goal_on(grid, B).supports
    assert support.x <= 10
    assert 0.5 <= support.y <= 1.3
    assert support.yaw == pytest.approx(math.atan2(2 - support.y, 10 - support.x), abs=0.02)
    grid.cells[:30] = UNKNOWN
    assert not goal_on(grid, B).supports


def test_a_support_is_not_beyond_a_gap_that_is_too_narrow():
    dead_end = room((0, 12, 2.5, 10), (0, 12, 0, 1.5), (10.4, 10.5, 0, 1.85), (10.4, 10.5, 2.15, 3))
    assert not goal_on(dead_end, B).supports


def test_a_goal_at_a_wall_is_moved_to_where_the_robot_fits():
    x, y = goal_on(room((10.1, 10.2, 0, 10)), B, radius=0.3).position
    assert 9.65 <= x <= 9.8
    assert abs(y - 2) < 0.2
