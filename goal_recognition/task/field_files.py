"""A field's map and goals as files, for nodes to read."""

from __future__ import annotations

import json
from pathlib import Path

from goal_recognition.io.maps import write_map
from goal_recognition.task.field import Field


def write_field(folder: Path, field: Field) -> tuple[str, str]:
    """The paths of the map and of the goals file."""
    map_file, goals_file = folder / "map.yaml", folder / "goals.yaml"
    write_map(map_file, field.grid(), ".pgm")
    entries = (
        f"  {g.name}: "
        + json.dumps({"position": g.position, "prior": g.prior, "support": g.supports})
        for g in field.goals
    )
    goals_file.write_text("\n".join(["goals:", *entries, ""]), encoding="utf-8")
    return str(map_file), str(goals_file)
