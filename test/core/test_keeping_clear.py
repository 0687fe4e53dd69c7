"""The cost and the wait, for a supporter at the origin that is bound for (6, 0) at 0.25 m/s."""

import numpy as np
import pytest
from model_nav2 import World

from goal_recognition.core.geometry import Path, Pose
from goal_recognition.core.grid import FREE, OCCUPIED, UNKNOWN, Grid
from goal_recognition.core.support.keeping_clear import ClearanceSettings, KeepingClear
from goal_recognition.core.support.mask import PEAK, cost_mask
from goal_recognition.core.support.trajectories import SECONDS, Trajectories

SPEED, CLEARANCE, TARGET = 0.25, 0.7, Pose(6.0, 0.0)
LATER = 10.0  # seconds, by which a cost has had its chance


def floor(corridor=np.inf):
    grid = Grid(np.full((160, 200), FREE, np.int8), 0.05, (-2.0, -4.0))
    grid.cells[abs(np.arange(160) * 0.05 - 3.975) > corridor / 2] = OCCUPIED
    return grid


def course(x, y, vx, vy):
    return np.array([x, y]) + SECONDS[:, None] * (vx, vy)


def trajectories(*courses, chances=(1.0,)):
    return Trajectories(np.array(courses), np.array(chances))


def crossing_at(x):
    """It comes from the right, and is at (x, 0) when the supporter is."""
    return course(x, -x, 0, SPEED)


def oncoming_from(x):
    return course(x, 0, -SPEED, 0)


def mask_of(seen, grid=None):
    return cost_mask(grid or floor(), seen, np.zeros(2), SPEED, CLEARANCE)


def cost(mask, x, y):
    return mask.cells[mask.cell_of((x, y))]


def keeping(seen, grid=None, **settings):
    made = KeepingClear(ClearanceSettings(True, CLEARANCE, SPEED, **settings), grid or floor())
    made.advise(TARGET, (0, 0), 0.0)
    made.hear_trajectories(seen)
    return made


def test_only_the_place_of_the_meeting_costs_and_not_the_teammates_whole_way():
    mask = mask_of(trajectories(oncoming_from(6)))
    assert cost(mask, 3, 0) == PEAK > cost(mask, 3, CLEARANCE) > 0
    assert [cost(mask, *place) for place in [(1, 0), (5, 0), (3, 1)]] == [UNKNOWN] * 3


def test_each_likely_course_costs_by_its_chance():
    mask = mask_of(trajectories(oncoming_from(6), course(0, 3.5, 0, -SPEED), chances=(0.75, 0.25)))
    assert (cost(mask, 3, 0), cost(mask, 0, 1.75)) == (0.75 * PEAK, 0.25 * PEAK)


def test_no_crowd_makes_a_cell_lethal():
    mask = mask_of(trajectories(*[oncoming_from(6)] * 10, chances=[1.0] * 10))
    assert round(mask.cells.max() * 2.54) < 253  # Nav2's inscribed cost


def test_unknown_space_is_not_opened_up():
    grid = floor()
    grid.cells[:80] = UNKNOWN
    mask = mask_of(trajectories(oncoming_from(6)), grid)
    assert (cost(mask, 3, 0.1), cost(mask, 3, -0.1)) == (PEAK, UNKNOWN)


@pytest.mark.parametrize("away", [course(2, 0, SPEED, 0), course(-3.5, 0, SPEED, 0)])
def test_a_teammate_that_cannot_be_met_on_the_map_costs_nothing(away):
    assert mask_of(trajectories(away - (0, 5.5))) is None


