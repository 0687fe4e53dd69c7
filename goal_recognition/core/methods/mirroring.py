"""Algorithm 1 of Vered and Kaminka (2017): online goal recognition by mirroring a planner.

The prefix is the track so far, and a goal's suffix is a plan from here to that goal. Where the
paper is unclear, it is read as follows. `heuristics` has the readings of RECOMPUTE and PRUNE.

- The initial pose is no observation. It gives the ideal plans, and the prefix starts there.
- Without a recompute, the suffixes are trimmed and scored again, as Algorithm 1 says, though
  section 3.3 would keep the ranking.
- A trimmed suffix starts at its closest point, and the straight join to it counts toward the cost.
- An observation that is a trajectory joins the prefix whole. Heuristics and planner use its end.
- Priors, which the paper leaves out, multiply the scores. A tie goes to the goal given first.
- If PRUNE would remove every goal, the likeliest stays.
- A goal with no ideal plan has probability 0, and is tried again at each observation. If no goal
  has one, the initial pose moves on. Where no suffix is found, the old one is trimmed.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from goal_recognition.core.geometry import Path
from goal_recognition.core.goals import Goal, check_goals
from goal_recognition.core.methods.heuristics import Prune, Recompute, always, never
from goal_recognition.core.methods.weights import relative_priors
from goal_recognition.core.planner import MeteredPlanner, Planner
from goal_recognition.core.recognizer import Observation, Ranking


class MirroringRecognizer:
    """Ranks goals by the cost of the ideal plan over the cost of the plan through what was seen.

    Of the prefix only its cost and last point are kept, so an observation costs the same however
    long the history is.
    """

    def __init__(
        self,
        goals: Sequence[Goal],
        start: Observation,
        planner: Planner,
        should_recompute: Recompute = always,
        should_prune: Prune = never,
    ) -> None:
        check_goals(goals, len(start.position))
        self._positions = {goal.name: np.array(goal.position) for goal in goals}
        self._priors = dict(zip(self._positions, relative_priors(goals).tolist()))
        self._planner = MeteredPlanner(planner)
        self._should_recompute = should_recompute
        self._should_prune = should_prune
        self._initial = self._prefix_end = start.position
        self._prefix_cost = 0.0
        self._ideal_costs: dict[str, float] = {}
        self._suffixes: dict[str, Path] = {}
        self._top: str | None = None
        self._make_ideal_plans()  # lines 3-5
        self.ranking = self._rank(unplanned=set())

    def observe(self, observation: Observation) -> Ranking:
        observation.check_follows(self._prefix_end)
        if observation.correction is None:
            return self._pass(observation)
        before = self._prefix_end, dict(self._ideal_costs), dict(self._suffixes)
        try:
            self._shift(observation.correction.point)
            return self._pass(observation)
        except Exception:  # the same correction will come again
            self._prefix_end, self._ideal_costs, self._suffixes = before
            raise

    def _pass(self, observation: Observation) -> Ranking:
        """One pass of the algorithm's loop. The comments give its line numbers."""
        position = observation.position
        self._retry_ideal_plans(position)
        suffixes, unplanned = {}, set()
        if self._suffixes and self._should_recompute(self._suffixes, self._top, position):  # 7
            for name in self._survivors(position):  # 8-10
                suffix = self._planner.plan(position, self._positions[name])  # 12
                if suffix is None:
                    unplanned.add(name)
                suffixes[name] = suffix or self._suffixes[name].trimmed(position)
        else:
            suffixes = {name: old.trimmed(position) for name, old in self._suffixes.items()}  # 15
        self._suffixes = suffixes
        self._prefix_cost += Path(observation.points).length_from(self._prefix_end)  # 17
        self._prefix_end = position
        self.ranking = self._rank(unplanned)  # 18-20
        self._top = self.ranking.top if self.ranking.top in suffixes else None  # 21
        return self.ranking

    def plans(self) -> Mapping[str, Path]:
        return dict(self._suffixes)

    def _shift(self, correction: np.ndarray) -> None:
        """The paper's poses are exact. A corrected one changes a goal's two plans alike."""
        self._prefix_end = self._prefix_end + correction
        for name, old in self._suffixes.items():
            self._suffixes[name] = old.pulled(correction)
            self._ideal_costs[name] += self._suffixes[name].length - old.length
            self._ideal_costs[name] = max(self._ideal_costs[name], 0.0)

    def _make_ideal_plans(self) -> None:
        for name, goal in self._positions.items():
            if name not in self._ideal_costs:
                ideal_plan = self._planner.plan(self._initial, goal)
                if ideal_plan is not None:
                    self._ideal_costs[name] = ideal_plan.length_from(self._initial)
                    self._suffixes[name] = ideal_plan

    def _retry_ideal_plans(self, position: np.ndarray) -> None:
        """The paper's planner never fails. A real one may fail once, or from a blocked start."""
        if not self._ideal_costs:
            self._initial = self._prefix_end = position
            self._prefix_cost = 0.0
        self._make_ideal_plans()

    def _survivors(self, position: np.ndarray) -> list[str]:
        """The goals that PRUNE lets through, or the likeliest alone if no possible one is left."""
        kept = [
            name
            for name, suffix in self._suffixes.items()
            if not self._should_prune(suffix, self._prefix_end, position)
        ]
        if any(self._priors[name] for name in kept):
            return kept
        return [max(self._suffixes, key=self.ranking.probabilities.__getitem__)]

    def _score(self, name: str) -> float:
        if name not in self._suffixes:
            return 0.0
        cost = self._prefix_cost + self._suffixes[name].length_from(self._prefix_end)
        return self._ideal_costs[name] / cost if cost > 0 else 1.0

    def _rank(self, unplanned: set[str]) -> Ranking:
        weights = {name: prior * self._score(name) for name, prior in self._priors.items()}
        if not any(weights.values()):  # nothing left explains the track, so the priors stand
            weights = {name: p * (name in self._suffixes) for name, p in self._priors.items()}
            weights = weights if any(weights.values()) else self._priors
        total = sum(weights.values())
        return Ranking(
            probabilities={name: weight / total for name, weight in weights.items()},
            pruned=frozenset(self._ideal_costs.keys() - self._suffixes.keys()),
            unreachable=frozenset(self._priors.keys() - self._ideal_costs.keys()),
            unplanned=frozenset(unplanned),
            planner_calls=self._planner.calls,
            planning_time=self._planner.seconds,
        )
