"""Sums up an experiment's runs as the paper's Table 3."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from goal_recognition.evaluation.estimate import Estimate, estimate, ratio
from goal_recognition.io.tables import format_table
from goal_recognition.task.trial import (
    ARMS,
    FULL_KNOWLEDGE,
    RECOGNITION,
    ZERO_KNOWLEDGE,
    Outcome,
    Trial,
)

Runs = Sequence[tuple[Trial, Outcome]]  # every arm has the same trials, in the same order


def summary(runs: Runs) -> dict[str, Any]:
    """Mean seconds by arm, overall and by cell. A run that never arrives counts at the limit."""
    cells = defaultdict(list)
    for trial, outcome in runs:
        cells[trial.start, trial.goal].append((trial, outcome))
    recognising = outcomes_of(runs, RECOGNITION)
    return {
        **_figures(runs),
        "runs": len(recognising),
        "not_arrived": sum(not outcome.arrived for _, outcome in runs),
        **figure("metres", estimate([outcome.metres for outcome in recognising])),
        **figure("goals_sent", estimate([outcome.goals_sent for outcome in recognising])),
        "cells": [{"start": s, "goal": g, **_figures(own)} for (s, g), own in cells.items()],
    }


def table(result: dict[str, Any]) -> str:
    lines = [["start", "goal", "full", "online", "zero", "gap closed (%)", "closest (m)"]]
    for row in [*result["cells"], {**result, "start": "mean", "goal": ""}]:
        figures = *(cell(row, arm) for arm in ARMS), cell(row, "gap_closed", scale=100)
        lines.append([row["start"], row["goal"], *figures, f"{row['closest']:.2f}"])
    return "\n".join([format_table(lines, left=(0, 1)), footnote(result)])


def footnote(result: dict[str, Any]) -> str:
    return (
        f"Simulated seconds, with 95% intervals; {result['runs']} runs an arm,"
        f" {result['not_arrived']} did not arrive.\nWith recognition the supporter drove"
        f" {cell(result, 'metres', 2)} m and was sent {cell(result, 'goals_sent', 2)} goals a run."
    )


def outcomes_of(runs: Runs, arm: str) -> list[Outcome]:
    return [outcome for trial, outcome in runs if trial.arm == arm]


def share_of_gap(runs: Runs, sooner: str, later: str) -> Estimate:
    """What one arm saves on another, run by run, over what full knowledge saves on none."""

    def seconds(arm: str) -> np.ndarray:
        return np.array([outcome.seconds for outcome in outcomes_of(runs, arm)])

    gaps = seconds(ZERO_KNOWLEDGE) - seconds(FULL_KNOWLEDGE)
    return ratio(seconds(later) - seconds(sooner), gaps) or Estimate(0.0, None)


def figure(name: str, value: Estimate) -> dict[str, Any]:
    """As in the JSON, where the ends of the interval are null for a single run."""
    return {name: value.mean, f"{name}_interval": value.interval}


def cell(row: Mapping[str, Any], name: str, decimals: int = 1, scale: float = 1) -> str:
    """A `figure` in words."""
    mean, ends = row[name], row[f"{name}_interval"]
    return Estimate(scale * mean, scale * (ends[1] - mean) if ends else None).text(decimals)


def _figures(runs: Runs) -> dict[str, Any]:
    figures: dict[str, Any] = {}
    for arm in ARMS:
        figures |= figure(arm, estimate([outcome.seconds for outcome in outcomes_of(runs, arm)]))
    figures |= figure("gap_closed", share_of_gap(runs, RECOGNITION, ZERO_KNOWLEDGE))
    return figures | {"closest": min(outcome.closest for outcome in outcomes_of(runs, RECOGNITION))}
