"""A large map is solved in blocks of cells. They must join just where the cells do."""

import io
import math
import sys
import time

import numpy as np
import pytest
from scipy import ndimage

from goal_recognition.core.grid import OCCUPIED, Grid
from goal_recognition.planners.fields import ground, sweeping
from goal_recognition.planners.fields.planner import FieldPlanner
from goal_recognition.planners.lattice import Lattice

CELL = 0.03


@pytest.fixture(params=[1, 2, 3, 4, 5])
def planner_on(request, monkeypatch):
    """Makes planners whose blocks are that many cells wide."""
    monkeypatch.setattr(ground, "LEAST_NODES", 1)
    monkeypatch.setattr(ground, "WIDEST_BLOCK", request.param * CELL)

    def make(walls, radius=0.0):
        planner = FieldPlanner(Grid(np.where(walls, OCCUPIED, 0), CELL, (0, 0)), radius)
        assert planner.store.terrain.blocks.size == request.param
        return planner

    return make


@pytest.mark.parametrize(
    ("shape", "resolution", "size"),
    [((300, 600), 0.05, 1), ((1000, 1700), 0.03, 4), ((1000, 1700), 0.05, 3), ((900, 900), 0.1, 1)],
)
def test_only_a_large_map_of_fine_cells_is_gathered_into_blocks(shape, resolution, size):
    planner = FieldPlanner(Grid(np.zeros(shape, np.int8), resolution, (0, 0)))
    assert planner.store.terrain.blocks.size == size


@pytest.mark.parametrize("radius", [0.0, 0.04, 0.22])
@pytest.mark.parametrize("shift", range(5))
def test_a_doorway_is_open_just_if_the_robot_fits(planner_on, radius, shift):
    fitting = 2 * math.floor(radius / CELL) + 1  # cells, for the middle one to be clear
    for width in (fitting, fitting - 1):
        walls = np.zeros((60, 60), bool)
        walls[:, 28 + shift] = True
        walls[20 + shift : 20 + shift + width, 28 + shift] = False
        y = (20 + shift + width / 2) * CELL
        for cells, turn in ((walls, 1), (walls.T, -1)):
            start, goal = np.array([[0.2, y], [1.6, y]])[:, ::turn]
            plan = planner_on(cells, radius).plan(start, goal)
            assert (plan and plan.length) == (
                pytest.approx(1.4, abs=0.2) if width == fitting else None
            )


def scribbles(rng):
    """Specks, and thin walls at any angle, which leave many pockets and cracks."""
    walls = rng.random((50, 70)) < rng.choice([0.0, 0.1, 0.35])
    for ends in rng.uniform(0, walls.shape, (14, 2, 2)):
        walls[tuple(np.linspace(*ends, 200).astype(int).T)] = True
    return walls


@pytest.mark.parametrize("seed", range(6))
def test_a_goal_is_reached_from_just_the_cells_that_join_it(planner_on, seed):
    rng = np.random.default_rng(seed)
    walls = scribbles(rng)
    planner, regions = planner_on(walls), ndimage.label(~walls)[0]
    cells = rng.permutation(np.argwhere(~walls))[:150]
    points, region = planner.grid.centres(cells), regions[tuple(cells.T)]
    cost_to_go = planner.roomy_fields(points[:5])
    reached = np.array([np.isfinite(cost_to_go(point).costs) for point in points])
    assert np.array_equal(reached, region[:, None] == region[:5])
    for start, goal in np.argwhere(reached)[::8]:
        for router in (planner, planner.roomy):
            plan = router.plan(points[start], points[goal])
            strides = np.linalg.norm(np.diff(plan.points, axis=0), axis=1)
            assert strides.max() < 0.45, "the descent stopped short, and leapt to the goal"


def test_a_field_is_the_same_alone_as_among_others(planner_on):
    walls = scribbles(np.random.default_rng(1))
    goals = np.random.default_rng(2).uniform(0.1, 1.4, (4, 2))
    together = planner_on(walls).store.get(goals, False, True)
    alone = [planner_on(walls).store.get(g[None], r)[0] for r in (False, True) for g in goals]
    assert np.array_equal(together, alone)


