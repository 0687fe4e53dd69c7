"""One run without ROS: the nodes' core code, on the embedded robots."""

from __future__ import annotations

import math
from functools import partial

import numpy as np

from goal_recognition.core.geometry import Pose, distance
from goal_recognition.core.poses.placing import Fix
from goal_recognition.core.poses.sightings import SightingFilter, SightingSettings
from goal_recognition.core.recognizer import Ranking
from goal_recognition.core.support.forecast import Forecast
from goal_recognition.core.support.policies import make_policy
from goal_recognition.core.support.trust import TrustSettings, WaryPolicy
from goal_recognition.core.tracking import Tracker, TrackingSettings
from goal_recognition.sim.planner import GridPlanner
from goal_recognition.sim.robot import STEP_SECONDS, Robot
from goal_recognition.task.trial import (
    FULL_KNOWLEDGE,
    RECOGNITION,
    TIME_LIMIT,
    Moment,
    Outcome,
    Setup,
    Trial,
    Watcher,
)


class _Recognition:
    """What observer and coordinator do between them. A decision takes one step to take effect."""

    def __init__(self, trial: Trial, planner: GridPlanner, setup: Setup) -> None:
        self._tracker = Tracker(trial.field.goals, planner, setup.method, TrackingSettings())
        self._sightings = SightingFilter(SightingSettings())
        self._policy = WaryPolicy(
            partial(make_policy, trial.field.goals, setup.policy), TrustSettings()
        )
        self._decided: Pose | None = None
        self.ranking: Ranking | None = None

    def wanted(self, fix: Fix) -> Pose | None:
        seen, _ = self._sightings.accept(fix)
        if seen is None:
            return self._decided
        self.ranking = ranking = self._tracker.update(seen)
        doubts = ranking.none_of_these or 0.0, 0, self._tracker.moved
        target = self._policy.choose(
            Forecast(seen.time, ranking.probabilities, seen.pose[:2], *doubts)
        )
        due, self._decided = self._decided, target.poses[0] if target else None
        return due


def play(
    trial: Trial,
    planner: GridPlanner,
    setup: Setup,
    rng: np.random.Generator,
    watch: Watcher | None = None,
) -> Outcome:
    teammate = Robot(trial.field.teammate, planner)
    supporter = Robot(trial.field.starts[trial.start], planner)
    recognition = _Recognition(trial, planner, setup)
    teammate.drive_to(trial.field.teammate_pose(trial.first_goal))
    feint, sent, goals_sent, moved_until = trial.feint, None, 0, 0.0
    closest = math.inf
    for step in range(round(TIME_LIMIT / STEP_SECONDS)):
        now = step * STEP_SECONDS
        closest = min(closest, distance(teammate.pose[:2], supporter.pose[:2]))
        if feint and (teammate.driven >= feint.metres or teammate.goal is None):
            teammate.drive_to(trial.field.teammate_pose(trial.goal))
            feint = None
        if trial.arm == RECOGNITION:
            wanted = recognition.wanted(Fix(now, teammate.noisy_pose(rng, setup.pose_noise)))
        else:
            wanted = trial.support if trial.arm == FULL_KNOWLEDGE or not teammate.goal else None
        if wanted != sent:
            sent = wanted
            goals_sent += wanted is not None
            supporter.drive_to(wanted) if wanted else supporter.stop()
        if watch and recognition.ranking:
            watch(Moment(now, teammate.pose, supporter.pose, recognition.ranking.probabilities))
        if supporter.goal:
            moved_until = now + STEP_SECONDS
        elif not teammate.goal and trial.is_supporting(supporter.pose):
            break
        teammate.step(STEP_SECONDS)
        supporter.step(STEP_SECONDS)
    arrived = not supporter.goal and trial.is_supporting(supporter.pose)
    return Outcome(
        recognized=recognition.ranking.top if recognition.ranking else None,
        support=trial.goal_at(supporter.pose),
        arrived=arrived,
        seconds=moved_until if arrived else TIME_LIMIT,
        metres=supporter.driven,
        goals_sent=goals_sent,
        closest=closest,
    )
