"""Support policies: from a forecast about the teammate's goal to where the supporter should be."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from goal_recognition.core.geometry import Pose, distance
from goal_recognition.core.goals import Goal
from goal_recognition.core.settings import Settings, setting
from goal_recognition.core.support.forecast import Forecast, Policy, Target

CLEAR_LEAD = 10.0  # a goal this many times likelier than the followed one replaces it at once
UNDERWAY = 0.3  # metres that a teammate has to cover under doubt; a parked one is not hedged on
RETARGET = 0.75  # metres that a waypoint has to move, to be worth another navigation goal


class FollowTop:
    """Supports the top goal, once it leads by a margin; a rival must also keep its lead a while."""

    def __init__(self, goals: Sequence[Goal], settings: PolicySettings) -> None:
        self._goals = {goal.name: goal for goal in goals}
        self._settings = settings
        self._first: Mapping[str, float] | None = None
        self._followed: str | None = None
        self._rival: tuple[str, float] | None = None  # its name, and since when it has led

    def choose(self, forecast: Forecast) -> Target | None:
        top = forecast.top
        self._first = self._first or forecast.probabilities
        clear = _is_clear(forecast, self._goals, self._settings)
        if not (forecast.moved or clear):
            self._rival = None
        elif self._followed is None:
            # A source that cannot tell always claims motion, so its first ranking may be priors.
            has_news = forecast.probabilities != self._first
            if clear or (has_news and forecast.leads_by(self._settings.switch_margin)):
                self._followed = top
        elif self._overtakes(top, self._followed, forecast):
            self._followed, self._rival = top, None
        return _target(self._goals.get(self._followed or ""))

    def _overtakes(self, top: str, followed: str, forecast: Forecast) -> bool:
        lead, held = forecast.probabilities[top], forecast.probabilities.get(followed, 0.0)
        if lead <= self._settings.switch_margin * held:
            self._rival = None
            return False
        if self._rival is None or self._rival[0] != top or forecast.time < self._rival[1]:
            self._rival = top, forecast.time
        if _is_at_top_goal(forecast, self._goals):  # AMCL's stamps stop when its robot does
            return True
        return (
            lead > CLEAR_LEAD * held or forecast.time - self._rival[1] >= self._settings.switch_time
        )


class Hedge:
    """Heads between the likely support positions, and commits to one once it is likely enough.

    The waypoint is their mean, weighted by probability. From afar, that is the direction in which
    the expected travel falls fastest; close by, it keeps the worst case short.
    """

    def __init__(self, goals: Sequence[Goal], settings: PolicySettings) -> None:
        self._goals = {goal.name: goal for goal in goals}
        self._settings = settings
        self._doubt_began_at: tuple[float, float] | None = None
        self._target: Target | None = None

    def choose(self, forecast: Forecast) -> Target | None:
        if _is_clear(forecast, self._goals, self._settings):
            self._target = _target(self._goals.get(forecast.top))
            self._doubt_began_at = None
            return self._target
        self._doubt_began_at = self._doubt_began_at or forecast.position
        held = forecast.probabilities.get(self._target.goal or "", 0.0) if self._target else 0.0
        if (
            forecast.moved
            and held < 1 - self._settings.commit_probability
            and distance(self._doubt_began_at, forecast.position) > UNDERWAY
        ):
            self._target = self._waypoint(forecast)
        return self._target

    def _waypoint(self, forecast: Forecast) -> Target | None:
        served = [g for g in self._goals.values() if g.supports]
        weights = np.array([forecast.probabilities.get(g.name, 0.0) for g in served])
        if weights.sum() < 0.5:  # most likely no support is wanted at all
            return None
        slots = range(max(len(g.supports) for g in served))
        places = np.array([[g.supports[k % len(g.supports)][:2] for k in slots] for g in served])
        means = np.average(places, axis=0, weights=weights).tolist()
        if self._target and distance(self._target.poses[0][:2], means[0]) < RETARGET:
            return self._target
        x0, y0 = forecast.position
        return Target(None, tuple(Pose(x, y, math.atan2(y - y0, x - x0)) for x, y in means))


def _is_at_top_goal(forecast: Forecast, goals: Mapping[str, Goal]) -> bool:
    top = goals.get(forecast.top)
    return top is not None and not top.gap_to(forecast.position)


def _is_clear(forecast: Forecast, goals: Mapping[str, Goal], settings: PolicySettings) -> bool:
    """Whether the top goal is likely enough to commit to, or leads and the teammate has come to it.

    The station that a teammate is parked at when it is first seen is where it sets out from.
    """
    if not _is_at_top_goal(forecast, goals):
        return forecast.probabilities[forecast.top] >= settings.commit_probability
    return not forecast.parked and forecast.leads_by(settings.switch_margin)


def _target(goal: Goal | None) -> Target | None:
    return Target(goal.name, goal.supports) if goal and goal.supports else None


POLICIES: dict[str, Callable[[Sequence[Goal], PolicySettings], Policy]] = {
    "top": FollowTop,
    "hedge": Hedge,
}


@dataclass(frozen=True)
class PolicySettings(Settings):
    policy: str = setting("top", "How a ranking becomes a place to be.", choices=list(POLICIES))
    switch_margin: float = setting(
        1.05, "How many times likelier than its rival a goal must be, to lead.", 1, 100
    )
    switch_time: float = setting(
        1.0, "`top`: seconds that a narrow lead must last, to replace the followed goal.", 0
    )
    commit_probability: float = setting(
        0.7, "The probability at which a goal is clear enough to commit to.", 0.5, 1
    )


def make_policy(goals: Sequence[Goal], settings: PolicySettings) -> Policy:
    return POLICIES[settings.policy](goals, settings)
