"""Makes suites after the design of the paper's 3D evaluation (sections 4.1 and 4.3)."""

from __future__ import annotations

import dataclasses
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from goal_recognition.api.planners import read_world
from goal_recognition.core.errors import InputError
from goal_recognition.core.goals import Goal
from goal_recognition.core.grid import OCCUPIED, UNKNOWN, Grid
from goal_recognition.core.settings import Settings, setting
from goal_recognition.core.track import Track
from goal_recognition.io.reporting import errors_at
from goal_recognition.io.suites import Problem
from goal_recognition.planners.sampling.mesh_obstacles import BallInMesh
from goal_recognition.planners.sampling.obstacles import DiscOnGrid, Obstacles
from goal_recognition.planners.sampling.roadmap import Roadmap

OBSERVATIONS = (20, 76)  # in a track, as in the paper
CLUSTER_REACH = (0.04, 0.06)  # the way from an added point to its neighbour, in diagonals


@dataclass(frozen=True)
class GenerationSettings(Settings):
    seed: int = setting(0, "Seed of the points and the tracks.", 0)
    points: int = setting(11, "Scattered points: one is the start, the others are goals.", 3, 50)
    robot_radius: float = setting(0.2, "Metres that tracks keep from obstacles.", 0)


@dataclass(frozen=True)
class Design:
    """A suite: `repeats` tracks from each of the roadmap's `nodes` to each other one."""

    name: str
    nodes: Sequence[int]
    repeats: int

    @property
    def size(self) -> int:
        return len(self.nodes) * (len(self.nodes) - 1) * self.repeats


class Generator:
    """With 11 points: 220 problems of 10 scattered goals, and 380 of 19 clustered ones."""

    def __init__(self, world: Path, settings: GenerationSettings) -> None:
        self._world, self._radius = world, settings.robot_radius
        self._rng = np.random.default_rng(settings.seed)
        obstacles = _obstacles(world, settings.robot_radius)
        with errors_at(world):
            self._roadmap = Roadmap(obstacles, self._rng)
            if len(self._roadmap.points) < 2 * settings.points:
                raise InputError("the free space is in small pieces; give a smaller robot_radius")
        scattered = self._scatter(settings.points)
        self.designs = (
            Design("scattered", scattered, repeats=2),
            Design("clustered", self._cluster(scattered), repeats=1),
        )

    def problems(self, design: Design) -> Iterator[Problem]:
        goals = [Goal(f"p{i}", self._roadmap.points[node]) for i, node in enumerate(design.nodes)]
        for start, end in itertools.permutations(range(len(goals)), 2):
            for repeat in range(design.repeats):
                yield Problem(
                    id=f"{design.name}-{start}-{end}-{repeat}",
                    goals=(*goals[:start], *goals[start + 1 :]),
                    track=self._track(design.nodes[start], design.nodes[end], repeat),
                    map=self._world,
                    robot_radius=self._radius,
                    truth=((0, goals[end].name),),
                )

    def _track(self, start: int, end: int, repeat: int) -> Track:
        path = self._roadmap.path(start, end, repeat)
        observations = self._rng.integers(*OBSERVATIONS, endpoint=True)
        return Track.of([path.point_at(s) for s in np.linspace(0, path.length, observations + 1)])

    def _scatter(self, count: int) -> list[int]:
        """Each is the loneliest of a few random nodes. The loneliest of all would be a corner."""
        points = self._roadmap.points
        nodes = [int(self._rng.integers(len(points)))]
        while len(nodes) < count:
            tries = self._rng.choice(np.setdiff1d(np.arange(len(points)), nodes), 8)
            gaps = np.linalg.norm(points[tries, None] - points[nodes], axis=2).min(axis=1)
            nodes.append(int(tries[gaps.argmax()]))
        return nodes

    def _cluster(self, scattered: list[int]) -> list[int]:
        """All points but two get a neighbour, near by the way there and so not behind a wall."""
        diagonal = np.linalg.norm(np.ptp(self._roadmap.points, axis=0))
        nodes = list(scattered)
        for node in scattered[:-2]:
            wanted = diagonal * self._rng.uniform(*CLUSTER_REACH)
            misses = np.abs(self._roadmap.distances_from(node) - wanted)
            misses[nodes] = np.inf
            nodes.append(int(misses.argmin()))
        return nodes


def _obstacles(path: Path, radius: float) -> Obstacles:
    world = read_world(path)
    if not isinstance(world, Grid):
        assert world is not None
        with errors_at(path):
            return BallInMesh(world, radius)
    # A planner may cross unknown cells, but most of them lie outside the building.
    cells = np.where(world.cells == UNKNOWN, OCCUPIED, world.cells)
    obstacles = DiscOnGrid(dataclasses.replace(world, cells=cells), radius)
    known = world.centres(np.argwhere(cells < OCCUPIED))
    if len(known):
        obstacles.bounds = np.array([known.min(axis=0), known.max(axis=0)])
    return obstacles
