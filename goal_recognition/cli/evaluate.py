"""`goal-recognition evaluate`: a check of a site's recording, or the paper's tables for suites."""

from __future__ import annotations

import argparse
import dataclasses
import json
import os
from collections.abc import Sequence
from pathlib import Path

from goal_recognition.api.offline import warn_of_unreachable
from goal_recognition.api.planners import PlannerSettings, planner_in, read_world
from goal_recognition.cli.options import add_settings, flag, read_settings
from goal_recognition.cli.running import (
    add_running_arguments,
    ompl_options,
    read_horizons,
    read_lanes,
    runner_for,
)
from goal_recognition.cli.tracks import TRACK_FLAGS, add_track_arguments, read_problems
from goal_recognition.core.errors import InputError
from goal_recognition.core.inflation import Inflation
from goal_recognition.core.methods.by_name import METHODS, MethodSettings, check_takes_habits
from goal_recognition.core.site import Site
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
from goal_recognition.evaluation.site_check import HORIZONS, SiteCheck, labelled, with_habits
from goal_recognition.io.goals import read_goals
from goal_recognition.io.plots.figures import check_plot_path
from goal_recognition.io.progress import progress
from goal_recognition.io.reporting import printable, quoted, suggest
from goal_recognition.io.suites import Problem, read_suite
from goal_recognition.io.tracks.bags.reader import is_bag


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "suites",
        nargs="+",
        metavar="FILE",
        help="Recordings, with --goals. Else suites, of which a second is the harder.",
    )
    add("--goals", metavar="FILE", help="The goals file, to check a recording that has no labels.")
    add("--within", metavar="NAME", help="The level, layout or frame, if --goals has several.")
    add("--map", metavar="FILE", help="The recording's map, or a mesh. Default: open space.")
    add(
        "--methods",
        nargs="+",
        default=METHODS,
        metavar="METHOD",
        help=f"Separated by commas or spaces. Default for suites: {','.join(METHODS)}.",
    )
    add("--sample", type=int, metavar="N", help="Score N problems of each suite, drawn by --seed.")
    add("--json", action="store_true", help="Print JSON, with each problem's figures, not tables.")
    add("--plot", metavar="FILE", help="Draw accuracy along the path, and a reliability diagram.")
    add_settings(parser, MethodSettings, *(s for s in MethodSettings.specs() if s != "method"))
    add_track_arguments(parser)
    add_settings(parser, PlannerSettings, "robot_radius")
    add_running_arguments(parser)


def run(args: argparse.Namespace) -> int:
    shared = read_settings(args, MethodSettings)
    methods = [dataclasses.replace(shared, method=name) for name in _method_names(args.methods)]
    if args.learn and all(settings.method != "bayes" for settings in methods):
        check_takes_habits(methods[0])
    if args.plot:
        check_plot_path(args.plot)
    if args.goals:
        return _check_site(args, shared)
    _refuse(args, ["within", "map", "robot_radius", *TRACK_FLAGS], "a suite; add --goals FILE")
    suites = [(path, _problems(path, args)) for path in args.suites]
    results = []
    routes = read_lanes(args, (problem.goals for _, own in suites for problem in own))
    with runner_for(args, routes) as runner:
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


def _refuse(args: argparse.Namespace, names: Sequence[str], cause: str) -> None:
    for name in names:
        if getattr(args, name):
            raise InputError(f"{flag(name)} has no effect with {cause}")


def _check_site(args: argparse.Namespace, settings: MethodSettings) -> int:
    _refuse(args, ["sample", "mesh", "dask"], "a recording; leave it out")
    if args.jobs != 1 or (args.methods != METHODS and _method_names(args.methods) != ["bayes"]):
        raise InputError("a recording is checked with bayes, in order; leave out --methods, --jobs")
    goals_file, world = read_goals(args.goals, args.within), read_world(args.map)
    paths = list({os.path.realpath(path): path for path in args.suites}.values())
    problems = [own for path in paths for own in read_problems(args, path, goals_file, world)]
    routes = read_lanes(args, [problems[0].goals], goals_file.frame)
    planning = (
        read_settings(args, PlannerSettings),
        ompl_options(args),
        read_settings(args, Inflation),
    )
    site, source = Site(problems[0].goals, planner_in(world, *planning, routes)), ", ".join(paths)
    is_timed = all(problem.track.times is not None for problem in problems)
    horizons = read_horizons(args) or HORIZONS * is_timed
    days = [labelled(site, settings, problem, horizons) for problem in problems]
    if not (plain := [score for _, scores in days for score in scores]):
        raise InputError(
            f"{source}: no trip ends at a goal, which is too few to tell anything; record for "
            "longer, or check the goals, the frame and the units"
        )
    learnt = with_habits(site, settings, [problem for problem, _ in days], horizons)
    warn_of_unreachable(frozenset().union(*(own.unreachable for own in plain)), len(site.goals))
    outcomes = {"bayes": learnt if args.learn else plain, "bayes with habits": learnt}
    summaries = {name: scoring.summarize(own) for name, own in outcomes.items()}
    result = SuiteResult(source, len(plain), outcomes, summaries, horizons)
    check = SiteCheck(printable(source), plain, learnt, horizons)
    print(json.dumps({**as_json([result]), **check.as_json()}) if args.json else check.text())
    if args.plot:
        plot([result], args.plot)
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
    if is_bag(path) or Path(path).suffix.lower() in (".csv", ".tsv"):
        raise InputError(f"{path}: this is a recording, and no suite; add --goals FILE to check it")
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
