"""What the lines above a table's header say about its samples."""

from __future__ import annotations

import itertools
import re
from collections.abc import Mapping
from dataclasses import dataclass

from goal_recognition.io.tracks.units import unit_of

# "One row per frame: t, x, y", "frame: right-handed" and "frame: ENU" name no frame of TF.
_FRAME = re.compile(
    r"(?i)(?<!per )(?<!each )(?<!every )(?<!time )\bframe(?:[ _]id)? ?[:=] *[\"']?"
    r"(?!enu\b|flu\b)([a-z/][\w/]*)(?![\w/-])"
)
_UP = re.compile(
    r"(?i)\b([xyz])(?:[ -]| is )(up|down)\b(?! to)|\bup(?:[ _]axis)? ?[:=,] ?([xyz])\b"
)
_EULER_ORDER = re.compile(r"(?i)rotation type\W{1,3}(xyz|xzy|yxz|yzx|zxy|zyx)\b")
_UNITS = re.compile(r"(?i)\bunits?\"? ?[:=,;\t]([^\n]{1,80})")
_SMALL_UNIT = re.compile(r"(?i)\b(mm|cm|(?:milli|centi)met(?:er|re)s)\b(?!/)")


@dataclass(frozen=True)
class Remarks:
    """Each is empty where nothing is said."""

    frame: str  # as in "# frame: odom"
    up: str  # "y" for "# y up", and "-z" for "# z is down"
    euler_order: str  # as in "Rotation Type,XYZ"
    units: Mapping[str, float]  # by kind, as in "# units: ms, mm" or "Length Units,Millimeters"
    small_unit: str  # one of length that is merely mentioned, as in "# all in mm"

    @classmethod
    def of(cls, preamble: str) -> Remarks:
        def said(pattern: re.Pattern[str]) -> str:
            match = pattern.search(preamble)
            return match[1] if match else ""

        order = said(_EULER_ORDER).lower()
        return cls(said(_FRAME), _up(preamble), order, _units(preamble), said(_SMALL_UNIT))


def _up(preamble: str) -> str:
    match = _UP.search(preamble)
    if match is None:
        return ""
    return "-" * ((match[2] or "").lower() == "down") + (match[1] or match[3]).lower()


def _units(preamble: str) -> dict[str, float]:
    units: dict[str, float] = {}
    for match in _UNITS.finditer(preamble):
        found = map(unit_of, re.findall(r'[^\s,;"]+', match[1]))
        units.update(unit for unit in itertools.takewhile(bool, found) if unit)
    return units
