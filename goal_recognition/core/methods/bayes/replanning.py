"""RECOMPUTE and a reversible PRUNE, for `bayes` on a planner that has no fields."""

from __future__ import annotations

import math

import numpy as np

from goal_recognition.core.methods.cost_sources import PlanCosts
from goal_recognition.core.planner import CostToGo

# How far off a goal's plan the teammate may get before it is made again, in scenes. A stale
# plan costs accuracy only if its goal may lead, so the calls go to the contenders.
CONTENDER_OFFSET, OUTSIDER_OFFSET, PRUNED_OFFSET = 0.015, 0.08, 0.4
CONTENDER_CHANCE = 0.1
RETRIES, PATHLESS_OFFSET = 3, 0.15  # a goal with no path is asked for again at once, then seldom


def moves_away(direction: np.ndarray, cost_to_go: CostToGo, degrees: float) -> np.ndarray:
    """PRUNE: flags the goals whose ways are more than `degrees` off, unless that is all of them."""
    has_way = cost_to_go.directions.any(axis=1)
    pruned = has_way & (cost_to_go.directions @ direction < math.cos(math.radians(degrees)) - 1e-9)
    return pruned if (has_way & ~pruned).any() else np.zeros_like(pruned)


def stale_plans(
    cost_source: PlanCosts, point: np.ndarray, chances: np.ndarray, pruned: np.ndarray, scene: float
) -> np.ndarray:
    """RECOMPUTE: flags the goals to plan for. The likelier a goal, the fresher its plan is kept."""
    failures = cost_source.failures
    allowed = np.where(pruned, PRUNED_OFFSET, OUTSIDER_OFFSET)
    allowed[chances >= min(CONTENDER_CHANCE, chances.max() / 2)] = CONTENDER_OFFSET
    allowed[(failures > RETRIES) & (chances == 0)] = PATHLESS_OFFSET
    return (cost_source.offsets(point) > allowed * scene) | ((failures > 0) & (failures <= RETRIES))
