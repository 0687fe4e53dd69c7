"""`goal-recognition recognize`: rank goals along a track, a bag or each problem of a suite."""

from __future__ import annotations

import argparse
import math
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from goal_recognition.api.offline import warn_of_unreachable
from goal_recognition.api.planners import PlannerSettings, World, planner_in, read_world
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
from goal_recognition.core.grid import Grid
from goal_recognition.core.habits.memory import Habits
from goal_recognition.core.inflation import Inflation
from goal_recognition.core.methods.by_name import MethodSettings, check_takes_habits
from goal_recognition.core.planner import Planner
from goal_recognition.core.recognizer import Ranking
from goal_recognition.core.routes import RouteGraph
from goal_recognition.evaluation.following import Following
from goal_recognition.io.goals import read_goals
from goal_recognition.io.habits import SiteIdentity, chosen_habits, read_habits_file, warn_of_moved
from goal_recognition.io.plots.figures import check_plot_path, has_pages, save_figures
from goal_recognition.io.progress import progress
from goal_recognition.io.rankings import FORMATS, ranking_writer, track_by_track
from goal_recognition.io.reporting import quoted, warn
from goal_recognition.io.suites import Problem, read_suite

_PLOTTED_SAMPLES = 2000


class _Started(NamedTuple):
    """Problems, and each one's rankings, which are worked out as they are asked for."""

    problems: Sequence[Problem]
    results: Iterable[Iterable[Ranking]]
    world_of: Callable[[Path | None], World]
    routes: RouteGraph | None


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("track", nargs="?", metavar="TRACK", help="A table of poses, or a bag.")
    add("--goals", metavar="FILE", help="The goals file, or a site's file of places, for TRACK.")
    add("--within", metavar="NAME", help="The level, layout or frame, if --goals has several.")
    add("--map", metavar="FILE", help="A map's YAML file, or a mesh. Default: open space.")
    add("--problems", metavar="FILE", help="A suite, in place of TRACK, --goals and --map.")
    add("--habits", metavar="FILE", help="Use the habits that `learn` or the observer saved.")
    add("--teammate", metavar="NAME", help="Whose habits to use, if the file has several.")
    add("--format", choices=FORMATS, default=FORMATS[0], help="Default: %(default)s.")
    add("--plot", metavar="FILE", help="Draw the track and the probabilities, as PNG, SVG or PDF.")
    add_track_arguments(parser)
    add_settings(parser, MethodSettings)
    add_settings(parser, PlannerSettings, "robot_radius")
    add_running_arguments(parser)


def run(args: argparse.Namespace) -> int:
    _check_flags(args)
    settings = read_settings(args, MethodSettings)
    if args.learn or args.habits:
        check_takes_habits(settings)
    if args.plot:
        check_plot_path(args.plot)
    with ExitStack() as stack:
        problems, results, world_of, routes = (_start_suite if args.problems else _start_track)(
            args, settings, stack
        )
        write = ranking_writer(args.format, problems, sys.stdout, read_horizons(args))
        plotted = _plot_count(args.plot, len(problems))
        save = stack.enter_context(save_figures(args.plot)) if plotted else None
        for index, (rankings, problem) in enumerate(zip(results, problems)):
            kept = _Keeper(len(problem.track), _PLOTTED_SAMPLES if index < plotted else 1)
            write(problem, kept.passing(rankings))
            place = (
                f"{args.problems}, problem {quoted(problem.id)}" if args.problems else args.goals
            )
            warn_of_unreachable(kept.last.unreachable, len(problem.goals), place)
            if save and index < plotted:
                from goal_recognition.io.plots.track import track_figure

                save(track_figure(problem, world_of(problem.map), kept.rankings, routes))
    return 0


def _check_flags(args: argparse.Namespace) -> None:
    if args.teammate is not None and not args.habits:
        raise InputError("--teammate chooses among the habits in a file; add --habits FILE")
    if args.problems:
        unused = ["track", "goals", "within", "map", "robot_radius", *TRACK_FLAGS]
    elif args.track and args.goals:
        unused = ["mesh"]
    else:
        raise InputError("give a TRACK and --goals FILE, or --problems FILE")
    for name in unused:
        if getattr(args, name):
            word = "TRACK" if name == "track" else flag(name)
            given = "--problems" if args.problems else "a single TRACK"
            raise InputError(f"{word} has no effect with {given}; leave it out")


