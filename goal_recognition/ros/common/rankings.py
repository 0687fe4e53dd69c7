"""Rankings as `vision_msgs/Detection3D`, both ways.

The doubts about a ranking travel in the box's unused `size`. On a topic of their own they could
come after the ranking that they qualify, or be left behind by a remapping. Zeros mean no doubt.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from goal_recognition.core.goals import Goal
from goal_recognition.core.support.forecast import Forecast
from goal_recognition.core.track import Measurement
from goal_recognition.ros.common.conversions import fill_pose, to_seconds, to_stamp
from goal_recognition.ros.messages import Detection3D, ObjectHypothesisWithPose


class DetectionWriter:
    """Refills one message per teammate, since rclpy builds nested messages slowly."""

    def __init__(self, teammate: str, frame: str, goals: Sequence[Goal]) -> None:
        self._detection = Detection3D(id=teammate)
        self._detection.header.frame_id = frame
        self._written: Mapping[str, float] | None = None
        self._results = {goal.name: ObjectHypothesisWithPose() for goal in goals}
        for goal in goals:
            self._results[goal.name].hypothesis.class_id = goal.name
            fill_pose(self._results[goal.name].pose.pose, goal.position)

    def write(
        self, seen: Measurement, chances: Mapping[str, float], doubts: Sequence[float] = (0, 0, 0)
    ) -> Detection3D:
        """`doubts` are `none_of_these`, the goals that lack a plan, and whether it is a guess."""
        detection, (x, y, yaw) = self._detection, seen.pose
        detection.header.stamp = to_stamp(seen.time)
        fill_pose(detection.bbox.center, (x, y), yaw)
        size = detection.bbox.size
        size.x, size.y, size.z = map(float, doubts)
        if chances is not self._written:
            self._written, ranked = chances, sorted(chances, key=lambda name: -chances[name])
            for name in ranked:
                self._results[name].hypothesis.score = float(chances[name])
            detection.results = [self._results[name] for name in ranked]
        return detection


def read_forecast(detection: Detection3D) -> Forecast | None:
    """None unless it holds probabilities. The goals' poses in it are never read."""
    scores = {r.hypothesis.class_id: r.hypothesis.score for r in detection.results}
    position = detection.bbox.center.position.x, detection.bbox.center.position.y
    sound = all(0 <= score <= 1 + 1e-6 for score in scores.values()) and any(scores.values())
    size = detection.bbox.size
    if not (sound and all(map(math.isfinite, (*position, size.x, size.y)))):
        return None
    time = to_seconds(detection.header.stamp)
    return Forecast(time, scores, position, size.x, round(size.y), moved=not size.z)
