"""The units that a table's columns may be in."""

from __future__ import annotations

import math
import re


def _spelt(sizes: dict[str, float]) -> dict[str, float]:
    return {word: size for words, size in sizes.items() for word in words.split()}


def _metric(prefix: str) -> str:
    return " ".join(prefix + end for end in ("metre", "metres", "meter", "meters"))


# Each unit's size in seconds, metres or radians.
UNITS = {
    "time": _spelt(
        {
            "s sec secs second seconds utc": 1.0,
            "ms msec msecs millis millisec millisecs milliseconds": 1e-3,
            "us μs usec usecs micros microsec microsecs microseconds": 1e-6,
            "ns nsec nsecs nanos nanosec nanosecs nanosecond nanoseconds": 1e-9,
            "min minutes": 60.0,
            "days": 86400.0,
        }
    ),
    "length": _spelt(
        {
            f"m {_metric('')}": 1.0,
            f"cm {_metric('centi')}": 0.01,
            f"mm {_metric('milli')}": 0.001,
            f"km {_metric('kilo')}": 1000.0,
            "ft feet": 0.3048,
            "inch inches": 0.0254,
        }
    ),
    "angle": _spelt({"rad radian radians": 1.0, "deg degree degrees °": math.pi / 180}),
}
KINDS = {
    **dict.fromkeys(["t", "fraction", "received"], "time"),
    **dict.fromkeys("xyz", "length"),
    **dict.fromkeys(["yaw", "rx", "ry", "rz"], "angle"),
}
EXAMPLES = {"time": "s, ms, us, ns or 25hz", "length": "m, cm, mm or 0.05m", "angle": "rad or deg"}


def unit_of(word: str) -> tuple[str, float] | None:
    """The kind and size of a unit such as mm, of a multiple such as 0.05m, or of a frame rate."""
    match = re.fullmatch(r"(\d{1,9}(?:\.\d{0,12})?)? ?(\D+)", word.strip().lower())
    count = float(match[1] or 1) if match else 0
    if not match or not count:
        return None
    if match[1] and match[2] in ("hz", "fps"):
        return "time", 1 / count
    name = match[2].replace("µ", "μ")
    return next(((kind, count * of[name]) for kind, of in UNITS.items() if name in of), None)
