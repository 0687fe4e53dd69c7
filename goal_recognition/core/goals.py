"""The candidate goals."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from goal_recognition.core.errors import InputError
from goal_recognition.core.geometry import Pose

MAX_GOALS = 10_000
ARRIVAL_METRES = 0.5  # this near a goal is at it: Nav2 stops within 0.25 m, on an inexact pose


@dataclass(frozen=True)
class Goal:
    """A place the teammate may be going to.

    `prior` is a weight: only its ratio to the other goals' counts. `supports` are where to be if
    this is the goal, best first, one for each supporter.
    """

    name: str
    position: tuple[float, ...]
    prior: float = 1.0
    supports: tuple[Pose, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "position", tuple(float(v) for v in self.position))
        if len(self.position) not in (2, 3) or not all(map(math.isfinite, self.position)):
            raise InputError(
                f'goal "{self.name}" is at {self.position}, but needs 2 or 3 finite numbers'
            )
        if not (math.isfinite(self.prior) and self.prior >= 0):
            raise InputError(f'goal "{self.name}" has prior {self.prior}, but needs 0 or more')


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
