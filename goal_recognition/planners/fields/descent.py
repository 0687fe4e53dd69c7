"""Follows a field downhill. In plain Python, which is quicker than numpy on one point."""

from __future__ import annotations

import math
from operator import mul

import numpy as np

from goal_recognition.planners.lattice import Lattice


def descend(lattice: Lattice, field: np.ndarray, start: np.ndarray) -> np.ndarray:
    """The corners of the way from `start` to the field's lowest cell, in cell coordinates."""
    cost_at, strides = field.item, lattice.strides.tolist()
    cell = lattice.free_cell_near(start)
    place = start.tolist() if np.abs(start - cell).max() <= 0.5 else cell.tolist()
    index, places = int(cell @ lattice.strides), [place]
    while (cost := cost_at(index)) > 1.5:
        sides = [(cost_at(index - stride), cost_at(index + stride)) for stride in strides]
        downhill = [
            (behind - ahead) / 2
            if behind + ahead < math.inf
            else min(behind, cost) - min(ahead, cost)
            for behind, ahead in sides
        ]
        room = lattice.clearance.item(index) - lattice.radius
        reach = max(min(room, cost) / 2, 1.0) / (math.hypot(*downhill) or math.inf)
        place = [at + reach * slope for at, slope in zip(place, downhill)]
        cells = [round(at) for at in place]
        reached = sum(map(mul, cells, strides))
        inside = all(0 <= at < size for at, size in zip(cells, lattice.free.shape))
        if inside and reached == index and any(downhill):  # a diagonal is longer than one step
            continue
        if not (inside and cost_at(reached) < cost):  # a wall, or the ridge between two routes
            reached = min((index + way * s for s in strides for way in (-1, 1)), key=cost_at)
            if cost_at(reached) >= cost:
                break
            place = [float(at) for at in np.unravel_index(reached, lattice.free.shape)]
        index = reached
        places.append(place)
    return np.array(places, dtype=float)
