"""Tracks from ROS 1 and ROS 2 bags, with the recorded TF applied. No ROS is needed."""

from __future__ import annotations

import math
from array import array
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.core.track import Track
from goal_recognition.core.transforms import Transform, TransformTree
from goal_recognition.io.reporting import FilePath, quoted, warn
from goal_recognition.io.tracks.recordings import BAG_SUFFIXES, TF_TYPES, Message, Recording

POSE_TYPES = (
    "nav_msgs/msg/Odometry",
    "geometry_msgs/msg/PoseStamped",
    "geometry_msgs/msg/PoseWithCovarianceStamped",
    "geometry_msgs/msg/TransformStamped",
    "geometry_msgs/msg/PointStamped",
)


def is_bag(path: FilePath) -> bool:
    path = Path(path)
    return path.suffix.lower() in BAG_SUFFIXES or path.name == "metadata.yaml" or path.is_dir()


def read_bag(path: FilePath, topic: str | None, frame: str) -> Track:
    """The poses on `topic`, or on the only topic with poses, in `frame`."""
    recording = Recording(Path(path), (*POSE_TYPES, *TF_TYPES))
    topic = _choose_topic(recording.topics, topic, path)
    messages = recording.messages({topic, *_tf_topics(recording.topics, topic)})
    return _track(_poses(messages, topic, frame, path), f"{path}, {topic}")


def _choose_topic(types: Mapping[str, str], wanted: str | None, path: FilePath) -> str:
    candidates = sorted(name for name, kind in types.items() if kind in POSE_TYPES)
    if not candidates:
        kinds = ", ".join(kind.rpartition("/")[2] for kind in POSE_TYPES)
        raise InputError(f"{path}: no topic has messages with poses; record one of {kinds}")
    chosen = [name for name in candidates if wanted is None or name.strip("/") == wanted.strip("/")]
    if len(chosen) == 1:
        return chosen[0]
    cause = "several topics have poses" if chosen else f"there are no poses on {quoted(wanted)}"
    listing = ", ".join(f"{name} ({types[name].rpartition('/')[2]})" for name in candidates)
    raise InputError(f"{path}: {cause}; choose one with --topic: {listing}")


def _tf_topics(types: Mapping[str, str], topic: str) -> list[str]:
    """The TF topics nearest to `topic`. Another robot's may use the same names for its frames."""
    tf = {"/" + name.lstrip("/"): name for name, kind in types.items() if kind in TF_TYPES}
    namespace, chosen = "/" + topic.lstrip("/"), []
    while namespace:
        namespace = namespace.rpartition("/")[0]
        chosen += [tf[name] for name in (f"{namespace}/tf", f"{namespace}/tf_static") if name in tf]
        if f"{namespace}/tf" in tf:
            break
    return chosen


def _poses(messages: Iterable[Message], topic: str, frame: str, path: FilePath) -> np.ndarray:
    """Rows of receipt time, stamp, x, y, z and yaw.

    A pose takes the latest transform recorded before it, as a node would have. Those from before
    the first transform wait for it.
    """
    tree, rows = TransformTree(), array("d")
    waiting: list[tuple[float, Any]] = []
    done, unnamed = 0, False
    for message in messages:
        if message.topic == topic:
            waiting.append((message.received, message.content))
            unnamed |= not message.content.header.frame_id
        else:
            for link in message.content.transforms:
                tree.set(link.header.frame_id, link.child_frame_id, _pose_of(link))
        while done < len(waiting):
            received, pose = waiting[done]
            into_frame = tree.lookup(frame, pose.header.frame_id or frame)
            if into_frame is None:
                break
            placed, stamp = into_frame @ _pose_of(pose), pose.header.stamp
            yaw = placed.yaw if _has_heading(pose) else math.nan
            rows.extend([received, stamp.sec + stamp.nanosec / 1e9, *placed.translation, yaw])
            done += 1
        if done == len(waiting):
            waiting, done = [], 0
    if waiting:
        source = quoted(waiting[done][1].header.frame_id)
        raise InputError(
            f"{path}: {topic} has poses in the frame {source}, and the recorded TF does not join "
            f"it to the goals' frame {quoted(frame)}; record /tf and /tf_static, choose another "
            f"topic, or give the goals in {source}"
        )
    if unnamed:
        warn(f"{path}: poses on {topic} name no frame, so they are taken to be in {quoted(frame)}")
    return np.array(rows).reshape(-1, 6)


def _parts(message: Any) -> tuple[Any, tuple[float, float, float, float]]:
    """A message's position and its quaternion, which is all zeros if it has none."""
    if hasattr(message, "point"):
        return message.point, (0.0, 0.0, 0.0, 0.0)
    if hasattr(message, "transform"):
        position, q = message.transform.translation, message.transform.rotation
    else:
        pose = getattr(message.pose, "pose", message.pose)
        position, q = pose.position, pose.orientation
    return position, (q.x, q.y, q.z, q.w)


def _has_heading(message: Any) -> bool:
    quaternion = _parts(message)[1]
    return any(quaternion) and all(map(math.isfinite, quaternion))


def _pose_of(message: Any) -> Transform:
    position, quaternion = _parts(message)
    return Transform.of((position.x, position.y, position.z), quaternion)


def _track(rows: np.ndarray, place: str) -> Track:
    sound = np.isfinite(rows[:, 2:5]).all(axis=1)
    if not sound.any():
        raise InputError(f"{place}: no pose can be read; choose another topic")
    if not sound.all():
        warn(f"{place}: poses that hold NaN or infinity are left out ({(~sound).sum():,} in all)")
    rows = rows[sound]
    times = rows[:, 1]
    if not times.any() or (np.diff(times) < 0).any():
        warn(f"{place}: the stamps are unset or go back, so the times of recording are used")
        times = np.maximum.accumulate(rows[:, 0])
    return Track.of(rows[:, 2:5], times, rows[:, 5])
