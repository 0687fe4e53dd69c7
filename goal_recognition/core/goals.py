"""The candidate goals."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from goal_recognition.core.errors import InputError
from goal_recognition.core.geometry import Pose

MAX_GOALS, MAX_CORNERS = 10_000, 1000
ARRIVAL_METRES = 0.5  # this near a goal is at it: Nav2 stops within 0.25 m, on an inexact pose


@dataclass(frozen=True)
class Goal:
    """A place the teammate may be going to.

    `prior` is a weight: only its ratio to the other goals' counts. `supports` are where to be if
    this is the goal, best first, one for each supporter. Its extent is a `radius` in metres, a
    `polygon` of corners on the floor, or neither.
    """

    name: str
    position: tuple[float, ...]
    prior: float = 1.0
    supports: tuple[Pose, ...] = ()
    radius: float | None = None
    polygon: tuple[tuple[float, float], ...] = ()

    @property
    def has_extent(self) -> bool:
        return bool(self.radius or self.polygon)

    @property
    def outline(self) -> list[tuple[float, float]]:
        """The edge of the extent as a closed line, for drawing. It is empty if there is none."""
        if not self.radius:
            return [*self.polygon, *self.polygon[:1]]
        (x, y), angles = self.position[:2], (math.tau * k / 36 for k in range(37))
        return [(x + self.radius * math.cos(a), y + self.radius * math.sin(a)) for a in angles]

    def gap_to(self, point: Sequence[float], radius: float = ARRIVAL_METRES) -> float:
        """Metres from `point` to the extent, and 0 within it. A goal with none has `radius`."""
        if self.polygon:
            from shapely.geometry import Point

            return float(self._shape.distance(Point(*point[:2])))
        return max(math.dist(self.position[: len(point)], point) - (self.radius or radius), 0.0)

    @cached_property
    def _shape(self) -> Any:
        from shapely.geometry import Polygon  # slow to load, and most sites have no polygon

        return Polygon(self.polygon)

    def __post_init__(self) -> None:
        object.__setattr__(self, "position", tuple(float(v) for v in self.position))
        if len(self.position) not in (2, 3) or not all(map(math.isfinite, self.position)):
            raise InputError(
                f'goal "{self.name}" is at {self.position}, but needs 2 or 3 finite numbers'
            )
        if not (math.isfinite(self.prior) and self.prior >= 0):
            raise InputError(f'goal "{self.name}" has prior {self.prior}, but needs 0 or more')
        corners = tuple(tuple(map(float, corner)) for corner in self.polygon)
        object.__setattr__(self, "polygon", corners)
        if problem := _extent_problem(self):
            raise InputError(f'goal "{self.name}" {problem}')


def _extent_problem(goal: Goal) -> str:
    if goal.radius is not None and not 0 < goal.radius < math.inf:
        return f"has the radius {goal.radius}, but needs more than 0 metres"
    if not goal.polygon:
        return ""
    if goal.radius:
        return "has both a radius and a polygon; keep one"
    is_sound = all(len(c) == 2 and all(map(math.isfinite, c)) for c in goal.polygon)
    if not (is_sound and 3 <= len(goal.polygon) <= MAX_CORNERS):
        return f"needs 3 to {MAX_CORNERS:,} corners of 2 finite numbers in its polygon"
    if not goal._shape.is_valid:
        return "has a polygon that crosses itself or has no area; list the corners in order"
    if goal.gap_to(goal.position) > ARRIVAL_METRES:
        return f"is at {goal.position}, outside its polygon; move one of them"
    return ""


def check_goals(goals: Sequence[Goal], dimensions: int | None = None) -> None:
    """Refuse a set of goals that cannot be ranked, or not from positions of `dimensions`."""
    if not 1 <= len(goals) <= MAX_GOALS:
        raise InputError(f"there are {len(goals):,} goals, but there must be 1 to {MAX_GOALS:,}")
    name, count = Counter(goal.name for goal in goals).most_common(1)[0]
    if count > 1:
        raise InputError(f'goal "{name}" is named {count} times; give each goal its own name')
    other = "the observed position" if dimensions else f'goal "{goals[0].name}"'
    dimensions = dimensions or len(goals[0].position)
    for goal in goals:
        if len(goal.position) != dimensions:
            raise InputError(
                f'goal "{goal.name}" is {len(goal.position)}D, but {other} is {dimensions}D'
            )
    if not any(goal.prior for goal in goals):
        raise InputError("every goal has prior 0; give at least one a positive prior")
