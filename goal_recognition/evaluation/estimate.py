"""Means and shares, with their 95% confidence intervals."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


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


@dataclass(frozen=True)
class Share:
    """A percentage of `samples`, and the ends of its interval. Of no samples, the share is 0."""

    mean: float
    low: float
    high: float
    samples: int


def pooled_share(hits: ArrayLike, samples: ArrayLike) -> Share:
    """All `hits` over all `samples`, given one of each for every problem.

    A problem's samples tend to hit or miss together, so the interval comes from how problems
    differ. Each end supposes one more problem, all hits or all misses, or a rare event that was
    never seen would seem impossible. For equal problems that hit throughout or never, this is
    Clopper and Pearson's interval.
    """
    hit, size = np.asarray(hits, dtype=float), np.asarray(samples, dtype=float)
    hit, size = hit[size > 0], size[size > 0]
    if not len(size):
        return Share(0.0, 0.0, 100.0, 0)
    low, high = 1 - _upper_end(size - hit, size), _upper_end(hit, size)
    return Share(100 * float(hit.sum() / size.sum()), 100 * low, 100 * high, int(size.sum()))


def _upper_end(hits: np.ndarray, sizes: np.ndarray) -> float:
    """From the beta distribution with the mean and variance of a Bayesian bootstrap."""
    from scipy.special import betaincinv

    if hits.sum() >= sizes.sum():
        return 1.0
    typical = sizes @ sizes / sizes.sum()  # the size of the problem that a sample is likely in
    hits, sizes = np.append(hits, typical), np.append(sizes, typical)
    share, count = hits.sum() / sizes.sum(), len(sizes)
    variance = np.sum((hits - share * sizes) ** 2) / sizes.sum() ** 2 * count / (count + 1)
    weight = max(share * (1 - share) / variance - 1, 1.0)
    return float(betaincinv(share * weight, (1 - share) * weight, 0.975))
