"""Fields on grids and meshes, against lengths and directions worked out by hand."""

import math
import sys

import numpy as np
import pytest

from goal_recognition.core.errors import InputError
from goal_recognition.core.goals import Goal
from goal_recognition.core.grid import OCCUPIED, UNKNOWN, Grid
from goal_recognition.core.methods.by_name import METHODS, MethodSettings, make_recognizer
from goal_recognition.core.recognizer import Observation
from goal_recognition.planners.fields import ground, store, voxels
from goal_recognition.planners.fields.planner import FieldPlanner

CELL = 0.05
WALL = (2.95, 3.05, 0.0, 3.0)  # leaves a way round above y = 3
CELL_WALLS = [(4.0, 5.0, 1.0, 1.05), (4.0, 5.0, 1.95, 2.0), (4.0, 4.05, 1, 2), (4.95, 5.0, 1, 2)]


def room(*boxes, value=OCCUPIED):
    """6 m by 4 m, with boxes given as least and greatest x, then y."""
    cells = np.zeros((80, 120), np.int8)
    for left, right, low, high in np.round(np.reshape(boxes, (-1, 4)) / CELL).astype(int):
        cells[low:high, left:right] = value
    return Grid(cells, CELL, (0.0, 0.0))


def at(*coordinates):
    return np.array(coordinates, dtype=float)


def look(planner, start, goal):
    cost_to_go = planner.fields(np.array([goal], dtype=float))(at(*start))
    return cost_to_go.costs[0], cost_to_go.directions[0]


