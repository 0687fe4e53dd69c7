"""The paper's robot experiment: its Table 3."""

from __future__ import annotations

from goal_recognition.task.scenarios.scenario import Scenario, every_start_and_goal
from goal_recognition.task.soccer import soccer_field

PAPER = Scenario(lambda rounds, _: every_start_and_goal(soccer_field(), rounds), in_gazebo=True)
