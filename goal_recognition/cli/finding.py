"""The part of `learn` that finds goals: it writes their file, and says what to do next."""

from __future__ import annotations

import argparse
import shlex
from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path

from goal_recognition.core.errors import InputError
from goal_recognition.core.floor import Floor
from goal_recognition.core.geometry import distance
from goal_recognition.core.goals import Goal, check_goals
from goal_recognition.core.grid import Grid
from goal_recognition.core.inflation import Inflation
from goal_recognition.core.places.finding import FindingSettings, Survey, find_places
from goal_recognition.core.places.proposal import earlier_names, goal_at
from goal_recognition.core.places.visits import Visits
from goal_recognition.core.routes import RouteGraph
from goal_recognition.core.track import Track
from goal_recognition.io.found_goals import Found, write_found_goals
from goal_recognition.io.goals import GoalsFile, read_goals
from goal_recognition.io.habits import HabitsFile
from goal_recognition.io.plots.figures import save_figures
from goal_recognition.io.progress import Progress
from goal_recognition.io.reporting import counted, errors_at, warn
from goal_recognition.io.tables import format_table


def find_goals(
    args: argparse.Namespace,
    tracks: Sequence[Track],
    grid: Grid | None,
    frame: str,
    settings: FindingSettings,
    robot_radius: float,
    habits: HabitsFile,
    routes: RouteGraph | None,
) -> GoalsFile:
    """Write the file that `--find-goals` names, and the plot."""
    floor, source = Floor(grid), _named(args.tracks)

    def found(kind: str, clusters: Sequence[Visits]) -> list[Found]:
        return [
            Found(goal_at(f"{kind}_{number}", own, survey.traffic, floor, robot_radius), own)
            for number, own in enumerate(clusters, start=1)
        ]

    with Progress("finding places"):
        survey = find_places(tracks, floor, settings)
        places, waits = found("place", survey.places), found("wait", survey.waits)
    places = _as_before(places, _earlier_goals(args.find_goals, frame), habits)
    waits = [own for own in waits if own.goal.name not in {place.goal.name for place in places}]
    goals = tuple(place.goal for place in places)
    if args.plot and survey.routes:  # also if there is no place, as it shows why
        from goal_recognition.io.plots.places import places_figure

        with Progress("plotting"), save_figures(args.plot) as save:
            save(places_figure(survey, goals[: len(survey.places)], grid, routes))
    with errors_at(source):
        if not goals:
            raise InputError(_why_none(survey, settings))
        check_goals(goals)
    if survey.off_map:
        warn(f"{args.map}: {counted(survey.off_map, 'place')} left out, for lying off the map")
    notes = [
        f"The places where the teammate keeps stopping in {source}.",
        "Rename or remove goals as you like. Positions are [x, y] in metres.",
        "A support is where a supporter waits for that goal, off the teammate's routes.",
        *([] if grid else ["No map was given, so check that each support is on free floor."]),
    ]
    write_found_goals(args.find_goals, frame, places, waits, notes)
    _print_findings(args.find_goals, frame, places, survey)
    return GoalsFile(goals, frame)


def _earlier_goals(path: str, frame: str) -> Sequence[Goal]:
    """Those of the file that is about to be replaced."""
    if not (Path(path).is_file() and Path(path).stat().st_size):
        return ()
    earlier = read_goals(path)
    return earlier.goals if earlier.frame == frame else ()