@pytest.fixture(params=[1, 2])
def block_size(request, monkeypatch):
    """The small room is gathered into blocks as a large map would be."""
    monkeypatch.setattr(ground, "LEAST_NODES", 80 * 120 // request.param**2)


@pytest.fixture(params=["scikit-fmm", "numpy"])
def marcher(request, monkeypatch):
    if request.param == "numpy":
        monkeypatch.setitem(sys.modules, "skfmm", None)
    else:
        pytest.importorskip("skfmm", reason="needs the [mesh] extra")


@pytest.mark.usefixtures("block_size")
def test_in_the_open_a_field_gives_the_straight_line():
    planner, goal = FieldPlanner(room()), at(1.03, 1.01)
    for start in np.random.default_rng(0).uniform((2, 0.1), (5.9, 3.9), (20, 2)):
        cost, direction = look(planner, start, goal)
        assert cost == pytest.approx(math.dist(start, goal), rel=0.025)
        assert direction @ (goal - start) / math.dist(start, goal) > math.cos(math.radians(3))
        assert planner.plan(start, goal).length == pytest.approx(math.dist(start, goal), abs=0.04)


@pytest.mark.usefixtures("block_size")
def test_the_way_round_a_wall_is_two_tangents_and_an_arc():
    radius, planner = 0.3, FieldPlanner(room(WALL), 0.3)
    swing = math.pi / 4 + math.asin(radius / math.hypot(2, 2))
    expected = 2 * (math.sqrt(8 - radius**2) + radius * swing)
    cost, direction = look(planner, (1, 1), (5, 1))
    plan = planner.plan(at(1, 1), at(5, 1))
    assert [cost, plan.length] == pytest.approx([expected] * 2, rel=0.04)
    assert math.atan2(direction[1], direction[0]) == pytest.approx(swing, abs=0.04)
    assert (plan.start.tolist(), plan.end.tolist()) == ([1, 1], [5, 1])
    assert plan.distance_to(at(3, 3)) > radius - 1.5 * CELL


@pytest.mark.usefixtures("block_size")
def test_a_robot_without_a_radius_still_keeps_off_walls_but_may_use_a_crack():
    assert FieldPlanner(room(WALL)).plan(at(1, 1), at(5, 1)).distance_to(at(3, 3)) > 0.03
    cracked = room((2.95, 3.05, 0, 1), (2.95, 3.05, 1.05, 4))
    assert FieldPlanner(cracked).plan(at(1, 1), at(5, 1)).length == pytest.approx(4, abs=0.1)
    assert FieldPlanner(cracked, 0.2).plan(at(1, 1), at(5, 1)) is None


@pytest.mark.usefixtures("block_size")
def test_plans_among_thin_walls_never_cross_one():
    grid = room(*((x, x + CELL, *((0, 3.5), (0.5, 4))[x % 2]) for x in range(1, 6)))
    for start in np.random.default_rng(1).uniform((0, 0), (0.9, 4), (5, 2)):
        plan = FieldPlanner(grid).plan(start, at(5.5, 2))
        points = plan.point_at(np.arange(0, plan.length, CELL / 4)).T
        walled = points[[grid.cells[grid.cell_of(point)] == OCCUPIED for point in points]]
        assert plan.length > 12
        assert all(min(abs(y - 0.5), abs(y - 3.5)) < CELL for _, y in walled)  # corners only


@pytest.mark.usefixtures("block_size")
@pytest.mark.parametrize("goal", [(4.5, 1.5), (4.08, 1.5), (1, 3), (9, 2), (-1e300, 0)])
@pytest.mark.parametrize("radius", [0.0, 0.2])
@pytest.mark.filterwarnings("ignore:overflow")
def test_a_goal_walled_in_buried_or_off_the_map_has_no_way(goal, radius):
    planner = FieldPlanner(room(*CELL_WALLS, (0.2, 1.8, 2.2, 3.8)), radius)
    assert planner.plan(at(3, 1.5), at(*goal)) is None
    cost, direction = look(planner, (3, 1.5), goal)
    assert (cost, direction.tolist()) == (math.inf, [0, 0])


@pytest.mark.usefixtures("block_size")
@pytest.mark.parametrize("goal", [(2.93, 1), (2.96, 1), (2.8, 0.01)])
def test_a_goal_beside_or_just_within_a_wall_is_reached(goal):
    cost, _ = look(FieldPlanner(room(WALL), 0.2), (1, 1), goal)
    assert cost == pytest.approx(math.dist((1, 1), goal), abs=0.1)


@pytest.mark.parametrize(("start", "cost"), [((2.96, 1), 1.96), ((-2, 1), 3), ((1, -50), 51)])
def test_a_start_in_a_wall_or_off_the_map_goes_on_from_the_nearest_free_cell(start, cost):
    assert look(FieldPlanner(room(WALL), 0.2), start, (1, 1))[0] == pytest.approx(cost, abs=0.05)


def test_unknown_cells_are_passable_as_in_nav2():
    cost, _ = look(FieldPlanner(room(WALL, value=UNKNOWN)), (1, 1), (5, 1))
    assert cost == pytest.approx(4, abs=0.02)


@pytest.mark.usefixtures("block_size")
def test_a_map_with_one_free_cell_or_none_is_no_fault():
    cells = np.full((3, 3), OCCUPIED)
    assert FieldPlanner(Grid(cells, 1.0, (0, 0))).plan(at(1, 1), at(2, 2)) is None
    cells[1, 1] = 0
    plan = FieldPlanner(Grid(cells, 1.0, (0, 0))).plan(at(1.2, 1.5), at(1.8, 1.5))
    assert plan.length == pytest.approx(0.6)


def test_fields_are_shared_until_the_cache_is_full(monkeypatch):
    sweeps, solve = [], ground.Ground.solve
    monkeypatch.setattr(ground.Ground, "solve", lambda *given: sweeps.append(1) or solve(*given))
    monkeypatch.setattr(
        store, "CACHE_BYTES", 2 * 4 * FieldPlanner(room()).store.terrain.blocks.count
    )
    planner, counts = FieldPlanner(room()), []
    for x in [1, 2, 1, 3, 1, 2]:
        planner.plan(at(0, 0), at(x, 1))
        counts.append(len(sweeps))
    assert counts == [1, 2, 2, 3, 3, 4]


def test_a_full_cache_keeps_the_fields_that_every_trip_needs(monkeypatch):
    planner = FieldPlanner(Grid(np.zeros((40, 40), np.int8), 0.1, (0, 0)), 0.1)
    monkeypatch.setattr(store, "CACHE_BYTES", 1)
    goals, solved = [Goal(str(k), (k + 0.5, 3.0)) for k in range(3)], []
    solve = store.FieldStore._solve
    monkeypatch.setattr(
        store.FieldStore, "_solve", lambda own, new: (solved.extend(new), solve(own, new))
    )
    for trip in range(3):
        make_recognizer(goals, Observation.of((1, 1)), planner, MethodSettings("cost-difference"))
        assert len(solved) == 3, trip


def test_bad_requests_are_refused_before_any_sweep(monkeypatch):
    monkeypatch.setattr(store, "MAX_FIELD_BYTES", 100_000)
    with pytest.raises(InputError, match="fields for 3 goals"):
        FieldPlanner(room()).fields(np.ones((3, 2)))
    with pytest.raises(InputError, match="the map is 2D"):
        FieldPlanner(room()).plan(at(1, 1, 1), at(2, 2, 2))
    with pytest.raises(InputError, match="robot_radius is -1"):
        FieldPlanner(room(), -1)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_sees_past_a_wall_and_rules_out_a_walled_in_goal(method):
    goals = [Goal("behind", (3.5, 0.5)), Goal("before", (2.5, 1)), Goal("shut", (4.5, 1.5))]
    planner, settings = FieldPlanner(room(WALL, *CELL_WALLS)), MethodSettings(method=method)
    recognizer = make_recognizer(goals, Observation.of((1, 1)), planner, settings)
    for point in np.linspace((1, 1), (2.9, 3.0), 8)[1:]:
        ranking = recognizer.observe(Observation.of(point))
    assert ranking.top == "behind"
    assert (ranking.unreachable, ranking.probabilities["shut"]) == ({"shut"}, 0)
    assert recognizer.plans()["behind"].end.tolist() == [3.5, 0.5]


def test_a_pose_that_strays_into_a_closed_pocket_leaves_the_belief_as_it_was():
    goals = [Goal("up", (3.5, 3.5)), Goal("down", (3.5, 0.2))]
    planner = FieldPlanner(room(*CELL_WALLS))
    recognizer = make_recognizer(goals, Observation.of((3.9, 1)), planner, MethodSettings())
    before = recognizer.observe(Observation.of((3.85, 1.4)))
    during = recognizer.observe(Observation.of((4.1, 1.5)))
    assert (during.probabilities, during.unplanned) == (before.probabilities, {"up", "down"})
    assert not recognizer.observe(Observation.of((3.8, 1.7))).unplanned


@pytest.mark.parametrize("method", ["bayes", "cost-difference"])
def test_a_goal_in_a_closed_room_is_certain_only_once_the_teammate_goes_on_in_there(method):
    goals = [Goal("up", (3.5, 3.5)), Goal("down", (3.5, 0.2)), Goal("shut", (4.8, 1.5))]
    planner, settings = FieldPlanner(room(*CELL_WALLS)), MethodSettings(method=method)
    recognizer = make_recognizer(goals, Observation.of((3.9, 1)), planner, settings)
    before = recognizer.observe(Observation.of((3.85, 1.4)))
    assert recognizer.observe(Observation.of((4.1, 1.5))).probabilities == before.probabilities
    assert recognizer.observe(Observation.of((3.85, 1.6))).top == "up"
    assert recognizer.observe(Observation.of((4.1, 1.6))).probabilities["shut"] == 0
    assert recognizer.observe(Observation.of((4.7, 1.5))).probabilities["shut"] == 1


@pytest.fixture
def box(monkeypatch):
    trimesh = pytest.importorskip("trimesh", reason="needs the [mesh] extra")
    monkeypatch.setattr(voxels, "VOXELS", 50_000)
    return lambda low, high: trimesh.creation.box(bounds=[low, high])


@pytest.mark.usefixtures("marcher")
def test_a_ball_flies_over_a_wall_but_not_into_a_closed_box(box):
    world = (
        box((0, 0, 0), (6, 2, 4)) + box((2.99, 0, 0), (3.01, 2, 3)) + box((4, 0, 0), (6, 2, 0.7))
    )
    planner, radius = voxels.mesh_field_planner(world, 0.2), 0.2
    swing = math.pi / 4 + math.asin(radius / math.hypot(2, 2))
    expected = 2 * (math.sqrt(8 - radius**2) + radius * swing)
    cost, direction = look(planner, (1, 1, 1), (5, 1, 1))
    assert [cost, planner.plan(at(1, 1, 1), at(5, 1, 1)).length] == pytest.approx(
        [expected] * 2, rel=0.05
    )
    assert direction == pytest.approx([math.cos(swing), 0, math.sin(swing)], abs=0.08)
    assert planner.plan(at(1, 1, 1), at(5, 1, 0.35)) is None


def test_a_flat_mesh_is_refused(box):
    with pytest.raises(InputError, match="no room to fly"):
        voxels.mesh_field_planner(box((0, 0, 0), (6, 2, 1e-6)))
