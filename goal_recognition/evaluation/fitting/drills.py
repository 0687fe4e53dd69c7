"""Simulated robots on random floors, for more sites and tunings than the suites have."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from goal_recognition.core.geometry import Path, distance, wrap_angle
from goal_recognition.core.goals import Goal
from goal_recognition.core.grid import OCCUPIED, Grid
from goal_recognition.core.inflation import Inflation
from goal_recognition.core.track import Track
from goal_recognition.io.suites import Problem
from goal_recognition.planners.fields.planner import FieldPlanner
from goal_recognition.planners.lattice import Lattice

CELL, RADIUS, STEP_SECONDS = 0.1, 0.2, 0.1
LEGS = 12  # on each site


@dataclass(frozen=True)
class DrillRobot:
    """It turns on the spot while its path is over `spin_angle` off its nose, else pursues it."""

    inflation: Inflation
    speed: float
    turn_rate: float
    lookahead: float
    spin_angle: float
    noise: float  # metres, anew at each sample
    drift: float  # metres, over some seconds
    steps_a_sample: int
    has_headings: bool
    spin: float | None  # radians a second, if it is holonomic and faces wherever it likes

    @classmethod
    def random(cls, rng: np.random.Generator) -> DrillRobot:
        return cls(
            Inflation(rng.uniform(0.3, 1.1), math.exp(rng.uniform(0.7, 2.3))),
            math.exp(rng.uniform(math.log(0.15), math.log(1.2))),
            rng.uniform(0.8, 2.0),
            rng.uniform(0.3, 0.8),
            rng.uniform(0.4, 1.2),
            rng.choice([0.0, 0.005, 0.02]),
            rng.choice([0.0, 0.02, 0.05]),
            int(rng.choice([1, 2, 5])),
            rng.random() < 0.8,
            rng.choice([0.0, 0.3, -1.0]) if rng.random() < 0.08 else None,
        )

    def drive(self, poses: list[tuple[float, ...]], path: Path, share: float) -> None:
        """Add the poses of following `share` of `path`."""
        (x, y, yaw), along = poses[-1], 0.0
        points = path.point_at(np.arange(0, path.length + 0.05, 0.05)).T.tolist()
        index, stride = 0, self.speed * STEP_SECONDS
        while along < share * path.length * 1.2 and distance((x, y), points[-1]) > 0.2:
            while index < len(points) - 1 and distance((x, y), points[index]) < self.lookahead:
                index += 1
            dx, dy = points[index][0] - x, points[index][1] - y
            bearing = wrap_angle(math.atan2(dy, dx) - yaw)
            if abs(bearing) > self.spin_angle:
                yaw += math.copysign(self.turn_rate * STEP_SECONDS, bearing)
            else:
                yaw += stride * 2 * math.sin(bearing) / math.hypot(dx, dy)
                x, y, along = x + stride * math.cos(yaw), y + stride * math.sin(yaw), along + stride
            poses.append((x, y, yaw))

    def track(self, poses: list[tuple[float, ...]], rng: np.random.Generator) -> Track:
        """The poses as its localisation reports them."""
        steps = max(self.steps_a_sample, round(0.04 / self.speed / STEP_SECONDS))
        table, period = np.array(poses[::steps]), steps * STEP_SECONDS
        kept, error = math.exp(-period / rng.uniform(3, 15)), rng.normal(0, self.drift, 3)
        for row in table:
            error = kept * error + rng.normal(0, self.drift * math.sqrt(1 - kept**2), 3)
            row += error * (1, 1, 0.5)
        table += rng.normal(0, self.noise, table.shape)
        times = period * np.arange(len(table))
        if self.spin is not None:
            table[:, 2] = table[0, 2] + self.spin * times
        return Track.of(table[:, :2], times, table[:, 2] if self.has_headings else None)


def drills(sites: int, seed: int = 0) -> Iterator[tuple[FieldPlanner, list[Problem]]]:
    """For each site, the planner that an observer would have there, and one robot's legs."""
    for site in range(sites):
        rng = np.random.default_rng([seed, site])
        grid, robot = _floor(rng), DrillRobot.random(rng)
        places = _places(grid, rng, int(rng.integers(3, 10)))
        goals = tuple(Goal(f"g{index}", tuple(place)) for index, place in enumerate(places))
        tries = (_leg(f"{site}-{leg}", grid, robot, goals, rng) for leg in range(LEGS))
        yield FieldPlanner(grid, RADIUS), [problem for problem in tries if problem]


def _floor(rng: np.random.Generator) -> Grid:
    """From an empty hall to a maze of walls and racks."""
    width = rng.uniform(7, 26)
    cells = np.zeros((round(width * rng.uniform(0.5, 1) / CELL), round(width / CELL)), np.int8)
    cells[[0, -1]] = cells[:, [0, -1]] = OCCUPIED
    grid = Grid(cells, CELL, (0.0, 0.0))
    for _ in range(round(cells.size * CELL**2 * rng.choice([0, 0.02, 0.05, 0.09]))):
        is_wall = rng.random() < 0.4
        size = rng.permutation([0.2, rng.uniform(2, 7)]) if is_wall else rng.uniform(0.3, 2, 2)
        grid = _with_box(grid, rng.uniform(0, grid.extent[1::2]), size)
    return grid


def _with_box(grid: Grid, centre: np.ndarray, size: np.ndarray) -> Grid:
    (x0, y0), (x1, y1) = (
        np.maximum((centre + s * size / 2) / CELL, 0).astype(int) for s in (-1, 1)
    )
    cells = grid.cells.copy()
    cells[y0:y1, x0:x1] = OCCUPIED
    return replace(grid, cells=cells)


def _places(grid: Grid, rng: np.random.Generator, count: int) -> list[np.ndarray]:
    lattice = Lattice.of_grid(grid, 2 * RADIUS)
    free = lattice.point_of(np.argwhere(lattice.free))
    places = [rng.choice(free)]
    while len(places) < count:
        places.append(max(rng.choice(free, 4), key=lambda p: min(distance(p, q) for q in places)))
    return places


def _leg(
    name: str, grid: Grid, robot: DrillRobot, goals: tuple[Goal, ...], rng: np.random.Generator
) -> Problem | None:
    """Most start at a goal. Some change goal on the way, and some meet a box that is on no map."""
    origin, *aims = (goals[index] for index in rng.permutation(len(goals))[:3])
    start = np.array(origin.position) if rng.random() < 0.6 else _places(grid, rng, 1)[0]
    poses, truth = [(*start.tolist(), rng.uniform(-math.pi, math.pi))], []
    planner, aims = FieldPlanner(grid, RADIUS, robot.inflation).roomy, aims[rng.random() > 0.25 :]
    for goal in aims:
        ends = np.array(poses[-1][:2]), np.array(goal.position)
        path = planner.plan(*ends)
        if path and path.length > 5 and rng.random() < 0.3:
            centre = path.point_at(rng.uniform(2, path.length - 2))
            blocked = _with_box(grid, centre, rng.uniform(0.5, 1.5, 2))
            path = FieldPlanner(blocked, RADIUS, robot.inflation).roomy.plan(*ends)
        if path is None or path.length < 1.5:
            return None
        truth.append((len(poses) - 1, goal.name))
        robot.drive(poses, path, 1.0 if goal is aims[-1] else rng.uniform(0.2, 0.6))
    track = robot.track(poses, rng)
    scale = len(track) / len(poses)
    return Problem(name, goals, track, truth=tuple((round(k * scale), g) for k, g in truth))
