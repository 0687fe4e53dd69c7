"""What the names in a track's header mean."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.io.numbers import plain
from goal_recognition.io.reporting import quoted

# A name is matched as lower-case words. Where several columns fit a role, the earlier pattern wins:
# a message's own stamp beats the time at which `rostopic echo -p` received it.
_PATTERNS = {
    "t": [
        "(.* )?header stamp",
        "t|time|time ?stamp|stamp",
        "sec|secs|seconds|elapsed( time)?|date ?time|ts",
    ],
    **{
        axis: [
            axis,
            f"[tp] ?{axis}|(.* )?(pos|position|translation) ?{axis}|{axis} ?(pos|position)",
        ]
        for axis in "xyz"
    },
    "yaw": ["(.* )?yaw", "heading|theta|θ"],
    **{f"q{axis}": [f"q ?{axis}|(.* )?(orientation|rotation|quat) {axis}"] for axis in "xyzw"},
}
_TIMES = {"s": 1.0, "sec": 1.0, "seconds": 1.0, "ms": 1e-3, "us": 1e-6, "μs": 1e-6, "ns": 1e-9}
_TIMES |= {"min": 60.0, "days": 86400.0, "utc": 1.0}
_LENGTHS = {"m": 1.0, "metres": 1.0, "meters": 1.0, "cm": 0.01, "mm": 0.001}
_ANGLES = {"rad": 1.0, "radians": 1.0, **dict.fromkeys(["deg", "degrees", "°"], math.pi / 180)}
_UNITS = {"t": _TIMES, "x": _LENGTHS, "y": _LENGTHS, "z": _LENGTHS, "yaw": _ANGLES}


@dataclass(frozen=True)
class Column:
    """`scale` takes the column to seconds, metres or radians. It is None if no unit is stated."""

    role: str
    index: int
    name: str
    scale: float | None

    @property
    def essential(self) -> bool:
        return self.role in ("t", "x", "y")

    def in_si_units(self, values: np.ndarray) -> np.ndarray:
        if self.scale is not None:
            return values * self.scale
        if self.role == "t":  # as seconds since 1970, these would be thousands of years from now
            for least, per_second in [(1e17, 1e9), (1e14, 1e6), (1e11, 1e3)]:
                if values[0] >= least:
                    return values / per_second
            if _look_like_days(values):
                raise self._needs_unit("a spreadsheet's days", "days", "s")
        if self.role == "yaw" and _look_like_degrees(values[np.isfinite(values)]):
            raise self._needs_unit("degrees", "deg", "rad")
        return values

    def _needs_unit(self, look: str, *units: str) -> InputError:
        names = " or ".join(quoted(f"{self.name} ({unit})") for unit in units)
        return InputError(
            f"{quoted(self.name)} looks like {look}, but has no unit; name it {names}"
        )


def _look_like_days(times: np.ndarray) -> bool:
    """A date from 1982 to 2091, and a rate that as seconds would be over 2 kHz."""
    return 30_000 < times[0] < 70_000 and 0 < times[-1] - times[0] < 5e-4 * (len(times) - 1)


def _look_like_degrees(angles: np.ndarray) -> bool:
    """Radians pass a full turn only by adding up, from a start within one and without jumps."""
    return bool((np.abs(np.diff(angles, prepend=0)) > math.tau + 0.1).any())


def names_a_position(names: Sequence[str]) -> bool:
    return {"x", "y"} <= {fit[0] for name in names if len(name) < 200 and (fit := _fit(name))}


def columns_by_name(names: Sequence[str]) -> list[Column]:
    """The columns that matter, from a header's cells."""
    fits: dict[str, list[tuple[int, int, str]]] = {}
    for index, name in enumerate(names):
        if len(name) < 200 and (fit := _fit(name)):
            role, rank, unit = fit
            fits.setdefault(role, []).append((rank, index, unit))
    columns = []
    for role, candidates in fits.items():
        (rank, index, unit), *others = sorted(candidates)
        name = names[index].strip()
        if others and others[0][0] == rank:
            raise InputError(
                f"{quoted(name)} and {quoted(names[others[0][1]].strip())} could both be {role}; "
                "rename or remove one"
            )
        units = _UNITS.get(role, {unit: 1.0})
        if unit and unit not in units:
            raise InputError(f"{quoted(name)} has an unknown unit; use one of {', '.join(units)}")
        if not unit and name.startswith(("%time", "field.header.stamp")):  # from rostopic
            unit = "ns"
        columns.append(Column(role, index, name, units.get(unit)))
    return columns


def _fit(name: str) -> tuple[str, int, str] | None:
    """A name's role, how well it fits (0 is best), and the unit that it states."""
    name = plain(name).lower()
    stated = re.fullmatch(r"(.*)[(\[](.*)[)\]]", name)
    words = re.findall(r"[^\s_./#%:-]+", stated[1] if stated else name)
    for role, patterns in _PATTERNS.items():
        stem, unit = words, stated[2].strip() if stated else ""
        if not stated and len(words) > 1 and words[-1] in _UNITS.get(role, ()):
            stem, unit = words[:-1], words[-1]
        for rank, pattern in enumerate(patterns):
            if re.fullmatch(pattern, " ".join(stem)):
                return role, rank, unit
    return None
