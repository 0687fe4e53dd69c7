"""Stays, pauses and trips, in days whose truth is known from their script."""

import math
from dataclasses import replace

import numpy as np
import pytest
from errands import STATIONS, A, B, C, Errands, only, room

import goal_recognition as gr
from goal_recognition.api.replay import Replay
from goal_recognition.core.estimation.estimator import Estimator
from goal_recognition.core.estimation.motion import MotionFilter
from goal_recognition.core.estimation.settings import EstimatorSettings
from goal_recognition.core.estimation.trip import MOST_STATES
from goal_recognition.core.geometry import Pose
from goal_recognition.core.methods.by_name import PAPER_METHODS
from goal_recognition.core.site import Site
from goal_recognition.core.track import Measurement, Track
from goal_recognition.planners.straight import StraightLinePlanner

pytestmark = pytest.mark.filterwarnings("error")
GOALS = [gr.Goal(name, position) for name, position in zip("ABC", STATIONS)]
LINE = [gr.Goal("east", (4, 0)), gr.Goal("west", (-4, 0))]


def between(track, rankings, start, end):
    return [ranking for time, ranking in zip(track.times, rankings) if start <= time <= end]


def trips(track, goals=GOALS):
    """The goals at which the trips of `track` were taught to have ended."""
    taught, site = [], Site(goals, StraightLinePlanner())
    list(Replay(site, habits=gr.Habits(), teach=taught.append).rankings(track))
    return "".join(trip.goal for trip in taught)


@pytest.mark.parametrize(("hertz", "noise"), [(30, 0.0), (10, 0.03), (2, 0.02), (5, 0.1)])
def test_a_day_is_told_into_stays_and_trips_whatever_the_source(hertz, noise):
    track = Errands().stay(30).visit(B, C, seconds=30).track(hertz, noise)  # B at 46, C at 90.4
    rankings = gr.recognize(Track(track.positions, track.times), GOALS)
    for start, end, at in [(12, 30, "A"), (34, 43, None), (53, 76, "B"), (80, 88, None)]:
        assert {ranking.at for ranking in between(track, rankings, start, end)} == {at}
    assert {ranking.top for ranking in between(track, rankings, 34, 76)} == {"B"}
    assert {ranking.top for ranking in between(track, rankings, 80, 120)} == {"C"}


def test_next_is_given_only_at_a_goal_and_follows_the_priors():
    goals = [replace(GOALS[0], prior=3), *GOALS[1:]]
    rankings = gr.recognize(Errands().visit(B).track(), goals)
    assert (rankings[40].at, rankings[40].next) == (None, None)
    assert (rankings[-1].top, rankings[-1].at) == ("B", "B")
    assert rankings[-1].next == pytest.approx({"A": 0.75, "C": 0.25})


def test_next_is_learnt_from_what_followed_this_goal():
    habits = gr.learn([Errands().visit(*[B, C, A] * 8).track(2)], GOALS)
    last = gr.recognize(Errands().visit(B).track(), GOALS, habits=habits)[-1]
    assert last.next["C"] > 0.8


def test_a_pause_on_the_way_keeps_the_trip_and_is_no_stay():
    track = Errands().go((6, 2)).stay(20).go((8, 2)).track(noise=0.02)
    rankings = between(track, gr.recognize(track, GOALS), 7, 40)
    assert {(ranking.top, ranking.at) for ranking in rankings} == {("B", None)}


def test_a_long_pause_on_the_way_ends_the_certainty():
    track = Errands().go((8, 2)).stay(60).track()
    rankings = gr.recognize(track, GOALS)
    assert between(track, rankings, 30, 31)[0].probabilities["B"] > 0.95
    assert (rankings[-1].top, rankings[-1].probabilities["B"] < 0.9) == ("B", True)


def at_work(errands, centre, metres, steps):
    for _ in range(steps):
        angle, reach = errands.rng.uniform(0, math.tau), metres * errands.rng.uniform(0.3, 1)
        spot = np.add(centre, reach * np.array([math.cos(angle), math.sin(angle)]))
        errands.go(spot, speed=0.5).stay(errands.rng.uniform(1, 6))
    return errands


@pytest.mark.parametrize(
    ("extent", "metres"),
    [({}, 0.7), ({"radius": 2}, 1.8), ({"polygon": [(8, 0), (12, 0), (12, 4), (8, 4)]}, 1.8)],
    ids=["point", "radius", "polygon"],
)
def test_moving_about_at_a_goal_is_no_travel_and_leaving_it_is_followed(extent, metres):
    goals = [GOALS[0], gr.Goal("B", B, **extent), GOALS[2]]
    errands = at_work(Errands(speed=1.0).visit(B, seconds=4), B, metres, 60).go(B).stay(3)
    left_at, track = errands.seconds, errands.go(C).track(noise=0.03)
    track = Track(track.positions, track.times)
    rankings = gr.recognize(track, goals, horizons=[8])
    working = between(track, rankings, 12, left_at)
    assert {ranking.top for ranking in working} == {"B"}
    assert max(math.dist(ranking.forecast[0], B) for ranking in working) < metres + 0.2
    assert {r.top for r in between(track, rankings, left_at + metres + 2, math.inf)} == {"C"}


