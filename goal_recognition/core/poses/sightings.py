"""Sorts a stream of placed poses into sightings, glitches and fresh starts."""

from __future__ import annotations

import math
from dataclasses import dataclass

from goal_recognition.core.geometry import Pose, distance
from goal_recognition.core.poses.placing import Fix
from goal_recognition.core.poses.transforms import CLOCK_SLACK
from goal_recognition.core.poses.travel import TravelFilter
from goal_recognition.core.settings import Settings, setting

# Metres beyond what the teammate could have driven.
SUSPECT_JUMP = 0.5  # is believed only once the next pose confirms it
MOST_CORRECTION = 1.5  # more shows that the track so far was somewhere else


@dataclass(frozen=True)
class SightingSettings(Settings):
    max_speed: float = setting(2.0, "Metres a second beyond which motion is a jump.", 0.01)
    motion_filter: bool = setting(
        True, "Whether corrections, noise and recovery moves are kept from counting as motion."
    )
    transform_timeout: float = setting(
        3.0, "Seconds after which a transform that has stopped is too old to use; 0 for never.", 0
    )


@dataclass(frozen=True)
class Sighting:
    """The teammate's pose at a time. Sightings of one `epoch` lie on one unbroken track.

    `drift` is the sum of all changes of the pose, in this epoch, that were not travel. `spun` is
    the part of its yaw that was real turning on the spot, which may have been a recovery.
    """

    time: float
    pose: Pose
    epoch: int = 0
    drift: Pose = Pose(0.0, 0.0)  # noqa: RUF009  (a tuple)
    spun: float = 0.0

    @property
    def travelled(self) -> Pose:
        """Of two sightings, the difference in this is the travel between them."""
        return self.pose.minus(self.drift)


class SightingFilter:
    """Drops poses that are not finite, late, or lone glitches, and starts an epoch at a break.

    A break is a long jump in place or a restart of time. It counts once the next pose confirms it.
    """

    def __init__(self, settings: SightingSettings) -> None:
        self._settings = settings
        self._last: Fix | None = None
        self._suspect: Fix | None = None
        self._travel: TravelFilter | None = None
        self._epoch = 0

    @property
    def is_stream(self) -> bool:
        """Whether poses come even when nothing moves, so that silence is a fault."""
        return self._travel is not None and self._travel.is_stream

    def accept(self, fix: Fix) -> tuple[Sighting | None, str]:
        """The sighting, if the pose is to be used, and what was wrong with it, if anything."""
        if not all(map(math.isfinite, (fix.time, *fix.pose))):
            return None, "the pose holds NaN or infinity, and is ignored"
        last, filters = self._last, self._settings.motion_filter
        fault = self._break_between(last, fix, SUSPECT_JUMP) if last else ""
        if last and fault:
            suspect, self._suspect = self._suspect, fix
            if suspect is None or self._break_between(suspect, fix, SUSPECT_JUMP):
                return None, f"{fault}, so the pose is ignored"
            if filters and not self._break_between(last, fix, MOST_CORRECTION):
                fault += ", which is taken for a correction"
            else:
                fault += ", so a new episode starts"
                self._epoch, self._travel = self._epoch + 1, None
        elif last and fix.time < last.time:
            return None, ""
        self._last, self._suspect = fix, None
        self._travel = self._travel or TravelFilter(fix)
        self._travel.add(fix)
        left_out = (fix.pose.minus(self._travel.travelled), self._travel.spun) if filters else ()
        return Sighting(fix.time, fix.pose, self._epoch, *left_out), fault

    def _break_between(self, before: Fix, after: Fix, slack: float) -> str:
        elapsed = after.time - before.time
        if elapsed < -CLOCK_SLACK:
            return f"time went back by {-elapsed:.1f} s"
        moved = distance(before.pose[:2], after.pose[:2])
        if moved > slack + self._settings.max_speed * abs(elapsed):
            return f"the position jumped by {moved:.1f} m"
        return ""


class RecordedDrift:
    """The same for a recording, where every pose keeps its row and there is only one episode."""

    def __init__(self, settings: SightingSettings) -> None:
        self._filter = SightingFilter(settings)
        self._last: Sighting | None = None
        self._travelled: Pose | None = None

    def at(self, fix: Fix, blind: bool) -> Pose:
        """The drift at the next pose. One that is `blind` rests on a transform that is too old."""
        seen, last = None if blind else self._filter.accept(fix)[0], self._last
        self._travelled = self._travelled or fix.pose
        if seen and last and seen.epoch == last.epoch:
            self._travelled = self._travelled.plus(seen.travelled.minus(last.travelled))
        self._last = seen or last
        return fix.pose.minus(self._travelled)
