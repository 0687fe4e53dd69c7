"""`goal-recognition learn`: what recorded tracks tell about a site."""

from __future__ import annotations

import argparse
import os

from goal_recognition.api.planners import PlannerSettings
from goal_recognition.cli.finding import find_goals, print_next_steps
from goal_recognition.cli.options import add_settings, read_settings
from goal_recognition.cli.running import print_in_utf8, progress
from goal_recognition.core.errors import InputError
from goal_recognition.core.grid import Grid
from goal_recognition.core.places.finding import FindingSettings
from goal_recognition.core.places.motion import has_times
from goal_recognition.core.track import Track
from goal_recognition.io.found_goals import check_replaceable
from goal_recognition.io.goals import GoalsFile, warn_if_off_map
from goal_recognition.io.maps import is_map_file, read_map
from goal_recognition.io.plots.figures import check_plot_path
from goal_recognition.io.reporting import warn
from goal_recognition.io.tracks.bags import is_bag
from goal_recognition.io.tracks.reader import read_track


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("tracks", nargs="+", metavar="TRACK", help="CSV or TUM files, or bags, of one site.")
    goals = parser.add_mutually_exclusive_group(required=True)
    goals.add_argument(
        "--find-goals",
        metavar="OUT.yaml",
        help="Write a goals file of the places where the teammate keeps stopping.",
    )
    add("--map", metavar="FILE", help="A map's YAML file. Default: open space.")
    add("--topic", metavar="NAME", help="The bags' topic with the teammate's poses.")
    add("--frame", metavar="NAME", help=f"The frame to find goals in. Default: {GoalsFile.frame}.")
    add("--plot", metavar="FILE", help="Draw the places and the traffic, as PNG, SVG or PDF.")
    add_settings(parser, PlannerSettings, "robot_radius")
    add_settings(parser, FindingSettings)


def run(args: argparse.Namespace) -> int:
    print_in_utf8()
    check_replaceable(args.find_goals)  # now, since a day's bag takes minutes to read
    if args.plot:
        check_plot_path(args.plot)
    settings = read_settings(args, FindingSettings)
    radius = read_settings(args, PlannerSettings).robot_radius
    grid = _read_grid(args.map)
    frame = (args.frame or GoalsFile.frame).strip().lstrip("/")
    if not frame:
        raise InputError("--frame is empty; name the frame of the map")
    tracks = _read_tracks(args, frame, grid)
    goals_file = find_goals(args, tracks, grid, frame, settings, radius)
    print_next_steps(args, goals_file)
    return 0


def _read_grid(path: str | None) -> Grid | None:
    if path and not is_map_file(path):
        raise InputError(f"{path}: places are found on a floor; give a map's YAML file, or none")
    return read_map(path) if path else None


def _read_tracks(args: argparse.Namespace, frame: str, grid: Grid | None) -> list[Track]:
    paths = list({os.path.realpath(path): path for path in args.tracks}.values())
    if len(paths) < len(args.tracks):
        warn("a track is given more than once, and counts once")
    some_bag, tracks = any(map(is_bag, paths)), {}
    for path in progress(paths, len(paths), "track"):
        try:
            topic = None if some_bag and not is_bag(path) else args.topic
            tracks[path] = read_track(path, topic, frame).in_dimensions(2)
        except InputError as error:
            if args.find_goals and "give the goals in" in str(error):
                raise InputError(f"{error} with --frame") from None
            raise
        if grid:
            warn_if_off_map(tracks[path].positions, grid, path)
    if untimed := [path for path, track in tracks.items() if not has_times(track)]:
        others = f" and {len(untimed) - 1:,} more" * (len(untimed) > 1)
        warn(
            f"{untimed[0]}{others}: there are no times, so the samples are taken to be evenly "
            "spaced in time, and the lengths of stops are guesses"
        )
    return list(tracks.values())
