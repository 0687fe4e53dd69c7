"""The stand-in's parameters."""

from __future__ import annotations

from dataclasses import dataclass

from goal_recognition.core.errors import InputError
from goal_recognition.core.settings import Settings, setting

FIELD_PARTS = ("teammate", "supporter", "planner")


@dataclass(frozen=True)
class StandInSettings(Settings):
    parts: tuple[str, ...] = setting(
        FIELD_PARTS, "What this process runs; `planner` includes map and clock."
    )
    speed: float = setting(1.0, "Simulated seconds a second.", 0.01, 100)
    pose_noise: float = setting(0.0, "Odometry's standard deviation, in metres and radians.", 0, 1)
    seed: int = setting(0, "Seeds the noise.", 0)

    def __post_init__(self) -> None:
        super().__post_init__()
        if not set(self.parts) <= set(FIELD_PARTS):
            names = ", ".join(FIELD_PARTS)
            raise InputError(f"parts is {list(self.parts)}, but may only hold {names}")
