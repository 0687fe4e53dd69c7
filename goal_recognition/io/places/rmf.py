"""Takes the vertices of an Open-RMF building to where its generated nav graph has them.

The reference level gets its scale from its measurements. Every other level is laid over that one by
the fiducials that they share. Points are complex numbers, so one factor both turns and scales.
"""

from __future__ import annotations

import cmath
from itertools import combinations
from statistics import fmean
from typing import NamedTuple

from goal_recognition.io.places.cursor import Cursor
from goal_recognition.io.places.description import leading_pair
from goal_recognition.io.reporting import quoted

BUILDING = "levels/*/drawing|levels/*/measurements|levels/*/vertices/0/3"  # what marks one
MAX_FIDUCIALS = 100  # every pair is compared, and a real level has a handful
_SAME_PIXEL = 1e-6


class _Placement(NamedTuple):
    factor: complex
    shift: complex = 0
    doubt: str = ""


def in_metres(vertex: Cursor, what: str) -> tuple[float, ...]:
    placement = vertex.need("../..", what).once(_placement)
    if placement is None:
        return leading_pair(vertex, what)
    spot = placement.factor * _pixel(vertex, what) + placement.shift
    return spot.real, spot.imag


def other_frames(vertex: Cursor) -> str:
    level = vertex.need("../..", "a vertex")
    if layer := level.get("layers/*"):
        return f"the layer {quoted(layer.key)} suggests that a robot's map has another origin"
    placement = level.once(_placement)
    return placement.doubt if placement else ""


def _placement(level: Cursor) -> _Placement | None:
    """None if the level is in metres already."""
    building = level.need("../..", "a level")
    system = building.get("coordinate_system")
    if system and system.text(".").lower() == "cartesian_meters":
        return None
    if system and system.text(".").lower() != "reference_image":
        raise system.node.error(
            f"the coordinate system is {quoted(system.text('.'))}, and only reference_image and "
            "cartesian_meters give metres; use the nav graph that is generated from this building"
        )
    reference = _reference_level(building)
    if level is reference:
        return _Placement(_scale(level))
    own, theirs = _fiducials(level), _fiducials(reference)
    pairs = [(spot, theirs[name]) for name, spot in own.items() if name in theirs]
    if len(pairs) > MAX_FIDUCIALS:
        raise level.node.error(f"more shared fiducials than the limit of {MAX_FIDUCIALS}")
    unaligned = f"level {quoted(level.key)} lacks two fiducials of level {quoted(reference.key)}"
    if len(pairs) < 2:
        if not level.get("measurements"):
            raise level.node.error(f"{unaligned}, so it has no scale; add them in traffic editor")
        return _Placement(_scale(level), doubt=f"{unaligned}, so it counts from its own corner")
    spans = [(b - a, there_b - there_a) for (a, there_a), (b, there_b) in combinations(pairs, 2)]
    if min(abs(span) for pair in spans for span in pair) < _SAME_PIXEL:
        raise level.node.error("two fiducials lie on one spot; move or remove one")
    turn = cmath.phase(sum(there / here / abs(there / here) for here, there in spans))
    factor = cmath.rect(1 / fmean(abs(here / there) for here, there in spans), turn)
    shift = sum(there - factor * here for here, there in pairs) / len(pairs)
    scale = _scale(reference)
    return _Placement(scale * factor, scale * shift)


def _reference_level(building: Cursor) -> Cursor:
    levels, named = list(building.all("levels/*")), building.get("reference_level_name")
    if named is None:
        return levels[0]
    for level in levels:
        if level.key == named.text("."):
            return level
    raise named.node.mismatch('"reference_level_name"', "the name of a level")


def _scale(level: Cursor) -> float:
    """Metres for each pixel."""
    scales = []
    for line in level.all("measurements/*"):
        ends = [level.get(f"vertices/{n}") for n in map(line.text, "01") if n.isdecimal()]
        spots = [_pixel(end, "a measured vertex") for end in ends if end]
        distance = line.get("2/distance/1")
        metres = distance.node.number("the distance") if distance else 0
        if len(spots) < 2 or abs(spots[1] - spots[0]) < _SAME_PIXEL or metres <= 0:
            raise line.node.error(
                "a measurement needs two vertices that lie apart, and a distance above 0; "
                "correct it in traffic editor"
            )
        scales.append(metres / abs(spots[1] - spots[0]))
    if not scales:
        raise level.node.error(
            f"level {quoted(level.key)} is in pixels, and no measurement gives its scale; "
            "add one in traffic editor"
        )
    return fmean(scales)


def _fiducials(level: Cursor) -> dict[str, complex]:
    spots = {}
    for mark in level.all("fiducials/*"):
        if mark.text("2") in spots:
            raise mark.node.error(f"two fiducials are named {quoted(mark.text('2'))}; rename one")
        spots[mark.text("2")] = _pixel(mark, "a fiducial")
    return spots


def _pixel(site: Cursor, what: str) -> complex:
    x, down = leading_pair(site, what)
    return complex(x, -down)
