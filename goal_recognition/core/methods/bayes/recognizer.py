"""A Bayesian filter over the teammate's goal, fed by the direction of its motion and its turns."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from goal_recognition.core.geometry import Path, distance
from goal_recognition.core.goals import Goal, check_goals
from goal_recognition.core.methods.bayes.belief import Belief
from goal_recognition.core.methods.bayes.motion import Motion
from goal_recognition.core.methods.bayes.replanning import moves_away, stale_plans
from goal_recognition.core.methods.heuristics import PRUNE_ANGLE_DEGREES
from goal_recognition.core.methods.lookouts import PlanLookout, make_lookout
from goal_recognition.core.methods.weights import make_ranking, relative_priors
from goal_recognition.core.planner import Outlook, Planner
from goal_recognition.core.recognizer import Observation, Ranking

# This near the leading goal, a turn is to the goal's yaw. Nav2 stops within 0.25 m by default.
ARRIVAL_METRES, ARRIVAL_SHARE = 0.5, 0.25


class BayesRecognizer:
    """Keeps no history, so an observation costs the same however long the track is.

    A stretch that is not yet complete is shown in the ranking but not kept. So the ranking answers
    at once, and yet noise on the spot cannot add up.
    """

    def __init__(
        self,
        goals: Sequence[Goal],
        start: Observation,
        planner: Planner,
        heuristics: bool = True,
        prune_angle: float = PRUNE_ANGLE_DEGREES,
    ) -> None:
        check_goals(goals, len(start.position))
        self._names = [goal.name for goal in goals]
        self._priors = relative_priors(goals)
        self._lookout = make_lookout(goals, planner)
        self._rationed = self._lookout if isinstance(self._lookout, PlanLookout) else None
        if not heuristics:
            self._rationed = None
        self._prune_angle = prune_angle
        self._pruned = np.zeros(len(goals), bool)
        self._position = start.position
        self._motion = Motion(start.position, _heading(start))
        self._kept = self._shown = Belief.initial(len(goals))
        self._initial_scene = self._scene = 0.0
        self._stretch_outlook = self._lookout.replan(start.position)
        self._admit(self._stretch_outlook)
        self._rank()

    def observe(self, observation: Observation) -> Ranking:
        observation.check_follows(self._position)
        position, heading = observation.position, _heading(observation)
        on_the_way = [(point, self._lookout.outlook(point)) for point in observation.points[:-1]]
        stale, correction = None, observation.correction
        if self._rationed:
            stale = stale_plans(self._rationed, position, self._chances, self._pruned, self._scene)
            if distance(self._position + (correction.point if correction else 0), position) < 1e-9:
                stale |= self._rationed.failures > 0  # told of no travel, it has time to ask again
        outlook = self._lookout.replan(position, stale)  # nothing after this can fail
        if correction:
            self._motion.shift(correction)
        had_ways = self._kept.possible.any()
        holds = had_ways and self._lookout.failures.all()  # nothing can be planned from here
        if not holds:
            self._admit(outlook)
        if had_ways and not holds and self._kept.possible.any():
            for point, passed in on_the_way:
                self._move(point, None, passed)
            self._turn(position, heading)
            self._move(position, heading, outlook)
        else:
            self._motion.restart(position, heading)
            self._stretch_outlook, self._kept = outlook, self._shown
        self._position = position
        self._rank()
        return self.ranking

    def plans(self) -> Mapping[str, Path]:
        plans = self._lookout.plans(self._position)
        return {
            self._names[index]: plan for index, plan in plans.items() if not self._pruned[index]
        }

    def _admit(self, outlook: Outlook) -> None:
        """Bring the goals in play, and the scene's size, up to date."""
        self._outlook = outlook
        possible = (outlook.costs < np.inf) & (self._priors > 0)
        if (possible != self._kept.possible).any():
            self._kept, self._shown = self._kept.among(possible), self._shown.among(possible)
            self._stretch_outlook = _completed(self._stretch_outlook, outlook)
        if possible.any():
            costs = outlook.costs[possible]
            scene = max(float(costs.sum()) / len(costs), 1e-9)
            self._initial_scene = self._initial_scene or scene
            self._scene = max(scene, self._initial_scene)

    def _move(self, point: np.ndarray, heading: float | None, outlook: Outlook) -> None:
        stretch = self._motion.stretch_to(point, heading, self._scene)
        self._shown = self._kept
        if stretch:
            self._shown = self._kept.after_stretch(stretch, self._stretch_outlook, self._scene)
            if stretch.complete:
                if self._rationed:
                    self._pruned = moves_away(stretch.direction, outlook, self._prune_angle)
                self._kept, self._stretch_outlook = self._shown, outlook

    def _turn(self, point: np.ndarray, heading: float | None) -> None:
        turn = self._motion.turn_to(point, heading)
        arrival = min(ARRIVAL_METRES, ARRIVAL_SHARE * self._scene)
        if turn and self._outlook.costs[self._chances.argmax()] > arrival:
            self._kept = self._kept.after_turn(turn, self._outlook)

    def _rank(self) -> None:
        outlook, weights = self._outlook, self._priors
        if self._shown.possible.any():
            weights = weights * self._shown.likelihoods(outlook, self._scene)
        self._chances = weights / weights.sum()
        self._pruned[self._chances.argmax()] = False
        self.ranking = make_ranking(
            self._names, weights, outlook, self._lookout, self._pruned, self._shown.elsewhere
        )


def _completed(outlook: Outlook, later: Outlook) -> Outlook:
    """`outlook`, with the ways that were only found `later`."""
    known = outlook.costs < np.inf
    return Outlook(
        np.where(known, outlook.costs, later.costs),
        np.where(known[:, None], outlook.directions, later.directions),
    )


def _heading(observation: Observation) -> float | None:
    return observation.heading if observation.points.shape[1] == 2 else None
