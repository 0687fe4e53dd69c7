"""Tell where a teammate is going from its motion alone. See docs/reference/python-api.md."""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from goal_recognition.api.public import *  # noqa: F403

__all__ = [  # noqa: F405
    "Goal",
    "GoalRecognitionError",
    "GoalRecognitionWarning",
    "Habits",
    "InputError",
    "MethodSettings",
    "MirroringRecognizer",
    "Observation",
    "Path",
    "Planner",
    "Ranking",
    "Track",
    "learn",
    "make_planner",
    "make_recognizer",
    "read_goals",
    "read_habits",
    "read_track",
    "read_tracks",
    "recognize",
]

if not TYPE_CHECKING:  # or a type checker would accept any name

    def __getattr__(name: str) -> object:
        """Load the API on first use, since every node imports this package too."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module("goal_recognition.api.public"), name)

    def __dir__() -> list[str]:
        return __all__
