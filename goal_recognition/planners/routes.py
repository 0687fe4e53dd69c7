"""Plans along a route graph, and through free space wherever the lanes do not serve."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from goal_recognition.core.errors import InputError
from goal_recognition.core.geometry import Path, lengths
from goal_recognition.core.goals import Goal
from goal_recognition.core.planner import CostToGo, Fields, FieldSource
from goal_recognition.core.routes import RouteGraph
from goal_recognition.io.reporting import listing

LANE = 1.0  # metres from a lane within which a teammate keeps to it
BESIDE = 0.2  # metres by which a lane may be farther than the nearest, and still be the one
AHEAD = 0.3  # metres along the route that its direction looks, as a robot rounds a corner
MOST_ACCESS = 3.0  # metres from a goal to the lane that serves it
MOST_ENTRIES = 20_000_000  # goals times lanes, which bounds the memory


class _Tree(NamedTuple):
    """The routes to a goal that lies `gap` metres off the lanes. A stack has a goal to a row.

    By lane: the `costs` and `metres` from its end, the direction `onward` from there, and the
    share of its length at which it is left for the goal, or -1. `after` is each node's next.
    """

    costs: np.ndarray
    metres: np.ndarray
    onward: np.ndarray
    exits: np.ndarray
    after: np.ndarray
    gap: np.ndarray


class RoutePlanner:
    """`free` plans for a teammate that is off the lanes, and for a goal that none reaches."""

    def __init__(self, graph: RouteGraph, free: FieldSource) -> None:
        self.graph, self.free, self.grid = graph, free, getattr(free, "grid", None)
        self._starts, ends = np.transpose(graph.segments, (1, 0, 2))
        self._lengths = np.maximum(lengths(ends - self._starts), 1e-9)
        self._ways = (ends - self._starts) / self._lengths[:, None]
        self._tree = lru_cache(MOST_ENTRIES // len(graph.edges))(self._solve)

    def unserved(self, goals: Sequence[Goal]) -> str:
        """A message that names the goals which no lane reaches, or ""."""
        trees = (self._tree(goal.position) for goal in goals)
        names = [goal.name for goal, tree in zip(goals, trees) if not self._is_served(tree)]
        if not names:
            return ""
        mend = "check the graph's frame and level" if len(names) == len(goals) else "add a lane"
        return (
            f"{self.graph.source}: no lane leads to within {MOST_ACCESS:g} m of {listing(names)}, "
            f"so free space is used for that; {mend}"
        )

    def speed_limits(self, way: Path) -> np.ndarray | None:
        """For each segment of `way`, that of the lane that it runs along."""
        if not np.isfinite(self.graph.limits).any():
            return None
        limits = np.full(len(way.points) - 1, np.inf)
        for index in range(len(limits)):
            start, end = way.points[index : index + 2]
            offsets, _ = self._project((start + end) / 2)
            lane = (offsets + LANE * (self._ways @ (end - start) <= 0)).argmin()
            limits[index] = self.graph.limits[lane] if offsets[lane] < BESIDE else np.inf
        return limits

    def plan(self, start: np.ndarray, goal: np.ndarray) -> Path | None:
        tree = self._tree(tuple(goal.tolist()))
        stack = _Tree(*(field[None] for field in tree))
        metres, _, (lane,), (is_direct,) = self._look_up(stack, start, goal[None])
        if metres[0] == np.inf:
            return self.free.plan(start, goal)
        share, (first, node) = self._project(start)[1][lane], self.graph.edges[lane]
        points = [start, self._point_on(lane, share)]
        while not is_direct and node < len(self.graph.nodes):
            points.append(self.graph.nodes[node])
            first, node = node, tree.after[node]
        last = np.flatnonzero((self.graph.edges[:, 0] == first) & (tree.exits >= 0))[0]
        return Path.through(*points, self._point_on(last, tree.exits[last]), goal)

    def fields(self, goals: np.ndarray) -> Fields:
        if len(goals) * len(self._lengths) > MOST_ENTRIES:
            raise InputError(
                f"{self.graph.source}: goals times lanes are over {MOST_ENTRIES:,}; use fewer"
            )
        trees = [self._tree(tuple(goal)) for goal in goals.tolist()]
        stack, free = _Tree(*map(np.array, zip(*trees))), self.free.fields(goals)

        def cost_to_go(point: np.ndarray) -> CostToGo:
            metres, directions, *_ = self._look_up(stack, point, goals)
            if (is_free := metres == np.inf).any():
                open_floor = free(point)
                metres = np.where(is_free, open_floor.costs, metres)
                directions = np.where(is_free[:, None], open_floor.directions, directions)
            return CostToGo(metres, directions)

        return cost_to_go

    def _is_served(self, tree: _Tree) -> bool:
        """A lane that only leaves the goal does not serve it."""
        return bool(np.isfinite(tree.costs).any() or (tree.exits > 0).any())

    def _project(self, point: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each lane, the metres to its nearest point, and the share of its length there."""
        offsets = point - self._starts
        along = np.einsum("ij,ij->i", offsets, self._ways).clip(0, self._lengths)
        return lengths(offsets - along[:, None] * self._ways), along / self._lengths

    def _point_on(self, lane: int, share: float) -> np.ndarray:
        return self._starts[lane] + share * self._lengths[lane] * self._ways[lane]

    def _look_up(self, trees: _Tree, point: np.ndarray, goals: np.ndarray) -> list[np.ndarray]:
        """For each goal: the metres, the direction, the first lane, and whether that is the last.

        The metres are infinite where free space is to be used.
        """
        offsets, shares = self._project(point)
        near = np.flatnonzero(offsets <= offsets.min() + BESIDE)
        exits, shares, costs = trees.exits[:, near], shares[near], self.graph.costs[near]
        direct = np.where(exits >= shares, (exits - shares) * costs, np.inf)
        through = (1 - shares) * costs + trees.costs[:, near]
        totals = np.minimum(direct, through) + 2 * offsets[near]
        rows, best = np.arange(len(goals)), totals.argmin(axis=1)
        lanes, is_direct = near[best], (direct <= through)[rows, best]
        left = (np.where(is_direct, exits[rows, best], 1) - shares[best]) * self._lengths[lanes]
        metres = offsets[lanes] + left + np.where(is_direct, trees.gap, trees.metres[rows, lanes])
        beyond = np.maximum(AHEAD - left, 0) * ~is_direct
        ways = left[:, None] * self._ways[lanes] + beyond[:, None] * trees.onward[rows, lanes]
        is_last_leg = lengths(goals - point) <= trees.gap + AHEAD
        metres[(totals[rows, best] == np.inf) | (offsets[lanes] > LANE) | is_last_leg] = np.inf
        return [metres, ways / np.maximum(lengths(ways), 1e-9)[:, None], lanes, is_direct]

    def _solve(self, goal: tuple[float, ...]) -> _Tree:
        """By Dijkstra's algorithm, backward from one more node, which stands for the goal."""
        if len(goal) != 2:
            raise InputError(f"{self.graph.source}: lanes lie on a floor, but the goals are 3D")
        (starts, ends), count = self.graph.edges.T, len(self.graph.nodes)
        offsets, shares = self._project(np.array(goal))
        gap = offsets.min()
        last = np.flatnonzero((offsets <= gap + 0.01) & (offsets <= MOST_ACCESS))
        exits = np.full(len(starts), -1.0)
        exits[last] = shares[last]
        tails, heads = np.append(starts, starts[last]), np.append(ends, np.full(len(last), count))
        weights = np.append(self.graph.costs, (shares * self.graph.costs)[last]) + 1e-9
        order = np.lexsort((weights, tails, heads))  # a matrix would add parallel lanes up
        order = order[np.unique((heads * count + tails)[order], return_index=True)[1]]
        matrix = csr_matrix((weights[order], (heads[order], tails[order])), (count + 1,) * 2)
        costs, after = dijkstra(matrix, indices=count, return_predecessors=True)
        after[after < 0] = count
        access = self._point_on(int(offsets.argmin()), shares[offsets.argmin()])
        points = np.vstack([self.graph.nodes, access])
        steps = points[after] - points
        metres, hop = lengths(steps), after
        while (hop != count).any():  # each pass doubles the steps that are summed
            metres, hop = metres + metres[hop], hop[hop]
        onward = steps / np.maximum(lengths(steps), 1e-9)[:, None]
        return _Tree(costs[ends], metres[ends] + gap, onward[ends], exits, after, np.array(gap))
