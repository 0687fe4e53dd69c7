"""Makes the files that are derived from others. A test checks that they are up to date."""

from __future__ import annotations

import json
from pathlib import Path

from goal_recognition.api.planners import PlannerSettings
from goal_recognition.core.inflation import Inflation
from goal_recognition.core.settings import Settings
from goal_recognition.io.maps import write_map
from goal_recognition.planners.sampling.ompl import OmplSettings
from goal_recognition.ros.settings import NODE_SETTINGS
from goal_recognition.task.field_settings import FieldSettings
from goal_recognition.task.soccer import MAP_FILE, soccer_field

NODES: dict[str, list[type[Settings]]] = {
    **{f"`{node}`": kinds for node, kinds in NODE_SETTINGS.items()},
    "`embedded_field`": [FieldSettings],
    "Offline planners": [PlannerSettings, Inflation, OmplSettings],
}
INTRODUCTION = """# Parameters

<!-- Made by scripts/generate from the Settings classes. Edit those. -->

The [nodes](nodes.md) read their parameters when they start, and only `goals_file` can be set later.
A value out of range, or a misspelt name, stops the node with one message and exit code 2. Timeouts
run on the wall clock, while `rest_time` and `switch_time` go by the teammate's stamps.

A description that begins with a name, such as `nav2`, applies only when that is chosen. The last
table holds the flags of the [commands](commands.md), which are also keywords of `make_planner`.
[How it works](how-it-works.md) explains the methods, RECOMPUTE and PRUNE.
"""


def parameter_reference() -> str:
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
    return "\n".join(lines)


def write_derived_files(root: Path) -> None:
    origin = "Made by scripts/generate from config/soccer_field.yaml."
    write_map(root / MAP_FILE, soccer_field().grid(), ".pgm", origin)
    (root / "docs/reference/parameters.md").write_text(parameter_reference(), encoding="utf-8")


if __name__ == "__main__":
    write_derived_files(Path(__file__).parents[1])
