"""The soccer field of the paper's robot experiment."""

from __future__ import annotations

from functools import cache

import yaml

from goal_recognition.core.geometry import Pose
from goal_recognition.io.goals import read_goals
from goal_recognition.io.share import share_path
from goal_recognition.task.field import Field

GOALS_FILE = "config/soccer_goals.yaml"
MAP_FILE = "worlds/soccer_map.yaml"


@cache
def soccer_field() -> Field:
    layout = yaml.safe_load(share_path("config/soccer_field.yaml").read_text())
    return Field(
        boxes=tuple(box for kind in layout["boxes"].values() for box in kind),
        goals=read_goals(share_path(GOALS_FILE)).goals,
        teammate=Pose(*layout["teammate"]),
        starts={name: Pose(*pose) for name, pose in layout["starts"].items()},
    )
