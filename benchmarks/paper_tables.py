"""The paper's Tables 1 and 2 on a sample of two suites, with TRRT's paths raw and shortened.

It scores as `goal-recognition evaluate` does, but all methods share one search for each start and
goal. That makes it several times cheaper, and the methods' differences less noisy.
"""

from __future__ import annotations

import argparse
import dataclasses
import tempfile
from pathlib import Path

import numpy as np
from recorded_plans import Recording, Replay
from tqdm import tqdm

from goal_recognition.api.planners import make_planner
from goal_recognition.core.methods.by_name import PAPER_METHODS, MethodSettings
from goal_recognition.core.track import Track
from goal_recognition.evaluation import scoring
from goal_recognition.evaluation.estimate import Estimate
from goal_recognition.evaluation.following import Following
from goal_recognition.evaluation.scoring import Score
from goal_recognition.io.suites import Problem, read_suite
from goal_recognition.io.tables import format_table

MEASURES = ("planner_calls", "planning_time", "convergence", "ranked_first")
ROWS = {
    **{name: MethodSettings(name) for name in PAPER_METHODS},
    "bayes": MethodSettings("bayes"),
    "bayes --no-heuristics": MethodSettings("bayes", heuristics=False),
}
ON_FIELDS = "bayes on fields"
Outcomes = dict[str, list[Score]]


def thinned(problem: Problem, every: int) -> Problem:
    track = problem.track
    kept = sorted({*range(0, len(track), every), len(track) - 1})
    return dataclasses.replace(problem, track=Track(track.positions[kept], track.clock[kept]))


def on_trrt(problems: list[Problem], recording: Recording, shorten: bool) -> Outcomes:
    outcomes: Outcomes = {name: [] for name in ROWS}
    for problem in tqdm(problems, leave=False, disable=None):
        for name, settings in ROWS.items():
            replay = Replay(recording, shorten)
            (outcome,) = scoring.scores(Following(settings), problem, replay)
            outcomes[name].append(dataclasses.replace(outcome, planning_time=replay.seconds))
    return outcomes


def cell(estimate: Estimate | None) -> str:
    return f"{estimate.mean:.1f} ± {estimate.margin:.1f}" if estimate else "-"


def print_table_1(title: str, outcomes: Outcomes) -> None:
    lines = [["method", *MEASURES, "gain on baseline", "failed calls"]]
    for name, own in outcomes.items():
        summary: dict[str, Estimate | None] = {**scoring.summarize(own)}
        if name == ON_FIELDS:  # the first problem pays for all the fields
            summary["planning_time"] = None
        pairs = zip(own, outcomes["baseline"])
        gains = [a.accuracy.ranked_first - b.accuracy.ranked_first for a, b in pairs]
        cells = [*(summary[measure] for measure in MEASURES), scoring.estimate(gains)]
        failed = sum(outcome.failed_calls or 0 for outcome in own)
        calls = sum(outcome.planner_calls for outcome in own)
        lines.append([name, *map(cell, cells), f"{failed} of {calls}"])
    print(title, format_table(lines), "", sep="\n", flush=True)


def print_table_2(title: str, easy: Outcomes, hard: Outcomes) -> None:
    lines = [["method", *MEASURES]]
    for name in easy:
        worse = scoring.deterioration(*map(scoring.summarize, (easy[name], hard[name])))
        lines.append([name, *(cell(worse[measure]) for measure in MEASURES)])
    print(title, format_table(lines), "", sep="\n", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs=2, type=Path, help="scattered and clustered, on one mesh")
    parser.add_argument("--mesh", type=Path, help="stands in for the mesh that the suites name")
    parser.add_argument("--sample", type=int, default=20, help="problems a suite, at least 2")
    parser.add_argument("--every", type=int, default=2, help="observe every Nth sample")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--plans", type=Path, help="a file that keeps the plans between runs")
    args = parser.parse_args()
    if args.sample < 2 or args.every < 1:
        parser.error("--sample must be at least 2, and --every at least 1")
    samples = []
    for path in args.suites:
        suite = read_suite(path, args.mesh)
        # A larger sample holds the smaller, so that kept plans still serve.
        order = np.random.default_rng(args.seed).permutation(len(suite))[: args.sample]
        samples.append([thinned(suite[index], args.every) for index in order])
        observations = np.mean([len(problem.track) - 1 for problem in samples[-1]])
        print(f"{path.name}: {len(order)} problems, {observations:.1f} observations on average")
    mesh, radius = samples[0][0].map, samples[0][0].robot_radius
    if mesh is None:
        parser.error("the suites must be on a mesh")
    fields = make_planner(mesh, "field", radius)
    on_fields = [
        [scoring.scores(Following(ROWS["bayes"]), p, fields)[0] for p in each] for each in samples
    ]
    with tempfile.TemporaryDirectory() as folder:
        recording = Recording(mesh, radius, args.seed, args.plans or Path(folder, "plans.jsonl"))
        for shorten, kind in enumerate(["raw", "shortened"]):
            results = [on_trrt(problems, recording, bool(shorten)) for problems in samples]
            for path, outcomes, context in zip(args.suites, results, on_fields):
                title = f"{path.name}, {kind} paths"
                print_table_1(title, {**outcomes, ON_FIELDS: context})
            print_table_2(f"Deterioration in %, {kind} paths", *results)


if __name__ == "__main__":
    main()
