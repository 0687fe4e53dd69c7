"""How sure a mean is."""

from __future__ import annotations

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Estimate:
    """A mean, and the half-width of its 95% confidence interval. One value gives no interval."""

    mean: float
    margin: float | None

    def rise_from(self, before: Estimate) -> Estimate | None:
        """By what percentage this exceeds an independent estimate, or None if that is 0."""
        if before.mean == 0:
            return None
        ratio, margin = self.mean / before.mean, None
        if self.margin is not None and before.margin is not None:  # to first order
            margin = 100 * math.hypot(self.margin, ratio * before.margin) / abs(before.mean)
        return Estimate(100 * (ratio - 1), margin)
