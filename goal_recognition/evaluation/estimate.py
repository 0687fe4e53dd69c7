"""Means, ratios, medians and shares, with their 95% confidence intervals."""

from __future__ import annotations

import math
from collections.abc import Sequence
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

    @property
    def interval(self) -> list[float] | None:
        return None if self.margin is None else [self.mean - self.margin, self.mean + self.margin]

    def text(self, decimals: int) -> str:
        margin = "" if self.margin is None else f" ± {self.margin:.{decimals}f}"
        return f"{self.mean:.{decimals}f}{margin}"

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

    def text(self, decimals: int = 1) -> str:
        if not self.samples:
            return "-"
        return f"{self.mean:.{decimals}f} ({self.low:.{decimals}f} to {self.high:.{decimals}f})"


def margin_of(deviation: float, count: int) -> float | None:
    """Student's, for a figure of `count` independent values with this standard error."""
    from scipy.special import stdtrit

    return float(stdtrit(count - 1, 0.975) * deviation) if count > 1 else None


def estimate(values: Sequence[float] | np.ndarray) -> Estimate:
    """The mean of independent values, such as one for each problem or run."""
    count = len(values)
    deviation = np.std(values, ddof=1) / math.sqrt(count) if count > 1 else 0.0
    return Estimate(float(np.mean(values)), margin_of(deviation, count))


def ratio(above: np.ndarray, below: np.ndarray) -> Estimate | None:
    """One sum over another, of paired values, or None over 0. The interval is to first order."""
    if not below.sum():
        return None
    share = float(above.sum() / below.sum())
    return Estimate(share, estimate((above - share * below) / below.mean()).margin)


def median_interval(values: Sequence[float]) -> list[float] | None:
    """Two of the values, whatever their distribution. Fewer than six cannot give 95%."""
    from scipy.special import bdtr

    count, ordered = len(values), sorted(values)
    rank = int(np.count_nonzero(bdtr(np.arange(count), count, 0.5) <= 0.025))
    return [ordered[rank - 1], ordered[-rank]] if rank else None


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