def test_a_way_that_doubles_back_many_times_has_its_whole_length(planner_on):
    walls = np.zeros((100, 200), bool)
    walls[:90, 20::40] = walls[10:, 40::40] = True
    ends = np.array([[10.5, 10.5], [180.5, 95.5]]) * CELL
    corners = [[x + 0.5, (90, 10)[x % 40 == 0]] for x in range(20, 180, 20)]
    taut = np.linalg.norm(np.diff([ends[0] / CELL, *corners, ends[1] / CELL], axis=0), axis=1).sum()
    cost = planner_on(walls, 0.0).fields(ends[1:])(ends[0]).costs[0]
    assert taut * CELL < cost < 1.2 * taut * CELL  # it keeps 0.1 m off each of nine wall ends


@pytest.mark.parametrize("depth", [1, 4, 20])
def test_only_a_pose_deep_in_an_obstacle_has_the_whole_map_searched(depth):
    cells = np.zeros((60, 60), np.int8)
    cells[:, 30:] = OCCUPIED
    lattice = Lattice.of_grid(Grid(cells, 1.0, (0, 0)), 0.0)
    cell = lattice.free_cell_near(lattice.place_of(np.array([29.5 + depth, 10.5])))
    assert lattice.point_of(cell).tolist() == [29.5, 10.5]
    assert ("_nearest_free" in vars(lattice)) == (depth == 20)


def labyrinth(rooms, width, rng):
    """Square rooms with walls one cell thick, and just one way between any two."""
    lines = np.ones((2 * rooms + 1,) * 2, bool)
    lines[1::2, 1::2] = False
    doors = np.argwhere(np.add(*np.indices(lines.shape))[1:-1, 1:-1] % 2) + 1
    for door in map(tuple, rng.permutation(doors)):
        near = ndimage.label(~lines)[0][door[0] - 1 : door[0] + 2, door[1] - 1 : door[1] + 2]
        lines[door] = len(set(near[near > 0])) == 1
    widths = np.where(np.arange(len(lines)) % 2, width, 1)
    return lines.repeat(widths, 0).repeat(widths, 1)


def test_a_labyrinth_takes_few_sweeps_of_each_node(planner_on, monkeypatch):
    swept, sweep = [], sweeping._sweep
    monkeypatch.setattr(sweeping, "_sweep", lambda *a: swept.append(a[0].size) or sweep(*a))
    walls = labyrinth(16, 22, np.random.default_rng(0))
    planner = planner_on(walls)
    (field,) = planner.store.get(np.array([[0.3, 0.3]]), True)
    nodes = planner.store.terrain.blocks.nodes[1:-1, 1:-1].T
    assert np.isfinite(field[nodes[~walls]]).all()
    assert sum(swept) < 60 * len(field)


@pytest.mark.parametrize("seed", range(4))
def test_no_step_could_lower_a_finished_field(planner_on, seed):
    """Least of all at the edge of a tile, where a missed fall would show as a false slope."""
    rng = np.random.default_rng(seed)
    planner = planner_on(scribbles(rng).repeat(3, 0).repeat(3, 1))
    terrain = planner.store.terrain
    fields = planner.store.get(rng.uniform(0.2, 4.0, (3, 2)), True)
    for field in fields:
        nodes = np.flatnonzero(np.isfinite(field))
        (again,) = terrain._sweeper.solve([sweeping.Source(nodes, field[nodes], 1)])
        assert np.allclose(again, field, rtol=0, atol=0.05)


def test_long_work_shows_its_progress_on_a_terminal(monkeypatch):
    terminal, solve = io.StringIO(), ground.Ground.solve
    terminal.isatty, awaited = lambda: True, iter(["0/6", "4/6"])

    def slowly(*given):
        count = next(awaited)
        while count not in terminal.getvalue():
            time.sleep(0.01)
        return solve(*given)

    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setattr(ground, "BATCH_NODES", 1)
    monkeypatch.setattr(ground.Ground, "solve", slowly)
    planner = FieldPlanner(Grid(np.zeros((9, 9), np.int8), 1.0, (0, 0)))
    planner.roomy_fields(np.array([[1.0, 1.0], [2.0, 2.0], [3.0, 3.0]]))
    assert "preparing" in terminal.getvalue()
