"""Writes the goals file of `learn --find-goals`, but never over anybody's own work."""

from __future__ import annotations

import math
import re
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import yaml

from goal_recognition.core.errors import InputError
from goal_recognition.core.goals import Goal
from goal_recognition.core.places.visits import Visits
from goal_recognition.io.reporting import FilePath, counted, file_errors
from goal_recognition.io.saving import check_folder, replace_file

_SEAL = "# Written by goal-recognition learn, which never replaces this file once it is edited"
_MOST_BYTES = 5_000_000  # that are read to tell whether a file is an unedited one


@dataclass(frozen=True)
class Found:
    """A goal, and the visits that it rests on. One that is kept from earlier days has none."""

    goal: Goal
    visits: Visits | None


def check_replaceable(path: FilePath) -> None:
    """Refuse a path unless it is new, or holds nothing but what an earlier run wrote."""
    path = Path(path)
    check_folder(path)
    with file_errors(path):
        if not path.exists():
            return
        if not path.is_file():
            raise InputError(f"{path}: this is not a file; name one, such as goals.yaml")
        with open(path, encoding="utf-8", errors="replace") as file:
            text = file.read(_MOST_BYTES)
    if text and text != _sealed(text.partition("\n")[2]):
        raise InputError(
            f"{path}: the file exists, and was edited or not written by learn; "
            "choose another name, or delete it first"
        )


def write_found_goals(
    path: FilePath,
    frame: str,
    places: Sequence[Found],
    waits: Sequence[Found],
    notes: Sequence[str],
) -> None:
    """`waits` are written as comments, ready to be made goals. `notes` head the file."""
    lines = ["# " + "".join(c if c.isprintable() else "?" for c in note) for note in notes]
    lines += ["version: 3"] * any(own.goal.radius is not None for own in (*places, *waits))
    lines += [f"frame: {_text(frame)}", "goals:"]
    lines += [f"  {_entry(place)}" for place in places]
    if waits:
        lines += ["  # Brief waits, as at a door. Remove the # to make one a goal."]
        lines += [f"  # {_entry(wait)}" for wait in waits]
    check_replaceable(path)
    replace_file(path, _sealed("\n".join(lines) + "\n").encode())


def _sealed(body: str) -> str:
    return f"{_SEAL} ({zlib.crc32(body.encode()):08x}).\n{body}"


def _text(name: str) -> str:
    is_plain = re.fullmatch(r"[A-Za-z][\w/]*", name) and yaml.safe_load(name) == name
    return name if is_plain else yaml.safe_dump(name, default_style='"', width=math.inf).strip()


def _entry(found: Found) -> str:
    goal, visits = found.goal, found.visits
    points = [("position", goal.position[:2]), *(("support", pose[:2]) for pose in goal.supports)]
    fields = [f"{key}: [{x:.2f}, {y:.2f}]" for key, (x, y) in points]
    fields += [f"radius: {goal.radius:.1f}"] if goal.radius else []
    remarks = ["known from earlier days"]
    if visits:
        remarks = [counted(visits.count, "visit")]
        remarks += [] if visits.dwell is None else [f"usually for {visits.dwell:,.0f} s"]
        remarks += [] if goal.supports else ["no room for a support"]
    return f"{_text(goal.name)}: {{{', '.join(fields)}}}  # {', '.join(remarks)}"
