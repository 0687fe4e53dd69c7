import math

import numpy as np
import pytest

from goal_recognition.core.errors import InputError
from goal_recognition.core.geometry import Pose
from goal_recognition.core.grid import OCCUPIED
from goal_recognition.io.maps import read_map
from goal_recognition.io.share import share_path
from goal_recognition.sim.planner import ROBOT_RADIUS, Failure, GridPlanner
from goal_recognition.sim.robot import STEP_SECONDS, Robot
from goal_recognition.sim.settings import StandInSettings
from goal_recognition.task.scenarios.shared_route import SHARED_ROUTE
from goal_recognition.task.soccer import MAP_FILE, soccer_field


def test_the_map_file_shows_the_fields_boxes():
    made, stored = soccer_field().grid(), read_map(share_path(MAP_FILE))
    assert stored.extent == pytest.approx(made.extent) == (-4.6, 4.6, -3.1, 3.1)
    assert np.array_equal(stored.cells, made.cells)


def test_a_robot_drives_round_a_wall_within_a_turtlebots_limits():
    grid = SHARED_ROUTE.trials(1, np.random.default_rng(0))[0].field.grid()
    walls = grid.centres(np.argwhere(grid.cells == OCCUPIED))
    robot = Robot(Pose(0.0, 2.0, math.pi), GridPlanner(grid))
    assert robot.drive_to(Pose(2.4, 2.0, 0.0))
    for _ in range(2000):
        before = robot.pose
        robot.step(STEP_SECONDS)
        assert math.dist(before[:2], robot.pose[:2]) <= 0.22 * STEP_SECONDS + 1e-12
        assert abs(math.remainder(robot.pose.yaw - before.yaw, math.tau)) <= 2.84 * STEP_SECONDS
        assert np.linalg.norm(walls - robot.pose.point, axis=1).min() > ROBOT_RADIUS
    assert (robot.goal, robot.has_arrived) == (None, True)
    assert math.dist(robot.pose[:2], (2.4, 2.0)) <= 0.25
    assert robot.driven > 2 * math.hypot(1.2, 1.4) - 0.25  # by the end of the wall


def test_no_path_leads_through_a_closed_wall():
    grid = soccer_field().grid()
    grid.cells[:, 100] = OCCUPIED
    assert GridPlanner(grid).route(np.zeros(2), np.array([3.0, 0.0])) is Failure.NO_VALID_PATH


def test_a_part_that_the_stand_in_lacks_is_refused():
    with pytest.raises(InputError, match=r"parts is \['referee'\], but may only hold teammate, "):
        StandInSettings(parts=["referee"])
