"""The flags that say how to read a track, and reading by them for `recognize` and `learn`."""

from __future__ import annotations

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from goal_recognition.api.planners import World, check_dimensions
from goal_recognition.core.grid import Grid
from goal_recognition.core.track import Track
from goal_recognition.io.goals import GoalsFile, check_on_map
from goal_recognition.io.reporting import errors_at, warn
from goal_recognition.io.suites import Problem
from goal_recognition.io.tracks.bags.reader import is_bag
from goal_recognition.io.tracks.meeting import (
    THIRD_NUMBERS,
    goals_for,
    warn_if_far,
    warn_if_off_map,
)
from goal_recognition.io.tracks.options import UP_AXES, TrackOptions
from goal_recognition.io.tracks.reader import TEXT_ONLY, read_agents

_KEYWORDS = ("topic", "columns", "units", "up", "track_frame", "agent")
TRACK_FLAGS = (*_KEYWORDS, "third_number")


def add_track_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("what a track's file leaves open").add_argument
    add("--topic", metavar="NAME", help="The topic with the teammate's poses.")
    add(
        "--columns",
        metavar="LIST",
        help="What the columns are: in order, as in t,agent,x,y, or as in t=when,x=along,y=3.",
    )
    add("--units", metavar="LIST", help="Units of time, length and angle, as in ms,mm,deg or 25hz.")
    add("--up", choices=UP_AXES, help="The axis that points up. Default: z, or y for Motive.")
    add(
        "--track-frame",
        metavar="NAME",
        help="Use the samples in this frame, and take it for the goals' frame.",
    )
    add("--agent", metavar="NAME", help="The agent or TF frame to follow. Default: each of them.")
    add("--third-number", choices=THIRD_NUMBERS, help="What a goal's third number is.")


def _track_options(args: argparse.Namespace, frame: str, on_floor: bool) -> TrackOptions:
    keywords = {name: getattr(args, name) for name in _KEYWORDS}
    return TrackOptions(frame=frame, on_floor=on_floor, **keywords)


def goals_on_floor(args: argparse.Namespace, goals_file: GoalsFile) -> GoalsFile:
    """On a floor, a goal's third number can only be a yaw."""
    return replace(goals_file, goals=goals_for(goals_file.goals, [], args.goals, args.third_number))


def read_problems(
    args: argparse.Namespace, path: str, goals_file: GoalsFile, world: World
) -> list[Problem]:
    """A problem for each agent in the recording at `path`."""
    if isinstance(world, Grid) or args.third_number:
        goals_file = goals_on_floor(args, goals_file)
    goals = goals_file.goals
    with errors_at(args.goals):
        check_dimensions(world, len(goals[0].position))
    if isinstance(world, Grid):
        check_on_map(goals, world, args.goals)
    options = _track_options(args, goals_file.frame, len(goals[0].position) == 2)
    tracks, whose = read_agents(path, options)
    if world is None:
        goals = goals_for(goals, tracks.values(), args.goals, args.third_number)
        warn_if_far(goals, tracks.values(), path)
    elif isinstance(world, Grid):
        warn_if_off_map(np.vstack([t.positions[:, :2] for t in tracks.values()]), world, path)
    if len(tracks) > 1:
        warn(f"{path}: {whose}; each is ranked by itself, unless --agent chooses one")
    name, site = Path(path).resolve().name, Path(args.map) if args.map else None
    problems = []
    for agent, track in tracks.items():
        with errors_at(path):
            track = track.in_dimensions(len(goals[0].position))
        title = f"{name}:{agent}" if len(tracks) > 1 else name
        problems.append(Problem(title, goals, track, site, args.robot_radius))
    return problems


def read_site_tracks(
    args: argparse.Namespace, path: str, frame: str, mixed: bool
) -> dict[str, Track]:
    """Each agent's 2D track. If bags and text are `mixed`, a flag goes where it fits."""
    options = _track_options(args, frame, True)
    if args.find_goals:
        options = replace(options, frame_from="--frame")
    if mixed:
        unused: dict[str, Any] = dict.fromkeys(TEXT_ONLY if is_bag(path) else ["topic"])
        options = replace(options, **unused)
    tracks = read_agents(path, options)[0]
    return {
        f"{path}:{agent}" if len(tracks) > 1 else path: track.in_dimensions(2)
        for agent, track in tracks.items()
    }
