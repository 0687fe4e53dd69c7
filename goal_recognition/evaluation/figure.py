"""The figure of `evaluate`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from goal_recognition.evaluation.calibration import SURE, reliability
from goal_recognition.evaluation.measures import CURVE_SHARES
from goal_recognition.evaluation.scoring import Score, accuracy_curve
from goal_recognition.io.plots.figures import COLOURS, literal

_MAX_BANDS = 3  # more would blur into one


def evaluation_figure(suites: Sequence[tuple[str, Mapping[str, Sequence[Score]]]]) -> Figure:
    """A row for each titled suite: each method's accuracy along the path, and its reliability."""
    figure = Figure(figsize=(11.5, 4.4 * len(suites)), constrained_layout=True)
    for (title, outcomes), (left, right) in zip(
        suites, figure.subplots(len(suites), 2, squeeze=False)
    ):
        intervals = len(outcomes) <= _MAX_BANDS
        for order, (method, scores) in enumerate(outcomes.items()):
            style = {
                "color": COLOURS[order % len(COLOURS)],
                "linestyle": ("-", "--", "-.")[order % 3],  # methods often agree, and would hide
                "label": method,
            }
            _draw_accuracy(left, scores, style, intervals)
            _draw_reliability(right, scores, style, intervals)
        left.set(xlabel="share of the path seen (%)", ylabel="true goal ranked first (%)")
        left.set_title(literal(title))
        _frame_reliability(right)
        for axes in (left, right):
            axes.set(xlim=(0, 100), ylim=(0, 101))
            axes.grid(alpha=0.3)
    return figure


def _draw_accuracy(
    axes: Axes, scores: Sequence[Score], style: dict[str, Any], intervals: bool
) -> None:
    curve = accuracy_curve(scores)
    means = np.array([point.mean for point in curve])
    axes.plot(100 * CURVE_SHARES, means, **style)
    if intervals:
        margins = np.array([point.margin or 0.0 for point in curve])
        band = means - margins, means + margins
        axes.fill_between(100 * CURVE_SHARES, *band, color=style["color"], alpha=0.15, linewidth=0)


def _draw_reliability(
    axes: Axes, scores: Sequence[Score], style: dict[str, Any], intervals: bool
) -> None:
    bins = reliability([score.claims for score in scores])
    stated, right = [b.stated for b in bins], [b.right.mean for b in bins]
    axes.plot(stated, right, **style)
    areas = [6 + 4 * b.samples for b in bins]
    axes.scatter(stated, right, s=areas, color=style["color"], lw=0, clip_on=False, zorder=3)
    if intervals:
        ends = [b.right.low for b in bins], [b.right.high for b in bins]
        axes.vlines(stated, *ends, color=style["color"], alpha=0.5, linewidth=1)


def _frame_reliability(axes: Axes) -> None:
    axes.plot([0, 100], [0, 100], color="0.4", linewidth=0.8, zorder=1)
    axes.axvspan(100 * SURE, 100, color="0.93", zorder=0)
    for x, y, words in [(18, 93, "too modest"), (68, 4, "too sure"), (50 + 50 * SURE, 4, "sure")]:
        axes.text(x, y, words, color="0.4", ha="center")
    axes.set(xlabel="the leader's probability (%)", ylabel="the leader is right (%)")
    axes.set_title("Reliability; larger dots hold more samples")
    axes.legend(loc="upper left", bbox_to_anchor=(1.02, 1), frameon=False)
