"""`goal-recognition demo`: one run of a scenario."""

from __future__ import annotations

import argparse
import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass

import numpy as np

from goal_recognition.cli.options import add_settings, read_settings
from goal_recognition.core.errors import InputError
from goal_recognition.core.methods.by_name import MethodSettings
from goal_recognition.core.settings import Settings, setting
from goal_recognition.core.support.policies import PolicySettings
from goal_recognition.io.plots.figures import PLOT_SUFFIXES, check_plot_path, save_figures
from goal_recognition.ros.standalone.interfaces import RosUnavailableError, ensure_interfaces
from goal_recognition.task.commentary import Commentary
from goal_recognition.task.in_process import play
from goal_recognition.task.scenarios.by_name import SCENARIOS
from goal_recognition.task.trial import Moment, Outcome, Setup, Trial

SPEED = 3.0  # simulated seconds a second, on nodes
ROUNDS = 100  # of a scenario, which have every start with every goal
FRAME_SECONDS, MOST_FRAMES = 0.3, 120  # of an animation


@dataclass(frozen=True)
class DemoSettings(Settings):
    scenario: str = setting(
        "paper", "The field and the teammate's manner.", choices=list(SCENARIOS)
    )
    goal: str = setting(
        "", "Where the teammate goes, such as goal_3. Default: as in the scenario's first run."
    )
    start: str = setting("", "Where the supporter starts, such as start_2. Default: likewise.")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_settings(parser, DemoSettings)
    add_settings(parser, MethodSettings, "method")
    add_settings(parser, PolicySettings, "policy")
    parser.add_argument(
        "--plot", metavar="FILE", help="Draw field, tracks and probabilities. A .gif is animated."
    )
    parser.add_argument("--json", action="store_true", help="End with the outcome as JSON.")


def run(args: argparse.Namespace) -> int:
    if args.plot:
        check_plot_path(args.plot, (*PLOT_SUFFIXES, ".gif"))
    trial = _trial(read_settings(args, DemoSettings))
    setup = Setup(read_settings(args, MethodSettings), read_settings(args, PolicySettings))
    commentary = Commentary(trial)
    try:
        ensure_interfaces()
    except RosUnavailableError as reason:
        on_ros = False
        print(f"Running in one process, without ROS: {reason}.")
        planner, rng = trial.field.planner(), np.random.default_rng(0)
        outcome = play(trial, planner, setup, rng, commentary.watch)
    else:
        from goal_recognition.task.on_nodes import play_on_nodes

        on_ros = True
        print("Starting observer, coordinator and the embedded field as ROS 2 nodes.", flush=True)
        outcome = play_on_nodes(trial, setup, SPEED, commentary.watch)
    commentary.finish()
    print(_verdict(trial, outcome), flush=True)
    if args.plot:
        _plot(args.plot, trial, commentary.moments, outcome)
    if args.json:
        print(json.dumps({**asdict(outcome), "ros": on_ros}))
    return 0 if outcome.arrived and outcome.recognized == trial.goal else 1


def _trial(settings: DemoSettings) -> Trial:
    """The first run of the scenario's experiment that has this start and goal."""
    trials = SCENARIOS[settings.scenario].trials(ROUNDS, np.random.default_rng(0))
    for flag in "start", "goal":
        wanted, names = getattr(settings, flag), sorted({getattr(t, flag) for t in trials})
        if wanted and wanted not in names:
            raise InputError(f"--{flag} is {wanted!r}, but must be one of {', '.join(names)}")
        trials = [trial for trial in trials if wanted in ("", getattr(trial, flag))]
    return trials[0]


def _plot(path: str, trial: Trial, moments: Sequence[Moment], outcome: Outcome) -> None:
    from goal_recognition.io.plots.animation import save_animation
    from goal_recognition.task.plot import RunPicture

    picture = RunPicture(trial, moments, outcome)
    if path.lower().endswith(".gif"):
        times = [moment.time for moment in moments]
        count = min(round(times[-1] / FRAME_SECONDS) + 2, MOST_FRAMES)
        frames = np.searchsorted(times, np.linspace(0, times[-1], count)).tolist()
        save_animation(path, picture.figure, picture.show, frames)
    else:
        with save_figures(path) as save:
            save(picture.figure)


def _verdict(trial: Trial, outcome: Outcome) -> str:
    arrival = "did not reach its support position"
    if outcome.arrived:
        place = outcome.support or "its support position"
        arrival = f"arrived at {place} after {outcome.seconds:.1f} s"
    return (
        f"The teammate went to {trial.goal}; recognised: {outcome.recognized}.\n"
        f"The supporter {arrival}.\n"
        f"The robots' centres came within {outcome.closest:.2f} m."
    )
