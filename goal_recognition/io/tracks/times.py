"""Times as tables write them, and the order that they must be in."""

from __future__ import annotations

import re
from datetime import datetime, timezone

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.core.poses.transforms import CLOCK_SLACK

_CLOCK = re.compile(
    r"(?:(\d{4})[-/](\d\d?)[-/](\d\d?)[T /_-])?(\d\d?):(\d\d):(\d\d(?:[.,]\d+)?)"
    r" ?(?:Z|UTC|([+-]\d\d):?(\d\d))?"
)


def clock_seconds(cell: str) -> float | None:
    """Seconds since 1970 for a date and time, or since midnight for a time alone."""
    match = _CLOCK.fullmatch(re.sub(r"^(\d\d?)\.(\d\d?)\.(\d{4}) ", r"\3-\2-\1 ", cell))
    if not match:
        return None
    year, month, day, hours, minutes, seconds, zone_hours, zone_minutes = match.groups()
    try:
        date = datetime(int(year or 1970), int(month or 1), int(day or 1), tzinfo=timezone.utc)
    except ValueError:
        return None
    zone = int(zone_hours) * 60 + int(zone_hours[0] + zone_minutes) if zone_hours else 0
    minutes = int(hours) * 60 + int(minutes) - zone
    return date.timestamp() + minutes * 60 + float(seconds.replace(",", "."))


def usual_step(times: np.ndarray) -> float:
    steps = np.diff(times)
    return float(np.median(steps[steps > 0])) if (steps > 0).any() else 0.0


def with_fraction(whole: np.ndarray, fraction: np.ndarray, names: str) -> np.ndarray:
    """Seconds from two columns, such as a ROS stamp's. Either may also hold the whole time."""
    if (whole % 1 > 0).any() or np.isnan(fraction).all():
        return whole
    if not ((fraction < 0) | (fraction >= 1)).any():
        return np.asarray(whole + fraction)
    if not (np.abs(fraction - whole) > 1).any():
        return fraction
    raise InputError(
        f"{names} are not seconds and their fraction; name the time as in --columns t=NAME,nanosec="
    )


def late_samples(times: np.ndarray) -> tuple[np.ndarray, int | None]:
    """Which samples were overtaken by a later one, and the first at which time truly goes back."""
    lag = np.maximum.accumulate(times) - times
    late = lag > 0
    if not late.any():
        return late, None
    far = lag > max(CLOCK_SLACK, 3 * usual_step(times))
    if far.any():
        return late, int(far.argmax())
    return late, int(late.argmax()) if late.mean() > 0.25 else None
