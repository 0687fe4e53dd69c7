"""The chance of each goal, from the direction of the teammate's motion, its turns and habits."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from goal_recognition.core.geometry import Path, distance
from goal_recognition.core.goals import Goal, check_goals
from goal_recognition.core.habits.familiarity import Familiarity
from goal_recognition.core.habits.memory import Habits, Lesson
from goal_recognition.core.methods.bayes.follower import Follower
from goal_recognition.core.methods.bayes.model import Verdict, Weights, fitted_weights
from goal_recognition.core.methods.bayes.motion import Motion, Stretch
from goal_recognition.core.methods.bayes.replanning import moves_away, stale_plans
from goal_recognition.core.methods.heuristics import PRUNE_ANGLE_DEGREES
from goal_recognition.core.methods.lookouts import PlanLookout, make_lookout
from goal_recognition.core.methods.weights import make_ranking, relative_priors
from goal_recognition.core.planner import Outlook, Planner
from goal_recognition.core.recognizer import Observation, Ranking


class BayesRecognizer:
    """With `habits`, `familiarity` brings them to bear, and gathers what this leg can teach."""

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
        self._lookout = make_lookout(goals, planner, roomy=True)
        self._rationed = (
            self._lookout if heuristics and isinstance(self._lookout, PlanLookout) else None
        )
        self._prune_angle = prune_angle
        self._pruned = np.zeros(len(goals), bool)
        self._position = start.position
        motion = Motion(start.position, _heading(start), start.time)
        self.follower = Follower(self._priors > 0, motion)
        self.familiarity: Familiarity | None = None
        if habits is not None:
            kinds = self._weights.name, self._weights.kinds.shape[1]
            self.familiarity = Familiarity(habits, goals, start.position, *kinds)
        self._outlook = self._lookout.replan(start.position)
        self.follower.locate(self._outlook)
        self._rank(has_advanced=False)

    def observe(self, observation: Observation) -> Ranking:
        observation.check_follows(self._position)
        position, follower, correction = observation.position, self.follower, observation.correction
        on_the_way = [(point, self._lookout.outlook(point)) for point in observation.points[:-1]]
        outlook = self._lookout.replan(position, self._stale(observation))  # the last that can fail
        if correction:
            follower.shift(correction, outlook)
        stretch = self._follow(observation, on_the_way, outlook)
        if stretch and self._rationed:
            self._pruned = moves_away(stretch.direction, outlook, self._prune_angle)
        if stretch and self.familiarity:
            self.familiarity.move_to(position, stretch.direction, follower.evidence.travel)
        self._position = position
        self._rank(has_advanced=stretch is not None)
        return self.ranking

    def plans(self) -> Mapping[str, Path]:
        plans = self._lookout.plans(self._position)
        return {
            self._names[index]: plan for index, plan in plans.items() if not self._pruned[index]
        }

    def way_to(self, name: str) -> Path | None:
        return self._lookout.way(self._names.index(name), self._position)

    def lesson(self) -> Lesson | None:
        """What the track teaches the habits, if it ends here."""
        return self.familiarity.lesson(self._position) if self.familiarity else None

    def _follow(
        self, seen: Observation, on_the_way: list[tuple[np.ndarray, Outlook]], outlook: Outlook
    ) -> Stretch | None:
        """Motion counts only between points from which there are ways."""
        follower, sample = self.follower, (seen.position, _heading(seen), seen.time, outlook)
        had_ways = follower.has_ways
        if had_ways and all(self._lookout.failures.tolist()):  # nothing can be planned from here
            follower.skip_to(*sample)
            return None
        for point, passed in on_the_way if had_ways else ():
            follower.locate(passed)
            follower.move_to(point, None, None, passed)
        self._outlook = outlook
        follower.locate(outlook)
        if had_ways and follower.has_ways:
            return follower.move_to(*sample)
        follower.skip_to(*sample)
        return None

    def _stale(self, observation: Observation) -> np.ndarray | None:
        lookout, position, shift = self._rationed, observation.position, observation.correction
        if lookout is None:
            return None
        stale = stale_plans(lookout, position, self._chances, self._pruned, self.follower.scene)
        if distance(self._position + (shift.point if shift else 0), position) < 1e-9:
            stale |= lookout.failures > 0  # told of no travel, it has time to ask again
        return stale

    def _rank(self, has_advanced: bool) -> None:
        follower, familiarity, odds = self.follower, self.familiarity, self._priors
        evidence, possible, none_of_these = follower.evidence, follower.possible, 0.0
        if follower.has_ways:
            traits, misfits = evidence.summary(possible, self._outlook.roomy is not None)
            features = evidence.features(follower.costs, possible)
            leaning = familiarity.leaning if familiarity else 0.0
            self.verdict: Verdict = self._weights.verdict(features, traits, possible, leaning)
            none_of_these = self._weights.none_of_these(misfits)
            odds = odds * self.verdict.goals
            if familiarity:
                odds = odds * familiarity.odds(self._weights.habits)
                if has_advanced:
                    familiarity.note(*self.verdict)
        self._chances = odds / sum(odds.tolist())
        self._pruned[self._chances.argmax()] = False
        self.ranking = make_ranking(
            self._names, odds, self._outlook, self._lookout, self._pruned, none_of_these
        )


def _heading(observation: Observation) -> float | None:
    return observation.heading if observation.points.shape[1] == 2 else None
