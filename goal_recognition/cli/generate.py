"""`goal-recognition generate`: a scattered and a clustered suite."""

from __future__ import annotations

import argparse
from pathlib import Path

from goal_recognition.cli.options import add_settings, read_settings
from goal_recognition.evaluation.generation import GenerationSettings, Generator
from goal_recognition.io.boxes import write_office
from goal_recognition.io.progress import Progress, progress
from goal_recognition.io.reporting import file_errors
from goal_recognition.io.suites import write_suite


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, help="Where scattered.jsonl and clustered.jsonl go.")
    parser.add_argument(
        "--map",
        type=Path,
        metavar="FILE",
        help="A map's YAML file or a mesh. Default: a 3D office, written beside the suites.",
    )
    add_settings(parser, GenerationSettings)


def run(args: argparse.Namespace) -> int:
    settings = read_settings(args, GenerationSettings)
    with file_errors(args.folder):
        args.folder.mkdir(parents=True, exist_ok=True)
    world = args.map or args.folder / "office.obj"
    if not args.map:
        write_office(world)
    with Progress("building a roadmap"):
        generator = Generator(world, settings)
    for design in generator.designs:
        path = args.folder / f"{design.name}.jsonl"
        # All are made before any is written, so that Ctrl-C leaves no suite cut short.
        problems = list(progress(generator.problems(design), design.size, "problem", design.name))
        write_suite(path, problems)
        print(f"{path}: {len(problems):,} problems, {len(design.nodes) - 1} goals each")
    return 0