@pytest.mark.parametrize(("metres", "least", "most"), [(0.01, 0, 1.5), (1.5, 8, 30)])
def test_a_new_lead_is_acted_on_at_once_unless_the_teammate_roams_at_goals(metres, least, most):
    goals = [GOALS[0], gr.Goal("B", B, radius=2), gr.Goal("far", (10, 40))]
    errands = at_work(Errands().visit(B), B, metres, 40).go(B).stay(3)
    track = errands.go((10, 30)).track(2)
    steps = Replay(Site(goals, StraightLinePlanner())).steps(track)
    leading = [own.belief for own in steps if own.belief.ranking.top == "far"]
    leading = [belief for belief in leading if belief.measurement.time > 60]
    acted_on = next(belief for belief in leading if belief.moved)
    assert least <= acted_on.measurement.time - leading[0].measurement.time <= most


def test_the_extent_decides_where_a_stay_can_be():
    def at(**extent):
        goals = [GOALS[0], gr.Goal("B", B, **extent)]
        return gr.recognize(Errands().visit((8, 2)).track(), goals)[-1].at

    assert [at(), at(radius=1.5), at(radius=2.5)] == [None, None, "B"]
    assert at(polygon=[(7, 1), (11, 1), (11, 3), (7, 3)]) == "B"
    assert at(polygon=[(9, -5), (11, -5), (11, 9), (9, 9)]) is None


def test_a_goal_is_not_reached_through_a_wall():
    site = Site(GOALS, StraightLinePlanner(), grid=room((9.75, 9.85, 0, 10)))
    assert [site.goal_at(np.array([x, 2.0])) for x in (9.6, 10.4)] == [None, GOALS[1]]


def test_after_a_long_silence_the_ranking_is_that_of_the_new_trip_alone():
    track = Errands().go((7, 2)).stay(900).go((4, 4)).go(C).track()
    after = only(track, track.times > 917.4)
    whole = only(track, (track.times < 9) | (track.times > 917.4))
    rankings = gr.recognize(whole, GOALS)[-len(after) :]
    assert {ranking.top for ranking in rankings[5:]} == {"C"}
    alone = gr.recognize(after, GOALS)[-1].probabilities
    assert rankings[-1].probabilities == pytest.approx(alone, abs=0.01)


@pytest.mark.parametrize("sample", [1, 15, 40])
def test_a_stray_sample_spoils_nothing_after_it(sample):
    clean = Errands().go(B).track(noise=0.01)
    wild = replace(clean, positions=clean.positions.copy())
    wild.positions[sample] += (-9, 23)
    rankings = (gr.recognize(own, GOALS, horizons=[2])[sample + 8 :] for own in (clean, wild))
    for expected, got in zip(*rankings):
        assert got.top == expected.top
        assert math.dist(got.forecast[0], expected.forecast[0]) < 0.2


@pytest.mark.parametrize(("speed", "hertz"), [(3, 10), (3, 1), (15, 2)])
def test_steady_fast_travel_is_travel(speed, hertz):
    goals = [gr.Goal("far", (30 * speed, 0)), gr.Goal("aside", (0, 10))]
    track = Errands((0, 0), speed).go((15 * speed, 0)).track(hertz)
    last = gr.recognize(Track(track.positions, track.times), goals, horizons=[2])[-1]
    assert last.probabilities["far"] > 0.9
    assert last.forecast[0] == pytest.approx((17 * speed, 0), abs=0.3 * speed)


def test_a_heading_that_is_always_zero_is_no_heading():
    track = Errands((6, 2)).go((4, 2)).track()
    zeros, without = (
        gr.recognize(replace(track, headings=h), GOALS) for h in (0 * track.times, None)
    )
    assert [r.probabilities for r in zeros] == [r.probabilities for r in without]
    assert zeros[-1].probabilities["A"] > 0.9


@pytest.mark.parametrize("method", PAPER_METHODS)
def test_on_a_single_trip_the_papers_methods_are_their_bare_recognizers(method):
    track = Errands((4, 4)).go((6, 5)).stay(40).go((9, 2.5)).track(noise=0.02)
    first, *others = track.observations()
    bare = gr.make_recognizer(GOALS, first, StraightLinePlanner(), gr.MethodSettings(method))
    expected = [bare.ranking, *map(bare.observe, others)]
    got = gr.recognize(track, GOALS, method=method)
    assert [r.planner_calls for r in got] == [r.planner_calls for r in expected]
    for own, other in zip(got, expected):
        assert own.probabilities == pytest.approx(other.probabilities)


