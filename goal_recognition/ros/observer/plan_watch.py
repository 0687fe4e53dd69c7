"""Minds the plans that failed: when to ask again, and whether the ranking can do without them.

A planner that is busy, or has no map yet, fails just as it does for a goal that is walled in.
Only time tells them apart.
"""

from __future__ import annotations

import math

import numpy as np

from goal_recognition.core.estimation.estimator import Belief
from goal_recognition.core.geometry import distance

GRACE_SECONDS = 6.0  # of failures, after which a goal is taken to be walled in
SOON, SELDOM = 1.0, 4.0  # seconds between tries, within the grace and after it
BLIND_METRES = 0.5  # that the teammate may go with no plan at all, before the belief is out of date


class PlanWatch:
    """Times are on the wall clock, since a parked teammate's AMCL sends no stamps."""

    def __init__(self) -> None:
        self.retry_at = math.inf
        self.unplanned: frozenset[str] = frozenset()  # the goals whose probability means nothing
        self._failing_since: dict[str, float] = {}
        self._planned_at: np.ndarray | None = None

    def note(self, belief: Belief, now: float, retried: bool) -> None:
        """Call after each update."""
        ranking, position, moved = belief.ranking, belief.measurement.position, belief.moved
        failing = ranking.unreachable | ranking.unplanned
        self._failing_since = {name: self._failing_since.get(name, now) for name in failing}
        young = {name for name, since in self._failing_since.items() if now - since < GRACE_SECONDS}
        blind = failing >= ranking.probabilities.keys() - ranking.pruned
        due = now + (SOON if young or blind else SELDOM) if failing else math.inf
        self.retry_at = min(self.retry_at, due) if failing and not retried else due
        if not blind or self._planned_at is None:
            self._planned_at = position
        if distance(self._planned_at, position) > BLIND_METRES:
            self.unplanned = failing
        else:  # before any motion, the goals that are left would lead by default
            self.unplanned = ranking.unreachable & young if moved else ranking.unreachable
