"""`goal-recognition evaluate`: the paper's tables of accuracy and cost, for several methods."""

from __future__ import annotations

import argparse
import dataclasses
import json
from collections.abc import Sequence
from pathlib import Path

from goal_recognition.api.offline import warn_of_unreachable
from goal_recognition.cli.options import add_settings, read_settings
from goal_recognition.cli.running import add_running_arguments, read_horizons, runner_for
from goal_recognition.core.errors import InputError
from goal_recognition.core.methods.by_name import METHODS, MethodSettings, check_takes_habits
from goal_recognition.evaluation import scoring
from goal_recognition.evaluation.batch import Runner
from goal_recognition.evaluation.following import Following
from goal_recognition.evaluation.report import (
    SuiteResult,
    as_json,
    calibration_table,
    deteriorations,
    foresight_table,
    plot,
    table,
)
from goal_recognition.io.plots.figures import check_plot_path
from goal_recognition.io.progress import progress
from goal_recognition.io.reporting import quoted, suggest
from goal_recognition.io.suites import Problem, read_suite


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("suites", nargs="+", metavar="SUITE", help="With two, the second is taken to be harder.")
    add(
        "--methods",
        nargs="+",
        default=METHODS,
        metavar="METHOD",
        help=f"Separated by commas or spaces. Default: {','.join(METHODS)}.",
    )
    add("--sample", type=int, metavar="N", help="Score N problems of each suite, drawn by --seed.")
    add("--json", action="store_true", help="Print JSON, with each problem's figures, not tables.")
    add("--plot", metavar="FILE", help="Draw accuracy along the path, and a reliability diagram.")
    add_settings(parser, MethodSettings, *(s for s in MethodSettings.specs() if s != "method"))
    add_running_arguments(parser)


def run(args: argparse.Namespace) -> int:
    shared = read_settings(args, MethodSettings)
    methods = [dataclasses.replace(shared, method=name) for name in _method_names(args.methods)]
    if args.learn and all(settings.method != "bayes" for settings in methods):
        check_takes_habits(methods[0])
    if args.plot:
        check_plot_path(args.plot)
    suites = [(path, _problems(path, args)) for path in args.suites]
    results = []
    with runner_for(args) as runner:
        for path, problems in suites:
            results.append(result := _evaluate(path, problems, methods, runner, args))
            if not args.json:
                noun = "trips" if any(problem.trips for problem in problems) else "problems"
                title = f"{path}: means of {result.count:,} {noun}, with 95% intervals"
                print(title, table(result.summaries), "", sep="\n")
                title = "Calibration, pooled over all samples, with 95% intervals"
                print(title, calibration_table(result), "", sep="\n", flush=True)
                if result.horizons:
                    title = "Forecasts: misses in metres, and the error of arrival in percent"
                    print(title, foresight_table(result), "", sep="\n", flush=True)
    if args.json:
        print(json.dumps(as_json(results)))
    elif len(results) == 2:
        print(f"Deterioration in %, from {results[0].suite} to {results[1].suite}")
        print(table(deteriorations(*results), in_percent=True))
    if args.plot:
        plot(results, args.plot)
    return 0


def _method_names(words: Sequence[str]) -> list[str]:
    names = list(dict.fromkeys(" ".join(words).replace(",", " ").split())) or [""]
    for name in names:
        if name not in METHODS:
            raise InputError(f"--methods: {quoted(name)} is no method; {suggest(name, METHODS)}")
    return names


def _problems(path: str, args: argparse.Namespace) -> list[Problem]:
    if args.sample is not None and args.sample < 1:
        raise InputError(f"--sample is {args.sample}, but must be at least 1")
    problems = read_suite(path, args.mesh)
    scoring.check_scorable(problems, path)
    return scoring.sample(problems, args.sample, args.seed) if args.sample else problems


def _evaluate(
    path: str,
    problems: Sequence[Problem],
    methods: Sequence[MethodSettings],
    runner: Runner,
    args: argparse.Namespace,
) -> SuiteResult:
    by_problem, horizons = {}, read_horizons(args)
    for settings in methods:  # each with new planners, or only the first would pay for the fields
        scores = Following(settings, None, args.learn and settings.method == "bayes", horizons).run(
            scoring.scores, problems, runner
        )
        label = f"{Path(path).stem}, {settings.method}"
        by_problem[settings.method] = list(progress(scores, len(problems), "problem", label))
    for problem, *tries in zip(problems, *by_problem.values()):
        names = frozenset().union(*(trip.unreachable for own in tries for trip in own))
        warn_of_unreachable(names, len(problem.goals), f"{path}, problem {quoted(problem.id)}")
    outcomes = {method: [trip for day in own for trip in day] for method, own in by_problem.items()}
    summaries = {method: scoring.summarize(own) for method, own in outcomes.items()}
    return SuiteResult(path, len(outcomes[methods[0].method]), outcomes, summaries, horizons)
