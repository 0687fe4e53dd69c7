"""Where a recognizer gets costs-to-go: from fields if the planner has them, else from plans."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Protocol

import numpy as np

from goal_recognition.core.geometry import Path, distance
from goal_recognition.core.goals import Goal
from goal_recognition.core.planner import (
    CostToGo,
    FieldSource,
    MeteredPlanner,
    Planner,
    RoomyFieldSource,
)

# A plan's direction is that of a chord, since its first segment can point anywhere. The chord
# spans this share of the mean plan's length, and more the farther the teammate is off the plan.
CHORD_SHARE = 0.025
CHORD_PER_OFFSET = 8.0
# A teammate that goes on this far beyond a wall has come through a door that is shut on the map.
STRAY_METRES = 0.5


class CostSource(Protocol):
    """Goals are known by their place in the list that the source was made with."""

    meter: MeteredPlanner
    failures: np.ndarray
    """How many times running the planner has had no answer for each goal."""

    def cost_to_go(self, point: np.ndarray) -> CostToGo:
        """The best that can be said of `point` without planning."""

    def replan(self, point: np.ndarray, which: np.ndarray | None = None) -> CostToGo:
        """The costs-to-go after planning afresh for the goals flagged in `which`, or for all."""

    def plans(self, point: np.ndarray) -> Mapping[int, Path]: ...

    def way(self, index: int, point: np.ndarray) -> Path | None:
        """The likeliest way to one goal, without planning."""


class FieldCosts:
    def __init__(self, goals: np.ndarray, planner: FieldSource, roomy: bool) -> None:
        self._goals, self._planner = goals, planner
        self._router: Planner = planner
        self.meter = MeteredPlanner(planner)
        self.failures = np.zeros(len(goals), int)
        with self.meter.charged(len(goals)):
            if roomy and isinstance(planner, RoomyFieldSource):
                self._fields, self._router = planner.roomy_fields(goals), planner.roomy
            else:
                self._fields = planner.fields(goals)
        self._latest: CostToGo | None = None
        self._strayed_at: np.ndarray | None = None

    def cost_to_go(self, point: np.ndarray) -> CostToGo:
        cost_to_go = self._fields(point)
        return cost_to_go if self._is_credible(cost_to_go, point) else self._latest or cost_to_go

    def replan(self, point: np.ndarray, which: np.ndarray | None = None) -> CostToGo:
        cost_to_go = self._fields(point)
        if self._is_credible(cost_to_go, point):
            self.failures[:], self._latest, self._strayed_at = 0, cost_to_go, None
        else:
            self.failures += 1
            self._strayed_at = point if self._strayed_at is None else self._strayed_at
        return self._latest or cost_to_go

    def _is_credible(self, cost_to_go: CostToGo, point: np.ndarray) -> bool:
        """A stray pose may land in a closed pocket, and would make a goal in there certain."""
        costs = cost_to_go.costs.tolist()
        if (nearest := min(costs)) == np.inf:
            return False
        if self._latest is None or self._latest.costs[costs.index(nearest)] < np.inf:
            return True
        return self._strayed_at is not None and distance(point, self._strayed_at) > STRAY_METRES

    def plans(self, point: np.ndarray) -> Mapping[int, Path]:
        plans = (self._planner.plan(point, goal) for goal in self._goals)
        return {index: plan for index, plan in enumerate(plans) if plan}

    def way(self, index: int, point: np.ndarray) -> Path | None:
        return self._router.plan(point, self._goals[index])


class PlanCosts:
    """Keeps each goal's latest plan, which stands in until there is a newer one."""

    def __init__(self, goals: np.ndarray, planner: Planner) -> None:
        self._goals = goals
        self.meter = MeteredPlanner(planner)
        self.failures = np.zeros(len(goals), int)
        self._plans: dict[int, Path] = {}
        self._asked_from = np.full(goals.shape, np.inf)

    def cost_to_go(self, point: np.ndarray) -> CostToGo:
        costs, directions = np.full(len(self._goals), np.inf), np.zeros(self._goals.shape)
        plans = self.plans(point)
        chord = CHORD_SHARE * sum(plan.length for plan in plans.values()) / max(len(plans), 1)
        for index, plan in plans.items():
            costs[index] = plan.length_from(point)
            ahead = plan.point_at(chord + CHORD_PER_OFFSET * (costs[index] - plan.length)) - point
            directions[index] = ahead / max(float(np.linalg.norm(ahead)), 1e-12)
        return CostToGo(costs, directions)

    def replan(self, point: np.ndarray, which: np.ndarray | None = None) -> CostToGo:
        asked = range(len(self._goals)) if which is None else np.flatnonzero(which).tolist()
        # All are asked before any is kept, so that a planner that raises changes nothing.
        answers = {index: self.meter.plan(point, self._goals[index]) for index in asked}
        self._plans.update({index: plan for index, plan in answers.items() if plan})
        for index, plan in answers.items():
            self._asked_from[index] = point
            self.failures[index] = 0 if plan else self.failures[index] + 1
        if self.failures.all():  # the start is to blame, so this does not count against a goal
            self.failures[:] = 1
        return self.cost_to_go(point)

    def plans(self, point: np.ndarray) -> Mapping[int, Path]:
        return {index: self._plans[index].trimmed(point) for index in sorted(self._plans)}

    def way(self, index: int, point: np.ndarray) -> Path | None:
        return self._plans[index].trimmed(point) if index in self._plans else None

    def offsets(self, point: np.ndarray) -> np.ndarray:
        """How far `point` is from each goal's plan, or from where the latest call for it failed."""
        offsets = np.linalg.norm(self._asked_from - point, axis=1)
        for index, plan in self._plans.items():
            if not self.failures[index]:
                offsets[index] = min(offsets[index], plan.distance_to(point))
        return offsets


def make_cost_source(goals: Sequence[Goal], planner: Planner, roomy: bool = False) -> CostSource:
    positions = np.array([goal.position for goal in goals])
    if isinstance(planner, FieldSource):
        return FieldCosts(positions, planner, roomy)
    return PlanCosts(positions, planner)
