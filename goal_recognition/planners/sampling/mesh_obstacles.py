"""Collision checks against a mesh's triangles, by FCL, within the mesh's bounding box.

Whole motions are checked, never samples along them, so no wall is too thin to count.
"""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.spatial.transform import Rotation

from goal_recognition.core.errors import InputError
from goal_recognition.planners.lattice import check_radius
from goal_recognition.planners.sampling.obstacles import State, blend

if TYPE_CHECKING:
    import trimesh

# As shares of the world's diagonal: the radius that a point robot is given, and how much farther
# than the robot's own size a grazing point may be moved.
HAIR = 1e-5
GRAZE = 0.01
PROBES = 30_000  # about how many cubes the world is cut into, for the quick checks

_AROUND = np.array([step for step in itertools.product((-1, 0, 1), repeat=3) if any(step)])
_DIRECTIONS = _AROUND / np.linalg.norm(_AROUND, axis=1, keepdims=True)


class BallInMesh:
    def __init__(self, world: trimesh.Trimesh, radius: float) -> None:
        try:
            import fcl
        except ImportError as error:
            raise InputError(
                "collision checks on a mesh need python-fcl; pip install 'goal_recognition[mesh]'"
            ) from error
        check_radius(radius)
        self.bounds = np.array(world.bounds)
        sides = self.bounds[1] - self.bounds[0]
        if sides.min() <= HAIR * sides.max():
            raise InputError(f"the mesh is flat ({sides.tolist()}); give it a floor and a ceiling")
        self._fcl, self._request = fcl, fcl.CollisionRequest()
        self._diagonal = float(np.linalg.norm(sides))
        self._hair = HAIR * self._diagonal
        self._radius = max(radius, self._hair)
        self._world = self._body(np.array(world.triangles))
        self._cube = float(np.prod(sides) / PROBES) ** (1 / 3)
        self._probe = functools.lru_cache(maxsize=2 * PROBES)(self._probe_cube)

    def is_clear(self, start: State, end: State) -> bool:
        """Most motions are settled, and as surely, by what is known of the cubes that they meet."""
        middle = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2, (start[2] + end[2]) / 2
        cube, radius = self._cube, self._radius
        for point in (end, middle):
            centre, room, surface = self._probe(
                point[0] // cube, point[1] // cube, point[2] // cube
            )
            if math.dist(point, surface) < radius - self._hair:
                return False
        if max(math.dist(centre, start), math.dist(centre, end)) + radius < room:
            return True
        return not self._capsule_hits(start, end, radius)

    def between(self, start: State, end: State, share: float) -> State:
        return blend(start, end, share)

    def free_near(self, point: State) -> list[State]:
        """A point that lies on a surface has a stand-in on each side, since either may be solid."""
        found: list[State] = []
        self._add_unjoined(found, self._free_at(point))
        nearest, hair = 0.0 if found else math.inf, self._hair
        # Twice the radius gets a ball out of a corner.
        for offset in np.linspace(0, 2 * self._radius + GRAZE * self._diagonal, 17)[1:]:
            if offset > 2 * nearest:
                break
            for direction in _DIRECTIONS:
                moved = tuple((point + offset * direction).tolist())
                states = self._free_at(moved)
                if states and not self._capsule_hits(point + 4 * hair * direction, moved, hair):
                    self._add_unjoined(found, states)
                    nearest = min(nearest, offset)
        return found

    def _add_unjoined(self, found: list[State], states: list[State]) -> None:
        for state in states:
            if not any(self.is_clear(state, other) for other in found):
                found.append(state)

    def _free_at(self, point: State) -> list[State]:
        inside = (self.bounds[0] <= point).all() and (point <= self.bounds[1]).all()
        return [state for state in self._states_at(point) if inside and self.is_clear(state, state)]

    def _states_at(self, point: State) -> list[State]:
        return [point]

    def _probe_cube(self, *index: float) -> tuple[State, float, State]:
        """A cube's centre, the free room about it, and the nearest surface point, to a hair."""
        fcl, centre = self._fcl, tuple((value + 0.5) * self._cube for value in index)
        dot = fcl.CollisionObject(fcl.Sphere(self._hair))
        dot.setTranslation(np.array(centre))
        if fcl.collide(self._world, dot):  # FCL has no distance for shapes that touch
            return centre, 0.0, centre
        result = fcl.DistanceResult()
        room = fcl.distance(
            self._world, dot, fcl.DistanceRequest(enable_nearest_points=True), result
        )
        return centre, room, tuple(result.nearest_points[0].tolist())

    def _capsule_hits(self, start: Sequence[float], end: Sequence[float], radius: float) -> bool:
        fcl = self._fcl
        x, y, z = end[0] - start[0], end[1] - start[1], end[2] - start[2]
        length = math.hypot(x, y, z)
        capsule = fcl.CollisionObject(fcl.Capsule(radius, length))
        capsule.setTranslation(np.array([start[0] + x / 2, start[1] + y / 2, start[2] + z / 2]))
        if length:  # turn the z axis onto the motion or its reverse, whichever is nearer
            w = z + math.copysign(length, z)
            norm = math.hypot(w, x, y)
            capsule.setQuatRotation(np.array([w / norm, -y / norm, x / norm, 0.0]))
        return bool(fcl.collide(self._world, capsule, self._request, fcl.CollisionResult()))

    def _body(self, triangles: np.ndarray) -> Any:
        # Two-sided exports hold each triangle twice, which would double the work.
        vertices, faces = np.unique(triangles.reshape(-1, 3), axis=0, return_inverse=True)
        faces = np.unique(np.sort(faces.reshape(-1, 3), axis=1), axis=0)
        model = self._fcl.BVHModel()
        model.beginModel(len(vertices), len(faces))
        model.addSubModel(vertices, faces)
        model.endModel()
        return self._fcl.CollisionObject(model)


