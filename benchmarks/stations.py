"""Random places on a map, for the benchmarks that need some."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from goal_recognition.core.grid import FREE, Grid

RADIUS = 0.22  # of the robot, as in Nav2's own parameters


def stations(grid: Grid, count: int) -> np.ndarray:
    """Points of the map's largest open space, so that there is a way between any two."""
    room = ndimage.distance_transform_edt(grid.cells == FREE) * grid.resolution
    spaces = ndimage.label(room > RADIUS + 0.1)[0]
    largest = np.argwhere(spaces == np.bincount(spaces[spaces > 0]).argmax())
    return grid.centres(np.random.default_rng(0).choice(largest, count, replace=False))
