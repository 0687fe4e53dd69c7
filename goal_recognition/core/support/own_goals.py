"""The navigation goals that a coordinator answers for, each followed until it has surely ended.

News of a goal comes three ways: the answer to its sending, its result, and the action's status
list. They come in any order, and the first two can be lost.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, Protocol

from goal_recognition.core.geometry import Pose

Phase = Literal["running", "cancelling", "succeeded", "cancelled", "aborted", "unknown"]
LIVE = ("running", "cancelling")

REPEAT_SECONDS = 2.0  # asking again is how a restart, or a lost message, shows
OVERDUE_SECONDS = 30.0  # a request may still turn up after it has timed out, but not this late


class NavigatorLink(Protocol):
    """The way to a navigator. No call waits for an answer."""

    def is_own(self, goal_id: bytes) -> bool:
        """Whether `send` gave this id, in this process or in an earlier one."""

    def send(self, pose: Pose) -> bytes:
        """Returns the new goal's id."""

    def cancel(self, goal_id: bytes) -> None: ...

    def ask(self, goal_id: bytes) -> None:
        """Request the goal's result, and drop any answer to an earlier such request."""


@dataclass
class OwnGoal:
    id: bytes
    pose: Pose | None  # None if only the list told of it, as with a predecessor's goal
    heard_at: float  # when it was sent, then when it was accepted, then when it ended
    accepted: bool = False
    overdue: bool = False
    listed: Phase | None = None
    ending: Phase | None = None
    error: str | None = None  # None until the result has come
    asked_at: float = -math.inf
    first_cancel_at: float | None = None
    last_cancel_at: float = -math.inf

    @property
    def awaited(self) -> bool:
        return not (self.accepted or self.overdue or self.ending)

    @property
    def ahead_of_list(self) -> bool:
        """Whether more is known of it than the list shows, so that the list must be behind."""
        if self.ending:
            return self.ending != "unknown" and self.listed in (None, *LIVE)
        return self.accepted and self.listed is None


class OwnGoals:
    def __init__(self, link: NavigatorLink, timeout: float) -> None:
        self._link, self._timeout = link, timeout
        self._goals: dict[bytes, OwnGoal] = {}
        self._unanswered: dict[bytes, float] = {}  # when each was sent

    def __contains__(self, goal_id: bytes) -> bool:
        return goal_id in self._goals or goal_id in self._unanswered

    @property
    def live(self) -> list[OwnGoal]:
        """Those that the navigator may be running."""
        return [goal for goal in self._goals.values() if not goal.ending]

    @property
    def unanswered(self) -> bool:
        return bool(self._unanswered)

    def bar_sending(self, now: float) -> bool:
        """Whether a new goal has to wait.

        A list that is behind may hide someone else's goal. So may a navigator that is silent. And
        Nav2 ends a goal that comes during a cancellation together with the cancelled one.
        """
        for goal in self._goals.values():
            if goal.ahead_of_list and now - goal.heard_at < self._timeout:
                return True
        return any(
            not goal.accepted
            or (goal.first_cancel_at is not None and not self.is_stuck(goal, now))
            or (goal.first_cancel_at is None and goal.listed == "cancelling")
            for goal in self.live
        )

    def is_stuck(self, goal: OwnGoal, now: float) -> bool:
        return goal.first_cancel_at is not None and now - goal.first_cancel_at > self._timeout

    def send(self, pose: Pose, now: float) -> OwnGoal:
        goal = OwnGoal(self._link.send(pose), pose, now)
        self._goals[goal.id], self._unanswered[goal.id] = goal, now
        return goal

    def cancel(self, goal: OwnGoal, now: float) -> None:
        """A goal whose acceptance is awaited is skipped: the navigator would not know it yet."""
        if not goal.awaited and now - goal.last_cancel_at > REPEAT_SECONDS:
            self._link.cancel(goal.id)
            goal.last_cancel_at = now
            if goal.first_cancel_at is None:
                goal.first_cancel_at = now

    def follow_up(self, now: float) -> None:
        """Ask for the results that are missing, and drop the goals of which all is known."""
        self._unanswered = {k: t for k, t in self._unanswered.items() if now - t < OVERDUE_SECONDS}
        for goal in list(self._goals.values()):
            complete = goal.error is not None and not goal.ahead_of_list
            if goal.ending and (complete or now - goal.heard_at > self._timeout):
                del self._goals[goal.id]
            elif goal.error is None and not goal.awaited and now - goal.asked_at > REPEAT_SECONDS:
                self._link.ask(goal.id)
                goal.asked_at = now

    def hear_answer(self, goal_id: bytes, accepted: bool, now: float) -> None:
        sent_at = self._unanswered.get(goal_id)
        if sent_at is None:
            return
        self._settle(sent_at)
        if accepted:
            self._accept(goal_id, now)
        elif goal_id in self._goals and self._goals[goal_id].awaited:
            del self._goals[goal_id]

    def hear_list(self, phases: Mapping[bytes, Phase], now: float) -> None:
        for goal_id, phase in phases.items():
            if goal_id in self or phase in LIVE:
                self._settle(self._unanswered.get(goal_id, -math.inf))
                goal = self._accept(goal_id, now)
                goal.listed = phase
                if phase not in LIVE and not goal.ending:
                    goal.ending, goal.heard_at = phase, now

    def hear_result(self, goal_id: bytes, phase: Phase, error: str, now: float) -> None:
        goal = self._goals.get(goal_id)
        if goal is None or (phase == "unknown" and goal.asked_at == -math.inf):
            return  # it was asked for before the navigator had the goal
        goal.error = error
        if not goal.ending:
            goal.ending, goal.heard_at = phase, now

    def _settle(self, sent_at: float) -> None:
        """Requests come in order, so those before an answered one will not turn up any more."""
        self._unanswered = {k: t for k, t in self._unanswered.items() if t > sent_at}

    def _accept(self, goal_id: bytes, now: float) -> OwnGoal:
        goal = self._goals.get(goal_id)
        if goal is None or (goal.ending == "unknown" and not goal.accepted):
            goal = self._goals[goal_id] = OwnGoal(goal_id, None, now)
        if not goal.accepted:
            goal.accepted, goal.heard_at = True, now
            goal.asked_at = goal.last_cancel_at = -math.inf
        return goal
