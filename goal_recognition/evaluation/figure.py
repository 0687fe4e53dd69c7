"""The figure of `evaluate`."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from goal_recognition.evaluation.estimate import Estimate
from goal_recognition.evaluation.measures import CURVE_SHARES
from goal_recognition.io.plots.figures import COLOURS, literal

_MAX_BANDS = 3  # more would blur into one


def accuracy_figure(suites: Sequence[tuple[str, Mapping[str, Sequence[Estimate]]]]) -> Figure:
    """A panel for each titled suite, with each method's curve, and for a few its 95% interval."""
    columns = min(len(suites), 3)
    rows = math.ceil(len(suites) / columns)
    figure = Figure(figsize=(1.8 + 5 * columns, 4.2 * rows), constrained_layout=True)
    for index, (title, curves) in enumerate(suites):
        axes = figure.add_subplot(rows, columns, index + 1)
        for order, (method, curve) in enumerate(curves.items()):
            means = np.array([point.mean for point in curve])
            margins = np.array([point.margin or 0.0 for point in curve])
            colour = COLOURS[order % len(COLOURS)]
            dashes = ("-", "--", "-.")[order % 3]  # methods often agree, and would hide each other
            axes.plot(100 * CURVE_SHARES, means, color=colour, linestyle=dashes, label=method)
            if len(curves) <= _MAX_BANDS:
                band = means - margins, means + margins
                axes.fill_between(100 * CURVE_SHARES, *band, color=colour, alpha=0.15, linewidth=0)
        axes.set(xlabel="share of the path seen (%)", ylabel="true goal ranked first (%)")
        axes.set(xlim=(0, 100), ylim=(0, 101), title=literal(title))
        axes.grid(alpha=0.3)
        if index == columns - 1:
            axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return figure
