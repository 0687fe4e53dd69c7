"""A route graph: the lanes to which a teammate keeps."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True, eq=False)
class RouteGraph:
    """One-way lanes, each from one row of `nodes` to another, as `edges` numbers them.

    Routes minimise the sum of `costs`, which are metres on a plain lane. `limits` are in metres a
    second, and infinite where there is none. `source` names the graph in messages.
    """

    nodes: np.ndarray
    edges: np.ndarray
    costs: np.ndarray
    limits: np.ndarray
    source: str = "the route graph"

    @property
    def segments(self) -> np.ndarray:
        """By lane, end and coordinate."""
        return self.nodes[self.edges]

    @property
    def is_one_way(self) -> np.ndarray:
        """For each lane, whether none leads back."""
        count = len(self.nodes)
        return ~np.isin(self.edges @ [1, count], self.edges @ [count, 1])
