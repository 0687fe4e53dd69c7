"""A picture of one run: the field with both tracks, and the probabilities over time."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from goal_recognition.core.grid import FREE
from goal_recognition.task.commentary import teammate_news
from goal_recognition.task.trial import Moment, Outcome, Trial

COLOURS = ("#e69f00", "#56b4e9", "#d55e00", "#7d5ba6", "#0047ab", "#8c6d31", "#999933", "#777777")
FLOOR, WALLS = "#eef4ea", "#444444"
TEAMMATE, SUPPORTER, FORECAST = "black", "#c2185b", "#2fbf71"


class RunPicture:
    """`figure` shows the whole run, until `show` goes back to one of its moments."""

    def __init__(self, trial: Trial, moments: Sequence[Moment], outcome: Outcome) -> None:
        self._trial, self._moments = trial, moments
        self.figure = Figure(figsize=(12, 4.6), constrained_layout=True)
        field, chart = self.figure.subplots(1, 2, gridspec_kw={"width_ratios": [1.7, 1]})
        self._draw_field(field)
        self._draw_chart(chart, outcome)
        self.show(len(moments) - 1)

    def show(self, index: int) -> list[Artist]:
        """Gives all that changes from one moment to another."""
        past, now = self._moments[: index + 1], self._moments[index]
        for robot, track in self._tracks.items():
            track.set_data(*np.transpose([getattr(moment, robot)[:2] for moment in past]))
            track.set_markevery([index])
        self._forecast.set_data(*np.reshape(now.ahead, (-1, 2)).T)
        self._target.set_data(*np.reshape(now.target[:2] if now.target else [], (-1, 2)).T)
        for name, curve in self._curves.items():
            curve.set_data([m.time for m in past], [m.probabilities[name] for m in past])
            self._stars[name].set_markersize(11 + 17 * now.probabilities[name])
        words = f"{now.time:.1f} s: {now.top} leads with {now.probabilities[now.top]:.0%}"
        news = teammate_news(self._trial, now)
        self._caption.set_text(words if news == "-" else f"{words}, and the teammate is {news}")
        lines = *self._stars.values(), self._forecast, self._target, *self._tracks.values()
        return [*lines, *self._curves.values(), self._caption]

    def _draw_field(self, axes: Axes) -> None:
        grid, shades = self._trial.field.grid(), ListedColormap([FLOOR, WALLS])
        axes.imshow(grid.cells != FREE, cmap=shades, origin="lower", extent=grid.extent)
        axes.set(xlabel="x (m)", ylabel="y (m)", autoscale_on=False)
        self._caption = axes.set_title("", loc="left")

        def line(label: str, style: str, colour: str, width: float, size: float) -> Line2D:
            return axes.plot([], [], style, c=colour, lw=width, ms=size, mew=2, label=label)[0]

        self._stars = {}
        for goal, colour in zip(self._trial.field.goals, COLOURS):
            x, y = goal.position
            self._stars[goal.name] = axes.plot(x, y, "*", color=colour)[0]
            axes.annotate(goal.name, (x, y), (0, 15), textcoords="offset points", ha="center")
        self._forecast = line("forecast", "-", FORECAST, 5, 0)
        self._tracks = {
            "teammate": line("teammate", "o-", TEAMMATE, 1.5, 8),
            "supporter": line("supporter", "o-", SUPPORTER, 1.5, 8),
        }
        self._target = line("its target", "o", SUPPORTER, 0, 16)
        self._target.set_markerfacecolor("none")
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.13), ncol=4, frameon=False)

    def _draw_chart(self, axes: Axes, outcome: Outcome) -> None:
        self._curves = {}
        for goal, colour in zip(self._trial.field.goals, COLOURS):
            width = 3 if goal.name == self._trial.goal else 1.5
            self._curves[goal.name] = axes.plot([], [], c=colour, lw=width, label=goal.name)[0]
        if outcome.arrived:
            axes.axvline(outcome.seconds, color=SUPPORTER, linestyle=":", label="supporter arrives")
        span = 0, 1.03 * self._moments[-1].time
        axes.set(xlabel="simulated seconds", ylabel="probability", xlim=span, ylim=(-0.03, 1.03))
        axes.set_title(f"The teammate goes to {self._trial.goal}", loc="left")
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.15), ncol=3, frameon=False)
