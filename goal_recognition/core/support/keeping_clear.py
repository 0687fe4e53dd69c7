"""Keeps a supporter out of its teammates' way: by a cost, and by waiting where that cannot help.

It only advises. The machine is told the pose that comes of it, and alone sends and cancels goals.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from goal_recognition.core.geometry import Path, Pose, distance
from goal_recognition.core.grid import Grid
from goal_recognition.core.settings import Settings, setting
from goal_recognition.core.support.mask import cost_mask
from goal_recognition.core.support.meetings import SHORT, Meetings
from goal_recognition.core.support.state_machine import StateMachine
from goal_recognition.core.support.trajectories import STEP, Trajectories

STOP_SECONDS = 1.0  # it stops this long before the last place to wait, since a cancel takes time
GO_SECONDS = 4.0  # a waiting supporter moves up only for at least this much driving
ASIDE_SECONDS = 5.0  # before a meeting; until then, the cost may yet bend the route
SETTLE_SECONDS = 3.0  # for a new drive's cost to reach the costmap, and Nav2 to plan again
MARGIN = 0.05  # metres more that it takes to end a wait than to begin one
PLAN_TOLERANCE = 0.75  # metres by which Nav2's plan may end short of its goal

Manoeuvre = Literal["", "waiting", "stepping aside"]


@dataclass(frozen=True)
class ClearanceSettings(Settings):
    keep_clear: bool = setting(
        False, "Whether it keeps out of the teammates' forecast way, by a cost and by waiting."
    )
    clearance: float = setting(
        0.7, "`keep_clear`: metres to keep between the robots' centres.", 0.1, 5
    )
    cruise_speed: float = setting(
        0.22, "`keep_clear`: the speed at which Nav2 drives this robot, in m/s.", 0.01, 5
    )
    max_wait: float = setting(
        30.0, "`keep_clear`: seconds of waiting on the way to one target, at most.", 0
    )


class KeepingClear:
    """`floor` is the supporter's map. Without one it can wait, but has no cost and no lay-by."""

    def __init__(self, settings: ClearanceSettings, floor: Grid | None = None) -> None:
        self.floor = floor
        self.manoeuvre: Manoeuvre = ""
        self._settings = settings
        self._trajectories: Trajectories | None = None
        self._is_news = False
        self._target: Pose | None = None
        self._plan: Path | None = None
        self._position: np.ndarray | None = None
        self._lay_by: Pose | None = None
        self._waited = self._time = self._set_off_at = 0.0
        self._last_drive: tuple[Pose, Pose] | None = None  # a target, and the pose wanted for it

    def hear_trajectories(self, trajectories: Trajectories | None) -> None:
        """None once the last one is stale."""
        self._trajectories, self._is_news = trajectories, True

    def hear_plan(self, plan: Path) -> None:
        """Of the supporter's own navigator. One that leads elsewhere than the target is ignored."""
        target, lay_by = self._target, self._lay_by
        if target and not lay_by and distance(plan.end, target[:2]) < PLAN_TOLERANCE:
            self._plan = plan

    def guide(self, machine: StateMachine, target: Pose | None, now: float) -> Pose | None:
        """What the state machine should want in place of `target`.

        Any other pose would make it try again, so nothing changes once it has arrived or given up,
        as it does when an operator cancels its goal.
        """
        if self._last_drive and self._last_drive[0] == target:
            wanted = self._last_drive[1]
            if machine.gave_up and machine.trouble and wanted != target:
                self._waited = math.inf  # a lay-by that Nav2 cannot reach must not cost the target
            elif machine.gave_up or (machine.arrived and wanted == target):
                self.advise(None, None, now)
                return wanted
        wish = self.advise(target, machine.position, now)
        if target and wish:
            self._last_drive = target, wish
        return wish

    def advise(
        self, target: Pose | None, position: Sequence[float] | None, now: float
    ) -> Pose | None:
        """Where to drive for now. `target` is None unless the supporter is on its way to one."""
        self._waited += now - self._time if self.manoeuvre else 0.0
        self._time, self._position = now, None if position is None else np.array(position)
        if is_new := target != self._target:
            self._target, self._plan, self._waited, self._is_news = target, None, 0.0, True
        if is_new or self.manoeuvre:
            self._set_off_at = now
        patient = self._waited < self._settings.max_wait
        if not (target and self._trajectories and patient) or self._position is None:
            self.manoeuvre = ""
        elif self._is_news:
            self._is_news = False
            self.manoeuvre = self._choose(target, self._trajectories, self._position)
        if self.manoeuvre != "stepping aside":
            self._lay_by = None
        return self._lay_by if self.manoeuvre else target

    def mask(self) -> Grid | None:
        """The cost for the drive that was last advised on, or None if there is none."""
        if not (self._target and self._trajectories and self.floor) or self._position is None:
            return None
        speed, clearance = self._settings.cruise_speed, self._settings.clearance
        return cost_mask(self.floor, self._trajectories, self._position, speed, clearance)

    def _choose(self, target: Pose, trajectories: Trajectories, position: np.ndarray) -> Manoeuvre:
        speed, clearance = self._settings.cruise_speed, self._settings.clearance
        ahead = Meetings(trajectories, position, speed, clearance + MARGIN * bool(self.manoeuvre))
        drive = ahead.drive(self._route(target, position))
        meeting = ahead.first(drive)
        if meeting is None:
            return ""
        may_bend = meeting * STEP > ASIDE_SECONDS and not self.manoeuvre
        if may_bend and self._time - self._set_off_at < SETTLE_SECONDS:
            return ""
        slack = MARGIN * (self.manoeuvre == "waiting")
        here = Meetings(trajectories, position, speed, clearance - 2 * slack)
        stop = ahead.last_stop(drive[:meeting])
        if stop is not None and stop * STEP > (GO_SECONDS if self.manoeuvre else STOP_SECONDS):
            return ""
        if here.last_stop(drive[:1]) is not None:
            return "waiting"
        if stop is not None and not self.manoeuvre:
            return ""  # it is about to leave the teammate's way
        if self._lay_by and distance(self._lay_by[:2], position) > SHORT:
            return "stepping aside"
        if not self.floor or may_bend:
            return ""
        place = ahead.lay_by(self.floor, drive[meeting])
        if place is None:
            return ""  # there is no room, so it is left to the robots' own obstacle avoidance
        x, y = place.tolist()
        self._lay_by = Pose(x, y, math.atan2(y - position[1], x - position[0]))
        return "stepping aside"

    def _route(self, target: Pose, position: np.ndarray) -> Path:
        """The plan, joined at a slant from where the supporter is. Failing that, a beeline."""
        if self._plan is None:
            return Path.through(position, target[:2])
        rest = self._plan.trimmed(position)
        rest = rest.trimmed(rest.point_at(distance(position, rest.start)))
        return Path(np.vstack([position, rest.points]))
