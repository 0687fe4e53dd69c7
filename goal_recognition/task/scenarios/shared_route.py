"""A wall crosses the field, with every goal beyond its one gap and the teammate far before it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from goal_recognition.core.geometry import Pose
from goal_recognition.task.field import Field
from goal_recognition.task.scenarios.scenario import Scenario, every_start_and_goal
from goal_recognition.task.soccer import soccer_field


def _field() -> Field:
    field = soccer_field()
    places = {
        "goal_1": (3.5, 2.2),
        "goal_2": (3.5, -2.2),
        "goal_3": (2.3, -2.2),
        "goal_4": (2.3, 2.2),
    }
    goals = tuple(
        replace(goal, position=places[goal.name], supports=(_across(*places[goal.name]),))
        for goal in field.goals
    )
    wall = ((1.2, 1.8, 0.1, 2.4), (1.2, -1.8, 0.1, 2.4))
    starts = {**field.starts, "start_3": Pose(0.0, 0.0)}
    return Field(field.boxes + wall, goals, Pose(-3.5, 0.0), starts)


def _across(x: float, y: float) -> Pose:
    return Pose(x, -y, float(np.copysign(np.pi / 2, y)))


SHARED_ROUTE = Scenario(lambda rounds, _: every_start_and_goal(_field(), rounds))
