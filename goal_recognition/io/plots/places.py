"""The figure of `learn --find-goals`."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch

from goal_recognition.core.goals import Goal
from goal_recognition.core.grid import Grid
from goal_recognition.core.places.finding import Survey
from goal_recognition.core.routes import RouteGraph
from goal_recognition.io.plots.world import draw_world, label

_MAX_POINTS = 200_000
_MAX_ARROWS, _MAX_LABELS = 40, 60
_ARROW: dict[str, Any] = {
    "arrowstyle": "-|>",
    "connectionstyle": "arc3,rad=0.12",  # which keeps the two directions apart
    "shrinkA": 9,
    "shrinkB": 9,
    "color": "C0",
}
_PIECE = 20  # points drawn as one line; lines darken each other, but no line darkens itself


def places_figure(
    survey: Survey, goals: Sequence[Goal], grid: Grid | None, routes: RouteGraph | None = None
) -> Figure:
    """Stops and routes, beside the goals and the trips. `goals` match the survey's places."""
    low, high = _view(survey)
    shape = float(np.clip((high - low)[1] / (high - low)[0], 0.3, 1.5))
    rows, columns, width = (2, 1, 10.0) if shape < 0.65 else (1, 2, 6.5)
    size = columns * width + 2.4, rows * (width * shape + 0.7)
    figure = Figure(figsize=size, constrained_layout=True)
    seen, found = panels = figure.subplots(rows, columns)
    for axes in panels:
        draw_world(axes, grid, routes)
    _draw_stops(seen, survey)
    _draw_goals(found, survey, goals)
    for axes in panels:
        axes.set_aspect("equal", adjustable="box")
        axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    entries = [axes.get_legend_handles_labels() for axes in panels]
    handles, words = ([item for part in column for item in part] for column in zip(*entries))
    panels[columns - 1].legend(
        handles, words, loc="upper left", bbox_to_anchor=(1, 1), frameon=False
    )
    return figure


def _view(survey: Survey) -> tuple[np.ndarray, np.ndarray]:
    points = np.vstack(survey.routes)
    low, high = points.min(axis=0), points.max(axis=0)
    margin = 1.5 + 0.03 * (high - low).max()
    return low - margin, high + margin


def _draw_stops(axes: Axes, survey: Survey) -> None:
    step = math.ceil(sum(map(len, survey.routes)) / _MAX_POINTS)
    routes = [route[::step] for route in survey.routes]
    pieces = [r[k : k + _PIECE + 1] for r in routes for k in range(0, len(r), _PIECE)]
    alpha = float(np.clip(8 / math.sqrt(len(pieces)), 0.05, 0.8))
    axes.add_collection(LineCollection(pieces, colors="C0", linewidths=0.7, alpha=alpha))
    axes.plot([], [], color="C0", linewidth=0.7, label="route")
    at_places, at_waits = (
        survey.stops[[index for own in clusters for index in own.members]]
        for clusters in (survey.places, survey.waits)
    )
    for points, colour, marker, words in [
        (survey.pauses, "0.15", "x", "stray stop"),
        (at_waits, "C1", ".", "wait on the way"),
        (at_places, "C3", ".", "stop at a goal"),
    ]:
        if len(points):
            axes.plot(*points.T, marker, color=colour, markersize=4, label=words)
    axes.set_title("Routes and stops", fontsize="medium")


def _draw_goals(axes: Axes, survey: Survey, goals: Sequence[Goal]) -> None:
    axes.set_title("Goals with their visits, and the commonest trips", fontsize="medium")
    if not goals:
        return
    trips = survey.trips.most_common(_MAX_ARROWS)
    for (start, end), count in trips:
        share = count / trips[0][1]
        style: dict[str, Any] = {
            "posA": goals[start].position,
            "posB": goals[end].position,
            "linewidth": 0.4 + 4.5 * share,
            "alpha": 0.3 + 0.55 * share,
            "mutation_scale": 9 + 9 * share,
        }
        axes.add_patch(FancyArrowPatch(**style, **_ARROW))
    if trips:
        axes.plot([], [], color="C0", linewidth=4.9, alpha=0.85, label=f"{trips[0][1]:,} trip(s)")
    places = np.array([goal.position for goal in goals])
    axes.plot(
        *places.T, "*", color="C3", markersize=13, mec="black", mew=0.5, label="goal", zorder=5
    )
    for goal in goals:
        if goal.has_extent:
            axes.plot(*np.transpose(goal.outline), color="C3", linewidth=1)
    links = np.array([(g.position, pose[:2]) for g in goals for pose in g.supports])
    if len(links):
        axes.add_collection(LineCollection(list(links), colors="C2", linestyles=":"))
        axes.plot(*links[:, 1].T, "s", color="C2", markersize=6, label="support", zorder=4)
    _name_goals(axes, goals, [place.count for place in survey.places])


def _name_goals(axes: Axes, goals: Sequence[Goal], visits: Sequence[int]) -> None:
    """A name goes on the side away from its support, unless another name is there."""
    width = 0.15 * np.ptp([goal.position for goal in goals], axis=0).max()
    taken: list[tuple[float, float, bool]] = []
    for goal, count in sorted(zip(goals, visits), key=lambda pair: -pair[1])[:_MAX_LABELS]:
        x, y = goal.position
        below = any(pose.y > y for pose in goal.supports)
        below ^= any(
            abs(u - x) < width and abs(v - y) < width / 5 and s == below for u, v, s in taken
        )
        label(axes, f"{goal.name} ({count:,})", (x, y), below)
        taken.append((x, y, below))
