"""What all agents at a site share: the goals with their extent, the map and the planner."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from goal_recognition.core.floor import Floor
from goal_recognition.core.geometry import distance, lengths
from goal_recognition.core.goals import ARRIVAL_METRES, Goal, check_goals
from goal_recognition.core.grid import Grid
from goal_recognition.core.planner import Planner


class Site:
    """`planner` and `grid` may be replaced from any thread, as when the map has grown.

    A goal with no extent of its own has the radius `arrival_radius`.
    """

    def __init__(
        self,
        goals: Sequence[Goal],
        planner: Planner,
        arrival_radius: float = ARRIVAL_METRES,
        grid: Grid | None = None,
    ) -> None:
        check_goals(goals)
        self.goals, self.planner, self.grid = goals, planner, grid or getattr(planner, "grid", None)
        self._positions = np.array([goal.position for goal in goals])
        self._arrival_radius = arrival_radius
        self._radii = np.array([self.radius_of(goal) for goal in goals])
        self._is_point = np.array([not goal.has_extent for goal in goals])

    def radius_of(self, goal: Goal) -> float:
        """Of the circle round the goal's position that holds its extent."""
        corners = (distance(corner, goal.position[:2]) for corner in goal.polygon)
        return max(corners, default=goal.radius or self._arrival_radius)

    def gap(self, goal: Goal, position: np.ndarray) -> float:
        """Metres from `position` to the goal's extent, and 0 within it."""
        return goal.gap_to(position.tolist(), self._arrival_radius)

    def goal_at(self, position: np.ndarray, reach: float = 0.0) -> Goal | None:
        """The goal whose extent holds `position`, or the nearest point goal within `reach` metres.

        A point goal is never reached through a wall. Of several goals, the nearest is taken.
        """
        centres = lengths(self._positions - position)
        near = np.flatnonzero(centres <= self._radii + reach * self._is_point)
        for index in near[centres[near].argsort()].tolist():
            goal = self.goals[index]
            if goal.has_extent:
                if not self.gap(goal, position):
                    return goal
            elif not Floor(self.grid).walls_between(position[None], self._positions[index])[0]:
                return goal
        return None
