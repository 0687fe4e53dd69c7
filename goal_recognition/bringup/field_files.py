"""The map and goals of a variant of the soccer field, as files that last until the launch ends."""

from __future__ import annotations

from pathlib import Path

import yaml

from goal_recognition.bringup.scratch import scratch_file
from goal_recognition.io.maps import write_map
from goal_recognition.task.field import Field


def field_files(field: Field) -> dict[str, str]:
    """By the names of their launch arguments."""
    goals = {
        goal.name: {
            "position": list(goal.position),
            "prior": goal.prior,
            "support": list(goal.supports[0]),
        }
        for goal in field.goals
    }
    map_file = scratch_file("map.yaml", "")
    write_map(Path(map_file), field.grid(), ".pgm")
    goals_file = scratch_file("goals.yaml", yaml.safe_dump({"goals": goals}))
    return {"map": map_file, "goals_file": goals_file}
