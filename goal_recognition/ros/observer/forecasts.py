"""Publishes where a teammate will be, and when it will arrive."""

from __future__ import annotations

import math

import numpy as np
from nav_msgs.msg import Path
from rclpy.node import Node
from std_msgs.msg import Float64

from goal_recognition.core.forecasting.prediction import MAX_HORIZON, Prediction
from goal_recognition.ros.common.conversions import fill_pose, pose_stamped, to_stamp
from goal_recognition.ros.common.qos import latched
from goal_recognition.ros.observer.team import Snapshot

SECONDS = np.array([*range(8), *range(8, int(MAX_HORIZON) + 1, 2)], dtype=float)
STANDING = 0.01  # metres


def forecast_points(prediction: Prediction) -> np.ndarray:
    """The positions at `SECONDS`, up to where the teammate comes to stand."""
    points = prediction.positions(SECONDS)
    moving = np.flatnonzero(np.linalg.norm(points - points[-1], axis=1) > STANDING)
    return points[: moving[-1] + 2 if len(moving) else 1]


class ForecastPublisher:
    """Refills its poses, since rclpy builds nested messages slowly."""

    def __init__(self, node: Node, suffix: str) -> None:
        self._paths = node.create_publisher(Path, f"forecast_path{suffix}", latched())
        self._arrivals = node.create_publisher(Float64, f"time_to_arrival{suffix}", latched())
        self._poses = [pose_stamped("", (0, 0)) for _ in SECONDS]
        self._published: Prediction | None = None

    def publish(self, snapshot: Snapshot | None, frame: str) -> None:
        """Only what is new. With no snapshot, an empty path withdraws the forecast."""
        prediction = snapshot.prediction if snapshot else None
        if prediction is self._published:
            return
        self._published, path = prediction, Path()
        path.header.frame_id = frame
        if snapshot and prediction:
            points, yaw = forecast_points(prediction).tolist(), snapshot.belief.measurement.pose.yaw
            for pose, ahead, (x, y), (x1, y1) in zip(
                self._poses, SECONDS, points, [*points[1:], points[-1]]
            ):
                yaw = math.atan2(y1 - y, x1 - x) if math.hypot(x1 - x, y1 - y) > STANDING else yaw
                pose.header.frame_id = frame
                pose.header.stamp = to_stamp(snapshot.prediction_time + float(ahead))
                fill_pose(pose.pose, (x, y), yaw)
            path.header.stamp, path.poses = self._poses[0].header.stamp, self._poses[: len(points)]
        self._paths.publish(path)
        eta = prediction.eta if prediction else None
        self._arrivals.publish(Float64(data=math.nan if eta is None else eta))
