"""`goal-recognition learn`: what recorded tracks tell about a site."""

from __future__ import annotations

import argparse
import os
from collections import Counter
from collections.abc import Sequence

import numpy as np

from goal_recognition.api.offline import new_trips
from goal_recognition.api.planners import PlannerSettings, planner_in
from goal_recognition.cli.finding import find_goals, print_next_steps
from goal_recognition.cli.options import add_settings, read_settings
from goal_recognition.cli.running import add_route_arguments, read_lanes, warn_of_unserved
from goal_recognition.cli.tracks import add_track_arguments, goals_on_floor, read_site_tracks
from goal_recognition.core.errors import InputError
from goal_recognition.core.goals import check_goals
from goal_recognition.core.grid import Grid
from goal_recognition.core.inflation import Inflation
from goal_recognition.core.places.finding import FindingSettings
from goal_recognition.core.routes import RouteGraph
from goal_recognition.core.site import Site
from goal_recognition.core.track import Track
from goal_recognition.io.found_goals import check_replaceable
from goal_recognition.io.goals import GoalsFile, check_on_map, read_goals
from goal_recognition.io.habits import (
    ANYONE,
    HabitsFile,
    SiteIdentity,
    add_trips,
    read_habits_file,
    teammate_key,
    warn_of_moved,
)
from goal_recognition.io.maps import is_map_file, read_map
from goal_recognition.io.plots.figures import check_plot_path
from goal_recognition.io.progress import progress
from goal_recognition.io.reporting import errors_at, warn
from goal_recognition.io.saving import check_folder
from goal_recognition.io.tracks.bags.reader import is_bag
from goal_recognition.io.tracks.meeting import warn_if_off_map


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("tracks", nargs="+", metavar="TRACK", help="Tables of poses, or bags, of one site.")
    goals = parser.add_mutually_exclusive_group(required=True)
    goals.add_argument(
        "--find-goals",
        metavar="OUT.yaml",
        help="Write a goals file of the places where the teammate keeps stopping.",
    )
    goals.add_argument("--goals", metavar="FILE", help="A goals file, if the goals are known.")
    add("--within", metavar="NAME", help="The level, layout or frame, if --goals has several.")
    add("--habits", metavar="OUT", help="Learn where the teammate tends to go, into this file.")
    add("--teammate", metavar="NAME", help="Whose habits they are. Default: anyone's.")
    add("--map", metavar="FILE", help="A map's YAML file. Default: open space.")
    add("--frame", metavar="NAME", help=f"The frame to find goals in. Default: {GoalsFile.frame}.")
    add("--plot", metavar="FILE", help="Draw the places and the traffic, as PNG, SVG or PDF.")
    add_route_arguments(parser)
    add_track_arguments(parser)
    add_settings(parser, PlannerSettings, "robot_radius")
    add_settings(parser, Inflation)
    add_settings(parser, FindingSettings)


def run(args: argparse.Namespace) -> int:
    _check_flags(args)  # now, since a day's bag takes minutes to read
    settings = read_settings(args, FindingSettings)
    radius = read_settings(args, PlannerSettings).robot_radius
    grid = _read_grid(args.map)
    goals_file = _read_goals(args, grid) if args.goals else GoalsFile((), _frame(args))
    habits = HabitsFile()
    if args.habits:  # one of another site is refused now, too
        site = SiteIdentity(goals_file.goals, goals_file.frame, grid)
        habits = read_habits_file(args.habits, site, must_exist=False)
    routes = read_lanes(args, [], goals_file.frame)
    tracks = _read_tracks(args, goals_file.frame, grid)
    if args.find_goals:
        goals_file = find_goals(
            args, tracks, grid, goals_file.frame, settings, radius, habits, routes
        )
    if args.habits or args.goals:
        _learn_habits(args, tracks, SiteIdentity(goals_file.goals, goals_file.frame, grid), routes)
    print_next_steps(args, goals_file)
    return 0


