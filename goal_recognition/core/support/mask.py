"""Forecast trajectories as a soft cost on the map, in the form that Nav2's keepout filter takes.

A costmap knows no time. So a cell costs only if a teammate will be near it at about the moment
when the supporter could get there. Costing a teammate's whole way would build a wall that every
crossing pays for alike, whether or not anyone is there.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from goal_recognition.core.geometry import lengths
from goal_recognition.core.grid import FREE, UNKNOWN, Grid
from goal_recognition.core.support.trajectories import SECONDS, Trajectories

# Of 100, which is lethal. NavFn then pays 3.4 times as much for a metre, so it accepts a detour of
# a few metres. Waiting is quicker than a longer one.
PEAK = 60
# A planner skirts the cost's very edge. That lies beyond the clearance, so that such a plan needs
# no wait, and the cost rises inward from there.
BEYOND, FADE = 0.2, 0.3  # metres
# The supporter can hardly be earlier than a straight drive, but bends and turns make it later.
# This also makes it cheaper to pass behind a teammate than to race it.
EARLY_SECONDS, LATE_SECONDS, LATE_SHARE = 0.5, 2.0, 0.2


def blank_mask(floor: Grid) -> Grid:
    """Not FREE, with which the filter would declare the costmap's unknown space free."""
    return replace(floor, cells=np.full(floor.cells.shape, UNKNOWN, np.int8))


def cost_mask(
    floor: Grid, trajectories: Trajectories, position: np.ndarray, speed: float, clearance: float
) -> Grid | None:
    """For a supporter at `position`. None if no cell costs anything."""
    reach = clearance + BEYOND
    nearest = speed * (SECONDS - LATE_SECONDS) / (1 + LATE_SHARE)
    furthest = speed * (SECONDS + EARLY_SECONDS)
    ranges = lengths(trajectories.points - position)
    meets = (ranges > nearest - reach) & (ranges < furthest + reach)
    if not meets.any():
        return None
    low, high = trajectories.points[meets].min(axis=0), trajectories.points[meets].max(axis=0)
    xs, ys = (
        origin + (np.arange(count) + 0.5) * floor.resolution
        for origin, count in zip(floor.origin, floor.cells.shape[::-1])
    )
    window = _between(ys, low[1], high[1], reach), _between(xs, low[0], high[0], reach)
    xs, ys = xs[window[1]], ys[window[0]]
    away = np.hypot(xs - position[0], ys[:, None] - position[1])
    risk = np.zeros(away.shape)
    for points, chance, met in zip(trajectories.points, trajectories.chances, meets):
        gaps = np.full(away.shape, reach)
        for (x, y), least, most in zip(points[met], nearest[met], furthest[met]):
            near = rows, columns = _between(ys, y, y, reach), _between(xs, x, x, reach)
            timely = (away[near] >= least) & (away[near] <= most)
            gap = np.hypot(xs[columns] - x, ys[rows, None] - y)
            np.minimum(gaps[near], gap, out=gaps[near], where=timely)
        risk += chance * np.minimum((reach - gaps) / FADE, 1)
    costs = np.round(PEAK * np.minimum(risk, 1))
    costly = (costs > 0) & (floor.cells[window] == FREE)
    if not costly.any():
        return None
    mask = blank_mask(floor)
    mask.cells[window][costly] = costs[costly]
    return mask


def _between(axis: np.ndarray, low: float, high: float, margin: float) -> slice:
    return slice(*axis.searchsorted((low - margin, high + margin)))
