"""Masters and Sardina's (2017) recognizer, which needs only the first and latest positions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from goal_recognition.core.geometry import Path
from goal_recognition.core.goals import Goal, check_goals
from goal_recognition.core.methods.cost_sources import make_cost_source
from goal_recognition.core.methods.weights import make_ranking, relative_priors
from goal_recognition.core.planner import Planner
from goal_recognition.core.recognizer import Observation, Ranking

# The Boltzmann distribution's rate, per mean ideal cost so that it holds in any unit.
RATE = 10.0


class CostDifferenceRecognizer:
    """Ranks goals by how far their cost-to-go has fallen since the initial pose."""

    def __init__(self, goals: Sequence[Goal], start: Observation, planner: Planner) -> None:
        check_goals(goals, len(start.position))
        self._names = [goal.name for goal in goals]
        self._priors = relative_priors(goals)
        self._cost_source = make_cost_source(goals, planner)
        self._position = start.position
        self._ideal_costs = np.full(len(goals), np.inf)
        self.ranking = self.observe(Observation(start.points))

    def observe(self, observation: Observation) -> Ranking:
        observation.check_follows(self._position)
        cost_to_go = self._cost_source.replan(observation.position)
        self._position, costs = observation.position, cost_to_go.costs
        if observation.correction:
            self._ideal_costs -= cost_to_go.directions @ observation.correction.point
        # A goal whose first plan failed is measured from where one was first found.
        self._ideal_costs = np.where(self._ideal_costs < np.inf, self._ideal_costs, costs)
        possible = (costs < np.inf) & (self._priors > 0)
        weights = self._priors
        if possible.any():
            ideal = self._ideal_costs[possible]
            differences = costs[possible] - ideal
            excess = (differences - differences.min()) / max(float(ideal.mean()), 1e-9)
            weights = self._priors * possible
            weights[possible] *= np.exp(-RATE * excess)
        self.ranking = make_ranking(self._names, weights, cost_to_go, self._cost_source)
        return self.ranking

    def plans(self) -> Mapping[str, Path]:
        return {self._names[i]: plan for i, plan in self._cost_source.plans(self._position).items()}