class BodyInMesh(BallInMesh):
    """A rigid body within the ball of radius `reach`, about the centre of its bounding box."""

    def __init__(self, world: trimesh.Trimesh, robot: trimesh.Trimesh) -> None:
        triangles = np.array(robot.triangles) - np.mean(robot.bounds, axis=0)
        self.reach = float(np.linalg.norm(triangles, axis=2).max())
        super().__init__(world, self.reach)
        self._robot = self._body(triangles)
        self._turns = np.roll(Rotation.create_group("O").as_quat(), 1, axis=1).tolist()

    def is_clear(self, start: State, end: State) -> bool:
        """Advance by the clearance: no part of the body can then have reached a surface."""
        if super().is_clear(start[:3], end[:3]):
            return True
        margin = 0.01 * self._radius  # without one, the steps along a wall would shrink for ever
        if self._clearance(end) < margin:
            return False
        travel = math.dist(start[:3], end[:3]) + 2 * self.reach * _arc(start, end)[0]
        done = 0.0
        while done < travel:
            clearance = self._clearance(self.between(start, end, done / travel))
            if clearance < margin:
                return False
            done += clearance
        return True

    def between(self, start: State, end: State, share: float) -> State:
        arc, sign = _arc(start, end)
        early, late = 1 - share, share
        if arc > 1e-6:
            early, late = (math.sin(weight * arc) / math.sin(arc) for weight in (early, late))
        turn = (early * a + sign * late * b for a, b in zip(start[3:], end[3:]))
        return (*blend(start[:3], end[:3], share), *turn)

    def _states_at(self, point: State) -> list[State]:
        """Only positions are observed, so the body may be turned any of 24 ways."""
        return [(*point, *turn) for turn in self._turns]

    def _clearance(self, state: State) -> float:
        self._robot.setTranslation(np.array(state[:3]))
        self._robot.setQuatRotation(np.array(state[3:]))
        return float(self._fcl.distance(self._world, self._robot))


def _arc(start: State, end: State) -> tuple[float, float]:
    """Half the angle between two orientations, and the sign that takes the shorter way round."""
    cosine = sum(a * b for a, b in zip(start[3:], end[3:]))
    return math.acos(min(abs(cosine), 1.0)), math.copysign(1.0, cosine)
