"""The teammate first drives toward another goal."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from goal_recognition.task.scenarios.scenario import Scenario, every_start_and_goal
from goal_recognition.task.soccer import soccer_field
from goal_recognition.task.trial import Feint, Trial

FEINT_METRES = (0.75, 2.0)  # enough to be believed, and at most half of the way


def _trials(rounds: int, rng: np.random.Generator) -> list[Trial]:
    def feint(trial: Trial) -> Feint:
        others = [goal.name for goal in trial.field.goals if goal.name != trial.goal]
        return Feint(str(rng.choice(others)), rng.uniform(*FEINT_METRES))

    return [replace(t, feint=feint(t)) for t in every_start_and_goal(soccer_field(), rounds)]


FEINT = Scenario(_trials, in_gazebo=True)
