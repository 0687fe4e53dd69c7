"""The supporter's direct way meets the teammate's at the same moment."""

from __future__ import annotations

import math
from dataclasses import replace
from statistics import fmean, median, stdev
from typing import Any

import numpy as np
from scipy.special import stdtrit

from goal_recognition.core.geometry import Pose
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
    """`later_interval` is the half-width of a 95% interval, from the runs' paired differences."""
    arms = [[o for trial, o in runs if trial.arm == arm] for arm in (RECOGNITION, UNAWARE)]
    figures: dict[str, Any] = {}
    for suffix, outcomes in zip(("", "_unaware"), arms):
        figures |= {
            f"ogr{suffix}": fmean(o.seconds for o in outcomes),
            f"closest{suffix}": min(o.closest for o in outcomes),
            f"median_closest{suffix}": median(o.closest for o in outcomes),
            f"teammate{suffix}": fmean(o.teammate_seconds for o in outcomes),
            f"recoveries{suffix}": sum(o.recoveries for o in outcomes),
        }
    delays = [(a.seconds - b.seconds) / figures["ogr_unaware"] for a, b in zip(*arms)]
    count = len(delays)
    spread = float(stdtrit(count - 1, 0.975)) * stdev(delays) / count**0.5 if count > 1 else None
    return {**figures, "later": fmean(delays), "later_interval": spread}


def _table(result: dict[str, Any]) -> str:
    columns = {
        "closest (m)": ("closest", 2),
        "its median": ("median_closest", 2),
        "supporter (s)": ("ogr", 1),
        "teammate (s)": ("teammate", 1),
        "recoveries": ("recoveries", 0),
    }
    lines = [f"{'':8}{''.join(f'{title:>14}' for title in columns)}{'later':>8}"]
    for row in [*result["kinds"], {**result, "kind": "all"}]:
        pairs = (f"{row[k]:.{n}f} / {row[f'{k}_unaware']:.{n}f}" for k, n in columns.values())
        lines.append(f"{row['kind']:8}{''.join(f'{p:>14}' for p in pairs)}{row['later']:8.1%}")
    lines.append(
        f"With the forecast / without; {result['runs']} runs an arm,"
        f" {result['not_arrived']} did not arrive."
    )
    return "\n".join(lines)


CROSSING = Scenario(
    _trials,
    (*ARMS, UNAWARE),
    in_gazebo=True,
    summary=_summary,
    table=_table,
)
