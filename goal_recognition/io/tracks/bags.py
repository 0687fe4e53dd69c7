"""Tracks from ROS 1 and ROS 2 bags, with the recorded TF applied. No ROS is needed."""

from __future__ import annotations

import math
from array import array
from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.core.poses.placing import Fix, Placer, Report
from goal_recognition.core.poses.sightings import RecordedDrift, SightingSettings
from goal_recognition.core.poses.transforms import Transform, TransformTree
from goal_recognition.core.track import Track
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


def _poses(
    messages: Iterable[Message], topic: str, frame: str, path: FilePath
) -> Iterator[tuple[float, Fix, bool]]:
    """Each pose's time of receipt, its place, and whether a transform was too old for that.

    A pose takes the latest transforms recorded before it, as a node would have. Those from before
    the first transform wait for it.
    """
    tree, placer = TransformTree(), Placer(SightingSettings.transform_timeout)
    waiting: deque[Message] = deque()
    unnamed = False
    for message in messages:
        if message.topic == topic:
            waiting.append(message)
            unnamed |= not message.content.header.frame_id
        else:
            for link in message.content.transforms:
                parent, static = link.header.frame_id, message.topic.endswith("tf_static")
                tree.set(parent, link.child_frame_id, _stamp(link), _values(link), static)
        while waiting:
            pose = waiting[0].content
            route = tree.route(source := pose.header.frame_id or frame, frame)
            if route is None:
                break
            received, values = waiting.popleft().received, _values(pose)
            local = Transform.of(values[:3], values[3:] if _has_heading(values) else (0, 0, 0, 0))
            # One that was recorded only once is a static transform on the wrong topic.
            moving = [hop for hop in route if hop.link.renewals > 1]
            blind = placer.old_link(_stamp(pose) or received, moving) is not None
            report = Report(_stamp(pose), source, local, hasattr(pose, "twist"))
            fix = placer.place(report, route, blind)
            yield received, fix if _has_heading(values) else replace(fix, oriented=None), blind
    if waiting:
        source, own = quoted(waiting[0].content.header.frame_id), topic.rpartition("/")[0]
        needed = f"{own}/tf and {own}/tf_static"
        needed += " (or /tf and /tf_static, if the robot uses those)" if own else ""
        raise InputError(
            f"{path}: {topic} has poses in the frame {source}, and the recorded TF does not join "
            f"it to the goals' frame {quoted(frame)}; record {needed}, choose another "
            f"topic, or give the goals in {source}"
        )
    if unnamed:
        warn(f"{path}: poses on {topic} name no frame, so they are taken to be in {quoted(frame)}")


def _stamp(message: Any) -> float:
    return float(message.header.stamp.sec + message.header.stamp.nanosec / 1e9)


def _values(message: Any) -> tuple[float, ...]:
    """A message's position and its quaternion, which is all zeros if it has none."""
    if hasattr(message, "point"):
        return message.point.x, message.point.y, message.point.z, 0.0, 0.0, 0.0, 0.0
    if hasattr(message, "transform"):
        position, q = message.transform.translation, message.transform.rotation
    else:
        pose = getattr(message.pose, "pose", message.pose)
        position, q = pose.position, pose.orientation
    return position.x, position.y, position.z, q.x, q.y, q.z, q.w


def _has_heading(values: Sequence[float]) -> bool:
    return any(values[3:]) and all(map(math.isfinite, values[3:]))


def _track(poses: Iterable[tuple[float, Fix, bool]], place: str) -> Track:
    """Each row holds the time of receipt, stamp, x, y, z, yaw, drift and whether it was blind."""
    table, left_out, drifts = array("d"), 0, RecordedDrift(SightingSettings())
    for received, fix, blind in poses:
        if not all(map(math.isfinite, (*fix.pose, fix.height))):
            left_out += 1
            continue
        (x, y, yaw), timed = fix.pose, fix if fix.time else replace(fix, time=received)
        heading = math.nan if fix.oriented is None else yaw
        table.extend(
            [received, fix.time, x, y, fix.height, heading, *drifts.at(timed, blind), blind]
        )
    rows = np.array(table).reshape(-1, 10)
    if not len(rows):
        raise InputError(f"{place}: no pose can be read; choose another topic")
    if left_out:
        warn(f"{place}: poses that hold NaN or infinity are left out ({left_out:,} in all)")
    if count := int(rows[:, 9].sum()):
        warn(f"{place}: a transform is too old for {count:,} poses, so they do not count as motion")
    times = rows[:, 1]
    if not times.any() or (np.diff(times) < 0).any():
        warn(f"{place}: the stamps are unset or go back, so the times of recording are used")
        times = np.maximum.accumulate(rows[:, 0])
    return replace(Track.of(rows[:, 2:5], times, rows[:, 5]), drifts=rows[:, 6:9])
