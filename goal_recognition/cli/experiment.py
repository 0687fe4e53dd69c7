"""`goal-recognition experiment`: the paper's robot experiment (Table 3), and harder ones."""

from __future__ import annotations

import argparse
import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np

from goal_recognition.cli.options import add_settings, read_settings
from goal_recognition.core.errors import InputError
from goal_recognition.core.methods.by_name import MethodSettings
from goal_recognition.core.settings import Settings, setting
from goal_recognition.core.support.policies import PolicySettings
from goal_recognition.io.progress import progress
from goal_recognition.sim.planner import GridPlanner
from goal_recognition.task.in_gazebo import gazebo_player, stage_of
from goal_recognition.task.in_process import play
from goal_recognition.task.scenarios.by_name import SCENARIOS
from goal_recognition.task.trial import Outcome, Setup, Trial


@dataclass(frozen=True)
class ExperimentSettings(Settings):
    scenario: str = setting(
        "paper", "The field and the teammate's manner.", choices=list(SCENARIOS)
    )
    simulator: str = setting(
        "embedded", "`gazebo` needs a ROS installation.", choices=["embedded", "gazebo"]
    )
    runs: int = setting(
        17, "Runs of each arm, for each start and goal. `errands`: dozens of legs.", 1, 10_000
    )
    pose_noise: float = setting(
        0.02, "`embedded`: the teammate's pose noise, in metres and radians.", 0, 1
    )
    seed: int = setting(0, "Seeds noise, feints and errands.", 0)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_settings(parser, ExperimentSettings)
    add_settings(parser, MethodSettings, "method")
    add_settings(parser, PolicySettings, "policy")
    parser.add_argument("--json", action="store_true", help="End with the results as JSON.")


def run(args: argparse.Namespace) -> int:
    settings = read_settings(args, ExperimentSettings)
    method, policy = read_settings(args, MethodSettings), read_settings(args, PolicySettings)
    scenario = SCENARIOS[settings.scenario]
    planned = scenario.trials(settings.runs, np.random.default_rng(settings.seed))
    armed = [replace(trial, arm=arm) for trial in planned for arm in scenario.arms]
    if settings.simulator == "gazebo" and scenario.in_gazebo:
        armed.sort(key=stage_of)
    with _player(settings, Setup(method, policy, settings.pose_noise)) as player:
        runs = [(trial, player(trial)) for trial in progress(armed, len(armed), "run")]
    result = scenario.summary(runs)
    print(scenario.table(result))
    if args.json:
        print(json.dumps(result))
    return 0


@contextmanager
def _player(settings: ExperimentSettings, setup: Setup) -> Iterator[Callable[[Trial], Outcome]]:
    scenario = SCENARIOS[settings.scenario]
    if settings.simulator == "embedded":
        planners: dict[str, GridPlanner] = {}
        setups = scenario.setups(setup)
        seeds = np.random.SeedSequence(settings.seed)

        def play_embedded(trial: Trial) -> Outcome:
            if (walls := repr(trial.field.boxes)) not in planners:
                planners[walls] = trial.field.planner()
            return play(
                trial,
                planners[walls],
                setups.get(trial.arm, setup),
                np.random.default_rng(seeds.spawn(1)[0]),
            )

        yield play_embedded
    elif not scenario.in_gazebo:
        raise InputError(
            f"--scenario {settings.scenario} needs walls that only the embedded field has"
        )
    else:
        with gazebo_player(setup) as player:
            yield player
