"""The parameters of `embedded_field`, apart from the node so that they can be read without ROS."""

from __future__ import annotations

from dataclasses import dataclass

from goal_recognition.core.settings import setting
from goal_recognition.sim.settings import StandInSettings


@dataclass(frozen=True)
class FieldSettings(StandInSettings):
    start: str = setting("start_1", "Where the supporter starts: `start_1` to `start_3`.")
    map_file: str = setting("", "A map in place of the soccer field's.")
