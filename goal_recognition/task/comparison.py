"""Sums up an experiment in which several ways of recognising play the same runs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from statistics import fmean
from typing import Any

import numpy as np

from goal_recognition.task import results
from goal_recognition.task.trial import ARMS, FULL_KNOWLEDGE, RECOGNITION, ZERO_KNOWLEDGE, Outcome

RESAMPLES = 2000


def summary(runs: results.Runs) -> dict[str, Any]:
    """The paper's summary, with intervals, and with each further arm under `rivals`."""
    arms = defaultdict(list)
    for trial, outcome in runs:
        arms[trial.arm].append(outcome)
    rivals = {arm: _rival(arms, arm) for arm in arms if arm not in ARMS}
    own = [(trial, outcome) for trial, outcome in runs if trial.arm in ARMS]
    return results.summary(own) | _figures(arms, RECOGNITION) | {"rivals": rivals}


def table(result: dict[str, Any]) -> str:
    def line(name: str, seconds: str, closed: str = "", lost: object = "", near: str = "") -> str:
        return f"{name:21}{seconds:>7}{closed:>28}{lost!s:>13}{near:>13}".rstrip()

    lines = [line("", "seconds", "gap closed (95% interval)", "not arrived", "closest (m)")]
    lines.append(line("full knowledge", f"{result['fk']:.1f}"))
    rivals = {name.replace("_", " "): row for name, row in result["rivals"].items()}
    for name, row in {"online": result, **rivals}.items():
        closed = f"{row['gap_closed']:.1%} {_span(row['gap_closed_interval'])}"
        lines.append(
            line(name, f"{row['ogr']:.1f}", closed, row["not_arrived"], f"{row['closest']:.2f}")
        )
    lines.append(line("zero knowledge", f"{result['zk']:.1f}"))
    for name, row in rivals.items():
        lead = f"{100 * row['behind']:.1f} points {_span(row['behind_interval'])}"
        lines.append(f"On the same runs, online leads {name} by {lead}.")
    return "\n".join([*lines, "Of full, online and zero:", results.footnote(result)])


def _figures(arms: Mapping[str, Sequence[Outcome]], arm: str) -> dict[str, Any]:
    closed, interval = _share_of_gap(arms, arm, ZERO_KNOWLEDGE)
    return {
        "ogr": fmean(outcome.seconds for outcome in arms[arm]),
        "gap_closed": closed,
        "gap_closed_interval": interval,
        "closest": min(outcome.closest for outcome in arms[arm]),
    }


def _rival(arms: Mapping[str, Sequence[Outcome]], arm: str) -> dict[str, Any]:
    behind, interval = _share_of_gap(arms, RECOGNITION, arm)
    lost = sum(not outcome.arrived for outcome in arms[arm])
    return _figures(arms, arm) | {
        "not_arrived": lost,
        "behind": behind,
        "behind_interval": interval,
    }


def _share_of_gap(
    arms: Mapping[str, Sequence[Outcome]], sooner: str, later: str
) -> tuple[float, list[float]]:
    """What one arm saves on another. The 95% interval resamples runs, in all arms alike."""
    seconds = {arm: np.array([o.seconds for o in outcomes]) for arm, outcomes in arms.items()}
    saved, gap = seconds[later] - seconds[sooner], seconds[ZERO_KNOWLEDGE] - seconds[FULL_KNOWLEDGE]
    rng = np.random.default_rng(0)
    draws = (rng.integers(len(gap), size=len(gap)) for _ in range(RESAMPLES))
    shares = [saved[drawn].sum() / gap[drawn].sum() for drawn in draws]
    return float(saved.sum() / gap.sum()), np.quantile(shares, [0.025, 0.975]).tolist()


def _span(interval: Sequence[float]) -> str:
    return f"({100 * interval[0]:.1f} to {100 * interval[1]:.1f})"
