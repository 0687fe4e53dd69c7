"""Collision checks of whole motions, against distances worked out from geometry."""

import math

import numpy as np
import pytest

from goal_recognition.core.errors import InputError
from goal_recognition.core.geometry import Path
from goal_recognition.core.grid import OCCUPIED, Grid
from goal_recognition.planners.sampling.mesh_obstacles import BallInMesh, BodyInMesh
from goal_recognition.planners.sampling.obstacles import DiscOnGrid
from goal_recognition.planners.sampling.shortening import shortened

UPRIGHT = (1.0, 0.0, 0.0, 0.0)


@pytest.fixture
def trimesh():
    pytest.importorskip("fcl", reason="needs the [mesh] extra")
    return pytest.importorskip("trimesh", reason="needs the [mesh] extra")


@pytest.fixture
def sheet(trimesh):
    """A square of no thickness at x = 0, from -1 to 1, in a world that two specks stretch to 4."""
    square = [[0, -1, -1], [0, 1, -1], [0, 1, 1], [0, -1, 1]]
    speck = np.array([[4, 4, 4], [3.99, 4, 4], [4, 3.99, 4]])
    return trimesh.Trimesh([*square, *speck, *-speck], [[0, 1, 2], [0, 2, 3], [4, 5, 6], [7, 8, 9]])


@pytest.mark.parametrize("radius", [0.0, 0.05, 0.6])
def test_a_ball_is_clear_exactly_when_its_motion_keeps_its_radius_from_the_sheet(sheet, radius):
    ball, rng, verdicts = BallInMesh(sheet, radius), np.random.default_rng(0), []
    for _ in range(400):
        start = rng.uniform(-1.5, 1.5, 3)
        end = start + rng.uniform(-1, 1, 3) * rng.choice([0.0, 0.2, 1.5])
        points = np.linspace(start, end, 4000)
        gap = np.linalg.norm(points - np.clip(points, [0, -1, -1], [0, 1, 1]), axis=1).min()
        if gap > radius + 1e-3 or gap < max(radius - 1e-3, 3e-4):
            verdicts.append(ball.is_clear(tuple(start), tuple(end)))
            assert verdicts[-1] == (gap > radius + 1e-3), (start, end)
    assert 10 < sum(verdicts) < len(verdicts) - 10


def test_a_grazing_ball_moves_out_on_its_own_side(sheet):
    (free,) = BallInMesh(sheet, 0.3).free_near((0.01, 0.0, 0.0))
    assert free == pytest.approx((0.33, 0, 0), abs=0.03)


def test_a_point_on_a_surface_may_be_left_on_either_side(sheet):
    sides = sorted(np.sign(free[0]) for free in BallInMesh(sheet, 0.3).free_near((0.0, 0.0, 0.0)))
    assert sides == [-1, 1]


def test_a_body_cannot_jump_a_sheet(trimesh, sheet):
    body = BodyInMesh(sheet, trimesh.creation.box([0.01, 0.01, 0.01]))
    assert not body.is_clear((-3.0, 0.9, 0.0, *UPRIGHT), (3.1, 0.9, 0.0, *UPRIGHT))
    assert body.is_clear((-3.0, 1.007, 0.0, *UPRIGHT), (3.1, 1.007, 0.0, *UPRIGHT))


@pytest.mark.parametrize(("x", "clear"), [(0.95, False), (1.05, True)])
def test_a_rod_that_turns_on_the_spot_sweeps_its_half_length(trimesh, sheet, x, clear):
    rod = BodyInMesh(sheet, trimesh.creation.box([2, 0.01, 0.01]))
    left, right = ((x, 0.0, 0.0, math.cos(a / 2), 0.0, 0.0, math.sin(a / 2)) for a in (0.7, -0.9))
    assert rod.is_clear(left, left)
    assert rod.is_clear(right, right)
    assert rod.is_clear(left, right) == clear


def test_a_flat_mesh_is_refused(trimesh):
    with pytest.raises(InputError, match="flat"):
        BallInMesh(trimesh.Trimesh([[0, 0, 0], [1, 0, 0], [0, 1, 0]], [[0, 1, 2]]), 0.1)


def test_a_disc_cannot_slip_between_the_corners_of_a_diagonal_wall():
    disc = DiscOnGrid(Grid(np.eye(10, dtype=np.int8) * OCCUPIED, 1.0, (0.0, 0.0)), 0.0)
    assert not disc.is_clear((2.5, 7.5), (7.5, 2.5))
    assert not disc.is_clear((7.5, 2.5), (2.5, 7.5))
    assert disc.is_clear((0.5, 2.5), (6.5, 9.5))


def test_a_point_robot_is_clear_exactly_when_its_motion_meets_no_occupied_cell():
    rng = np.random.default_rng(0)
    cells = (rng.random((12, 20)) < 0.08).astype(np.int8) * OCCUPIED
    disc = DiscOnGrid(Grid(cells, 0.5, (-3.0, 1.0)), 0.0)
    for start, end in rng.uniform([-3, 1], [7, 7], (200, 2, 2)):
        columns, rows = ((np.linspace(start, end, 20_000) - [-3, 1]) / 0.5).astype(int).T
        assert disc.is_clear(tuple(start), tuple(end)) == (not cells[rows, columns].any())


@pytest.mark.parametrize("outside", [(-0.1, 2.0), (4.1, 2.0), (2.0, 1e6), (-1e6, -1e6)])
def test_a_motion_off_the_map_is_not_clear(outside):
    disc = DiscOnGrid(Grid(np.zeros((4, 4), np.int8), 1.0, (0.0, 0.0)), 0.0)
    assert not disc.is_clear((2.0, 2.0), outside)
    assert not disc.is_clear(outside, (2.0, 2.0))


def test_a_wide_detour_is_pulled_onto_the_corners_of_the_obstacle():
    cells = np.zeros((10, 10), np.int8)
    cells[:6, 4:6] = OCCUPIED
    disc = DiscOnGrid(Grid(cells, 1.0, (0.0, 0.0)), 0.0)
    states = shortened([(1.0, 2.0), (0.5, 9.5), (9.5, 9.5), (9.0, 2.0)], disc)
    assert (states[0], states[-1]) == ((1, 2), (9, 2))
    assert 12 <= Path.through(*states).length < 12 * 1.03  # two 3-4-5 triangles and the top