def _plot_count(path: str | None, problems: int) -> int:
    if path and problems > 1 and not has_pages(path):
        warn(f"{path} will show the first of {problems:,} problems; a .pdf gets a page for each")
        return 1
    return problems if path else 0


def _start_track(args: argparse.Namespace, settings: MethodSettings, stack: ExitStack) -> _Started:
    planner_settings, ompl = read_settings(args, PlannerSettings), ompl_options(args)
    goals_file, world = read_goals(args.goals, args.within), read_world(args.map)
    problems, horizons = read_problems(args, args.track, goals_file, world), read_horizons(args)
    habits = _read_habits(args, [_site(problems[0], world, goals_file.frame)])
    routes = read_lanes(args, [problems[0].goals], goals_file.frame)
    if args.dask or args.jobs != 1:
        if len(problems) > 1:
            return _start_many(args, settings, habits, routes, problems, stack)
        word = "--dask" if args.dask else "--jobs"
        raise InputError(f"{word} has no effect with a single TRACK; leave it out")
    planner = planner_in(world, planner_settings, ompl, read_settings(args, Inflation), routes)
    replay = Following(settings, habits, args.learn).replay(problems[0], planner)
    tracks = [problem.track for problem in problems]
    rankings: Iterable[Ranking] = (r for track in tracks for r in replay.rankings(track, horizons))
    total = sum(map(len, tracks))
    if args.learn and len(tracks) > 1:
        mixed = progress(replay.in_order_of_time(tracks, horizons), total, "sample")
        rankings = track_by_track(mixed, len(tracks))
    elif not sys.stdout.isatty() or (args.format == "table" and len(tracks) == 1):
        rankings = progress(rankings, total, "sample")  # rows would tear a bar apart
    return _Started(problems, _cut(iter(rankings), map(len, tracks)), lambda _: world, routes)


def _cut(rankings: Iterator[Ranking], counts: Iterable[int]) -> Iterator[Iterator[Ranking]]:
    yield from (islice(rankings, count) for count in counts)
    next(rankings, None)  # which ends the bar


def _start_suite(args: argparse.Namespace, settings: MethodSettings, stack: ExitStack) -> _Started:
    problems = read_suite(args.problems, args.mesh)
    by_map = {problem.map: problem for problem in reversed(problems)}
    habits = _read_habits(args, (_site(p, read_world(path), None) for path, p in by_map.items()))
    routes = read_lanes(args, (problem.goals for problem in problems))
    return _start_many(args, settings, habits, routes, problems, stack)


def _start_many(
    args: argparse.Namespace,
    settings: MethodSettings,
    habits: Habits | None,
    routes: RouteGraph | None,
    problems: Sequence[Problem],
    stack: ExitStack,
) -> _Started:
    runner = stack.enter_context(runner_for(args, routes))
    results = Following(settings, habits, args.learn, read_horizons(args)).run(
        _rankings, problems, runner
    )
    counted = results if sys.stdout.isatty() else progress(results, len(problems), "problem")
    return _Started(problems, counted, lru_cache(maxsize=1)(read_world), routes)


def _rankings(following: Following, problem: Problem, planner: Planner) -> list[Ranking]:
    return list(following.rankings(problem, planner))


def _site(problem: Problem, world: World, frame: str | None) -> SiteIdentity:
    return SiteIdentity(problem.goals, frame, world if isinstance(world, Grid) else None)


def _read_habits(args: argparse.Namespace, sites: Iterable[SiteIdentity]) -> Habits | None:
    if not args.habits:
        return None
    stored = read_habits_file(args.habits, SiteIdentity())
    habits = chosen_habits(stored, args.teammate, args.habits)
    for site in sites:
        stored.check(site, args.habits)
        warn_of_moved(habits, site.goals, args.habits)
    return habits


class _Keeper:
    """Keeps about `count` of a track's rankings as they pass, and always the last."""

    def __init__(self, samples: int, count: int) -> None:
        self._final, self._step = samples - 1, math.ceil(samples / count)
        self.rankings: dict[int, Ranking] = {}

    @property
    def last(self) -> Ranking:
        return self.rankings[self._final]

    def passing(self, rankings: Iterable[Ranking]) -> Iterator[Ranking]:
        for index, ranking in enumerate(rankings):
            if index % self._step == 0 or index == self._final:
                self.rankings[index] = ranking
            yield ranking
