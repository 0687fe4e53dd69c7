"""The recognition methods, by name."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from goal_recognition.core.errors import InputError
from goal_recognition.core.goals import Goal
from goal_recognition.core.habits.memory import Habits
from goal_recognition.core.methods.bayes.recognizer import BayesRecognizer
from goal_recognition.core.methods.cost_difference import CostDifferenceRecognizer
from goal_recognition.core.methods.heuristics import (
    PRUNE_ANGLE_DEGREES,
    MovesAway,
    Recompute,
    always,
    another_plan_is_nearer,
    never,
)
from goal_recognition.core.methods.mirroring import MirroringRecognizer
from goal_recognition.core.planner import Planner
from goal_recognition.core.recognizer import Observation, Recognizer
from goal_recognition.core.settings import Settings, setting

# The paper's Table 1: each method's RECOMPUTE, and whether it prunes.
PAPER_METHODS: dict[str, tuple[Recompute, bool]] = {
    "baseline": (always, False),
    "recompute": (another_plan_is_nearer, False),
    "prune": (always, True),
    "both": (another_plan_is_nearer, True),
    "no-recompute": (never, False),
}
METHODS = (*PAPER_METHODS, "cost-difference", "bayes")


@dataclass(frozen=True)
class MethodSettings(Settings):
    method: str = setting("bayes", "How goals are ranked.", choices=METHODS)
    prune_angle: float = setting(
        PRUNE_ANGLE_DEGREES, "Degrees between motion and plan beyond which PRUNE fires.", 0, 180
    )
    heuristics: bool = setting(
        True, "Whether bayes saves planner calls with RECOMPUTE and a reversible PRUNE."
    )


def check_takes_habits(settings: MethodSettings) -> None:
    if settings.method != "bayes":
        raise InputError(f"the method {settings.method} has no use for habits; only bayes has")


def make_recognizer(
    goals: Sequence[Goal],
    start: Observation,
    planner: Planner,
    settings: MethodSettings,
    habits: Habits | None = None,
) -> Recognizer:
    if settings.method == "bayes":
        return BayesRecognizer(
            goals, start, planner, settings.heuristics, settings.prune_angle, habits
        )
    if habits is not None:
        check_takes_habits(settings)
    if settings.method == "cost-difference":
        return CostDifferenceRecognizer(goals, start, planner)
    should_recompute, prunes = PAPER_METHODS[settings.method]
    should_prune = MovesAway(settings.prune_angle) if prunes else never
    return MirroringRecognizer(goals, start, planner, should_recompute, should_prune)
