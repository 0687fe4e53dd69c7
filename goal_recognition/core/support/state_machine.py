"""The coordinator's behaviour toward its robot's navigator, as one state machine.

It is told what is wanted and what is heard. Each `step` works out the state from that, in
`_next_state`, and then sends or cancels as the state demands. Nothing waits, and the newest wish
wins. Someone else's goal always has the right of way.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from goal_recognition.core.geometry import Pose
from goal_recognition.core.settings import Settings, setting
from goal_recognition.core.support.own_goals import NavigatorLink, OwnGoal, OwnGoals, Phase
from goal_recognition.core.support.own_position import OwnPosition
from goal_recognition.core.support.right_of_way import NAVIGATE, RightOfWay

LISTEN_SECONDS = 1.0  # for latched lists to come; a server that never had a goal sends none
STRAGGLE_SECONDS = 0.25  # for the last feedback, or a successor's goal, to follow a goal's end

State = Literal[
    "absent",  # there is no navigator to talk to
    "yielding",  # someone else has the robot
    "holding",  # nothing is wanted, or nothing may be started
    "arrived",
    "given up",  # the wanted pose is not tried again
    "driving",  # its goal is for the wanted pose
    "retrying",  # the pause after a setback
    "listening",  # what the navigator is doing is not known well enough to send a goal
    "ready",  # a goal is due; `step` sends it, so this state does not last
]


@dataclass(frozen=True)
class NavigationSettings(Settings):
    navigator_timeout: float = setting(5.0, "Seconds to wait for the navigator's answer.", 0.05)
    max_retries: int = setting(
        3, "How often a goal is sent again that was aborted, or ended in the wrong place.", 0, 1000
    )
    retry_delay: float = setting(1.0, "Seconds between a failure and the next try.", 0)
    resume_after: float = setting(
        5.0,
        "Seconds after someone else's last goal has ended, at which it drives again."
        " Below 0, it waits for `~/enable` with `true`.",
        -1,
    )
    arrival_tolerance: float = setting(
        0.5, "Metres from the target, within which the navigator's success is believed.", 0.01
    )


class StateMachine:
    def __init__(
        self, link: NavigatorLink, settings: NavigationSettings, clock: Callable[[], float]
    ) -> None:
        self.state: State = "absent"
        self.goals_sent = 0
        self.arrived = False
        self.trouble = ""  # what the navigator did wrong with the wanted pose
        self.gave_up = ""  # why the wanted pose is not tried again
        self.last_error = ""  # outlasts the retry, so that a reader of the diagnostics finds it
        self._link, self._settings, self._clock = link, settings, clock
        self._own = OwnGoals(link, settings.navigator_timeout)
        self._others = RightOfWay(settings.resume_after)
        self._own_position = OwnPosition()
        self._connected = self._has_listened = self._has_list = False
        self._listen_until = self._retry_at = -math.inf
        self._wanted: Pose | None = None
        self._may_start = True
        self._tried: Pose | None = None  # the pose that the failures count against
        self._failures = 0
        self._attempt: OwnGoal | None = None  # the newest goal, until its end has been judged
        self._displaced = False  # whether someone else has sent a goal since that one
        self._replacing = False  # whether that one was sent to take the place of a running goal

    # What is wanted

    def want(self, pose: Pose | None, may_start: bool = True) -> None:
        """Head for `pose`, or with None stop. Unless it `may_start`, it only carries on a drive."""
        if pose != self._wanted:
            self._wanted, self.arrived = pose, False
        if pose is not None and pose != self._tried:  # a pause grants no retries
            self._tried, self._retry_at = pose, -math.inf
            self._forgive()
        self._may_start = may_start

    def resume(self) -> None:
        """The operator hands the robot over: no more waiting, and a fresh set of retries."""
        self._others.hand_back()
        self._forgive()

    def forget_position(self) -> None:
        self._own_position = OwnPosition()

    # What is heard

    def connect(self, restarted: bool) -> None:
        self._connected = True
        self._listen()
        if restarted:  # it may do better than the last one
            self._forgive()

    def disconnect(self) -> None:
        """Its goals are kept in mind, since the navigator may only be out of reach."""
        self._connected = self._has_list = False

    def hear_answer(self, goal_id: bytes, accepted: bool) -> None:
        attempt = self._attempt
        if attempt and attempt.id == goal_id and attempt.awaited and not accepted:
            self._attempt = None
            if self._replacing:  # Nav2 1.5.0 and 1.5.1 take no goal while they have one
                self._cancel(self._own.live, self._clock())
            else:
                self._set_back("rejects goals; is it active?")
        self._own.hear_answer(goal_id, accepted, self._clock())

    def hear_result(self, goal_id: bytes, phase: Phase, error: str = "") -> None:
        self._own.hear_result(goal_id, phase, error, self._clock())

    def hear_list(self, action: str, phases: Mapping[bytes, Phase]) -> None:
        """`action` is NAVIGATE, or the name of another action that drives the robot."""
        self._has_list |= action == NAVIGATE
        own = {k: v for k, v in phases.items() if action == NAVIGATE and self._link.is_own(k)}
        self._own.hear_list(own, self._clock())
        others = {k: v for k, v in phases.items() if k not in own}
        if self._others.hear(action, others, self._clock(), early=not self._has_listened):
            self._displaced, self.arrived = True, False

    def lose_list(self, action: str) -> None:
        """That action's server has gone, or has been replaced."""
        self._others.lose(action, self._clock())
        self._listen()

    def hear_position(self, position: Sequence[float]) -> None:
        self._own_position.see(position, self._clock())

    # What it knows

    @property
    def position(self) -> Sequence[float] | None:
        """Where the navigator last said that the robot is."""
        return self._own_position.position

    @property
    def yielding(self) -> bool:
        return self._others.is_taken(self._clock())

    @property
    def informed(self) -> bool:
        """Whether the lists have had their time to come."""
        return self._connected and self._clock() >= self._listen_until

    @property
    def idle(self) -> bool:
        """Whether it knows of no goal of its own that may be running."""
        return not self._own.live

    @property
    def stuck(self) -> bool:
        return any(self._own.is_stuck(goal, self._clock()) for goal in self._own.live)

    @property
    def unfinished(self) -> str:
        """What keeps it from being sure that no goal of its own runs, or "" if it is sure."""
        if self._has_listened and self.idle and not self._own.unanswered:
            return ""
        if not self._connected:
            return "cannot be reached"
        if self._own.unanswered:
            return "has not said whether it accepted the goal"
        if self.idle:
            return "has not yet shown which goals it has"
        if self._others.bars_cancelling(self._clock()):
            return "also has someone else's goal, which cancelling could end"
        return "has not ended the cancelled goal"

    def is_following(self, goal_id: bytes) -> bool:
        return goal_id in self._own

    # What it does

    def step(self) -> None:
        now = self._clock()
        self._has_listened |= self.informed
        self._own_position.pass_time(now, driving=not self.idle or self._others.in_use)
        if self._connected:
            if self._attempt:
                self._review(self._attempt, now)
            self._own.follow_up(now)
        self.state = self._next_state(now)
        if self.state == "ready" and self._wanted:
            self._replacing = any(goal.first_cancel_at is None for goal in self._own.live)
            self._attempt, self._displaced = self._own.send(self._wanted, now), False
            self.goals_sent += 1
            self.state = "driving"
        elif self.state in ("yielding", "holding", "arrived", "given up"):
            self._cancel(self._own.live, now)
        elif self.state == "retrying":
            self._cancel([goal for goal in self._own.live if goal.pose != self._wanted], now)
        elif self.state == "listening":  # the next goal replaces the others
            self._cancel([g for g in self._own.live if g.first_cancel_at is not None], now)

    def abandon(self) -> None:
        """Last resort before exit: also cancel a goal whose acceptance is still awaited."""
        if not self._others.bars_cancelling(self._clock()):
            for goal in self._own.live:
                self._link.cancel(goal.id)

    def _next_state(self, now: float) -> State:
        goal = self._attempt
        on_course = goal and goal.pose == self._wanted and goal.first_cancel_at is None
        if not self._connected:
            return "absent"
        if self._others.is_taken(now):
            return "yielding"
        if self._wanted is None:
            return "holding"
        if self.arrived:
            return "arrived"
        if self.gave_up:
            return "given up"
        if goal and on_course:  # also while its end is being judged
            return "driving" if goal.accepted or goal.awaited else "retrying"
        if not self._may_start:
            return "holding"
        if now < self._retry_at:
            return "retrying"
        if not self.informed or self._own.bar_sending(now):
            return "listening"
        return "ready"

    def _review(self, goal: OwnGoal, now: float) -> None:
        timeout = self._settings.navigator_timeout
        if goal.ending:
            if self._is_ripe(goal, now):
                self._attempt = None
                self._judge(goal)
        elif goal.accepted:
            self.trouble = ""
        elif goal.awaited and now - goal.heard_at > timeout:
            goal.overdue = True
            self._set_back(f"gave no answer in {timeout} s")

    def _is_ripe(self, goal: OwnGoal, now: float) -> bool:
        """Whether all has come in that bears on why the goal ended."""
        age = now - goal.heard_at
        if goal.ending == "succeeded":
            return self._is_near(self._shortfall(goal)) or (
                self.informed and age > STRAGGLE_SECONDS
            )
        if goal.ending == "aborted":  # which is also how Nav2 ends a goal that is replaced
            explained = goal.error is not None and not goal.ahead_of_list
            return age > (STRAGGLE_SECONDS if explained else self._settings.navigator_timeout)
        return True

    def _judge(self, goal: OwnGoal) -> None:
        if goal.ending == "unknown":
            self._listen()
        if goal.first_cancel_at is not None or goal.pose != self._tried:
            return
        if goal.ending == "cancelled":
            self.trouble = ""
            self.gave_up = "someone else cancelled the goal, so it is not sent again"
        elif goal.ending == "unknown":
            self._set_back("lost its goal; restarted?")
        elif self._displaced:
            self.trouble = ""
        elif goal.ending == "aborted":
            self.last_error = goal.error or self.last_error
            self._fail(f"aborted the goal{f' with {goal.error}' if goal.error else ''}")
        elif (metres := self._shortfall(goal)) is None or self._is_near(metres):
            self.arrived, self.trouble, self._failures = goal.pose == self._wanted, "", 0
        else:
            self._fail(f"reported success with the robot {metres:.1f} m from the target")

    def _shortfall(self, goal: OwnGoal) -> float | None:
        return self._own_position.least_distance(goal.pose[:2]) if goal.pose else None

    def _is_near(self, metres: float | None) -> bool:
        return metres is not None and metres <= self._settings.arrival_tolerance

    def _cancel(self, goals: Sequence[OwnGoal], now: float) -> None:
        if (self._has_list or self.informed) and not self._others.bars_cancelling(now):
            for goal in goals:
                self._own.cancel(goal, now)

    def _fail(self, what: str) -> None:
        self._failures += 1
        self._set_back(what)
        if self._failures > self._settings.max_retries:
            self.gave_up = f"gave up after {self._failures} tries"

    def _set_back(self, what: str) -> None:
        self.trouble, self._retry_at = what, self._clock() + self._settings.retry_delay

    def _forgive(self) -> None:
        self._failures, self.gave_up, self.trouble = 0, "", ""

    def _listen(self) -> None:
        self._listen_until = self._clock() + LISTEN_SECONDS
