"""The planner for open space."""

from __future__ import annotations

import numpy as np

from goal_recognition.core.geometry import Path
from goal_recognition.core.planner import CostToGo, Fields


class StraightLinePlanner:
    def plan(self, start: np.ndarray, goal: np.ndarray) -> Path:
        return Path.through(start, goal)

    def fields(self, goals: np.ndarray) -> Fields:
        def cost_to_go(point: np.ndarray) -> CostToGo:
            offsets = goals - point
            costs = np.linalg.norm(offsets, axis=1)
            return CostToGo(costs, offsets / np.maximum(costs, 1e-300)[:, None])

        return cost_to_go
