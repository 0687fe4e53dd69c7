"""One run without ROS: the nodes' core code, on the embedded robots."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial

import numpy as np

from goal_recognition.core.estimation.estimator import Estimator
from goal_recognition.core.estimation.settings import EstimatorSettings
from goal_recognition.core.forecasting.prediction import MAX_HORIZON, Prediction
from goal_recognition.core.geometry import Pose, distance
from goal_recognition.core.recognizer import Ranking
from goal_recognition.core.site import Site
from goal_recognition.core.support.forecast import Forecast
from goal_recognition.core.support.policies import make_policy
from goal_recognition.core.support.trust import TrustSettings, WaryPolicy
from goal_recognition.core.track import Measurement
from goal_recognition.sim.planner import GridPlanner
from goal_recognition.sim.robot import STEP_SECONDS, Robot
from goal_recognition.task.kept_clear import KeptClear
from goal_recognition.task.trial import (
    FULL_KNOWLEDGE,
    TIME_LIMIT,
    Moment,
    Outcome,
    Setup,
    Trial,
    Watcher,
)

STAY_SECONDS = EstimatorSettings.rest_time + 1.0


class _Recognition:
    """What observer and coordinator do between them. A decision takes effect at the next pose."""

    def __init__(self, trial: Trial, planner: GridPlanner, setup: Setup) -> None:
        site = Site(trial.field.goals, planner)
        self.estimator = Estimator(
            site, setup.method, None, setup.habits, setup.habits.learn if setup.habits else None
        )
        self._policy = WaryPolicy(
            partial(make_policy, trial.field.goals, setup.policy), TrustSettings()
        )
        self._decided: Pose | None = None
        self.ranking: Ranking | None = None

    def wanted(self, time: float, pose: Pose) -> Pose | None:
        belief = self.estimator.update(Measurement.at(time, pose))
        assert belief
        seen, ranking = belief.measurement, belief.ranking
        self.ranking, doubts = ranking, (ranking.none_of_these or 0.0, 0, belief.moved)
        target = self._policy.choose(
            Forecast(seen.time, ranking.probabilities, seen.pose[:2], *doubts)
        )
        due, self._decided = self._decided, target.poses[0] if target else None
        return due


def _with_forecast(moment: Moment, prediction: Prediction | None) -> Moment:
    if prediction is None:
        return moment
    ahead = prediction.positions(np.arange(MAX_HORIZON + 1)).tolist()
    return replace(moment, eta=prediction.eta, ahead=ahead)


def play(
    trial: Trial,
    planner: GridPlanner,
    setup: Setup,
    rng: np.random.Generator,
    watch: Watcher | None = None,
) -> Outcome:
    teammate = Robot(trial.field.teammate, planner, trial.field.top_speed)
    supporter = Robot(trial.field.starts[trial.start], planner, trial.field.top_speed)
    recognition = _Recognition(trial, planner, setup)
    teammate.drive_to(trial.first_aim)
    has_turned, sent, goals_sent, moved_until = False, None, 0, 0.0
    closest, teammate_seconds = math.inf, 0.0
    kept_clear = KeptClear(supporter, planner, recognition.estimator)
    for step in range(round(TIME_LIMIT / STEP_SECONDS)):
        now = step * STEP_SECONDS
        closest = min(closest, distance(teammate.pose[:2], supporter.pose[:2]))
        if not has_turned and trial.turns_to_goal(teammate.pose):
            teammate.drive_to(trial.field.teammate_pose(trial.goal))
            has_turned = True
        if trial.recognises and step % setup.pose_steps:
            wanted = sent
        elif trial.recognises:
            wanted = recognition.wanted(now, teammate.noisy_pose(rng, setup.pose_noise))
            wanted = kept_clear.wanted(wanted, now) if trial.keeps_clear(setup) else wanted
        else:
            wanted = trial.support if trial.arm == FULL_KNOWLEDGE or not teammate.goal else None
        if wanted != sent:
            sent = wanted
            goals_sent += wanted is not None
            supporter.drive_to(wanted) if wanted else supporter.stop()
        if watch and recognition.ranking:
            moment = Moment(
                now, teammate.pose, supporter.pose, recognition.ranking.probabilities, sent
            )
            watch(_with_forecast(moment, recognition.estimator.prediction()))
        teammate_seconds = now + STEP_SECONDS if teammate.goal else teammate_seconds
        if supporter.goal:
            moved_until = now + STEP_SECONDS
        elif not teammate.goal and trial.is_supporting(supporter.pose):
            break
        teammate.step(STEP_SECONDS)
        supporter.step(STEP_SECONDS)
    if setup.habits:  # a leg teaches only once the teammate has rested
        pauses = np.arange(STEP_SECONDS, STAY_SECONDS, setup.pose_steps * STEP_SECONDS)
        for pause in pauses.tolist():
            recognition.wanted(now + pause, teammate.noisy_pose(rng, setup.pose_noise))
    arrived = not supporter.goal and trial.is_supporting(supporter.pose)
    return Outcome(
        recognized=recognition.ranking.top if recognition.ranking else None,
        support=trial.goal_at(supporter.pose),
        arrived=arrived,
        seconds=moved_until if arrived else TIME_LIMIT,
        metres=supporter.driven,
        goals_sent=goals_sent,
        closest=closest,
        teammate_seconds=teammate_seconds,
    )
