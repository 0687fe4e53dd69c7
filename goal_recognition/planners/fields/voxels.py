"""Cost-to-go fields for a ball that flies within a mesh's bounding box."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np
from scipy import ndimage

from goal_recognition.core.errors import InputError
from goal_recognition.planners.fields.blocks import Blocks
from goal_recognition.planners.fields.marching import march
from goal_recognition.planners.fields.planner import LatticePlanner
from goal_recognition.planners.fields.store import SEED_RADIUS, FieldStore, Request
from goal_recognition.planners.lattice import Lattice

if TYPE_CHECKING:
    import trimesh

VOXELS = 1_200_000  # a field then takes about a second and 5 MB


def mesh_field_planner(mesh: trimesh.Trimesh, robot_radius: float = 0.0) -> LatticePlanner:
    low, high = np.array(mesh.bounds)
    if (high - low).min() <= 1e-4 * (high - low).max():
        raise InputError(
            f"the mesh measures {(high - low).tolist()}, so its bounding box has no room to fly "
            "in; give the world a floor and a ceiling"
        )
    size = float(np.prod(high - low) / VOXELS) ** (1 / 3)
    shape = np.ceil((high - low) / size).astype(int)
    low = (low + high - shape * size) / 2
    # Each voxel on the surface keeps a point of it, so that clearance is finer than a voxel.
    touched, surface = np.zeros(shape, bool), np.zeros((*shape, 3), np.float32)
    for points in _surface_points((np.array(mesh.triangles) - low) / size):
        voxels = tuple(np.clip(points.astype(int), 0, shape - 1).T)
        touched[voxels], surface[voxels] = True, points - 0.5
    nearest = ndimage.distance_transform_edt(~touched, return_distances=False, return_indices=True)
    centres = np.moveaxis(np.indices(shape, dtype=np.float32), 0, -1)
    clearance = np.linalg.norm(surface[tuple(nearest)] - centres, axis=-1)
    lattice = Lattice(np.where(touched, 0, clearance), low, size, robot_radius)
    return LatticePlanner(FieldStore(Airspace(lattice)))


class Airspace:
    """The terrain of a mesh. Every voxel is a node, and costs the same to cross."""

    batch = 1

    def __init__(self, lattice: Lattice) -> None:
        self.lattice, self.blocks = lattice, Blocks(lattice.free)

    def solve(self, requests: Sequence[Request]) -> list[np.ndarray]:
        return [self._field(self.lattice.place_of(np.array(one.goal))) for one in requests]

    def _field(self, place: np.ndarray) -> np.ndarray:
        free, cells = self.lattice.free, self.lattice.approaches(place)
        if not len(cells):
            return np.full(free.size, np.inf, np.float32)
        if (room := self.lattice.room_at(cells)) > 1:
            return march(free, place[None], min(room, SEED_RADIUS)).ravel()
        field = march(free, cells.astype(float), 0.5).ravel()
        field += np.linalg.norm(cells - place, axis=1).min()
        return field


def _surface_points(triangles: np.ndarray) -> Iterator[np.ndarray]:
    """Points on the triangles, close enough that no way between voxels slips through."""
    pending = [triangles]
    while pending:
        triangles = pending.pop()
        if len(triangles) > 100_000:
            pending += np.array_split(triangles, 2)
            continue
        sides = np.linalg.norm(triangles - np.roll(triangles, -1, axis=1), axis=2)
        small = sides.max(axis=1) <= 0.7
        yield triangles[small].reshape(-1, 3)
        if not small.all():  # halve each across its longest side
            order = (sides[~small].argmax(axis=1)[:, None] + np.arange(3)) % 3
            a, b, c = np.take_along_axis(triangles[~small], order[..., None], 1).swapaxes(0, 1)
            middle = (a + b) / 2
            pending.append(np.vstack([np.stack([a, middle, c], 1), np.stack([middle, b, c], 1)]))
