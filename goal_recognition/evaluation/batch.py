"""Runs many problems, in this process or through joblib, and keeps their order.

A field planner keeps the fields that it has built, so problems on one map travel together. Maps
are read here and sent along, so the workers of a cluster need none of the suite's files.
"""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

from goal_recognition.api.planners import (
    PlannerSettings,
    World,
    check_dimensions,
    planner_in,
    read_world,
)
from goal_recognition.core.errors import InputError
from goal_recognition.core.inflation import Inflation
from goal_recognition.core.planner import Planner
from goal_recognition.core.routes import RouteGraph
from goal_recognition.io.maps import is_map_file
from goal_recognition.io.reporting import errors_at, quoted
from goal_recognition.io.suites import Problem
from goal_recognition.planners.sampling.ompl import ALGORITHMS

T = TypeVar("T")
Work = Callable[[Problem, Planner], T]

# Results wait for their turn, so only this many probabilities are in hand at a time.
WINDOW_PROBABILITIES = 2_000_000
ORDERED_MAPS = 4  # whose planners are kept, when problems cannot be grouped by map


@dataclass(frozen=True)
class Runner:
    """`planner` is a planner's name, and `ompl` holds OMPL's settings."""

    planner: str = PlannerSettings.planner
    ompl: dict[str, Any] = field(default_factory=dict)
    jobs: int = 1
    inflation: Inflation = field(default_factory=Inflation)
    routes: RouteGraph | None = None

    def run_in_order(self, work: Work[T], problems: Sequence[Problem]) -> Iterator[T]:
        """As `run`, for work that learns: in this process, each problem after the one before."""
        _check_maps_exist(problems)
        read = lru_cache(maxsize=ORDERED_MAPS)(read_world)
        planners: dict[tuple[Path | None, float], Planner] = {}
        for problem in problems:
            key, world = (problem.map, problem.robot_radius), read(problem.map)
            with errors_at(f"problem {quoted(problem.id)}"):
                check_dimensions(world, len(problem.goals[0].position))
                known = key in planners
                planners[key] = planners.pop(key) if known else self.planner_for(problem, world)
                yield work(problem, planners[key])
            if len(planners) > ORDERED_MAPS:
                del planners[next(iter(planners))]

    def planner_for(self, problem: Problem, world: World) -> Planner:
        settings = PlannerSettings(self.planner, problem.robot_radius)
        return planner_in(world, settings, self.ompl, self.inflation, self.routes)

    def run(self, work: Work[T], problems: Sequence[Problem]) -> Iterator[T]:
        """What `work` makes of each problem, in the order given."""
        _check_maps_exist(problems)
        read = lru_cache(maxsize=1)(read_world)
        for window in _windows(problems):
            batches = [
                _Batch({i: window[i] for i in indices}, self) for indices in self._batches(window)
            ]
            results: Iterator[tuple[int, T]]
            if self.jobs == 1:
                results = (pair for b in batches for pair in b.results(work, read(b.map)))
            else:
                results = self._in_parallel(work, batches, read)
            yield from _in_order(results)

    def _batches(self, window: Sequence[Problem]) -> Iterator[list[int]]:
        groups: dict[tuple[Path | None, float], list[int]] = {}
        for index, problem in enumerate(window):
            groups.setdefault((problem.map, problem.robot_radius), []).append(index)
        # OMPL is slow and shares little between problems, so smaller batches balance better.
        shares = self.jobs * (8 if self.planner in ALGORITHMS and self.jobs > 1 else 1)
        size = math.ceil(len(window) / shares)
        for indices in groups.values():
            yield from (indices[i : i + size] for i in range(0, len(indices), size))

    def _in_parallel(
        self, work: Work[T], batches: Sequence[_Batch], read: Callable[[Path | None], World]
    ) -> Iterator[tuple[int, T]]:
        import joblib

        # Before 1.4, as on Humble, results come only when all are done.
        streams = tuple(map(int, joblib.__version__.split(".")[:2])) >= (1, 4)
        options = {"return_as": "generator_unordered"} if streams else {}
        parallel = joblib.Parallel(n_jobs=self.jobs, batch_size=1, max_nbytes=None, **options)
        for results in parallel(joblib.delayed(_listed)(b, work, read(b.map)) for b in batches):
            yield from results


@dataclass(frozen=True)
class _Batch:
    """Problems with one map and one robot, by their places in the window."""

    problems: dict[int, Problem]
    runner: Runner

    @property
    def map(self) -> Path | None:
        return next(iter(self.problems.values())).map

    def results(self, work: Work[T], world: World) -> Iterator[tuple[int, T]]:
        planner = None
        for index, problem in self.problems.items():
            with errors_at(f"problem {quoted(problem.id)}"):
                check_dimensions(world, len(problem.goals[0].position))
                planner = planner or self.runner.planner_for(problem, world)
                yield index, work(problem, planner)


def _check_maps_exist(problems: Sequence[Problem]) -> None:
    """Fail now, and not hours into the suite."""
    for path, problem in {problem.map: problem for problem in reversed(problems)}.items():
        if path is not None and not os.path.isfile(path):
            mend = "a relative path counts from the suite's folder"
            mend = mend if is_map_file(path) else "say where the mesh is with --mesh FILE"
            raise InputError(f"problem {quoted(problem.id)}: there is no file {path}; {mend}")


def _listed(batch: _Batch, work: Work[T], world: World) -> list[tuple[int, T]]:
    return list(batch.results(work, world))


def _windows(problems: Iterable[Problem]) -> Iterator[list[Problem]]:
    window, size = [], 0
    for problem in problems:
        window.append(problem)
        size += len(problem.track) * len(problem.goals)
        if size >= WINDOW_PROBABILITIES:
            yield window
            window, size = [], 0
    if window:
        yield window


def _in_order(results: Iterable[tuple[int, T]]) -> Iterator[T]:
    waiting: dict[int, T] = {}
    turn = 0
    for index, result in results:
        waiting[index] = result
        while turn in waiting:
            yield waiting.pop(turn)
            turn += 1
