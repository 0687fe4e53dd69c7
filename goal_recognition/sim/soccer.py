"""The soccer field of the paper's robot experiment."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import yaml

from goal_recognition.core.geometry import Pose
from goal_recognition.core.goals import Goal
from goal_recognition.core.grid import FREE, OCCUPIED, Grid
from goal_recognition.io.goals import read_goals
from goal_recognition.io.share import share_path

GOALS_FILE = "config/soccer_goals.yaml"
MAP_FILE = "worlds/soccer_map.yaml"
RESOLUTION = 0.05
ROBOTS = ("teammate", "supporter")

Box = Sequence[float]  # centre x, centre y, length, width


@dataclass(frozen=True)
class Field:
    boxes: tuple[Box, ...]
    goals: tuple[Goal, ...]
    teammate: Pose
    starts: Mapping[str, Pose]

    def goal(self, name: str) -> Goal:
        return next(goal for goal in self.goals if goal.name == name)

    def robots(self, start: str) -> dict[str, Pose]:
        """Where each of `ROBOTS` begins a run."""
        return dict(zip(ROBOTS, (self.teammate, self.starts[start])))

    def teammate_pose(self, goal: str) -> Pose:
        """Facing the way it came, so that no final turn lengthens the wait of zero knowledge."""
        (x, y), start = self.goal(goal).position, self.teammate
        return Pose(x, y, math.atan2(y - start.y, x - start.x))

    def grid(self) -> Grid:
        """The map: just large enough for the boxes, and occupied inside them."""
        centres, halves = np.array(self.boxes)[:, :2], np.array(self.boxes)[:, 2:] / 2
        low, high = (centres - halves).min(axis=0).round(6), (centres + halves).max(axis=0)
        columns, rows = np.round((high - low) / RESOLUTION).astype(int)
        grid = Grid(np.full((rows, columns), FREE, np.int8), RESOLUTION, tuple(low.tolist()))
        points = grid.centres(np.moveaxis(np.indices((rows, columns)), 0, -1))
        for centre, half in zip(centres, halves):
            grid.cells[(abs(points - centre) < half).all(axis=-1)] = OCCUPIED
        return grid


@cache
def soccer_field() -> Field:
    layout = yaml.safe_load(share_path("config/soccer_field.yaml").read_text())
    return Field(
        boxes=tuple(box for kind in layout["boxes"].values() for box in kind),
        goals=read_goals(share_path(GOALS_FILE)).goals,
        teammate=Pose(*layout["teammate"]),
        starts={name: Pose(*pose) for name, pose in layout["starts"].items()},
    )
