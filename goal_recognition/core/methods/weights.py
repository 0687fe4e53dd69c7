"""From priors and weights to a ranking."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress

import numpy as np

from goal_recognition.core.goals import Goal
from goal_recognition.core.methods.cost_sources import CostSource
from goal_recognition.core.planner import CostToGo
from goal_recognition.core.recognizer import Ranking


def relative_priors(goals: Sequence[Goal]) -> np.ndarray:
    """The priors over the greatest, in a range where products neither overflow nor vanish."""
    priors = np.array([goal.prior for goal in goals], dtype=float)
    return np.maximum(priors / priors.max(), 1e-100) * (priors > 0)


def make_ranking(
    names: Sequence[str],
    weights: np.ndarray,
    cost_to_go: CostToGo,
    cost_source: CostSource,
    pruned: np.ndarray | None = None,
    none_of_these: float | None = None,
) -> Ranking:
    def named(flags: np.ndarray) -> frozenset[str]:
        return frozenset(compress(names, flags.tolist()))

    unreachable, unplanned = named(cost_to_go.costs == np.inf), named(cost_source.failures)
    return Ranking(
        probabilities=dict(zip(names, (weights / sum(weights.tolist())).tolist())),
        pruned=frozenset() if pruned is None else named(pruned),
        unreachable=unreachable,
        unplanned=unplanned if len(unreachable) == len(names) else unplanned - unreachable,
        none_of_these=none_of_these,
        planner_calls=cost_source.meter.calls,
        planning_time=cost_source.meter.seconds,
    )
