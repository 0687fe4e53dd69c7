"""What observer, coordinator and Nav2 pass each other to keep clear, without ROS."""

from __future__ import annotations

from goal_recognition.core.estimation.estimator import Estimator
from goal_recognition.core.geometry import Pose
from goal_recognition.core.support.keeping_clear import ClearanceSettings, KeepingClear
from goal_recognition.core.support.trajectories import Trajectories
from goal_recognition.sim.planner import GridPlanner
from goal_recognition.sim.robot import REPLAN_SECONDS, Robot

TRAJECTORIES_SECONDS = 0.5  # a little slower than the observer renews its forecast


class KeptClear:
    def __init__(self, supporter: Robot, planner: GridPlanner, estimator: Estimator) -> None:
        self._supporter, self._planner, self._estimator = supporter, planner, estimator
        self._keeping = KeepingClear(
            ClearanceSettings(cruise_speed=supporter.top_speed), planner.grid
        )
        self._look_at = self._replan_at = 0.0
        self._wish: Pose | None = None

    def wanted(self, target: Pose | None, now: float) -> Pose | None:
        supporter, keeping = self._supporter, self._keeping
        if target is None or (target == self._wish and not supporter.goal):
            keeping.advise(None, None, now)
            self._wish = target
            supporter.replan(self._planner)
            return target
        if now >= self._look_at and (prediction := self._estimator.prediction()):
            self._look_at = now + TRAJECTORIES_SECONDS
            keeping.hear_trajectories(Trajectories.of([(prediction, 0.0)]))
        if supporter.goal and supporter.plan:
            keeping.hear_plan(supporter.plan)
        self._wish = keeping.advise(target, supporter.pose[:2], now)
        if now >= self._replan_at:
            self._replan_at = now + REPLAN_SECONDS
            supporter.replan(self._planner.minding(keeping.mask()))
        return self._wish
