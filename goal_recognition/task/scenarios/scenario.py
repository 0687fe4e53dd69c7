"""What a scenario has to say about its experiment."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from goal_recognition.task import results
from goal_recognition.task.field import Field
from goal_recognition.task.trial import ARMS, Setup, Trial


@dataclass(frozen=True)
class Scenario:
    """`trials` makes that many rounds of runs. Each run is then played once in each of `arms`.

    `setups` is given the user's, and names the arms that play with another. `summary` gives the
    JSON, and `table` puts that into words.
    """

    trials: Callable[[int, np.random.Generator], list[Trial]]
    arms: tuple[str, ...] = ARMS
    in_gazebo: bool = False  # whether Gazebo's world has its obstacles
    setups: Callable[[Setup], dict[str, Setup]] = lambda _: {}
    summary: Callable[[results.Runs], dict[str, Any]] = results.summary
    table: Callable[[dict[str, Any]], str] = results.table


def every_start_and_goal(field: Field, rounds: int) -> list[Trial]:
    pairs = [(goal.name, start) for start in field.starts for goal in field.goals]
    return [Trial(field, goal, start) for goal, start in pairs * rounds]