def _check_flags(args: argparse.Namespace) -> None:
    if args.teammate is not None and not args.habits:
        raise InputError("--teammate names whose habits are saved; add --habits OUT")
    if args.goals and (args.frame or args.plot):
        flag = "--frame" if args.frame else "--plot"
        raise InputError(f"{flag} is for --find-goals, and has no effect with --goals")
    if args.find_goals and (args.within or args.third_number):
        flag = "--within" if args.within else "--third-number"
        raise InputError(f"{flag} is for --goals, and has no effect with --find-goals")
    if args.find_goals:
        check_replaceable(args.find_goals)
    if args.habits:
        check_folder(args.habits)
    if args.plot:
        check_plot_path(args.plot)


def _frame(args: argparse.Namespace) -> str:
    if frame := (args.frame or GoalsFile.frame).strip().lstrip("/"):
        return str(frame)
    raise InputError("--frame is empty; name the frame of the map")


def _read_goals(args: argparse.Namespace, grid: Grid | None) -> GoalsFile:
    path, goals_file = args.goals, goals_on_floor(args, read_goals(args.goals, args.within))
    with errors_at(path):
        check_goals(goals_file.goals, 2)
    if grid:
        check_on_map(goals_file.goals, grid, path)
    return goals_file


def _learn_habits(
    args: argparse.Namespace, tracks: Sequence[Track], site: SiteIdentity, routes: RouteGraph | None
) -> None:
    name = teammate_key(args.teammate or ANYONE)
    stored = read_habits_file(args.habits, site, must_exist=False) if args.habits else HabitsFile()
    settings, inflation = read_settings(args, PlannerSettings), read_settings(args, Inflation)
    planner = planner_in(site.grid, settings, {}, inflation, routes)
    warn_of_unserved(routes, [site.goals])
    habits, counted = stored.of(name), progress(tracks, len(tracks), "track", "learning")
    warn_of_moved(habits, site.goals, args.habits)
    taught, repeats = new_trips(counted, Site(site.goals, planner), habits, habits.marks)
    if repeats:
        print(f"Legs that were learnt before, and count once: {repeats:,}")
    elif not taught:
        raise InputError(
            "no track goes to a goal and stops or ends there, so there is nothing to learn;"
            " check the goals, the frame and the units"
        )
    ends = Counter(summary.goal for summary in taught).most_common()
    if ends:
        print(f"Legs: {len(taught):,}, to", ", ".join(f"{g} ({count:,})" for g, count in ends))
    if args.habits:
        total = add_trips(args.habits, site, {name: taught}).of(name).legs
        print(f"{args.habits}: habits saved; legs so far: {total:,}")
    else:
        warn("nothing is saved; add --habits OUT")


def _read_grid(path: str | None) -> Grid | None:
    if path and not is_map_file(path):
        raise InputError(f"{path}: places are found on a floor; give a map's YAML file, or none")
    return read_map(path) if path else None


def _read_tracks(args: argparse.Namespace, frame: str, grid: Grid | None) -> list[Track]:
    paths = list({os.path.realpath(path): path for path in args.tracks}.values())
    if len(paths) < len(args.tracks):
        warn("a track is given more than once, and counts once")
    mixed, tracks = len(set(map(is_bag, paths))) > 1, {}
    for path in progress(paths, len(paths), "track"):
        own = read_site_tracks(args, path, frame, mixed)
        tracks.update(own)
        if grid:
            warn_if_off_map(np.vstack([track.positions for track in own.values()]), grid, path)
    if untimed := [path for path, track in tracks.items() if not track.has_times]:
        others = f" and {len(untimed) - 1:,} more" * (len(untimed) > 1)
        warn(
            f"{untimed[0]}{others}: there are no times, so the samples are taken to be evenly "
            "spaced in time, and the lengths of stops are guesses"
        )
    return list(tracks.values())
