"""RECOMPUTE and PRUNE (Vered and Kaminka 2017, section 3.3).

RECOMPUTE fires while there is no top goal yet, and not for a tie with it. It never fires while the
top goal's plan is the nearest, however far off every plan is.

PRUNE takes a plan's direction from the start of its suffix, since the goal's bearing is wrong on a
detour. A used-up suffix points at its goal. Without motion, nothing is pruned.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from goal_recognition.core.geometry import Path, angle_between, distance

PRUNE_ANGLE_DEGREES = 120.0  # the paper's


class Recompute(Protocol):
    def __call__(self, suffixes: Mapping[str, Path], top: str | None, position: np.ndarray) -> bool:
        """Whether being at `position` calls for new plans. `top` is None at first."""


class Prune(Protocol):
    def __call__(self, suffix: Path, previous: np.ndarray, position: np.ndarray) -> bool:
        """Whether the step from `previous` to `position` rules out the goal of `suffix`."""


def always(*_: object, **__: object) -> bool:
    return True


def never(*_: object, **__: object) -> bool:
    return False


def another_plan_is_nearer(
    suffixes: Mapping[str, Path], top: str | None, position: np.ndarray
) -> bool:
    """The paper's RECOMPUTE. All plans share their prefix, so only the suffixes are compared."""
    if top is None:
        return True
    distances = {name: suffix.distance_to(position) for name, suffix in suffixes.items()}
    return distances[top] > min(distances.values()) + 1e-9


@dataclass(frozen=True)
class MovesAway:
    """The paper's PRUNE: the step turns more than `degrees` from the goal's previous plan."""

    degrees: float = PRUNE_ANGLE_DEGREES

    def __call__(self, suffix: Path, previous: np.ndarray, position: np.ndarray) -> bool:
        # A chord as long as the step, since a grid planner's first segment can point anywhere.
        ahead = suffix.point_at(distance(previous, position))
        planned = ahead - (suffix.start if suffix.length > 0 else previous)
        angle = angle_between(position - previous, planned)
        return angle is not None and math.degrees(angle) > self.degrees + 1e-9
