"""How much a robot minds walls, in the terms of Nav2's inflation layer."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from goal_recognition.core.settings import Settings, setting

# NavFn pays 50 for a free cell, and 0.8 more for each of the layer's 252 steps of cost.
TOUCHING_COST = 0.8 * 252 / 50
# Metres over which the cost fades out. A sharp edge is a staircase on a grid, and since ways run
# along it, its steps would show in their directions.
EDGE = 0.1


@dataclass(frozen=True)
class Inflation(Settings):
    inflation_radius: float = setting(
        0.55, "Metres from a wall within which the teammate's costmap adds cost.", 0, 100
    )
    cost_scaling_factor: float = setting(
        5.0, "How fast that cost falls off, per metre, as in the teammate's costmap.", 0, 1000
    )

    def cost(self, clearance: np.ndarray, robot_radius: float) -> np.ndarray:
        """Of a metre of travel, at `clearance` metres from the robot's centre to a wall."""
        gap = np.clip(clearance - robot_radius, 0, self.inflation_radius)
        extra = TOUCHING_COST * np.exp(-self.cost_scaling_factor * gap)
        return 1 + extra * np.clip((self.inflation_radius - clearance) / EDGE + 0.5, 0, 1)
