"""One teammate's poses, as measurements in the goals' frame, or the reason why there are none."""

from __future__ import annotations

import math
import time
from collections.abc import Callable

from goal_recognition.core.estimation.settings import EstimatorSettings
from goal_recognition.core.geometry import Pose
from goal_recognition.core.poses.placing import PoseTransformer, Report
from goal_recognition.core.track import Measurement
from goal_recognition.ros.common.health import Notice
from goal_recognition.ros.observer.feeds import Feed

STREAM_STEPS = 10  # in a row, which a burst of delayed poses does not reach
STREAM_PERIOD, STREAM_STEP = 0.075, 0.1  # AMCL is never as quick, nor are its steps as short


class PoseSource:
    """`off_map` says why a pose is off the map, or gives ""."""

    def __init__(
        self,
        make_feed: Callable[[Callable[[Report], None]], Feed],
        settings: EstimatorSettings,
        timeout: float,
        off_map: Callable[[Pose], str],
        deliver: Callable[[Measurement], None],
    ) -> None:
        self.notice = Notice()
        self._settings, self._timeout = settings, timeout
        self._off_map, self._deliver = off_map, deliver
        self._transformer = PoseTransformer(settings.transform_timeout)
        self._latest: Measurement | None = None
        self._stream_steps = 0
        self._heard_at = self._usable_at = -math.inf
        self._unusable = ""  # why the latest pose was dropped
        self._lost = ""  # why it is not known where the teammate is, as of the latest pose
        self._unplaced: Report | None = None
        self.feed = make_feed(self._take)

    @property
    def may_be_silent(self) -> bool:
        """A source such as AMCL is, while its robot is parked."""
        is_stream = self.feed.is_stream or self._stream_steps >= STREAM_STEPS
        return self.feed.has_publisher and not is_stream

    @property
    def outage(self) -> str:
        """Why the teammate's place is not known now, or "" if it is."""
        feed, now = self.feed, self._heard_at if self.may_be_silent else time.monotonic()
        if not now - self._heard_at < self._timeout:
            return ": ".join(filter(None, [f"no pose on {feed.name}", feed.problem]))
        fault = self._lost or ("" if now - self._usable_at < self._timeout else self._unusable)
        return fault and f"{feed.name}: {fault}"

    def warn(self, fault: str) -> None:
        self.notice.post(f"{self.feed.name}: {fault}")

    def retry(self) -> None:
        """A parked source sends no other pose when the transform or map that it lacked comes."""
        if self._unplaced:
            self._use(self._unplaced)

    def _take(self, report: Report) -> None:
        self._heard_at = time.monotonic()
        self._use(report)

    def _use(self, report: Report) -> None:
        self._unplaced, route = report, self.feed.route(report.frame)
        if route is None:
            self._lost = self.feed.no_route(report.frame)
            return
        if link := self._transformer.old_link(report.time, route):
            self._lost = (
                f'the transform from "{link.child}" to "{link.parent}" is too old: none has come'
                f" for over {self._settings.transform_timeout:g} s; is localisation running?"
            )
            return
        measurement = self._transformer.place(report, route)
        self._lost = self._off_map(measurement.pose)
        if self._lost:
            return
        self._unplaced, measurement = None, measurement._replace(position=measurement.position[:2])
        if measurement.is_finite:
            self._count_stream(measurement)
            self._usable_at = self._heard_at
            self._deliver(measurement)
        else:
            self._unusable = "the pose holds NaN or infinity, and is ignored"
            self.warn(self._unusable)

    def _count_stream(self, now: Measurement) -> None:
        """A stream speaks quickly, or when there is no news."""
        last, self._latest = self._latest, now
        if last and now.time != last.time and self._stream_steps < STREAM_STEPS:
            seconds, (x, y, yaw) = now.time - last.time, now.pose.minus(last.pose)
            is_idle = seconds < 1 and max(math.hypot(x, y), abs(yaw)) < STREAM_STEP
            is_regular = seconds > 0 and (seconds < STREAM_PERIOD or is_idle)
            self._stream_steps = (self._stream_steps + 1) * is_regular
