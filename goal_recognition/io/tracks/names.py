"""What a column's name means."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from goal_recognition.io.numbers import plain
from goal_recognition.io.tracks.units import KINDS, UNITS

_WHO = "agent|robot|person|ped|pedestrian|human|track|tracking|object|obj|vehicle|tag|body"
_WHO += "|teammate|subject|participant|player|actor|entity|device|drone|uav|agv|amr|user|traj"

# A name is matched as lower-case words. Where several columns fit a role, the earlier pattern wins:
# a message's own stamp beats the time at which it was received.
_PATTERNS = {
    "t": [
        "(.* )?header stamp",
        "t|time|time ?stamp|stamp",
        "sec|secs|seconds|elapsed( time)?|date ?time|ts",
        "(ros ?bag|bag|ros|receive|recv|log|publish|sim|unix|epoch) ?time( ?stamp)?|tv",
    ],
    **{
        axis: [
            axis,
            f"[tp] ?{axis}|(.* )?(pos|position|translation) ?{axis}|{axis} ?(pos|position)",
            f"(.* )?(pose|point|location) {axis}|field {axis}|p [a-z]{{1,3}} [a-z]{{1,2}} ?{axis}",
        ]
        for axis in "xyz"
    },
    "yaw": ["(.* )?yaw", "heading|theta|θ", "(.* )?(pose|field) theta"],
    **{
        f"q{axis}": [
            f"q ?{axis}|(.* )?(orientation|rotation|quat) {axis}",
            f"(.* )?quaternion {axis}|q [a-z]{{1,3}} ([a-z] ?)?{axis}",
        ]
        for axis in "xyzw"
    },
    "agent": [
        f"({_WHO})( ?(id|name|no|number))?|(.* )?child ?frame( ?id)?",
        "id|uid|uuid|name|namespace|serial( ?number)?",
    ],
    "frame": ["(.* )?frame ?id", "((parent|ref|reference|coordinate|fixed) ?)?frame( ?name)?"],
    "unit": ["(length )?units?"],
    # Only formats name these: a turn about each axis, and the entries of a rotation matrix.
    **{f"r{axis}": [f"turn about {axis}"] for axis in "xyz"},
    **{f"r{row}{column}": [f"r{row}{column}"] for row in "123" for column in "123"},
}
_COMPILED = {role: list(map(re.compile, patterns)) for role, patterns in _PATTERNS.items()}
_FRACTION = re.compile("ns|(n|u|m|nano|micro|milli)sec(ond)?s?|nanos")
_IN_NANOSECONDS = ("%time", "field.header.stamp", "rosbagtimestamp")  # as ROS 1's tools write them
MAX_NAME = 200


class Fit(NamedTuple):
    """A name's role, how well it fits (0 is best), the unit that it states, and the rest of it."""

    role: str
    rank: int
    unit: str
    stem: str


@lru_cache(maxsize=4096)
def fit(name: str) -> Fit | None:
    if len(name) >= MAX_NAME:
        return None
    parts = {kind: stem_and_unit(name, kind) for kind in ("", *UNITS)}
    if _FRACTION.fullmatch(parts[""][0]):
        return Fit("t", len(_PATTERNS["t"]), parts[""][0], "")
    for role, patterns in _COMPILED.items():
        stem, unit = parts[KINDS.get(role, "")]
        for rank, pattern in enumerate(patterns):
            if pattern.fullmatch(stem):
                return Fit(role, rank, unit, stem)
    return None


def stem_and_unit(name: str, kind: str) -> tuple[str, str]:
    """A name's words, and the unit in its brackets or, if that is of `kind`, in its last word."""
    name = plain(name[:MAX_NAME]).lower()
    stated = re.fullmatch(r"(.*)[(\[](.*)[)\]]", name)
    words = re.findall(r"[^\s_./#%:-]+", stated[1] if stated else name)
    if stated:
        return " ".join(words), stated[2].strip()
    if len(words) > 1 and words[-1] in UNITS.get(kind, ()):
        return " ".join(words[:-1]), words[-1]
    return " ".join(words), "ns" if name.startswith(_IN_NANOSECONDS) else ""


def names_a_position(names: Iterable[str]) -> bool:
    return {"x", "y"} <= {found.role for found in map(fit, names) if found}


def same_name(one: str, other: str) -> bool:
    return plain(one).lstrip("#% ").lower() == plain(other).lstrip("#% ").lower()
