"""One teammate's poses, as sightings in the goals' frame, or the reason why there are none."""

from __future__ import annotations

import math
import time
from collections.abc import Callable

from goal_recognition.core.geometry import Pose
from goal_recognition.core.poses.placing import PoseTransformer, Report
from goal_recognition.core.poses.sightings import Sighting, SightingFilter, SightingSettings
from goal_recognition.ros.common.health import Notice
from goal_recognition.ros.observer.feeds import Feed


class PoseSource:
    """`off_map` says why a pose is off the map, or gives ""."""

    def __init__(
        self,
        make_feed: Callable[[Callable[[Report], None]], Feed],
        settings: SightingSettings,
        timeout: float,
        off_map: Callable[[Pose], str],
        deliver: Callable[[Sighting], None],
    ) -> None:
        self.notice = Notice()
        self._settings, self._timeout = settings, timeout
        self._off_map, self._deliver = off_map, deliver
        self._transformer, self._filter = (
            PoseTransformer(settings.transform_timeout),
            SightingFilter(settings),
        )
        self._heard_at = self._usable_at = -math.inf
        self._unusable = ""  # why the latest pose was dropped
        self._lost = ""  # why it is not known where the teammate is, as of the latest pose
        self._unplaced: Report | None = None
        self.feed = make_feed(self._take)

    @property
    def outage(self) -> str:
        """Why the teammate's place is not known now, or "" if it is."""
        feed, now = self.feed, time.monotonic()
        # A source such as AMCL is silent while its robot is parked.
        if not (feed.is_stream or self._filter.is_stream) and feed.has_publisher:
            now = self._heard_at
        if not now - self._heard_at < self._timeout:
            return ": ".join(filter(None, [f"no pose on {feed.name}", feed.problem]))
        fault = self._lost or ("" if now - self._usable_at < self._timeout else self._unusable)
        return fault and f"{feed.name}: {fault}"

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
        fix = self._transformer.place(report, route)
        self._lost = self._off_map(fix.pose)
        if self._lost:
            return
        self._unplaced = None
        seen, fault = self._filter.accept(fix)
        if fault:
            self._unusable = fault
            self.notice.post(f"{self.feed.name}: {fault}")
        if seen:
            self._usable_at = self._heard_at
            self._deliver(seen)
