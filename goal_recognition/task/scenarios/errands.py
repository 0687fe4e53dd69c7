"""A teammate's errands between eight stations of Nav2's depot, with habits learnt on the way."""

from __future__ import annotations

from dataclasses import replace
from functools import cache

import numpy as np
from scipy import ndimage

from goal_recognition.core.geometry import Pose
from goal_recognition.core.grid import FREE, Grid
from goal_recognition.core.habits.memory import Habits
from goal_recognition.core.methods.by_name import MethodSettings
from goal_recognition.io.goals import read_goals
from goal_recognition.io.share import share_path
from goal_recognition.task import comparison
from goal_recognition.task.field import Field
from goal_recognition.task.scenarios.scenario import Scenario
from goal_recognition.task.trial import ARMS, RECOGNITION, Setup, Trial

LEGS_A_ROUND = 12  # as many runs as a round has on the soccer field
# Speed, size and chances follow the suite `fleet-depot`, with other stations and another routine.
TOP_SPEED, ROBOT_RADIUS = 0.45, 0.22
FAVOURITE_CHANCES = (0.43, 0.24, 0.13)  # the other four stations share the rest
DETOUR_CHANCE, DETOUR_OFFSETS = 0.37, (0.08, 0.25)  # sideways, in shares of the leg's length
DETOUR_ROOM = 0.75  # metres; there is less inside the stacks, which the map shows as outlines
POSE_STEPS = 4  # 5 Hz
FAVOURITES = {
    "inbound": ("shelves", "pallets", "packing"),
    "charger": ("inbound", "returns", "aisle"),
    "packing": ("outbound", "charger", "returns"),
    "shelves": ("packing", "inbound", "pallets"),
    "outbound": ("pallets", "aisle", "charger"),
    "aisle": ("charger", "packing", "outbound"),
    "pallets": ("aisle", "shelves", "inbound"),
    "returns": ("shelves", "outbound", "packing"),
}
RIVALS = {"bayes_without_habits": "bayes", "baseline": "baseline"}  # further arms' methods


@cache
def _depot() -> Field:
    goals = read_goals(share_path("config/depot_goals.yaml")).goals
    starts = {goal.name: goal.supports[0] for goal in goals}
    map_file = share_path("worlds/depot/depot.yaml")
    return Field((), goals, Pose(*goals[0].position), starts, map_file, TOP_SPEED, ROBOT_RADIUS)


def _next_station(here: str, rng: np.random.Generator) -> str:
    others = [name for name in FAVOURITES if name not in (here, *FAVOURITES[here])]
    chances = [*FAVOURITE_CHANCES, *[(1 - sum(FAVOURITE_CHANCES)) / len(others)] * len(others)]
    return str(rng.choice([*FAVOURITES[here], *others], p=chances))


def _detour(
    start: np.ndarray, end: np.ndarray, room: Grid, rng: np.random.Generator
) -> Pose | None:
    """A free place beside the middle of the leg, as if something unmapped stood in the way."""
    along = end - start
    aside = np.array([-along[1], along[0]])
    for _ in range(100):
        offset = rng.choice([-1, 1]) * rng.uniform(*DETOUR_OFFSETS)
        point = start + rng.uniform(0.3, 0.7) * along + offset * aside
        cell = room.cell_of(point)
        if cell and room.cells[cell] >= DETOUR_ROOM:
            return Pose(*point.tolist())
    return None


def _legs(rounds: int, rng: np.random.Generator) -> list[Trial]:
    """Each begins where the one before ended, with the supporter beside any station."""
    field, legs = _depot(), []
    station, grid = field.goals[0].name, field.grid()
    room = replace(grid, cells=ndimage.distance_transform_edt(grid.cells == FREE) * grid.resolution)
    for _ in range(rounds * LEGS_A_ROUND):
        station = _next_station(station, rng)
        end, start = field.teammate_pose(station), str(rng.choice(list(field.starts)))
        strays = rng.random() < DETOUR_CHANCE
        detour = _detour(field.teammate.point, end.point, room, rng) if strays else None
        legs.append(Trial(field, station, start, detour=detour))
        field = replace(field, teammate=end)
    return legs


def _setups(chosen: Setup) -> dict[str, Setup]:
    chosen = replace(chosen, pose_steps=POSE_STEPS, keep_clear=False)  # recognition alone
    setups = {arm: replace(chosen, method=MethodSettings(name)) for arm, name in RIVALS.items()}
    habits = Habits() if chosen.method.method == "bayes" else None
    return {RECOGNITION: replace(chosen, habits=habits), **setups}


ERRANDS = Scenario(
    _legs,
    (*ARMS, *RIVALS),
    setups=_setups,
    summary=comparison.summary,
    table=comparison.table,
)
