"""TRRT's plans for one world, each searched for once however many methods ask for it.

OmplPlanner seeds a call from its two ends, so a second search would only find the same path.
"""

from __future__ import annotations

import json
import time
from pathlib import Path as FilePath

import numpy as np

from goal_recognition.core.geometry import Path
from goal_recognition.io.meshes import read_mesh
from goal_recognition.planners.sampling.mesh_obstacles import BallInMesh
from goal_recognition.planners.sampling.ompl import OmplPlanner, OmplSettings
from goal_recognition.planners.sampling.shortening import shortened


class Recording:
    """Keeps what it has planned in `file`, so that a run can be resumed or enlarged."""

    def __init__(self, mesh: FilePath, radius: float, seed: int, file: FilePath) -> None:
        world = read_mesh(mesh)
        self._planner = OmplPlanner(world, OmplSettings(seed=seed, shorten=False), radius)
        self._ball = BallInMesh(world, radius)
        self._context, self._file = [mesh.name, radius, seed], file
        lines = file.read_text().splitlines() if file.exists() else []
        self._answers = dict(map(json.loads, lines))

    def answer(self, start: np.ndarray, goal: np.ndarray, shorten: bool) -> tuple[list, float]:
        """The path's points, of which a failure has none, and the CPU seconds that it cost."""
        key = json.dumps([*self._context, start.tolist(), goal.tolist(), shorten])
        if key not in self._answers:
            self._answers[key] = (self._shorten if shorten else self._search)(start, goal)
            with self._file.open("a") as file:
                print(json.dumps([key, self._answers[key]]), file=file)
        return self._answers[key]

    def _search(self, start: np.ndarray, goal: np.ndarray) -> tuple[list, float]:
        began = time.process_time()
        path = self._planner.plan(start, goal)
        return path.points.tolist() if path else [], time.process_time() - began

    def _shorten(self, start: np.ndarray, goal: np.ndarray) -> tuple[list, float]:
        points, seconds = self.answer(start, goal, shorten=False)
        began = time.process_time()
        if self._ball.is_clear(tuple(start), tuple(goal)):  # OmplPlanner would not have searched
            points, seconds = [start.tolist(), goal.tolist()], 0.0
        elif points:
            points = shortened([tuple(point) for point in points], self._ball)
        return points, seconds + time.process_time() - began


class Replay:
    """A planner that charges each call what it cost when it was recorded."""

    def __init__(self, recording: Recording, shorten: bool) -> None:
        self._recording, self._shorten = recording, shorten
        self.seconds = 0.0

    def plan(self, start: np.ndarray, goal: np.ndarray) -> Path | None:
        points, seconds = self._recording.answer(start, goal, self._shorten)
        self.seconds += seconds
        return Path.through(*points) if points else None
