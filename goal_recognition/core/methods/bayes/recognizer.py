"""The chance of each goal, from the direction of the teammate's motion, its turns and habits."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from goal_recognition.core.geometry import Path, distance
from goal_recognition.core.goals import Goal, check_goals
from goal_recognition.core.habits.memory import Habits, TripSummary
from goal_recognition.core.habits.prior import HabitPrior
from goal_recognition.core.methods.bayes.follower import Follower
from goal_recognition.core.methods.bayes.model import Verdict, Weights, fitted_weights
from goal_recognition.core.methods.bayes.motion import Motion, Stretch
from goal_recognition.core.methods.bayes.replanning import moves_away, stale_plans
from goal_recognition.core.methods.cost_sources import PlanCosts, make_cost_source
from goal_recognition.core.methods.heuristics import PRUNE_ANGLE_DEGREES
from goal_recognition.core.methods.weights import make_ranking, relative_priors
from goal_recognition.core.planner import CostToGo, Planner
from goal_recognition.core.recognizer import Observation, Ranking


class BayesRecognizer:
    """With `habits`, `habit_prior` brings them to bear, and gathers what this leg can teach."""

    def __init__(
        self,
        goals: Sequence[Goal],
        start: Observation,
        planner: Planner,
        heuristics: bool = True,
        prune_angle: float = PRUNE_ANGLE_DEGREES,
        habits: Habits | None = None,
        weights: Weights | None = None,
    ) -> None:
        check_goals(goals, len(start.position))
        self._names = [goal.name for goal in goals]
        self._priors = relative_priors(goals)
        self._weights = weights or fitted_weights()
        self._cost_source = make_cost_source(goals, planner, roomy=True)
        self._rationed = (
            self._cost_source if heuristics and isinstance(self._cost_source, PlanCosts) else None
        )
        self._prune_angle = prune_angle
        self._pruned = np.zeros(len(goals), bool)
        self._position = start.position
        motion = Motion(start.position, _heading(start), start.time)
        self.follower = Follower(self._priors > 0, motion)
        self.habit_prior: HabitPrior | None = None
        if habits is not None:
            kinds = self._weights.name, self._weights.kinds.shape[1]
            self.habit_prior = HabitPrior(habits, goals, start.position, *kinds)
        self._cost_to_go = self._cost_source.replan(start.position)
        self.follower.locate(self._cost_to_go)
        self._rank(has_advanced=False)

    def observe(self, observation: Observation) -> Ranking:
        observation.check_follows(self._position)
        position, follower, correction = observation.position, self.follower, observation.correction
        on_the_way = [
            (point, self._cost_source.cost_to_go(point)) for point in observation.points[:-1]
        ]
        cost_to_go = self._cost_source.replan(
            position, self._stale(observation)
        )  # the last that can fail
        if correction:
            follower.shift(correction, cost_to_go)
        stretch = self._follow(observation, on_the_way, cost_to_go)
        if stretch and self._rationed:
            self._pruned = moves_away(stretch.direction, cost_to_go, self._prune_angle)
        if stretch and self.habit_prior:
            self.habit_prior.move_to(position, stretch.direction, follower.evidence.travel)
        self._position = position
        self._rank(has_advanced=stretch is not None)
        return self.ranking

    def plans(self) -> Mapping[str, Path]:
        plans = self._cost_source.plans(self._position)
        return {
            self._names[index]: plan for index, plan in plans.items() if not self._pruned[index]
        }

    def way_to(self, name: str) -> Path | None:
        return self._cost_source.way(self._names.index(name), self._position)

    def summary(self, goal: str | None = None) -> TripSummary | None:
        """What the track teaches the habits, if it ends here, or at `goal`."""
        return self.habit_prior.summary(self._position, goal) if self.habit_prior else None

    def _follow(
        self, seen: Observation, on_the_way: list[tuple[np.ndarray, CostToGo]], cost_to_go: CostToGo
    ) -> Stretch | None:
        """Motion counts only between points from which there are ways."""
        follower, sample = self.follower, (seen.position, _heading(seen), seen.time, cost_to_go)
        had_ways = follower.has_ways
        if had_ways and all(
            self._cost_source.failures.tolist()
        ):  # nothing can be planned from here
            follower.skip_to(*sample)
            return None
        for point, passed in on_the_way if had_ways else ():
            follower.locate(passed)
            follower.move_to(point, None, None, passed)
        self._cost_to_go = cost_to_go
        follower.locate(cost_to_go)
        if had_ways and follower.has_ways:
            return follower.move_to(*sample)
        follower.skip_to(*sample)
        return None

    def _stale(self, observation: Observation) -> np.ndarray | None:
        cost_source, position, shift = self._rationed, observation.position, observation.correction
        if cost_source is None:
            return None
        stale = stale_plans(cost_source, position, self._chances, self._pruned, self.follower.scene)
        if distance(self._position + (shift.point if shift else 0), position) < 1e-9:
            stale |= cost_source.failures > 0  # told of no travel, it has time to ask again
        return stale

    def _rank(self, has_advanced: bool) -> None:
        follower, habit_prior, odds = self.follower, self.habit_prior, self._priors
        evidence, possible, none_of_these = follower.evidence, follower.possible, 0.0
        if follower.has_ways:
            traits, misfits = evidence.summary(possible, self._cost_to_go.roomy is not None)
            features = evidence.features(follower.costs, possible)
            leaning = habit_prior.leaning if habit_prior else 0.0
            self.verdict: Verdict = self._weights.verdict(features, traits, possible, leaning)
            none_of_these = self._weights.none_of_these(misfits)
            odds = odds * self.verdict.goals
            if habit_prior:
                odds = odds * habit_prior.odds(self._weights.habits)
                odds = habit_prior.calibrated(odds / odds.sum(), evidence.travel, has_advanced)
                if has_advanced:
                    habit_prior.note(*self.verdict)
        self._chances = odds / sum(odds.tolist())
        self._pruned[self._chances.argmax()] = False
        self.ranking = make_ranking(
            self._names, odds, self._cost_to_go, self._cost_source, self._pruned, none_of_these
        )


def _heading(observation: Observation) -> float | None:
    return observation.heading if observation.points.shape[1] == 2 else None