def test_trips_end_at_stays_and_not_at_pauses_or_goals_that_are_driven_through():
    assert trips(Errands().stay(30).visit(B, C).track(noise=0.01)) == "BC"
    assert trips(Errands().visit((6, 2)).go(B).visit(C).track()) == "C"


def test_the_tracks_end_closes_a_trip_only_at_a_goal():
    assert trips(Errands((4, 4)).go(B).track()) == "B"
    assert trips(Errands().visit(B).go((8, 5)).track()) == "B"


def test_shifting_at_a_goal_is_no_trip_but_coming_back_from_elsewhere_is():
    assert trips(Errands().visit(B, (10.5, 2), B).track()) == "B"
    assert trips(Errands().visit(B, (6, 2), B).track()) == "BB"


def test_height_counts_only_for_goals_that_have_it():
    flat = Errands().visit(B).track()
    track = Track(np.column_stack([flat.positions, np.full(len(flat), 5.0)]), flat.times)
    assert trips(track) == "B"
    assert [trips(track, [gr.Goal("B", (*B, z)), gr.Goal("C", (*C, z))]) for z in (0, 5)] == [
        "",
        "B",
    ]


def test_a_new_map_late_in_a_long_trip_still_knows_where_that_began():
    site = Site([gr.Goal("far", (200, 0)), gr.Goal("side", (130, 30))], StraightLinePlanner())
    estimator = Estimator(site, gr.MethodSettings("baseline"))
    for k in range(MOST_STATES + 50):
        before = estimator.update(Measurement(k / 8, np.array([k / 8, 0.0])))
    site.planner = StraightLinePlanner()
    assert estimator.rank().ranking.probabilities == pytest.approx(before.ranking.probabilities)


def followed(xs, noise=0.0, method="baseline"):
    """The belief after seeing the teammate at each of `xs`, at 20 Hz."""
    estimator = Estimator(Site(LINE, StraightLinePlanner()), gr.MethodSettings(method))
    rng = np.random.default_rng(0)
    for k, x in enumerate(xs):
        estimator.update(Measurement(k / 20, rng.normal((x, 0), noise)))
    return estimator.belief


def drive(start, end):
    return list(np.arange(start, end, math.copysign(1 / 64, end - start)))


def test_observations_go_by_distance_and_not_by_message():
    assert followed(drive(0, 1)).ranking.planner_calls == 2 * (1 + 63 // 7)  # 7 steps pass 0.1 m


def test_leaving_a_goal_after_a_rest_forgets_what_was_pruned():
    belief = followed(drive(0, 3.8) + [3.8] * 100 + drive(3.8, 2), 0.01, "both")
    assert (belief.episode, belief.ranking.top) == (2, "west")


def test_driving_on_through_a_goal_after_a_rest_short_of_it_starts_an_episode():
    assert followed(drive(0, 3.7) + [3.7] * 100 + drive(3.7, 5.5)).episode == 2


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
    assert followed(xs, noise=0.02).episode == 1


def test_plans_that_all_failed_are_made_again_on_a_retry():
    planner = StraightLinePlanner()
    planner.plan = lambda start, goal: None
    estimator = Estimator(Site(LINE, planner), gr.MethodSettings("baseline"))
    assert estimator.update(Measurement.at(0, Pose(0, 0))).ranking.nothing_reachable
    del planner.plan
    assert not estimator.rank(retry=True).ranking.unreachable


def verdicts(*samples):
    """For each time and x: whether it begins a track, goes on with one, or is not used."""
    motion = MotionFilter(EstimatorSettings())
    states = (motion.update(Measurement.at(time, Pose(x, 0))) for time, x in samples)
    return " ".join("-" if not s else "begins" if motion.is_new_track else "on" for s in states)


def test_a_lone_glitch_is_dropped():
    assert verdicts((9, 0), (9.1, 5), (9.2, 0), (0, 0), (9.3, 0)) == "begins - on - on"


def test_a_confirmed_jump_or_restart_of_time_begins_a_track():
    assert verdicts((9, 0), (9.1, 5), (9.2, 5), (0, 5), (0.1, 5)) == "begins - begins - begins"


def test_a_gap_that_the_robot_could_have_driven_is_no_jump():
    assert verdicts((0, 0), (5, 3)) == "begins on"


def test_late_and_non_finite_poses_are_dropped():
    assert verdicts((1, 0), (0.995, 0), (1.1, math.nan), (1.2, 0)) == "begins - - on"
