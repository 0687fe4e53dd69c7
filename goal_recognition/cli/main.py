"""Parses the command line, runs one command, and turns errors into one message."""

from __future__ import annotations

import argparse
import importlib
import io
import os
import sys
import warnings
from collections.abc import Sequence

from goal_recognition.core.errors import GoalRecognitionError, InputError
from goal_recognition.io.progress import print_above

# Each has a module in this package with `add_arguments(parser)` and `run(args) -> int`.
COMMANDS = {
    "demo": "watch one run of a scenario on the embedded field",
    "experiment": "repeat the paper's robot experiment, or a harder one",
    "recognize": "rank goals along a track, a bag or a suite of problems",
    "learn": "find a site's goals, or a teammate's habits, in recorded tracks or bags",
    "evaluate": "check recognition on your own recording, or compare methods on a suite",
    "generate": "make a suite of problems on a map or in the built-in 3D world",
    "import-starcraft": "turn the public StarCraft set into a suite",
}


def main(argv: Sequence[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    parser = argparse.ArgumentParser(
        prog="goal-recognition", description="Tell where a teammate is going from its motion."
    )
    commands = parser.add_subparsers(required=True, dest="command", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        if name in argv[:1]:  # importing only what runs keeps start-up short
            module = importlib.import_module(f"goal_recognition.cli.{name.replace('-', '_')}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    args = parser.parse_args(_with_axes_joined(argv))
    if isinstance(sys.stdout, io.TextIOWrapper):  # names may be in any script, whatever the locale
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_: print_above(f"warning: {message}")
            return int(args.run(args))
    except GoalRecognitionError as error:
        print_above(f"error: {error}")
        return 2 if isinstance(error, InputError) else 1
    except BrokenPipeError:  # as after `| head`; Python would complain again when it flushes
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except KeyboardInterrupt:
        return 130


def _with_axes_joined(argv: Sequence[str]) -> list[str]:
    """argparse would take the -y of `--up -y` for a flag."""
    words: list[str] = []
    for word in argv:
        if words[-1:] == ["--up"] and word in ("-x", "-y", "-z"):
            word = f"{words.pop()}={word}"
        words.append(word)
    return words
