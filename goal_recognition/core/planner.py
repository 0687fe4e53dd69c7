"""What a recognizer asks of a planner, and the account of what it asked."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple, Protocol, runtime_checkable

import numpy as np

from goal_recognition.core.geometry import Path


class Planner(Protocol):
    def plan(self, start: np.ndarray, goal: np.ndarray) -> Path | None:
        """A short path from `start` to `goal`, or None if none was found.

        Raises `PlannerUnavailableError` if the question could not be put.
        """


class CostToGo(NamedTuple):
    """The ways from one point to each of some goals, a goal to a row.

    `costs` are in metres, and infinite where there is no way. `directions` are the unit vectors in
    which the ways set out, and zero where there is no way or nothing left of it.
    `roomy` are the directions of ways that keep clear of walls, if those are known apart.
    """

    costs: np.ndarray
    directions: np.ndarray
    roomy: np.ndarray | None = None


class Fields(Protocol):
    def __call__(self, point: np.ndarray) -> CostToGo:
        """Look up every goal at once, without planning."""


@runtime_checkable
class FieldSource(Planner, Protocol):
    """A planner that can answer for all starts at once, for the price of one call a goal."""

    def fields(self, goals: np.ndarray) -> Fields:
        """The costs-to-go of `goals`, which has a position to a row."""


@runtime_checkable
class RoomyFieldSource(FieldSource, Protocol):
    @property
    def roomy(self) -> Planner:
        """Plans the roomy ways."""

    def roomy_fields(self, goals: np.ndarray) -> Fields:
        """The same, with `CostToGo.roomy`, at the price of a second sweep for each goal."""


class MeteredPlanner:
    """Counts the calls to a planner, and the seconds that they take."""

    def __init__(self, planner: Planner) -> None:
        self._planner = planner
        self.calls = 0
        self.seconds = 0.0

    def plan(self, start: np.ndarray, goal: np.ndarray) -> Path | None:
        with self.charged():
            return self._planner.plan(start, goal)

    @contextmanager
    def charged(self, calls: int = 1) -> Iterator[None]:
        """Count the work inside as `calls` planner calls."""
        began = time.perf_counter()
        try:
            yield
        finally:
            self.calls += calls
            self.seconds += time.perf_counter() - began
