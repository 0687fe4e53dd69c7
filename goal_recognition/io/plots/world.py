"""A map or a mesh as the background of a figure, and names upon it."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from goal_recognition.core.geometry import lengths
from goal_recognition.core.grid import OCCUPIED, UNKNOWN, Grid
from goal_recognition.core.routes import RouteGraph

if TYPE_CHECKING:
    import trimesh

_LANE = "#e3d5ae"
_MAX_PIXELS = 1000
_MAX_TRIANGLES = 20_000


def draw_world(
    axes: Axes, world: Grid | trimesh.Trimesh | None, routes: RouteGraph | None = None
) -> list[int]:
    """Draw the world, and give the two coordinates shown. A mesh is seen along its thinnest."""
    shown, unit = [0, 1], " (m)"
    if isinstance(world, Grid):
        cells = _shrunk(world.cells)
        shades = np.where(cells == UNKNOWN, 0.15, 0.75 * cells / OCCUPIED)
        axes.imshow(shades, cmap="Greys", vmin=0, vmax=1, origin="lower", extent=world.extent)
    elif world is not None:
        shown, unit = sorted(np.argsort(world.extents, kind="stable")[1:].tolist()), ""
        triangles = world.triangles[:: math.ceil(len(world.faces) / _MAX_TRIANGLES)][..., shown]
        axes.add_collection(PolyCollection(triangles, facecolors="none", edgecolors="0.85", lw=0.4))
    if routes:
        _draw_lanes(axes, routes)
    axes.set(xlabel="xyz"[shown[0]] + unit, ylabel="xyz"[shown[1]] + unit)
    axes.set_aspect("equal", adjustable="datalim")
    return shown


def _draw_lanes(axes: Axes, routes: RouteGraph) -> None:
    """A one-way lane has an arrow."""
    lanes = LineCollection(list(routes.segments), colors=_LANE, linewidths=2, zorder=0.5)
    axes.add_collection(lanes)
    if len(one_way := routes.segments[routes.is_one_way]):
        steps = one_way[:, 1] - one_way[:, 0]
        style: dict[str, Any] = {"angles": "xy", "pivot": "mid", "scale": 45, "width": 0.006}
        arrows = steps / np.maximum(lengths(steps), 1e-9)[:, None]
        axes.quiver(*one_way.mean(axis=1).T, *arrows.T, color="#8c7a4a", zorder=0.6, **style)


def _shrunk(cells: np.ndarray) -> np.ndarray:
    """Each block's highest value, so that thin walls survive on a large map."""
    step = math.ceil(max(cells.shape) / _MAX_PIXELS)
    for axis in (0, 1):
        cells = np.maximum.reduceat(cells, np.arange(0, cells.shape[axis], step), axis=axis)
    return cells


def label(axes: Axes, text: str, at: Iterable[float], below: bool = False) -> None:
    box = {"boxstyle": "round,pad=0.1", "color": "white", "alpha": 0.7, "linewidth": 0}
    options: dict[str, Any] = {"textcoords": "offset points", "ha": "center", "bbox": box}
    x, y = at
    axes.annotate(text, (x, y), (0, -17 if below else 9), zorder=6, **options).set_in_layout(False)
