"""Speed and memory of an update of `bayes` on fields, as ratios of CPU time within one run.

Run: python benchmarks/fields.py cubicles_env.dae. It fails if a target is missed.
"""

from __future__ import annotations

import argparse
import itertools
import multiprocessing
import statistics
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import psutil

from goal_recognition.core.goals import Goal
from goal_recognition.core.grid import OCCUPIED, Grid
from goal_recognition.core.methods.by_name import MethodSettings, make_recognizer
from goal_recognition.core.planner import Planner
from goal_recognition.core.recognizer import Observation, Recognizer
from goal_recognition.io.meshes import read_mesh
from goal_recognition.planners.fields.planner import FieldPlanner
from goal_recognition.planners.fields.voxels import mesh_field_planner
from goal_recognition.planners.sampling.ompl import OmplPlanner, OmplSettings

RADIUS = 0.22

Figure = tuple[str, float, float, float]  # its label, its value, and the least and most allowed


def seconds(work: Callable[..., object], *given: object) -> float:
    began = time.process_time()
    work(*given)
    return time.process_time() - began


def recognizer(
    planner: Planner, start: np.ndarray, places: Iterable[np.ndarray], method: str = "bayes"
) -> Recognizer:
    goals = [Goal(str(index), tuple(place)) for index, place in enumerate(places)]
    return make_recognizer(goals, Observation.of(start), planner, MethodSettings(method=method))


def hall() -> tuple[FieldPlanner, list[Observation]]:
    """10 m square, with rows of pillars, and a lap that passes them."""
    cells = np.zeros((200, 200), np.int8)
    pillars = np.arange(200) % 40 < 4
    cells[np.ix_(pillars, pillars)] = OCCUPIED
    angles = np.linspace(0, 2 * np.pi, 200, endpoint=False)
    lap = 5 + 3.2 * np.column_stack([np.cos(angles), np.sin(angles)])
    return FieldPlanner(Grid(cells, 0.05, (0, 0)), RADIUS), [Observation.of(p) for p in lap]


def update_ratio(first: Recognizer, second: Recognizer, lap: list[Observation]) -> float:
    """Updates alternate, so that a change in the machine's load falls on both alike."""
    times = [(seconds(first.observe, seen), seconds(second.observe, seen)) for seen in lap]
    return statistics.median(b for _, b in times) / statistics.median(a for a, _ in times)


def many_goals(_: argparse.Namespace) -> Iterator[Figure]:
    planner, lap = hall()
    goals = np.random.default_rng(0).uniform(0.5, 9.5, (100, 2))
    few, many = (recognizer(planner, lap[0].position, goals[:count]) for count in (10, 100))
    yield "update with 100 goals / with 10", update_ratio(few, many, lap), 0, 5


def long_track(_: argparse.Namespace) -> Iterator[Figure]:
    planner, lap = hall()
    goals = np.random.default_rng(0).uniform(0.5, 9.5, (10, 2))
    young, old = (recognizer(planner, lap[0].position, goals) for _ in range(2))
    for count, seen in zip(range(100_000), itertools.cycle(lap)):
        old.observe(seen)
        if count == 100:
            before = psutil.Process().memory_info().rss
    growth = (psutil.Process().memory_info().rss - before) / 1e6
    yield "updates from 100,000 / from 1 to 200", update_ratio(young, old, lap), 0, 1.1
    yield "growth in memory from update 100 to 100,000, MB", growth, -np.inf, 1


def against_ompl(args: argparse.Namespace) -> Iterator[Figure]:
    mesh, rng = read_mesh(args.mesh), np.random.default_rng(0)
    fields, ompl = (
        mesh_field_planner(mesh, args.radius),
        OmplPlanner(mesh, OmplSettings(), args.radius),
    )
    start = np.array(args.start)
    tries = (fields.plan(start, rng.uniform(*mesh.bounds)) for _ in itertools.count())
    plans = list(itertools.islice(filter(None, tries), 10))
    plan, goals = plans[0], [plan.end for plan in plans]
    track = [Observation.of(plan.point_at(along)) for along in np.linspace(0, plan.length, 50)]
    fast, slow = recognizer(fields, start, goals), recognizer(ompl, start, goals, "baseline")
    lookup = statistics.mean(seconds(fast.observe, seen) for seen in track)
    replanning = statistics.mean(seconds(slow.observe, seen) for seen in track[1::2])
    yield "update of baseline on TRRT / of bayes on fields", replanning / lookup, 1000, np.inf
    yield "milliseconds an update on fields", 1000 * lookup, 0, np.inf


CHECKS = {check.__name__: check for check in (many_goals, against_ompl, long_track)}


def run(name: str, args: argparse.Namespace) -> list[Figure]:
    return list(CHECKS[name](args))


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mesh", help="a 3D world, such as OMPL.app's cubicles_env.dae")
    parser.add_argument("--radius", type=float, default=15, help="of the ball in the mesh")
    parser.add_argument("--start", type=float, nargs=3, default=[-400, -40, 400], help="in it")
    parser.add_argument("--only", nargs="+", choices=CHECKS, default=list(CHECKS))
    args, missed = parser.parse_args(), False
    for name in args.only:  # each in a new process, so that its memory is its own
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            for label, value, least, most in pool.submit(run, name, args).result():
                met = least <= value <= most
                print(f"{label:60}{value:10,.2f}{'' if met else '  MISSED'}", flush=True)
                missed |= not met
    return missed


if __name__ == "__main__":
    sys.exit(main())
