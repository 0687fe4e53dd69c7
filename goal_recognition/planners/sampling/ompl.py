"""Sampling planners from the Open Motion Planning Library, as in the paper's 3D evaluation."""

from __future__ import annotations

import functools
import time
import zlib
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.core.geometry import Path
from goal_recognition.core.grid import Grid
from goal_recognition.core.settings import Settings, setting
from goal_recognition.io.meshes import read_mesh
from goal_recognition.planners.sampling.mesh_obstacles import BallInMesh, BodyInMesh
from goal_recognition.planners.sampling.obstacles import DiscOnGrid, Obstacles, State
from goal_recognition.planners.sampling.ompl_library import load_ompl
from goal_recognition.planners.sampling.shortening import shortened

if TYPE_CHECKING:
    import trimesh

ALGORITHMS = {"trrt": "TRRT", "rrt-star": "RRTstar"}


@dataclass(frozen=True)
class OmplSettings(Settings):
    algorithm: str = setting("trrt", "OMPL's planner.", choices=tuple(ALGORITHMS))
    time_limit: float = setting(
        1.0, "CPU seconds that OMPL may search a call. TRRT stops at its first path.", 0.001, 3600
    )
    seed: int = setting(0, "Seed of the random choices.", 0)
    shorten: bool = setting(True, "Whether OMPL's paths are pulled taut.")
    robot_mesh: str = setting("", "Mesh file of a rigid body to plan for, in place of a ball.")


class OmplPlanner:
    """Plans on an occupancy map, or within the bounding box of a mesh. Use one to a thread.

    Each call is seeded from its two ends, so a path does not depend on the calls before it.
    """

    def __init__(
        self, world: trimesh.Trimesh | Grid, settings: OmplSettings, robot_radius: float = 0.0
    ) -> None:
        self._ompl, self._settings = load_ompl(), settings
        self._obstacles = _obstacles(world, settings.robot_mesh, robot_radius)
        self._space = _Space(self._ompl.base, self._obstacles)
        self._free_near = functools.lru_cache(maxsize=1024)(self._obstacles.free_near)

    def plan(self, start: np.ndarray, goal: np.ndarray) -> Path | None:
        size = self._obstacles.bounds.shape[1]
        for point in (start, goal):
            if len(point) != size:
                raise InputError(f"the map is {size}D, but {point.tolist()} is {len(point)}D")
        first, last = (tuple(map(float, point)) for point in (start, goal))
        states = self._route(self._free_near(first), self._free_near(last))
        if states is None:
            return None
        points = [first, *(state[:size] for state in states), last]
        return Path.through(first, *(b for a, b in zip(points, points[1:]) if a != b))

    def _route(self, starts: list[State], goals: list[State]) -> list[State] | None:
        if not (starts and goals):
            return None
        ends, shorten = [starts[0], goals[0]], self._settings.shorten
        if ends[0] == ends[1] or (shorten and self._obstacles.is_clear(*ends)):
            return ends
        states = self._search(starts, goals)
        return shortened(states, self._obstacles) if states and shorten else states

    def _search(self, starts: list[State], goals: list[State]) -> list[State] | None:
        base, settings, space = self._ompl.base, self._settings, self._space
        seed = zlib.crc32(repr((settings.seed, starts, goals)).encode())
        self._ompl.util.RNG.setSeed(seed or 1)  # holds for the generators made from here on
        problem, region = base.ProblemDefinition(space.info), base.GoalStates(space.info)
        for state in starts:
            problem.addStartState(space.write(state))
        for state in goals:
            region.addState(space.write(state))
        region.setThreshold(1e-9 * space.info.getMaximumExtent())
        problem.setGoal(region)
        planner = getattr(self._ompl.geometric, ALGORITHMS[settings.algorithm])(space.info)
        planner.setProblemDefinition(problem)
        planner.setup()
        # OMPL's own limit is on the wall clock, by which a busy machine would get worse plans.
        deadline = time.thread_time() + settings.time_limit
        expired = base.PlannerTerminationConditionFn(lambda: time.thread_time() > deadline)
        planner.solve(base.PlannerTerminationCondition(expired))
        if not problem.hasExactSolution():
            return None
        path = problem.getSolutionPath()
        return [space.read(path.getState(i)) for i in range(path.getStateCount())]


def _obstacles(world: trimesh.Trimesh | Grid, robot_mesh: str, radius: float) -> Obstacles:
    if not isinstance(world, Grid):
        return BodyInMesh(world, read_mesh(robot_mesh)) if robot_mesh else BallInMesh(world, radius)
    if robot_mesh:
        raise InputError(f"{robot_mesh}: a rigid body needs a 3D world; on a map, give a radius")
    return DiscOnGrid(world, radius)


class _Space:
    """OMPL's view of some obstacles, and the translation between its states and ours."""

    def __init__(self, base: Any, obstacles: Obstacles) -> None:
        low, high = obstacles.bounds.tolist()
        bounds = base.RealVectorBounds(len(low))
        for axis in range(len(low)):
            bounds.setLow(axis, low[axis])
            bounds.setHigh(axis, high[axis])
        self._base, self._rigid = base, isinstance(obstacles, BodyInMesh)
        self._poses = base.SE3StateSpace() if len(low) == 3 else base.SE2StateSpace()
        self._poses.setBounds(bounds)
        if isinstance(obstacles, BodyInMesh):  # a turn costs the way of the body's farthest point
            self._poses.setSubspaceWeight(1, 2 * obstacles.reach)
        # A space made in Python looks for a Python override at every distance that it measures.
        # One that C++ made as part of another does not, and searches seven times as fast.
        self._space = self._poses if self._rigid else self._poses.getSubspace(0)
        self.read = read = _read_pose if self._rigid else {2: _read_2d, 3: _read_3d}[len(low)]

        def check_motion(_: Any, start: Any, end: Any) -> bool:
            return obstacles.is_clear(read(start), read(end))

        self.info = base.SpaceInformation(self._space)
        validator = type("Motions", (base.MotionValidator,), {"checkMotion": check_motion})
        self.info.setMotionValidator(validator(self.info))
        self.info.setStateValidityChecker(
            base.StateValidityCheckerFn(lambda state: check_motion(None, state, state))
        )
        self.info.setup()

    def write(self, state: State) -> Any:
        result = self._base.State(self._space)
        values = (*state[:3], *state[4:], state[3]) if self._rigid else state  # OMPL has w last
        for index, value in enumerate(values):
            result[index] = value
        return result


def _read_2d(state: Any) -> State:
    return state[0], state[1]


def _read_3d(state: Any) -> State:
    return state[0], state[1], state[2]


def _read_pose(state: Any) -> State:
    turn = state.rotation()
    return state.getX(), state.getY(), state.getZ(), turn.w, turn.x, turn.y, turn.z
