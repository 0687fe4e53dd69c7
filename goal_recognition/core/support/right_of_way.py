"""Whether someone else has the robot, as told by the status lists of its navigator's actions."""

from __future__ import annotations

import math
from collections.abc import Mapping

from goal_recognition.core.support.own_goals import LIVE, Phase

NAVIGATE = "navigate"  # the action that the coordinator itself uses; the others have any name
HANDOVER_SECONDS = 1.0  # a waypoint follower that has just begun is about to use that action too


class RightOfWay:
    """`resume_after` is how long others keep the robot after their last goal; below 0, for good."""

    def __init__(self, resume_after: float) -> None:
        self._resume_after = resume_after
        self._lists: dict[str, Mapping[bytes, Phase]] = {}
        self._busy: set[str] = set()
        self._begun_at = self._used_at = -math.inf
        self._kept = False

    @property
    def in_use(self) -> bool:
        return bool(self._busy)

    def is_taken(self, now: float) -> bool:
        return self.in_use or self._kept or now - self._used_at < self._resume_after

    def bars_cancelling(self, now: float) -> bool:
        """Nav2 ends a goal that waits its turn together with the goal that is cancelled."""
        return NAVIGATE in self._busy or (self.in_use and now - self._begun_at < HANDOVER_SECONDS)

    def hear(self, action: str, phases: Mapping[bytes, Phase], now: float, early: bool) -> bool:
        """Take the goals of others on one list, and say whether one is new.

        A goal counts even if it was never seen to run: Nav2 refuses some while ours runs. Only on
        the first list, if that comes `early`, are the ended goals history.
        """
        ended = {goal_id: phase for goal_id, phase in phases.items() if phase not in LIVE}
        before = self._lists.get(action, ended if early else {})
        self._lists[action] = phases
        self.lose(action, now)
        if len(ended) < len(phases):
            self._busy.add(action)
        if any(before.get(goal_id) in LIVE for goal_id in ended):  # perhaps during an outage
            self._used_at = now
        is_news = bool(phases.keys() - before.keys())
        if is_news:
            self._begun_at = self._used_at = now
            self._kept = self._resume_after < 0
        return is_news

    def lose(self, action: str, now: float) -> None:
        """What this action's last list showed no longer holds."""
        if action in self._busy:
            self._busy.remove(action)
            self._used_at = now

    def hand_back(self) -> None:
        """End the wait. A goal that still runs keeps the robot all the same."""
        self._kept, self._used_at = False, -math.inf
