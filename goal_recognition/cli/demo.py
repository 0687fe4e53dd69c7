"""`goal-recognition demo`: the soccer task, once."""

from __future__ import annotations

import argparse
import json
from dataclasses import asdict

import numpy as np

from goal_recognition.cli.options import add_settings, read_settings
from goal_recognition.core.methods.by_name import MethodSettings
from goal_recognition.core.support.policies import PolicySettings
from goal_recognition.io.plots.figures import check_plot_path, save_figures
from goal_recognition.ros.standalone.interfaces import RosUnavailableError, ensure_interfaces
from goal_recognition.sim.planner import GridPlanner
from goal_recognition.task.in_process import play
from goal_recognition.task.soccer import soccer_field
from goal_recognition.task.trial import Moment, Outcome, Setup, Trial

SPEED = 3.0  # simulated seconds a second, on nodes


def add_arguments(parser: argparse.ArgumentParser) -> None:
    field = soccer_field()
    goals, starts = [goal.name for goal in field.goals], list(field.starts)
    parser.add_argument("--goal", choices=goals, default=goals[0], help="Where the teammate goes.")
    parser.add_argument(
        "--start", choices=starts, default=starts[0], help="Where the supporter starts."
    )
    add_settings(parser, MethodSettings, "method")
    add_settings(parser, PolicySettings, "policy")
    parser.add_argument("--plot", metavar="FILE", help="Draw field, tracks and probabilities.")
    parser.add_argument("--json", action="store_true", help="End with the outcome as JSON.")


def run(args: argparse.Namespace) -> int:
    if args.plot:
        check_plot_path(args.plot)
    trial = Trial(soccer_field(), args.goal, args.start)
    setup = Setup(read_settings(args, MethodSettings), read_settings(args, PolicySettings))
    commentary = _Commentary([goal.name for goal in trial.field.goals])
    try:
        ensure_interfaces()
    except RosUnavailableError as reason:
        on_ros = False
        print(f"Running in one process, without ROS: {reason}.")
        planner, rng = GridPlanner(trial.field.grid()), np.random.default_rng(0)
        outcome = play(trial, planner, setup, rng, commentary.watch)
    else:
        from goal_recognition.task.on_nodes import play_on_nodes

        on_ros = True
        print("Starting observer, coordinator and the embedded field as ROS 2 nodes.", flush=True)
        outcome = play_on_nodes(trial, setup, SPEED, commentary.watch)
    if args.plot:
        from goal_recognition.task.plot import run_figure

        with save_figures(args.plot) as save:
            save(run_figure(trial, commentary.moments, outcome))
    print(_verdict(trial, outcome))
    if args.json:
        print(json.dumps({**asdict(outcome), "ros": on_ros}))
    return 0 if outcome.arrived and outcome.recognized == trial.goal else 1


class _Commentary:
    """Keeps every moment, and prints the ranking whenever it has changed to the eye."""

    def __init__(self, names: list[str]) -> None:
        self.moments: list[Moment] = []
        self._shown = dict.fromkeys(names, -1.0)

    def watch(self, moment: Moment) -> None:
        self.moments.append(moment)
        chances = moment.probabilities
        if max(abs(chances[name] - shown) for name, shown in self._shown.items()) >= 0.02:
            self._shown = {name: chances[name] for name in self._shown}
            bars = (f"{name} {'#' * round(p * 8):8}{p:4.0%}" for name, p in self._shown.items())
            print(f"{moment.time:5.1f} s  " + "  ".join(bars), flush=True)


def _verdict(trial: Trial, outcome: Outcome) -> str:
    recognition = f"The teammate went to {trial.goal}; recognised: {outcome.recognized}."
    if not outcome.arrived:
        return f"{recognition} The supporter did not reach its support position."
    return (
        f"{recognition} The supporter arrived at {outcome.support} after {outcome.seconds:.1f} s."
    )
