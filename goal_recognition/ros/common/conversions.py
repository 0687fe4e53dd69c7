"""Between messages and plain values."""

from __future__ import annotations

import math
from collections.abc import Sequence

from builtin_interfaces.msg import Time
from geometry_msgs.msg import Point, PoseStamped, Quaternion, Vector3
from geometry_msgs.msg import Pose as PoseMsg

from goal_recognition.core.geometry import Pose


def to_seconds(stamp: Time) -> float:
    return float(stamp.sec + stamp.nanosec * 1e-9)


def to_stamp(seconds: float) -> Time:
    sec, nanosec = divmod(round(seconds * 1e9), 10**9)
    return Time(sec=sec, nanosec=nanosec)


def to_pose(message: PoseMsg) -> Pose:
    q = message.orientation
    yaw = math.atan2(2 * (q.w * q.z + q.x * q.y), q.w * q.w + q.x * q.x - q.y * q.y - q.z * q.z)
    return Pose(message.position.x, message.position.y, yaw)


def fill_pose(message: PoseMsg, position: Sequence[float], yaw: float = 0.0) -> None:
    message.position.x, message.position.y = float(position[0]), float(position[1])
    message.orientation.z, message.orientation.w = math.sin(yaw / 2), math.cos(yaw / 2)


def pose_stamped(frame: str, position: Sequence[float], yaw: float = 0.0) -> PoseStamped:
    """The stamp stays zero, which tells tf2 to use its latest transform."""
    message = PoseStamped()
    message.header.frame_id = frame
    fill_pose(message.pose, position, yaw)
    return message


def rigid_values(position: Point | Vector3, q: Quaternion) -> tuple[float, ...]:
    """A translation and a quaternion, as `core` takes them."""
    return position.x, position.y, position.z, q.x, q.y, q.z, q.w
