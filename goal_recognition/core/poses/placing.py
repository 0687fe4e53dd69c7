"""Takes a teammate's poses into the goals' frame, and tells what localisation added to them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import dropwhile

import numpy as np

from goal_recognition.core.geometry import Pose, distance
from goal_recognition.core.poses.transforms import CLOCK_SLACK, IDENTITY, Hop, Link, Transform
from goal_recognition.core.track import Measurement

BLIND_TRAVEL = 0.5  # metres driven without localisation, beyond which odometry is not believed


@dataclass(frozen=True)
class Report:
    """A pose in `frame`, as it came. With no `pose`, it is the frame itself that is followed.

    `is_odometry` says that the frame stands still in the world, as an odometry message's does.
    """

    time: float
    frame: str
    pose: Transform | None = None
    is_odometry: bool = False


class PoseTransformer:
    """Follows one teammate. A link is old once the poses' own stamps have left it `timeout` behind.

    So no stamp is compared with another host's, and post-dating does no harm. 0 means never.
    """

    def __init__(self, timeout: float) -> None:
        self._timeout = timeout
        self._renewed: dict[Link, tuple[int, float]] = {}
        self._shift = Pose(0.0, 0.0)
        self._last: tuple[str, Transform, Transform] | None = None  # fixed frame, anchor, local
        self._was_blind = self._is_oriented = False

    def old_link(self, time: float, route: Sequence[Hop]) -> Link | None:
        """A link of `route` that has stopped coming. Ask for each report, before `place`."""
        known, self._renewed = self._renewed, {}
        for link in (hop.link for hop in route if not hop.link.static):
            renewals, since = known.get(link, (0, time))
            self._renewed[link] = link.renewals, since if renewals == link.renewals else time
        for link, (_, since) in self._renewed.items():
            if self._timeout and not -CLOCK_SLACK <= time - since <= self._timeout:
                self._was_blind = True
                return link
        return None

    def place(self, report: Report, route: Sequence[Hop], blind: bool = False) -> Measurement:
        """The pose in 3D. `route` leads to the goals' frame. If `blind`, a link of it is old."""
        frames = [report.frame, *(hop.end for hop in route)]
        first = 0 if report.pose else _first_moving(route)
        fixed = 0 if report.is_odometry else _fixed_frame(frames, route, first)
        local, anchor = report.pose or IDENTITY, IDENTITY
        for hop in route[:fixed]:  # a camera that sees the teammate may be moving itself
            local = hop.at(report.time) @ local
        for hop in route[fixed:]:
            anchor = hop.at() @ anchor
        placed = anchor @ local
        if not blind and np.isfinite(placed.matrix).all():
            self._note(frames[fixed], anchor, local, placed.flat)
        own = report.pose or (route[first - 1].at() if first else IDENTITY)
        # A source that sees no heading sends no rotation, but so does odometry at its start.
        self._is_oriented |= own.matrix[0, 0] != 1 or (fixed == first and _is_odom(frames[fixed]))
        heading = placed.flat.yaw if self._is_oriented else None
        return Measurement(report.time, placed.translation, heading, self._shift)

    def _note(self, frame: str, anchor: Transform, local: Transform, pose: Pose) -> None:
        last, self._last = self._last, (frame, anchor, local)
        was_blind, self._was_blind = self._was_blind, False
        if last is None or last[0] != frame:
            return
        if was_blind and distance(last[2].translation, local.translation) > BLIND_TRAVEL:
            return  # the way between the two localised poses is the best word on where it went
        self._shift = self._shift.plus(pose.minus((last[1] @ local).flat))


def moving_link(route: Sequence[Hop]) -> Link | None:
    """The link whose every renewal is a new pose of the frame that `route` starts at."""
    return next((hop.link for hop in route if not hop.link.static), None)


def _first_moving(route: Sequence[Hop]) -> int:
    """How many hops it takes to get to a frame in which the first one moves."""
    return next((count for count, hop in enumerate(route, 1) if not hop.link.static), 0)


def _fixed_frame(frames: Sequence[str], route: Sequence[Hop], first: int) -> int:
    """Which of `frames` motion is measured in. Whatever changes beyond it is a correction.

    That is the odometry's frame, as in REP 105, or else the first with only static links beyond.
    """
    odom = [index for index in range(first, len(frames)) if _is_odom(frames[index])]
    return odom[-1] if odom else len(list(dropwhile(lambda hop: hop.link.static, route[::-1])))


def _is_odom(frame: str) -> bool:
    return "odom" in frame.rpartition("/")[2].lower()
