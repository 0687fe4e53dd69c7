"""Follows a field downhill. In plain Python, which is quicker than numpy on one point."""

from __future__ import annotations

import math

import numpy as np

from goal_recognition.planners.fields.blocks import NOWHERE, Blocks
from goal_recognition.planners.lattice import Lattice


def descend(lattice: Lattice, blocks: Blocks, field: np.ndarray, start: np.ndarray) -> np.ndarray:
    """The corners of the way from `start` to the field's lowest node, in cell coordinates."""
    cost_at, shape = field.item, lattice.free.shape
    nearest = lattice.free_cell_near(start)
    place = start.tolist() if np.abs(start - nearest).max() <= 0.5 else nearest.tolist()
    cell = tuple(nearest.tolist())
    node, places = blocks.nodes.item(cell), [place]
    while (cost := cost_at(node)) > 1.5:
        around = list(map(cost_at, blocks.around(node)))
        downhill = [
            (behind - ahead) / 2
            if behind + ahead < math.inf
            else min(behind, cost) - min(ahead, cost)
            for behind, ahead in zip(around, around[len(shape) :])
        ]
        room = lattice.clearance.item(cell) - lattice.radius
        reach = max(min(room, cost * blocks.size) / 2, 1.0) / (math.hypot(*downhill) or math.inf)
        place = [at + reach * slope for at, slope in zip(place, downhill)]
        cell = tuple([round(at) for at in place])
        inside = all(0 <= at < size for at, size in zip(cell, shape))
        reached = blocks.nodes.item(cell) if inside else NOWHERE
        if reached == node and any(downhill):
            continue
        if cost_at(reached) < cost:
            node = reached
            places.append(place)
            continue
        steps = _way_down(blocks, field, node)  # a wall, or the ridge between two routes
        if not steps:
            break
        places += [blocks.anchor(step).tolist() for step in steps]
        node, place, cell = steps[-1], places[-1], tuple(places[-1])
    return np.array(places, dtype=float)


def _way_down(blocks: Blocks, field: np.ndarray, node: int) -> list[int]:
    """One step to a lower node, or two where the field came round a dear one by the diagonal."""
    ways = [[other] for other in blocks.beside(node) if field[other] < math.inf]
    if all(field[other] >= field[node] for (other,) in ways):
        ways = [[other, beyond] for (other,) in ways for beyond in blocks.beside(other)]
    best = min(ways, key=lambda way: field[way[-1]], default=[node])
    return best if field[best[-1]] < field[node] else []
