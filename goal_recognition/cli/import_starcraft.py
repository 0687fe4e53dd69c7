"""`goal-recognition import-starcraft`: the public GRPS set as a suite and its maps."""

from __future__ import annotations

import argparse
from pathlib import Path

from goal_recognition.core.errors import InputError
from goal_recognition.io.progress import progress
from goal_recognition.io.reporting import file_errors
from goal_recognition.io.starcraft import find_scenarios
from goal_recognition.io.suites import Problem, write_suite


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("checkout", type=Path, help="Your clone of github.com/douglasat/GRPS.")
    parser.add_argument("folder", type=Path, help="Where starcraft.jsonl and maps/ go.")


def run(args: argparse.Namespace) -> int:
    scenarios, maps = find_scenarios(args.checkout), args.folder / "maps"
    with file_errors(maps):
        maps.mkdir(parents=True, exist_ok=True)
    problems: list[Problem] = []
    for scenario in progress(scenarios, len(scenarios), "map"):
        map_path = maps / f"{scenario.name}.yaml"
        scenario.write_map(map_path)
        problems += scenario.problems(map_path)
    if not problems:
        raise InputError(f"{args.checkout}: there are no tracks; clone the set again")
    suite = args.folder / "starcraft.jsonl"
    write_suite(suite, problems)
    print(f"{suite}: {len(problems):,} problems on {len(scenarios)} maps")
    return 0
