"""Where a run takes place: its obstacles, its goals and where the robots start."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from goal_recognition.core.geometry import Pose
from goal_recognition.core.goals import Goal
from goal_recognition.core.grid import FREE, OCCUPIED, Grid
from goal_recognition.io.maps import read_map
from goal_recognition.sim.planner import ROBOT_RADIUS, GridPlanner
from goal_recognition.sim.robot import MAX_SPEED

RESOLUTION = 0.05  # metres, as in Nav2's stock maps
ROBOTS = ("teammate", "supporter")

Box = Sequence[float]  # centre x, centre y, length, width


@dataclass(frozen=True)
class Field:
    """Its obstacles are `boxes`, or else those of `map_file`. Both robots are of one build."""

    boxes: tuple[Box, ...]
    goals: tuple[Goal, ...]
    teammate: Pose
    starts: Mapping[str, Pose]
    map_file: Path | None = None
    top_speed: float = MAX_SPEED
    robot_radius: float = ROBOT_RADIUS

    def goal(self, name: str) -> Goal:
        return next(goal for goal in self.goals if goal.name == name)

    def robots(self, start: str) -> dict[str, Pose]:
        """Where each of `ROBOTS` begins a run."""
        return dict(zip(ROBOTS, (self.teammate, self.starts[start])))

    def teammate_pose(self, goal: str) -> Pose:
        """Facing the way it came, so that no final turn lengthens the wait of zero knowledge."""
        (x, y), start = self.goal(goal).position, self.teammate
        return Pose(x, y, math.atan2(y - start.y, x - start.x))

    def planner(self) -> GridPlanner:
        return GridPlanner(self.grid(), radius=self.robot_radius)

    def grid(self) -> Grid:
        """The map. One of boxes is just large enough for them, and occupied inside them."""
        if self.map_file:
            return read_map(self.map_file)
        centres, halves = np.array(self.boxes)[:, :2], np.array(self.boxes)[:, 2:] / 2
        low, high = (centres - halves).min(axis=0).round(6), (centres + halves).max(axis=0)
        columns, rows = np.round((high - low) / RESOLUTION).astype(int)
        grid = Grid(np.full((rows, columns), FREE, np.int8), RESOLUTION, tuple(low.tolist()))
        points = grid.centres(np.moveaxis(np.indices((rows, columns)), 0, -1))
        for centre, half in zip(centres, halves):
            grid.cells[(abs(points - centre) < half).all(axis=-1)] = OCCUPIED
        return grid
