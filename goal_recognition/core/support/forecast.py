"""What every support policy takes and gives."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

from goal_recognition.core.geometry import Pose


@dataclass(frozen=True)
class Forecast:
    """One teammate's goal probabilities, and where it was at `time` (seconds).

    `none_of_these` is the chance that no listed goal fits. `unplanned` counts the goals that still
    lack a plan, so that their probabilities mean nothing yet. Until the teammate has `moved` in its
    episode, the probabilities come from priors and nearness alone. It is `parked` if it has been
    nowhere else since it was first seen.
    """

    time: float
    probabilities: Mapping[str, float]
    position: tuple[float, float]
    none_of_these: float = 0.0
    unplanned: int = 0
    moved: bool = True
    parked: bool = False

    @property
    def top(self) -> str:
        return max(self.probabilities, key=self.probabilities.__getitem__)

    def leads_by(self, factor: float) -> bool:
        """Whether the top goal is more than `factor` times likelier than every other."""
        first, second, *_ = sorted([*self.probabilities.values(), 0.0], reverse=True)
        return first > factor * second


@dataclass(frozen=True)
class Target:
    """Where to be, best pose first. `goal` is None for a waypoint that serves several goals."""

    goal: str | None
    poses: tuple[Pose, ...]


class Policy(Protocol):
    def choose(self, forecast: Forecast) -> Target | None:
        """Where to be now, or None to stand still. Called with every ranking, in order."""
