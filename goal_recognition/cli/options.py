"""Command-line flags made from `Settings` classes."""

from __future__ import annotations

import argparse
from typing import TypeVar

from goal_recognition.core.settings import Settings

S = TypeVar("S", bound=Settings)


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def add_settings(parser: argparse.ArgumentParser, kind: type[Settings], *only: str) -> None:
    """Add a flag for each setting of `kind`, or for those named."""
    for name, spec in kind.specs().items():
        if only and name not in only:
            continue
        text = spec.description.replace("%", "%%")
        if isinstance(spec.default, bool):
            action = argparse.BooleanOptionalAction
            parser.add_argument(flag(name), action=action, default=spec.default, help=text)
        else:
            parser.add_argument(
                flag(name),
                type=type(spec.default),
                default=spec.default,
                choices=spec.choices or None,
                help=f"{text} Default: {spec.default}." if spec.default != "" else text,
            )


def read_settings(args: argparse.Namespace, kind: type[S]) -> S:
    return kind(**{name: getattr(args, name) for name in kind.specs() if hasattr(args, name)})
