"""The model behind `bayes`, as docs/methods.md describes it. Lengths are in scenes.

A scene is the mean cost-to-go of the goals, so one set of constants serves maps of any size.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from goal_recognition.core.methods.bayes.motion import Stretch, Turn
from goal_recognition.core.planner import Outlook

SPREADS = np.radians([3.0, 6.0, 12.0, 25.0])[:, None]  # how well the teammate may be aiming
SPREAD_CHANGES = 2.0  # per scene
LOOKS = 20.0  # independent errors of aim per scene
LONGEST_LOOK = 0.12  # one long step is not many looks
LAPSES = 12.0  # per scene: changes of goal, and detours, which look the same at first
LAPSES_PER_BEND = 2.0
REGRET_SCALE = 0.03  # wasted travel that halves a goal's chance
REGRET_FADING = 1.0  # per scene, and per radian turned on the spot
NEAR, NEAR_POWER = 0.3, 0.75  # the preference for goals whose cost-to-go is low
AT_GOAL = 0.01  # within this, a goal lies in no particular direction
TURN_EVIDENCE = 8.0  # nats per radian turned away from a goal's way
LAPSES_PER_RADIAN = 0.15
ELSEWHERE_PRIOR = 0.05
ELSEWHERE_REGRET = 0.1  # the share of travel wasted that speaks neither for nor against
ELSEWHERE_EVIDENCE = 100.0  # nats per scene wasted
ELSEWHERE_CHANGES = 1.0  # per scene


class Belief(NamedTuple):
    """What the track says of each goal. Priors and nearness are applied when it is read."""

    possible: np.ndarray  # flags the goals that have a way and a prior
    aim: np.ndarray  # the joint chance of each spread (row) and goal (column)
    regrets: np.ndarray  # the travel that did not bring each goal nearer
    elsewhere: float = ELSEWHERE_PRIOR

    @classmethod
    def initial(cls, goals: int) -> Belief:
        return cls(np.zeros(goals, bool), np.zeros((len(SPREADS), goals)), np.zeros(goals))

    def among(self, possible: np.ndarray) -> Belief:
        """Drop goals that are not `possible`. New ones start level with the average."""
        kept = possible & self.possible
        aim = (
            self.aim[:, kept].mean(axis=1, keepdims=True) if kept.any() else np.ones(SPREADS.shape)
        )
        aim = np.where(kept, self.aim, aim) * possible
        regrets = np.where(kept, self.regrets, self.regrets[kept].mean() if kept.any() else 0.0)
        return self._replace(possible=possible, aim=aim / (aim.sum() or 1), regrets=regrets)

    def after_stretch(self, stretch: Stretch, outlook: Outlook, scene: float) -> Belief:
        """`outlook` is from where the stretch began."""
        length, at_goal = stretch.length / scene, AT_GOAL * scene
        # The share of the stretch that did not lower each cost-to-go.
        wasted = 1 - outlook.directions @ stretch.direction
        wasted *= 1 - at_goal**2 / (at_goal**2 + outlook.costs**2)
        variances = SPREADS**2 + stretch.variance
        looks = -LOOKS * LONGEST_LOOK * math.expm1(-length / LONGEST_LOOK)
        steady = math.exp(-SPREAD_CHANGES * length)
        aim = steady * self.aim + (1 - steady) / len(SPREADS) * self.aim.sum(axis=0)
        aim = self._weighed(
            aim,
            LAPSES * length + LAPSES_PER_BEND * stretch.bend,
            -looks * (wasted / variances + np.log(variances) / 2),
        )
        regrets = self.regrets * math.exp(-REGRET_FADING * length)
        return Belief(
            self.possible,
            aim,
            regrets + length * wasted,
            self._elsewhere_after(length, float(aim.sum(axis=0) @ wasted)),
        )

    def after_turn(self, turn: Turn, outlook: Outlook) -> Belief:
        """A turn counts against the goals whose ways it turned from, and not for any."""
        ways = np.arctan2(outlook.directions[:, 1], outlook.directions[:, 0])
        angle = _apart(turn.before, turn.after)
        away = (angle + _apart(ways, turn.after) - _apart(ways, turn.before)) / 2
        evidence = -TURN_EVIDENCE * turn.weight * away
        turned = turn.weight * float(angle)
        return self._replace(
            aim=self._weighed(self.aim, LAPSES_PER_RADIAN * turned, evidence),
            regrets=self.regrets * math.exp(-REGRET_FADING * turned),
        )

    def likelihoods(self, outlook: Outlook, scene: float) -> np.ndarray:
        """Each goal's weight, but for its prior."""
        regrets = np.maximum(self.regrets - self.regrets[self.possible].min(), 0)
        nearness = (outlook.costs / scene + NEAR) ** -NEAR_POWER
        return self.aim.sum(axis=0) * nearness / (1 + regrets / REGRET_SCALE)

    def _weighed(self, aim: np.ndarray, lapses: float, evidence: np.ndarray) -> np.ndarray:
        stays = math.exp(-lapses)
        afresh = self.possible * ((1 - stays) / np.count_nonzero(self.possible))
        aim = stays * aim + aim.sum(axis=1, keepdims=True) * afresh
        aim *= np.exp(np.maximum(evidence, -50))
        return aim / aim.sum() + 1e-30 * self.possible

    def _elsewhere_after(self, length: float, wasted: float) -> float:
        stays = math.exp(-ELSEWHERE_CHANGES * length)
        chance = stays * self.elsewhere + (1 - stays) * ELSEWHERE_PRIOR
        evidence = ELSEWHERE_EVIDENCE * min(length, LONGEST_LOOK) * (wasted - ELSEWHERE_REGRET)
        odds = chance * math.exp(evidence)
        return odds / (odds + 1 - chance)


def _apart(a: np.ndarray | float, b: float) -> np.ndarray:
    """The angle between two directions, from 0 to pi."""
    return np.abs(np.remainder(a - b + math.pi, math.tau) - math.pi)
