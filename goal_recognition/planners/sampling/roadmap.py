"""A probabilistic roadmap, for many near-shortest paths in one world at a fixed, seeded effort."""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph
from scipy.spatial import cKDTree

from goal_recognition.core.errors import InputError
from goal_recognition.core.geometry import Path
from goal_recognition.planners.sampling.obstacles import Obstacles, State
from goal_recognition.planners.sampling.shortening import shortened

NODES = 3000
NEIGHBOURS = 24
TRIES = 100 * NODES


class Roadmap:
    """`points` are free, one to a row, and all joined: smaller parts of the world are left out."""

    def __init__(self, obstacles: Obstacles, rng: np.random.Generator) -> None:
        states = _free_states(obstacles, rng)
        if len(states) < NODES:
            raise InputError(
                f"the robot fits at under {NODES / TRIES:.0%} of the world; "
                "crop the map or give a smaller robot_radius"
            )
        lengths, neighbours = cKDTree(states).query(states, NEIGHBOURS + 1)
        edges = {
            (min(i, j), max(i, j)): length
            for i in range(NODES)
            for j, length in zip(neighbours[i, 1:].tolist(), lengths[i, 1:].tolist())
        }
        edges = {
            (i, j): v for (i, j), v in edges.items() if obstacles.is_clear(states[i], states[j])
        }
        ends = np.array(list(edges), dtype=int).reshape(-1, 2).T
        graph = sparse.csr_matrix((list(edges.values()), tuple(ends)), shape=(NODES, NODES))
        parts = csgraph.connected_components(graph, directed=False)[1]
        kept = np.flatnonzero(parts == np.bincount(parts).argmax())
        self._obstacles, self._rng, self._graph = obstacles, rng, graph[kept][:, kept]
        self._trees: dict[tuple[int, int], np.ndarray] = {}
        self.points = np.array(states)[kept]

    def distances_from(self, node: int) -> np.ndarray:
        return csgraph.dijkstra(self._graph, directed=False, indices=node)

    def path(self, start: int, goal: int, variant: int) -> Path:
        """A taut path. Each `variant` weighs edges by chance, so near-equal routes take turns."""
        if (goal, variant) not in self._trees:
            graph = self._graph.copy()
            graph.data *= self._rng.uniform(1.0, 1.2, len(graph.data))
            _, tree = csgraph.dijkstra(
                graph, directed=False, indices=goal, return_predecessors=True
            )
            self._trees[goal, variant] = tree
        onward = self._trees[goal, variant]
        nodes = [start]
        while nodes[-1] != goal:
            nodes.append(onward[nodes[-1]])
        states = [tuple(point) for point in self.points[nodes].tolist()]
        return Path.through(*shortened(states, self._obstacles))


def _free_states(obstacles: Obstacles, rng: np.random.Generator) -> list[State]:
    (low, high), states = obstacles.bounds, []
    for _ in range(TRIES // NODES):
        tries = map(tuple, rng.uniform(low, high, (NODES, len(low))).tolist())
        states += [state for state in tries if obstacles.is_clear(state, state)]
        if len(states) >= NODES:
            break
    return states[:NODES]
