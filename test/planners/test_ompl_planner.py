"""OMPL in a room of 6 x 4 x 2 m, which a wall at x = 3 divides from y = 0 to y = 3."""

import subprocess
import sys
import textwrap

import numpy as np
import pytest

from goal_recognition.core.errors import InputError
from goal_recognition.core.grid import OCCUPIED, Grid
from goal_recognition.planners.sampling.ompl import OmplPlanner, OmplSettings

pytest.importorskip("ompl", reason="needs the [ompl] extra")
pytest.importorskip("fcl", reason="needs the [ompl] extra")
trimesh = pytest.importorskip("trimesh", reason="needs the [ompl] extra")

WEST, EAST = np.array([1.5, 1.0, 1.0]), np.array([4.5, 1.0, 1.0])
ROUND_THE_WALL = 5.0  # twice the hypotenuse of 1.5 and 2


def boxes(*corners):
    return trimesh.util.concatenate([trimesh.creation.box(bounds=pair) for pair in corners])


def room(*walls):
    return boxes([[0, 0, -0.5], [6, 4, 0]], [[0, 0, 2], [6, 4, 2.01]], *walls)


def mesh_room(wall_end=3.0):
    return room([[3, 0, 0], [3.0001, wall_end, 2]])


def grid_room(wall_end=3.0):
    cells = np.zeros((80, 120), np.int8)
    cells[: round(wall_end / 0.05), 60] = OCCUPIED
    return Grid(cells, 0.05, (0.0, 0.0))


WORLDS = pytest.mark.parametrize(("make", "size"), [(mesh_room, 3), (grid_room, 2)])


def crossings(path):
    """The points at which `path` passes x = 3."""
    pairs = zip(path.points, path.points[1:])
    return [a + (b - a) * (3 - a[0]) / (b[0] - a[0]) for a, b in pairs if (a[0] < 3) != (b[0] < 3)]


@WORLDS
@pytest.mark.parametrize("algorithm", ["trrt", "rrt-star"])
def test_a_shortened_path_is_close_to_the_shortest(make, size, algorithm):
    settings = OmplSettings(algorithm, time_limit=5.0 if algorithm == "trrt" else 0.3)
    path = OmplPlanner(make(), settings).plan(WEST[:size], EAST[:size])
    assert (path.start == WEST[:size]).all()
    assert (path.end == EAST[:size]).all()
    assert ROUND_THE_WALL <= path.length < 1.12 * ROUND_THE_WALL


@WORLDS
def test_raw_paths_pass_the_end_of_a_thin_wall_by_the_radius(make, size):
    for seed in range(3):
        planner = OmplPlanner(make(), OmplSettings(seed=seed, shorten=False, time_limit=5), 0.3)
        assert min(point[1] for point in crossings(planner.plan(WEST[:size], EAST[:size]))) >= 3.29


@WORLDS
def test_there_is_no_path_through_a_thin_wall(make, size):
    planner = OmplPlanner(make(wall_end=4.0), OmplSettings(time_limit=0.2))
    assert planner.plan(WEST[:size], EAST[:size]) is None


@WORLDS
def test_a_grazing_start_and_a_goal_beside_the_wall_are_joined_round_it(make, size):
    start, goal = np.array([2.97, 1.0, 1.0])[:size], np.array([3.08, 1.0, 1.0])[:size]
    path = OmplPlanner(make(), OmplSettings(time_limit=5), 0.3).plan(start, goal)
    assert (path.start == start).all()
    assert (path.end == goal).all()
    assert min(point[1] for point in crossings(path)) > 3


def test_a_goal_on_a_thick_floor_is_reached_from_above():
    planner = OmplPlanner(mesh_room(), OmplSettings(time_limit=5), 0.1)
    assert planner.plan(WEST, np.array([4.5, 1.0, 0.0])).points[:, 2].min() == 0


@WORLDS
def test_a_goal_outside_the_world_has_no_path(make, size):
    assert OmplPlanner(make(), OmplSettings()).plan(WEST[:size], EAST[:size] + 50) is None


@WORLDS
def test_the_path_from_a_goal_to_itself_has_no_length(make, size):
    planner = OmplPlanner(make(), OmplSettings(shorten=False))
    assert planner.plan(WEST[:size], WEST[:size]).length == 0


def test_a_path_depends_on_the_seed_and_not_on_earlier_calls():
    first, second, other = (
        OmplPlanner(grid_room(), OmplSettings(seed=seed, shorten=False)) for seed in (1, 1, 2)
    )
    second.plan(EAST[:2], WEST[:2])
    lengths = [planner.plan(WEST[:2], EAST[:2]).length for planner in (first, second, other)]
    assert lengths[0] == lengths[1] != lengths[2]


def test_a_rod_passes_a_gap_that_the_ball_around_it_cannot(tmp_path):
    trimesh.creation.box([0.05, 1.0, 0.05]).export(tmp_path / "rod.stl")
    world = room([[3, 0, 0], [3.01, 1.6, 2]], [[3, 2.4, 0], [3.01, 4, 2]])
    rod = OmplSettings(robot_mesh=str(tmp_path / "rod.stl"), time_limit=30)
    path = OmplPlanner(world, rod).plan(WEST, EAST)
    assert all(1.6 < point[1] < 2.4 for point in crossings(path))
    assert OmplPlanner(world, OmplSettings(time_limit=0.2), 0.5).plan(WEST, EAST) is None


def test_a_rigid_body_on_a_flat_map_is_refused():
    with pytest.raises(InputError, match=r"rod\.stl: a rigid body needs a 3D world"):
        OmplPlanner(grid_room(), OmplSettings(robot_mesh="rod.stl"))


def test_points_of_another_dimension_are_refused():
    with pytest.raises(InputError, match="the map is 2D"):
        OmplPlanner(grid_room(), OmplSettings()).plan(WEST, EAST)


def run_script(before, after):
    planning = """
        import sys
        import numpy as np
        from goal_recognition.core.grid import Grid
        from goal_recognition.planners.sampling.ompl import OmplPlanner, OmplSettings

        planner = OmplPlanner(Grid(np.zeros((9, 9)), 1.0, (0, 0)), OmplSettings(shorten=False))
        print(planner.plan(np.array([1.0, 1.0]), np.array([8.0, 8.0])).end.tolist())
    """
    script = "\n".join([before, textwrap.dedent(planning), after])
    return subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)


def test_a_script_keeps_its_exit_code_and_its_output_to_itself():
    done = run_script("", "sys.exit(7)")
    assert (done.returncode, done.stdout, done.stderr) == (7, "[8.0, 8.0]\n", "")


def test_without_ompl_the_error_names_the_extra():
    done = run_script("import sys; sys.modules['ompl'] = None", "")
    assert "InputError" in done.stderr
    assert "goal_recognition[ompl]" in done.stderr
