"""Makes the files that are derived from others. A test checks that they are up to date."""

from __future__ import annotations

import json
from pathlib import Path

import numpy as np

from goal_recognition.api.planners import PlannerSettings
from goal_recognition.core.grid import OCCUPIED
from goal_recognition.core.methods.by_name import MethodSettings
from goal_recognition.core.settings import Settings
from goal_recognition.core.support.policies import PolicySettings
from goal_recognition.core.tracking import TrackingSettings
from goal_recognition.planners.sampling.ompl import OmplSettings
from goal_recognition.ros.settings import CoordinatorSettings, ObserverSettings
from goal_recognition.sim.settings import FieldSettings
from goal_recognition.sim.soccer import MAP_FILE, soccer_field

NODES: dict[str, list[type[Settings]]] = {
    "`observer`": [ObserverSettings, MethodSettings, TrackingSettings],
    "`coordinator`": [CoordinatorSettings, PolicySettings],
    "`embedded_field`": [FieldSettings],
    "Offline planners (flags, and `make_planner`)": [PlannerSettings, OmplSettings],
}
INTRODUCTION = """# Parameters

<!-- Made by scripts/generate from the Settings classes. Edit those. -->

Parameters are read at start; only `goals_file` can be set later. A whole number serves for a
decimal one. A value out of range, or a name that is nearly a parameter's, stops the node with one
message and exit code 2. Timeouts run on the wall clock. `rest_time` and `switch_time` go by the
teammate's stamps.
"""


def soccer_map() -> dict[str, bytes]:
    grid, image = soccer_field().grid(), Path(MAP_FILE).with_suffix(".pgm")
    pixels = np.where(grid.cells[::-1] == OCCUPIED, 0, 254).astype(np.uint8)
    description = (
        "# Made by scripts/generate from config/soccer_field.yaml.\n"
        f"image: {image.name}\nresolution: {grid.resolution}\norigin: {[*grid.origin, 0.0]}\n"
        "negate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n"
    )
    header = f"P5\n{pixels.shape[1]} {pixels.shape[0]}\n255\n".encode()
    return {MAP_FILE: description.encode(), str(image): header + pixels.tobytes()}


def parameter_reference() -> dict[str, bytes]:
    lines = [INTRODUCTION]
    for node, kinds in NODES.items():
        lines += [f"## {node}\n", "| Name | Default | Allowed | Meaning |", "|---|---|---|---|"]
        lines += [
            f"| `{name}` | `{json.dumps(spec.default)}` | {spec.allowed} | {spec.description} |"
            for kind in kinds
            for name, spec in kind.specs().items()
            if name != "algorithm"  # chosen by `planner`
        ]
        lines.append("")
    return {"docs/parameters.md": "\n".join(lines).encode()}


def derived_files() -> dict[str, bytes]:
    return soccer_map() | parameter_reference()


if __name__ == "__main__":
    for name, content in derived_files().items():
        Path(name).write_bytes(content)
