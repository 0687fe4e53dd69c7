"""From priors and weights to a ranking."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress

import numpy as np

from goal_recognition.core.goals import Goal
from goal_recognition.core.methods.lookouts import Lookout
from goal_recognition.core.planner import Outlook
from goal_recognition.core.recognizer import Ranking


def relative_priors(goals: Sequence[Goal]) -> np.ndarray:
    """The priors over the greatest, in a range where products neither overflow nor vanish."""
    priors = np.array([goal.prior for goal in goals], dtype=float)
    return np.maximum(priors / priors.max(), 1e-100) * (priors > 0)


def make_ranking(
    names: Sequence[str],
    weights: np.ndarray,
    outlook: Outlook,
    lookout: Lookout,
    pruned: np.ndarray | None = None,
    none_of_these: float | None = None,
) -> Ranking:
    def named(flags: np.ndarray) -> frozenset[str]:
        return frozenset(compress(names, flags.tolist()))

    unreachable, unplanned = named(outlook.costs == np.inf), named(lookout.failures)
    return Ranking(
        probabilities=dict(zip(names, (weights / sum(weights.tolist())).tolist())),
        pruned=frozenset() if pruned is None else named(pruned),
        unreachable=unreachable,
        unplanned=unplanned if len(unreachable) == len(names) else unplanned - unreachable,
        none_of_these=none_of_these,
        planner_calls=lookout.meter.calls,
        planning_time=lookout.meter.seconds,
    )
