"""Turns observations and costs-to-go into evidence. It does not plan, and weighs nothing."""

from __future__ import annotations

import numpy as np

from goal_recognition.core.geometry import Pose
from goal_recognition.core.goals import ARRIVAL_METRES
from goal_recognition.core.methods.bayes.evidence import Bearings, Evidence
from goal_recognition.core.methods.bayes.motion import Motion, Stretch
from goal_recognition.core.planner import CostToGo

ARRIVAL_SHARE = 0.25  # of a scene: on a small site, all would be within `ARRIVAL_METRES` of a goal
FAR = 1e3  # scenes; stands in for the cost of a goal that has no way


class Follower:
    """Keeps no history, so an observation costs the same however long the track is.

    A stretch that is not yet complete is shown in `evidence` but not kept. So the ranking answers
    at once, and yet noise on the spot cannot add up. `possible` flags the goals that have a way.
    """

    def __init__(self, allowed: np.ndarray, motion: Motion) -> None:
        self._allowed, self._motion = allowed, motion
        self.possible = np.zeros(len(allowed), bool)
        self.has_ways = False
        self.evidence = self._kept = Evidence.initial(len(allowed))
        self.costs = np.full(len(allowed), FAR)  # in scenes
        self.scene = self._initial_scene = 0.0
        self._bearings: Bearings | None = None

    def locate(self, cost_to_go: CostToGo) -> None:
        """Bring the goals in play, their costs and the scene's size up to date."""
        possible = (cost_to_go.costs < np.inf) & self._allowed
        costs = cost_to_go.costs[possible].tolist()
        self.has_ways = bool(costs)
        if costs:
            scene = max(sum(costs) / len(costs), 1e-9)
            self._initial_scene = self._initial_scene or scene
            self.scene = max(scene, self._initial_scene)
            self.costs = np.minimum(cost_to_go.costs / self.scene, FAR)
        if np.count_nonzero(new := possible > self.possible):
            self.evidence, self._kept = (
                evidence.admitting(new, possible & self.possible, self.costs)
                for evidence in (self.evidence, self._kept)
            )
            found, old = self._bearings_in(cost_to_go), self._bearings
            self._bearings = found
            if old:  # the stretch under way keeps the ways that were known where it began
                directions = np.where(new[:, None], found.directions, old.directions)
                self._bearings = Bearings(directions, np.where(new, found.weights, old.weights))
        self.possible = possible

    def skip_to(
        self, point: np.ndarray, heading: float | None, time: float | None, cost_to_go: CostToGo
    ) -> None:
        """Leave out the motion up to here."""
        self._motion.restart(point, heading, time)
        self._bearings, self._kept = self._bearings_in(cost_to_go), self.evidence

    def shift(self, correction: Pose, cost_to_go: CostToGo) -> None:
        """Move what is remembered along with the estimate."""
        self._motion.shift(correction)
        nearer, kept = cost_to_go.directions @ correction.point / (self.scene or 1.0), self._kept
        first, least = (np.maximum(costs - nearer, 0) for costs in (kept.first, kept.least))
        self._kept = kept._replace(first=first, least=least)

    def move_to(
        self, point: np.ndarray, heading: float | None, time: float | None, cost_to_go: CostToGo
    ) -> Stretch | None:
        """Gives the stretch that ends here, if one is complete."""
        turn = self._motion.turn_to(point, heading)
        if turn and not self._has_arrived():
            self._kept = self._kept.after_turn(turn, _roomy(cost_to_go))
        stretch = self._motion.stretch_to(point, heading, time, self.scene)
        self.evidence = self._kept
        if stretch is None or self._bearings is None:
            return None
        self.evidence = self._kept.after_stretch(
            stretch, self._bearings, _roomy(cost_to_go), self.costs, self.scene
        )
        if not stretch.complete:
            return None
        self._kept, self._bearings = self.evidence, self._bearings_in(cost_to_go)
        return stretch

    def _has_arrived(self) -> bool:
        """At a goal that it has driven to, a turn is to that goal's yaw, and says nothing."""
        nearest = self.costs.argmin()
        reach = min(ARRIVAL_METRES / self.scene, ARRIVAL_SHARE)
        return bool(self.costs[nearest] <= reach < self._kept.first[nearest])

    def _bearings_in(self, cost_to_go: CostToGo) -> Bearings:
        return Bearings.of([cost_to_go.directions, _roomy(cost_to_go)], self.costs)


def _roomy(cost_to_go: CostToGo) -> np.ndarray:
    return cost_to_go.directions if cost_to_go.roomy is None else cost_to_go.roomy
