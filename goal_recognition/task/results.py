"""Sums up an experiment's runs as the paper's Table 3."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean
from typing import Any

from goal_recognition.task.trial import ARMS, RECOGNITION, Outcome, Trial

Runs = Sequence[tuple[Trial, Outcome]]


def summary(runs: Runs) -> dict[str, Any]:
    """Mean seconds by arm, overall and by cell. A run that never arrives counts at the limit."""
    cells = defaultdict(list)
    for trial, outcome in runs:
        cells[trial.start, trial.goal].append((trial, outcome))
    recognising = [outcome for trial, outcome in runs if trial.arm == RECOGNITION]
    return {
        **_figures(runs),
        "runs": len(recognising),
        "not_arrived": sum(not outcome.arrived for _, outcome in runs),
        "metres": fmean(outcome.metres for outcome in recognising),
        "goals_sent": fmean(outcome.goals_sent for outcome in recognising),
        "cells": [{"start": s, "goal": g, **_figures(cell)} for (s, g), cell in cells.items()],
    }


def table(result: dict[str, Any]) -> str:
    rows = [*result["cells"], {**result, "start": "mean", "goal": ""}]
    return "\n".join(
        [
            f"{'start':9}{'goal':8}{'full':>7}{'online':>8}{'zero':>8}  gap closed  closest (m)",
            *(
                f"{r['start']:9}{r['goal']:8}{r['fk']:7.1f}{r['ogr']:8.1f}{r['zk']:8.1f}"
                f"{r['gap_closed']:12.1%}{r['closest']:13.2f}"
                for r in rows
            ),
            footnote(result),
        ]
    )


def footnote(result: dict[str, Any]) -> str:
    return (
        f"Simulated seconds; {result['runs']} runs an arm, {result['not_arrived']} did not"
        f" arrive. With recognition the supporter drove {result['metres']:.2f} m"
        f" and was sent {result['goals_sent']:.2f} goals a run."
    )


def _figures(runs: Runs) -> dict[str, float]:
    fk, ogr, zk = (fmean(o.seconds for trial, o in runs if trial.arm == arm) for arm in ARMS)
    gap_closed = (zk - ogr) / (zk - fk) if zk != fk else 0.0
    closest = min(o.closest for trial, o in runs if trial.arm == RECOGNITION)
    return {"fk": fk, "ogr": ogr, "zk": zk, "gap_closed": gap_closed, "closest": closest}