def _as_before(places: Sequence[Found], earlier: Sequence[Goal], habits: HabitsFile) -> list[Found]:
    """Give places the names that they had, and add those that only the habits still know."""
    known = {goal.name: goal for goal in earlier}
    for name, position in habits.places.items():
        same = [own for own in known.values() if distance(own.position, position[:2]) < 0.01]
        goal = known.pop(same[0].name) if same else Goal(name, position[:2])
        known[name] = replace(goal, name=name)
    names = earlier_names([own.visits for own in places if own.visits], list(known.values()))
    unused = (name for k in count(1) if (name := f"place_{k}") not in known)
    named = []
    for place in places:
        assert place.visits
        goal = replace(place.goal, name=names.get(place.visits) or next(unused))
        knowing = [own for own in habits.teammates.values() if goal.name in own.places]
        if not all(own.knows(goal.name, goal.position) for own in knowing):
            goal = replace(goal, position=known[goal.name].position)
        named.append(Found(goal, place.visits))
    absent = [name for name in habits.places if name not in names.values() and places]
    return named + [Found(known[name], None) for name in absent if name in known]


def print_next_steps(args: argparse.Namespace, goals_file: GoalsFile) -> None:
    words = [f"goals_file:={args.find_goals or args.goals}"]
    words += [f"habits_file:={args.habits}"] if args.habits else []
    words += [f"routes_file:={args.routes}"] if args.routes else []
    words += [f"routes_within:={args.routes_within}"] if args.routes_within else []
    words += [f"map:={args.map}" if args.map else "planner:=straight"]
    words += [f"robot_radius:={args.robot_radius:g}"] if args.robot_radius else []
    for name, spec in Inflation.specs().items():
        words += [f"{name}:={value:g}"] if (value := getattr(args, name)) != spec.default else []
    hint = " (add teammates:=NAME for poses on /NAME/odom)"
    if args.topic:
        hint, topic = "", "/" + args.topic.strip("/")
        namespace, _, name = topic.rpartition("/")
        if namespace and name.endswith(("odom", "pose")):
            words += [f"teammates:={namespace[1:]}", f"pose_source:={name}"]
        else:
            words += [f"pose_source:={topic}"]
    print(f"\nTo watch the teammate live{hint}:")
    print("  ros2 launch goal_recognition observer.launch.py", shlex.join([*words, "rviz:=true"]))
    if args.find_goals and not any(goal.supports for goal in goals_file.goals):
        warn("no goal has room for a support nearby; add one before running the coordinator")


def _print_findings(path: str, frame: str, places: Sequence[Found], survey: Survey) -> None:
    rows = [["goal", "x", "y", "visits", "usual stay (s)", "support", "radius"]]
    for place in places:
        goal, dwell = place.goal, place.visits.dwell if place.visits else None
        rows.append(
            [
                goal.name,
                *(f"{value:.2f}" for value in goal.position),
                f"{place.visits.count if place.visits else 0:,}",
                "-" if dwell is None else f"{dwell:,.0f}",
                "".join(f"{x:.2f}, {y:.2f}" for x, y, _ in goal.supports) or "no room",
                f"{goal.radius:.1f}" if goal.radius else "-",
            ]
        )
    print(f"{path}: {counted(len(places), 'goal')} in the frame {frame}")
    print(format_table(rows))
    passed = [counted(len(survey.pauses), "stray stop")] if len(survey.pauses) else []
    if survey.waits:
        spots = counted(len(survey.waits), "spot")
        passed.append(f"brief waits at {spots}, which the file lists as comments")
    if passed:
        print(f"Passed over: {', and '.join(passed)}.")


def _why_none(survey: Survey, settings: FindingSettings) -> str:
    if not len(survey.stops):
        return "the teammate goes nowhere; check that the positions are its own, and in metres"
    if survey.off_map:
        return "every place is outside the map; check the map, the frame and the units"
    if survey.waits:
        return (
            "the teammate only waits briefly on its way; to make goals of that, add --wait-time 0"
        )
    mend = ", or lower --min-visits" * (settings.min_visits > 1)
    return (
        f"there are {len(survey.stops):,} stops, counting where tracks begin and end, but no place "
        f"with {counted(settings.min_visits, 'visit')}; record for longer{mend}"
    )


def _named(paths: Sequence[str]) -> str:
    others = f" and {counted(len(paths) - 1, 'other track')}" * (len(paths) > 1)
    return Path(paths[0]).resolve().name + others
