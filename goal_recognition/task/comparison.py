"""Sums up an experiment in which several ways of recognising play the same runs."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import compress
from typing import Any

from goal_recognition.evaluation.estimate import estimate
from goal_recognition.io.tables import format_table
from goal_recognition.task import results
from goal_recognition.task.results import Runs, cell, figure, outcomes_of, share_of_gap
from goal_recognition.task.trial import ARMS, RECOGNITION, ZERO_KNOWLEDGE, Outcome, Trial


def summary(runs: Runs) -> dict[str, Any]:
    """The paper's summary, with each further arm under `rivals`, and the same for some `parts`."""
    arms: dict[str, list[tuple[Trial, Outcome]]] = {}
    for run in runs:
        arms.setdefault(run[0].arm, []).append(run)
    parts = {
        name: _compared([run for own in arms.values() for run in compress(own, chosen)])
        for name, chosen in _parts(arms).items()
        if any(chosen)
    }
    own = [run for run in runs if run[0].arm in ARMS]
    return _compared(runs) | results.summary(own) | {"parts": parts}


def table(result: dict[str, Any]) -> str:
    rivals = {name: name.replace("_", " ") for name in result["rivals"]}
    arms = [["", "seconds", "gap closed (%)", "not arrived", "overlapped", "closest (m)"]]
    arms.append(["full knowledge", cell(result, "fk"), *[""] * 4])
    for name, row in [("online", result), *zip(rivals.values(), result["rivals"].values())]:
        counts = str(row["not_arrived"]), str(row["overlapped"]), f"{row['closest']:.2f}"
        arms.append([name, cell(row, "ogr"), cell(row, "gap_closed", scale=100), *counts])
    arms.append(["zero knowledge", cell(result, "zk"), *[""] * 4])
    parts = [["", "runs", "online closes (%)", *(f"lead on {name}" for name in rivals.values())]]
    for name, part in {"all": result, **result["parts"]}.items():
        leads = (cell(part["rivals"][rival], "behind", scale=100) for rival in rivals)
        closed = cell(part, "gap_closed", scale=100)
        parts.append([name.replace("_", " "), str(part["runs"]), closed, *leads])
    notes = "Leads are in points, on the same runs. Of full, online and zero:"
    return "\n".join([format_table(arms), "", format_table(parts), notes, results.footnote(result)])


def _parts(arms: Mapping[str, Runs]) -> dict[str, list[bool]]:
    """Flags the runs of each part. Every arm has played the same trials, in the same order."""
    trials = [trial for trial, _ in arms[RECOGNITION]]
    return {
        "first_half": [2 * k < len(trials) for k in range(len(trials))],
        "second_half": [2 * k >= len(trials) for k in range(len(trials))],
        "with_a_detour": [trial.detour is not None for trial in trials],
        "without_a_detour": [trial.detour is None for trial in trials],
        "all_arms_arrived": [all(o.arrived for _, o in same) for same in zip(*arms.values())],
    }


def _compared(runs: Runs) -> dict[str, Any]:
    rivals = {
        arm: _figures(runs, arm) | figure("behind", share_of_gap(runs, RECOGNITION, arm))
        for arm in dict.fromkeys(trial.arm for trial, _ in runs)
        if arm not in ARMS
    }
    count = len(outcomes_of(runs, RECOGNITION))
    return _figures(runs, RECOGNITION) | {"runs": count, "rivals": rivals}


def _figures(runs: Runs, arm: str) -> dict[str, Any]:
    """`overlapped` counts the runs in which the robots' bodies did."""
    outcomes, width = outcomes_of(runs, arm), 2 * runs[0][0].field.robot_radius
    return {
        **figure("ogr", estimate([outcome.seconds for outcome in outcomes])),
        **figure("gap_closed", share_of_gap(runs, arm, ZERO_KNOWLEDGE)),
        "closest": min(outcome.closest for outcome in outcomes),
        "not_arrived": sum(not outcome.arrived for outcome in outcomes),
        "overlapped": sum(outcome.closest < width for outcome in outcomes),
    }
