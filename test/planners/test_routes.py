"""Route graphs: reading them, planning along them, and ranking a teammate that keeps to them."""

import json
import math

import numpy as np
import pytest
from errands import Errands
from lanes import EDGES, NODES, lif_layout, nav2_graph, rmf_building, rmf_graph

import goal_recognition as gr
from goal_recognition.cli.main import main
from goal_recognition.io.routes import read_routes

GOALS = [gr.Goal("up", (0, 6)), gr.Goal("spur", (14, 0)), gr.Goal("home", (0, 0))]


@pytest.fixture
def write(tmp_path):
    def write(graph):
        (path := tmp_path / "lanes.json").write_text(json.dumps(graph))
        return path

    return write


def way(planner, start, goal):
    return planner.plan(np.array(start, float), np.array(goal, float))


@pytest.mark.parametrize(
    "graph",
    [
        nav2_graph(extras={(0, 1): {"metadata": {"abs_speed_limit": 0.25}}}),
        *(writer(0.25) for writer in (rmf_graph, rmf_building, lif_layout)),
    ],
    ids=["nav2", "nav graph", "building", "lif"],
)
def test_every_format_gives_the_same_lanes(write, graph):
    read = read_routes(write(graph))
    expected = [[NODES[a], NODES[b]] for a, b in EDGES]
    assert read.segments == pytest.approx(np.array(expected))
    assert read.limits.tolist() == [0.25] + [math.inf] * 5
    assert read.costs == pytest.approx([40, 6, 10, 6, 4, 4])
    assert read.is_one_way.tolist() == [True] * 4 + [False] * 2


@pytest.mark.parametrize(
    ("start", "goal", "metres"),
    [
        ((0, 0), (0, 6), 26),  # the lane between them runs the other way
        ((4, 0), (7, 0), 3),
        ((7, 0), (4, 0), 29),
        ((12, 0.1), (10, 3), 0.1 + 2 + 3),
        ((0, 0), (5, 8), 21 + 2),  # the last 2 m are off the lanes
        ((5, 3), (0, 6), math.hypot(5, 3)),  # it has left the lanes
        ((0, 0), (30, 0), 30),  # no lane reaches there
    ],
)
def test_plans_and_fields_follow_the_lanes_one_way(write, start, goal, metres):
    planner = gr.make_planner(routes=write(nav2_graph()))
    plan = way(planner, start, goal)
    assert (plan.length, *plan.start, *plan.end) == pytest.approx((metres, *start, *goal))
    costs, directions, _ = planner.fields(np.array([goal], float))(np.array(start, float))
    ahead = plan.point_at(1.1) - plan.point_at(0.1)
    assert (costs[0], *directions[0]) == pytest.approx((metres, *ahead))


@pytest.mark.parametrize(
    ("extra", "metres"),
    [
        ({}, math.hypot(10, 6)),
        ({"metadata": {"speed_limit": 50.0}}, 16),
        ({"metadata": {"speed_limit": 0.5}}, 16),
        ({"metadata": {"speed_limit": 90.0}}, math.hypot(10, 6)),
        ({"metadata": {"abs_speed_limit": 0.3}}, 16),
        ({"metadata": {"penalty": 5.0}}, 16),
        ({"cost": 99.0}, math.hypot(10, 6)),
        ({"cost": 99.0, "overridable": False}, 16),
    ],
)
def test_a_costly_or_slow_short_cut_is_avoided(write, extra, metres):
    graph = nav2_graph(edges=[*EDGES, (0, 2)], extras={(0, 2): extra})
    plan = way(gr.make_planner(routes=write(graph)), (0, 1.5), (10, 6))
    assert plan.length == pytest.approx(1.5 + metres)


