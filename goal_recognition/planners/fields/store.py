"""Keeps the latest fields of one world to be shared, and has the missing ones solved in batches."""

from __future__ import annotations

import threading
from collections import OrderedDict
from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.io.progress import Progress
from goal_recognition.planners.fields.blocks import Blocks
from goal_recognition.planners.lattice import Lattice

CACHE_BYTES = 300_000_000
MAX_FIELD_BYTES = 4_000_000_000
# Within this many blocks of a goal, and in its sight, costs are set by measure. A front that starts
# from a single node is not round, and stays so for long.
SEED_RADIUS = 8.0


class Request(NamedTuple):
    goal: tuple[float, ...]
    roomy: bool


class Terrain(Protocol):
    """A world that fields can be solved in. A field has each node's cost-to-go, in blocks."""

    lattice: Lattice
    blocks: Blocks
    batch: int
    """How many fields are best solved together."""

    def solve(self, requests: Sequence[Request]) -> list[np.ndarray]: ...


class FieldStore:
    def __init__(self, terrain: Terrain) -> None:
        self.terrain = terrain
        self.progress: tuple[int, int] | None = None  # fields done and asked for, while it solves
        self._bytes = 4 * terrain.blocks.count
        self._cache: OrderedDict[Request, np.ndarray] = OrderedDict()
        self._in_use: set[Request] = set()  # of the latest call for several goals
        self._lock = threading.Lock()

    def can_hold(self, count: int) -> bool:
        return count * self._bytes <= MAX_FIELD_BYTES

    def get(self, goals: np.ndarray, *roomy: bool) -> list[np.ndarray]:
        """The fields of all `goals`, once for each value of `roomy`."""
        requests = [Request(tuple(goal), kind) for kind in roomy for goal in goals.tolist()]
        if not self.can_hold(len(requests)):
            raise InputError(
                f"fields for {len(goals):,} goals on this map would take "
                f"{len(requests) * self._bytes / 1e9:.1f} GB, and the limit is "
                f"{MAX_FIELD_BYTES / 1e9:.0f} GB; use fewer goals or a coarser map"
            )
        with self._lock:
            if missing := [one for one in dict.fromkeys(requests) if one not in self._cache]:
                self._solve(missing)
            for request in requests:
                self._cache.move_to_end(request)
            fields = [self._cache[request] for request in requests]
            if len(goals) > 1:
                self._in_use = set(requests)
            # Every trip asks for all goals' fields, and holds them anyway.
            spare = [request for request in self._cache if request not in self._in_use]
            room = max(CACHE_BYTES // self._bytes - len(self._in_use), 1)
            for request in spare[:-room]:
                del self._cache[request]
        return fields

    def _solve(self, requests: list[Request]) -> None:
        total, size = len(requests), self.terrain.batch
        try:
            with Progress("preparing", total, "field") as bar:
                for done in range(0, total, size):
                    self.progress, batch = (done, total), requests[done : done + size]
                    self._cache.update(bar.counting(zip(batch, self.terrain.solve(batch))))
        finally:
            self.progress = None
