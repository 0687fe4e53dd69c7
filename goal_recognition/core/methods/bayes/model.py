"""Weighs evidence: a mixture over a few kinds of mover, each a log-linear choice among goals."""

from __future__ import annotations

import json
import math
import pkgutil
import zlib
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np

from goal_recognition.core.habits.prior import HABIT_FEATURES
from goal_recognition.core.methods.bayes.evidence import FEATURES, MISFITS, TRAITS

FORMAT_VERSION = 1
ROWS = {"goals": FEATURES, "kinds": TRAITS, "elsewhere": MISFITS, "habits": HABIT_FEATURES}
LEAST_CHANCE = 1e-12  # no goal is ever ruled out by the past
LEAST_SCORE = -600  # whose exponential is still above 0


class Verdict(NamedTuple):
    """`by_kind[kind, goal]` is the goal's chance if the teammate is of that kind."""

    kinds: np.ndarray
    by_kind: np.ndarray
    goals: np.ndarray


@dataclass(frozen=True, eq=False)
class Weights:
    """Each array has a row for each name in `ROWS`; the first two have a column for each kind."""

    goals: np.ndarray
    kinds: np.ndarray
    elsewhere: np.ndarray
    habits: np.ndarray

    @cached_property
    def name(self) -> str:
        """Changes when the kinds do, since what was learnt of one set says nothing of another."""
        return f"{zlib.crc32(json.dumps(self.goals.round(3).tolist()).encode()):08x}"

    def verdict(
        self,
        features: np.ndarray,
        traits: list[float],
        possible: np.ndarray,
        leaning: np.ndarray | float = 0.0,
    ) -> Verdict:
        """`leaning` is what earlier legs have shown of the teammate's kind."""
        kinds = np.exp(np.dot(traits, self.kinds) + leaning)  # finite, as traits are bounded
        kinds /= sum(kinds.tolist())
        by_kind = np.exp(np.maximum(self.goals.T @ features, LEAST_SCORE)) * possible
        by_kind /= by_kind.sum(axis=1, keepdims=True)
        return Verdict(kinds, by_kind, kinds @ by_kind + LEAST_CHANCE * possible)

    def none_of_these(self, misfits: list[float]) -> float:
        return (1 + math.tanh(float(np.dot(misfits, self.elsewhere)) / 2)) / 2

    def as_json(self) -> dict[str, Any]:
        tables = {
            table: dict(zip(names, getattr(self, table).round(3).tolist()))
            for table, names in ROWS.items()
        }
        return {"version": FORMAT_VERSION, **tables}

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> Weights:
        return cls(*(np.array([fields[t][name] for name in names]) for t, names in ROWS.items()))


@cache
def fitted_weights() -> Weights:
    """Those that come with the package. `scripts/fit` makes them."""
    return Weights.from_json(json.loads(pkgutil.get_data(__package__, "weights.json") or b""))
