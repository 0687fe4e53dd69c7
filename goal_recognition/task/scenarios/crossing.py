"""The supporter's direct way meets the teammate's at the same moment."""

from __future__ import annotations

import math
from dataclasses import replace
from statistics import median
from typing import Any

import numpy as np

from goal_recognition.core.geometry import Pose
from goal_recognition.evaluation.estimate import Estimate, estimate, median_interval
from goal_recognition.io.tables import format_table
from goal_recognition.task import results
from goal_recognition.task.crossing_fields import ACROSS, HEAD_ON, fields
from goal_recognition.task.scenarios.scenario import Scenario
from goal_recognition.task.trial import ARMS, RECOGNITION, UNAWARE, Trial

# Each kind's field and goals, and the range of x at which the ways meet.
KINDS = {
    "across": ("crossing", ACROSS, (-0.3, 1.0)),
    "head-on": ("crossing", HEAD_ON, (0.0, 0.0)),
    "gap": ("gap", ACROSS | HEAD_ON, (0.0, 0.0)),
}
APPROACH = (2.6, 3.1)  # metres from the teammate's start to the meeting
HEAD_START = (0.0, 0.4)  # metres less for the supporter, which sets off only once it has a goal
ASKEW = 0.05  # radians by which a start may be off the line through meeting and destination


def _trials(rounds: int, rng: np.random.Generator) -> list[Trial]:
    return [_trial(kind, turn, rng) for turn in range(rounds) for kind in KINDS]


def _trial(kind: str, turn: int, rng: np.random.Generator) -> Trial:
    name, goals, meeting_range = KINDS[kind]
    field, names = fields()[name], list(goals)
    goal = field.goal((names[::2] + names[1::2])[turn % len(names)])
    meeting, approach = rng.uniform(*meeting_range), rng.uniform(*APPROACH)

    def start(x: float, y: float, metres: float) -> Pose:
        yaw = math.atan2(y, x - meeting) + rng.uniform(-ASKEW, ASKEW)
        return Pose(meeting - metres * math.cos(yaw), -metres * math.sin(yaw), yaw)

    teammate = start(goal.position[0], goal.position[1], approach)
    supporter = start(*goal.supports[0][:2], approach - rng.uniform(*HEAD_START))
    return Trial(replace(field, teammate=teammate, starts={kind: supporter}), goal.name, kind)


def _summary(runs: results.Runs) -> dict[str, Any]:
    kinds = {kind: [run for run in runs if run[0].start == kind] for kind in KINDS}
    compared = [{"kind": kind, **_comparison(some)} for kind, some in kinds.items() if some]
    return {**results.summary(runs), **_comparison(runs), "kinds": compared}


def _comparison(runs: results.Runs) -> dict[str, Any]:
    """`later_interval` alone is a half-width. It comes from the runs' paired differences."""
    arms = [results.outcomes_of(runs, arm) for arm in (RECOGNITION, UNAWARE)]
    figures: dict[str, Any] = {}
    for suffix, outcomes in zip(("", "_unaware"), arms):
        closest = [o.closest for o in outcomes]
        figures |= {
            **results.figure(f"ogr{suffix}", estimate([o.seconds for o in outcomes])),
            f"closest{suffix}": min(closest),
            f"median_closest{suffix}": median(closest),
            f"median_closest{suffix}_interval": median_interval(closest),
            **results.figure(f"teammate{suffix}", estimate([o.teammate_seconds for o in outcomes])),
            f"recoveries{suffix}": sum(o.recoveries for o in outcomes),
        }
    later = estimate([(a.seconds - b.seconds) / figures["ogr_unaware"] for a, b in zip(*arms)])
    return {**figures, "later": later.mean, "later_interval": later.margin}


def _table(result: dict[str, Any]) -> str:
    titles = "closest (m)", "its median", "supporter (s)", "teammate (s)", "recoveries", "later (%)"
    lines = [["", "forecast", *titles]]
    for row in [*result["kinds"], {**result, "kind": "all"}]:
        margin = row["later_interval"]
        later = Estimate(100 * row["later"], margin and 100 * margin).text(1)
        lines.append([row["kind"], "with", *_cells(row, ""), later])
        lines.append(["", "without", *_cells(row, "_unaware"), ""])
    runs, lost = result["runs"], result["not_arrived"]
    note = f"With 95% intervals; {runs} runs an arm, {lost} did not arrive."
    return "\n".join([format_table(lines, left=(0, 1)), note])


def _cells(row: dict[str, Any], suffix: str) -> list[str]:
    ends = row[f"median_closest{suffix}_interval"]
    span = f" ({ends[0]:.2f} to {ends[1]:.2f})" if ends else ""
    return [
        f"{row[f'closest{suffix}']:.2f}",
        f"{row[f'median_closest{suffix}']:.2f}{span}",
        results.cell(row, f"ogr{suffix}"),
        results.cell(row, f"teammate{suffix}"),
        str(row[f"recoveries{suffix}"]),
    ]


CROSSING = Scenario(_trials, (*ARMS, UNAWARE), in_gazebo=True, summary=_summary, table=_table)
