"""Trajectories as `sensor_msgs/PointCloud2`, both ways: a row to a course, a column to a time.

A `Path` has no room for chances, and rclpy would take milliseconds to build its poses.
"""

from __future__ import annotations

from array import array

import numpy as np
from sensor_msgs.msg import PointCloud2, PointField

from goal_recognition.core.support.trajectories import SECONDS, Trajectories

TOPIC = "forecast_courses"
_FIELDS = [
    PointField(name=name, offset=4 * k, datatype=PointField.FLOAT32, count=1)
    for k, name in enumerate(("x", "y", "z", "seconds", "chance"))
]
_POINT_BYTES = 4 * len(_FIELDS)


def trajectories_message(trajectories: Trajectories, frame: str) -> PointCloud2:
    values = np.zeros((len(trajectories.chances), len(SECONDS), len(_FIELDS)), "<f4")
    values[..., :2], values[..., 3] = trajectories.points, SECONDS
    values[..., 4] = trajectories.chances[:, None]
    cloud = PointCloud2(height=len(values), width=len(SECONDS), fields=_FIELDS, is_dense=True)
    cloud.header.frame_id, cloud.data = frame, array("B", values.tobytes())
    cloud.point_step, cloud.row_step = _POINT_BYTES, _POINT_BYTES * len(SECONDS)
    return cloud


def read_trajectories(cloud: PointCloud2, frame: str) -> Trajectories | None:
    """None unless it holds sound courses in `frame`."""
    size = cloud.height * len(SECONDS) * _POINT_BYTES
    if cloud.header.frame_id != frame or cloud.fields != _FIELDS or not 0 < len(cloud.data) == size:
        return None
    values = np.frombuffer(cloud.data, "<f4").reshape(cloud.height, len(SECONDS), -1).astype(float)
    chances = values[:, 0, 4]
    sound = np.isfinite(values).all() and ((chances >= 0) & (chances <= 1)).all()
    return Trajectories(values[..., :2], chances) if sound else None
