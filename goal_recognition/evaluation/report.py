"""The results of an evaluation as tables, JSON and a plot."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from goal_recognition.evaluation import scoring
from goal_recognition.evaluation.calibration import calibration
from goal_recognition.evaluation.estimate import Estimate, Share
from goal_recognition.evaluation.foresight import foresight
from goal_recognition.evaluation.scoring import Score
from goal_recognition.io.plots.figures import save_figures
from goal_recognition.io.tables import format_table

# Each measure's heading, unit and decimals.
_COLUMNS = {
    "planner_calls": ("planner calls", "", 1),
    "planning_time": ("planning time", " (s)", 3),
    "convergence": ("convergence", " (%)", 1),
    "ranked_first": ("ranked first", " (%)", 1),
    "ppv": ("ppv", " (%)", 1),
    "brier": ("brier", "", 3),
}
_CALIBRATION_COLUMNS = {
    "sure": "sure (%)",
    "wrong_when_sure": "wrong when sure (%)",
    "none_of_these": "none of these (%)",
}

Estimates = Mapping[str, "Estimate | None"]


@dataclass(frozen=True)
class SuiteResult:
    """One suite's outcomes and their summaries, by method."""

    suite: str
    count: int
    outcomes: dict[str, list[Score]]
    summaries: dict[str, dict[str, Estimate]]
    horizons: tuple[float, ...] = ()

    def foresight(self, method: str) -> Estimates:
        own = [outcome.foresight for outcome in self.outcomes[method] if outcome.foresight]
        return foresight(own, self.horizons) if own else {}

    def calibration(self, method: str) -> dict[str, Share | None]:
        return calibration([outcome.claims for outcome in self.outcomes[method]])


def deteriorations(easy: SuiteResult, hard: SuiteResult) -> dict[str, Estimates]:
    return {
        method: scoring.deterioration(summary, hard.summaries[method])
        for method, summary in easy.summaries.items()
    }


def _cell(estimate: Estimate | Share | None, decimals: int) -> str:
    return "-" if estimate is None else estimate.text(decimals)


def table(rows: Mapping[str, Estimates], in_percent: bool = False) -> str:
    lines = [["method", *(title + unit * (not in_percent) for title, unit, _ in _COLUMNS.values())]]
    for method, row in rows.items():
        cells = (_cell(row[name], 1 if in_percent else d) for name, (*_, d) in _COLUMNS.items())
        lines.append([method, *cells])
    return format_table(lines)


def calibration_table(result: SuiteResult) -> str:
    lines = [["method", *_CALIBRATION_COLUMNS.values()]]
    for method in result.outcomes:
        shares = result.calibration(method)
        lines.append([method, *(_cell(shares[name], 1) for name in _CALIBRATION_COLUMNS)])
    return format_table(lines)


def foresight_table(result: SuiteResult) -> str:
    rows = {method: result.foresight(method) for method in result.outcomes}
    lines = [["method", *next(iter(rows.values()))]]
    for method, row in rows.items():
        lines.append([method, *(_cell(row[name], 1 if "eta" in name else 3) for name in row)])
    return format_table(lines)


def as_json(results: Sequence[SuiteResult]) -> dict[str, Any]:
    def plain(row: Estimates) -> dict[str, Any]:
        return {name: value and dataclasses.asdict(value) for name, value in row.items()}

    def pooled(share: Share) -> dict[str, float]:
        margin = max(share.high - share.mean, share.mean - share.low)
        return {"mean": share.mean, "margin": margin, "low": share.low, "high": share.high}

    def methods(result: SuiteResult) -> dict[str, Any]:
        return {
            method: {
                **plain(result.summaries[method]),
                **{name: s and pooled(s) for name, s in result.calibration(method).items()},
                **plain(result.foresight(method)),
                "problems": [{"id": outcome.id, **outcome.measures} for outcome in outcomes],
            }
            for method, outcomes in result.outcomes.items()
        }

    suites = [{"suite": r.suite, "problems": r.count, "methods": methods(r)} for r in results]
    if len(results) != 2:
        return {"suites": suites}
    worse = {method: plain(row) for method, row in deteriorations(*results).items()}
    return {"suites": suites, "deterioration": worse}


def plot(results: Sequence[SuiteResult], path: str) -> None:
    from goal_recognition.evaluation.figure import evaluation_figure

    rows = [(f"{Path(r.suite).name} ({r.count:,} problems)", r.outcomes) for r in results]
    with save_figures(path) as save:
        save(evaluation_figure(rows))