def test_a_teammate_on_lanes_is_ranked_and_forecast_along_them(write):
    track = Errands((0, 0)).go((10, 0), (10, 4)).track(2)
    planner = gr.make_planner(routes=write(nav2_graph()))
    last = gr.recognize(track, GOALS[:2], planner, horizons=[10])[-1]
    assert last.probabilities["up"] > 0.9
    assert last.forecast[0] == pytest.approx((7, 6), abs=0.5)
    assert last.eta == pytest.approx(12 / 0.5, rel=0.1)


def test_a_teammate_that_leaves_its_lane_is_ranked_by_free_space(write):
    track = Errands((2, 0)).go((8, 0), (3, 4)).track(2)
    rankings = gr.recognize(track, GOALS, gr.make_planner(routes=write(nav2_graph())))
    assert rankings[-1].probabilities["up"] > 0.8


def test_a_speed_limit_ahead_delays_the_arrival_and_the_forecast(write):
    graph = nav2_graph(extras={(1, 4): {"metadata": {"abs_speed_limit": 0.1}}})
    track, planner = Errands((0, 0)).go((8, 0)).track(2), gr.make_planner(routes=write(graph))
    last = gr.recognize(track, GOALS[1:2], planner, horizons=[14])[-1]
    assert last.eta == pytest.approx(2 / 0.5 + 4 / 0.1, rel=0.1)
    assert last.forecast[0] == pytest.approx((11, 0), abs=0.3)


def two_levels():
    graph = rmf_graph()
    graph["levels"]["L2"] = {"lanes": [[0, 1, {}]], "vertices": [[0, 0, {}], [1, 0, {}]]}
    return graph


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        (nav2_graph(frame="site"), 'frame "site", and the goals in "map"'),
        (nav2_graph(edges=[(0, 9)]), 'line 1: a lane ends at the node "9", but no nodes'),
        (nav2_graph(edges=[]), "has no lanes"),
        (nav2_graph(extras={(0, 1): {"overridable": False}}), 'needs a "cost"'),
        (nav2_graph(extras={(0, 1): {"metadata": {"penalty": -1}}}), "0 or more"),
        (rmf_graph("fast"), "speed_limit"),
        (two_levels(), r'2 levels \("L1", "L2"\); choose one with --routes-within'),
        ({"goals": {"a": [1, 2]}}, "no Nav2 route graph"),
    ],
)
def test_a_bad_graph_is_named(write, graph, message):
    with pytest.raises(gr.InputError, match=f"lanes.json.*{message}"):
        read_routes(write(graph))


def test_a_level_can_be_chosen(write):
    assert len(read_routes(write(two_levels()), within="L2").edges) == 1
    with pytest.raises(gr.InputError, match='is named "L3"'):
        read_routes(write(two_levels()), within="L3")


def test_the_commands_take_a_graph_and_name_a_goal_that_no_lane_reaches(
    write, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    goals = {"up": [0, 6], "home": [0, 0], "yard": [30, 0]}
    (tmp_path / "goals.yaml").write_text(json.dumps({"goals": goals}))
    track = Errands((0, 0)).go((10, 0), (10, 6)).visit((0, 6), (0, 0)).track(1)
    table = np.column_stack([track.times, track.positions])
    np.savetxt("day.csv", table, header="t x y")
    day = {"id": "day", "goals": goals, "track": table.tolist(), "trips": [[0, 52, "up"]]}
    (tmp_path / "suite.jsonl").write_text(json.dumps(day))
    write(nav2_graph())
    for words, expected in [
        ("recognize day.csv --goals goals.yaml --plot day.png", "up"),
        ("recognize --problems suite.jsonl --jobs 2", "up"),
        ("learn day.csv --goals goals.yaml --habits h.json", "routes_file:=lanes.json"),
        ("evaluate day.csv --goals goals.yaml", "2 trips"),
        ("evaluate suite.jsonl --methods bayes,both", "1 trips"),
    ]:
        assert main([*words.split(), "--routes", "lanes.json"]) == 0
        said = capsys.readouterr()
        assert expected in said.out
        assert 'lanes.json: no lane leads to within 3 m of "yard"' in said.err
