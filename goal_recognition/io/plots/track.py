"""The figure of `recognize`."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from goal_recognition.core.estimation.motion import long_silence
from goal_recognition.core.grid import Grid
from goal_recognition.core.recognizer import Ranking
from goal_recognition.core.routes import RouteGraph
from goal_recognition.io.plots.figures import COLOURS, literal
from goal_recognition.io.plots.world import draw_world, label
from goal_recognition.io.suites import Problem

if TYPE_CHECKING:
    import trimesh
    from numpy.typing import ArrayLike

_GREY = "0.6"


def track_figure(
    problem: Problem,
    world: Grid | trimesh.Trimesh | None,
    rankings: Mapping[int, Ranking],
    routes: RouteGraph | None = None,
) -> Figure:
    """Map and track, beside the probabilities over time. `rankings` are by sample's index."""
    peaks = {g.name: max(r.probabilities[g.name] for r in rankings.values()) for g in problem.goals}
    likeliest = set(sorted(peaks, key=lambda name: -peaks[name])[: len(COLOURS)])
    colours = dict(zip((name for name in peaks if name in likeliest), COLOURS))
    figure = Figure(figsize=(12, 4.8), constrained_layout=True)
    figure.suptitle(literal(problem.id))
    place, time = figure.subplots(1, 2)
    shown = draw_world(place, world, routes)
    _draw_track(place, problem, rankings, colours, shown)
    _draw_probabilities(time, problem, rankings, colours)
    return figure


def _gaps(problem: Problem, rankings: Mapping[int, Ranking]) -> np.ndarray:
    """Before which of `rankings` the source was silent for long."""
    steps = np.diff(problem.track.clock)
    silent = np.flatnonzero(steps > long_silence(float(np.median(steps)) if len(steps) else 0))
    return np.searchsorted(list(rankings), silent + 1)


def _draw_track(
    axes: Axes,
    problem: Problem,
    rankings: Mapping[int, Ranking],
    colours: Mapping[str, str],
    shown: list[int],
) -> None:
    points = problem.track.positions[list(rankings)][:, shown]
    axes.plot(*np.insert(points, _gaps(problem, rankings), np.nan, 0).T, color="0.3", lw=0.6)
    tops = [colours.get(ranking.top, _GREY) for ranking in rankings.values()]
    axes.scatter(points[:, 0], points[:, 1], s=9, c=tops, linewidths=0, zorder=3)
    axes.plot(*points[0], "o", color="black", markerfacecolor="white", zorder=4)
    samples = list(rankings.items())
    for index, ranking in samples[len(samples) // 16 :: max(len(samples) // 8, 1)]:
        if ranking.forecast:
            ahead = np.vstack([problem.track.positions[index], ranking.forecast])[:, shown]
            style: dict[str, Any] = {
                "linestyle": "--",
                "marker": "o",
                "markerfacecolor": "none",
                "markersize": 4,
            }
            axes.plot(*ahead.T, color=colours.get(ranking.top, _GREY), lw=0.8, zorder=4, **style)
    places = np.array([goal.position for goal in problem.goals])[:, shown]
    fills = [colours.get(goal.name, _GREY) for goal in problem.goals]
    across, up = places.T
    for goal, fill in zip(problem.goals, fills):
        if goal.has_extent and shown == [0, 1]:
            axes.plot(*np.transpose(goal.outline), color=fill, linewidth=1, zorder=4)
    axes.scatter(across, up, s=170, c=fills, marker="*", edgecolors="black", lw=0.5, zorder=5)
    labels = [(literal(g.name), at) for g, at in zip(problem.goals, places) if g.name in colours]
    for text, at in labels:
        label(axes, text, at)
    label(axes, "start", points[0], below=True)
    axes.margins(0.08)
    forecasts = "; forecasts dashed" if samples[0][1].forecast else ""
    axes.set_title(f"Track, in the colour of the top goal{forecasts}", fontsize="medium")


def _draw_probabilities(
    axes: Axes, problem: Problem, rankings: Mapping[int, Ranking], colours: Mapping[str, str]
) -> None:
    clock = problem.track.clock
    start = clock[0] if clock[0] > 1e6 else 0.0  # seconds since 1970 make unreadable ticks
    gaps = _gaps(problem, rankings)
    style: dict[str, Any] = {"marker": "o" if len(rankings) == 1 else None}

    def broken(values: ArrayLike) -> np.ndarray:
        return np.insert(np.array(values, dtype=float), gaps, np.nan)

    times = broken(clock[list(rankings)] - start)
    for name, colour in colours.items():
        shares = [ranking.probabilities[name] for ranking in rankings.values()]
        axes.plot(times, broken(shares), color=colour, label=literal(name), **style)
    if others := [goal.name for goal in problem.goals if goal.name not in colours]:
        best = [max(r.probabilities[name] for name in others) for r in rankings.values()]
        axes.plot(
            times, broken(best), color=_GREY, zorder=1, label=f"best of {len(others):,} others"
        )
    nones = [ranking.none_of_these for ranking in rankings.values()]
    if any(none is not None for none in nones):
        axes.plot(
            times, broken(np.array(nones, dtype=float)), "k:", linewidth=1, label="none of these"
        )
    etas = broken(np.array([ranking.eta for ranking in rankings.values()], dtype=float))
    if np.isfinite(etas).any():
        right = axes.twinx()
        right.plot(times, etas, color="0.35", linestyle="-.", linewidth=1)
        right.set_ylim(0, 1.5 * np.nanpercentile(etas, 90) + 1)
        axes.plot([], [], color="0.35", linestyle="-.", label="seconds to arrival\n(right axis)")
    unit = "time since the start (s)" if start else "time (s)"
    axes.set(xlabel="sample" if problem.track.times is None else unit, ylabel="probability")
    axes.set_ylim(-0.02, 1.02)
    axes.grid(alpha=0.3)
    axes.legend(loc="upper left", bbox_to_anchor=(1.06, 1), frameon=False)
    axes.set_title("Probability of each goal", fontsize="medium")