@pytest.mark.parametrize(
    ("seen", "manoeuvre"),
    [
        (trajectories(crossing_at(0.9)), "waiting"),
        (trajectories(crossing_at(3)), ""),  # it can still stop later
        (trajectories(course(0.9, 0.3, 0, SPEED)), ""),  # it has passed
        (trajectories(course(0.9, 0, 0, 0)), ""),  # parked
        (trajectories(course(-0.5, 0, SPEED, 0)), ""),  # near, but no nearer
        (trajectories(crossing_at(0.9), course(1, -1, 0, -SPEED), chances=(0.1, 0.9)), ""),
        (trajectories(crossing_at(0.9), course(1, -1, 0, -SPEED), chances=(0.4, 0.6)), "waiting"),
        (trajectories(oncoming_from(6)), ""),  # the cost may yet bend the plan
        (trajectories(oncoming_from(2.5)), "stepping aside"),
    ],
)
def test_it_gives_way_only_to_a_likely_meeting_and_only_when_it_must(seen, manoeuvre):
    made = keeping(seen)
    wish = made.advise(TARGET, (0, 0), LATER)
    assert made.manoeuvre == manoeuvre
    assert (wish == TARGET, wish is None) == (manoeuvre == "", manoeuvre == "waiting")


def test_a_plan_round_the_teammate_needs_no_manoeuvre_but_one_to_elsewhere_does_not_count():
    for end, manoeuvre in [((6, 0), ""), ((0, 3), "stepping aside")]:
        made = keeping(trajectories(oncoming_from(2.5)))
        made.hear_plan(Path.through((0, 0), (0.5, 1.2), (3, 1.2), end))
        made.advise(TARGET, (0, 0), LATER)
        assert made.manoeuvre == manoeuvre


def test_it_steps_to_the_side_that_has_room_and_nowhere_in_a_narrow_corridor():
    grid = floor()
    grid.cells[90:] = OCCUPIED
    assert (
        keeping(trajectories(oncoming_from(2.5)), grid).advise(TARGET, (0, 0), LATER).y < -CLEARANCE
    )
    assert (
        keeping(trajectories(oncoming_from(2.5)), floor(1.0)).advise(TARGET, (0, 0), LATER)
        == TARGET
    )


def test_a_wait_ends_when_the_forecast_is_stale_and_after_max_wait():
    made = keeping(trajectories(crossing_at(0.9)), max_wait=5.0)
    assert [made.advise(TARGET, (0, 0), LATER + t) for t in (0, 4, 6)] == [None, None, TARGET]
    made = keeping(trajectories(crossing_at(0.9)))
    assert made.advise(TARGET, (0, 0), LATER) is None
    assert made.mask()
    made.hear_trajectories(None)
    assert (made.advise(TARGET, (0, 0), LATER), made.mask()) == (TARGET, None)


class Guided(World):
    """It has stepped aside for a teammate that is coming straight at it."""

    def __init__(self):
        super().__init__(max_retries=0)
        self.keeping, self.seconds = keeping(None), 0.0
        self.guide(None)
        self.machine.hear_position((0, 0))
        self.guide(trajectories(oncoming_from(2.5)))
        assert self.sent[0] == TARGET != self.current.pose

    def guide(self, seen):
        self.keeping.hear_trajectories(seen)
        for _ in range(20):
            self.seconds += 0.1
            self.machine.want(self.keeping.guide(self.machine, TARGET, self.seconds))
            self.run(0.1)


def test_a_step_aside_that_an_operator_cancels_is_followed_by_no_goal():
    world = Guided()
    world.request_cancel(world.current)
    world.run(1)
    world.guide(None)
    assert (len(world.sent), world.machine.state) == (2, "given up")


def test_a_lay_by_that_cannot_be_reached_does_not_cost_the_target():
    world = Guided()
    world.finish("aborted", moves=False)
    world.guide(trajectories(oncoming_from(2.5)))
    assert world.current.pose == TARGET


def test_once_it_has_arrived_it_stays():
    world = Guided()
    world.guide(None)
    world.finish()
    world.run(1)
    world.guide(trajectories(course(4, 0, 1, 0)))
    assert (len(world.sent), world.machine.state, world.keeping.mask()) == (3, "arrived", None)
