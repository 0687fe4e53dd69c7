"""Each agent's poses in a bag, with the recorded TF applied."""

from __future__ import annotations

import math
from array import array
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.core.estimation.settings import EstimatorSettings
from goal_recognition.core.poses.placing import PoseTransformer, Report, moving_link
from goal_recognition.core.poses.transforms import Hop, Link, Transform, TransformTree
from goal_recognition.core.track import Track
from goal_recognition.io.reporting import FilePath, listing, quoted, warn
from goal_recognition.io.tracks.bags.recordings import BAG_SUFFIXES, TF_TYPES, Message, Recording
from goal_recognition.io.tracks.bags.robots import FrameSurvey
from goal_recognition.io.tracks.options import TrackOptions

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


def read_bag(path: FilePath, options: TrackOptions) -> dict[str, Track]:
    """Each agent's poses on the topic, or the robots in TF if no topic has poses."""
    recording = Recording(Path(path), (*POSE_TYPES, *TF_TYPES))
    topics = recording.topics
    chosen = _choose_topics(topics, options.topic, path)
    followers: dict[str, _Follower] = {}
    if topics[chosen[0]] in POSE_TYPES:
        with recording.messages({chosen[0], *_tf_topics(topics, chosen[0])}) as messages:
            followers = _follow_poses(messages, chosen[0], options, path)
    else:
        for topic in chosen:
            # Robots with TF topics of their own use the same names for their frames.
            prefix = topic.rpartition("/")[0].strip("/") + "/" if len(chosen) > 1 else ""
            followers |= _follow_frames(recording, topic, prefix.lstrip("/"), options, path)
        if not followers:
            cause = f"moves {quoted(options.agent)}" if options.agent else "moves a robot"
            raise InputError(
                f"{path}: no topic has messages with poses, and no transform {cause}; "
                "name a frame that moves with --agent"
            )
    if options.agent is not None:
        wanted = options.agent.lstrip("/")
        if wanted not in followers:
            known = (
                f"give --agent one of {listing(followers)}" if any(followers) else "leave it out"
            )
            raise InputError(
                f"{path}: {chosen[0]} has no agent {quoted(wanted)}; {known}, "
                "or follow a frame with --topic /tf"
            )
        followers = {wanted: followers[wanted]}
    if not followers:
        raise InputError(f"{path}, {chosen[0]}: no pose can be read; choose another topic")
    return {name: follower.track() for name, follower in followers.items()}


def _choose_topics(types: Mapping[str, str], wanted: str | None, path: FilePath) -> list[str]:
    """One topic with poses, or those with transforms."""
    candidates = sorted(name for name, kind in types.items() if kind in POSE_TYPES)
    tf = sorted(name for name, kind in types.items() if kind in TF_TYPES and _is_tf(name))
    if not candidates and not tf:
        kinds = ", ".join(kind.rpartition("/")[2] for kind in POSE_TYPES)
        raise InputError(f"{path}: no topic has messages with poses; record /tf, or one of {kinds}")
    if wanted is None and not candidates:
        return tf
    named = [name for name in candidates + tf if name.strip("/") == (wanted or "").strip("/")]
    chosen = candidates if wanted is None else named
    if len(chosen) == 1:
        return chosen
    cause = "several topics have poses" if chosen else f"there are no poses on {quoted(wanted)}"
    choices = ", ".join(f"{name} ({types[name].rpartition('/')[2]})" for name in candidates + tf)
    raise InputError(f"{path}: {cause}; choose one with --topic: {choices}")


def _is_tf(topic: str) -> bool:
    return topic.rpartition("/")[2] == "tf"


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


def _follow_poses(
    messages: Iterable[Message], topic: str, options: TrackOptions, path: FilePath
) -> dict[str, _Follower]:
    """A pose takes the latest transforms recorded before it, as a node would have.

    Those from before the first transform wait for it. Each child frame is an agent.
    """
    tree, frame, unnamed = TransformTree(), options.track_frame or options.frame, False
    followers: dict[str, _Follower] = defaultdict(lambda: _Follower(f"{path}, {topic}"))
    waiting: deque[Message] = deque()
    for message in messages:
        if message.topic == topic:
            waiting.append(message)
            unnamed |= not message.content.header.frame_id
        else:
            _note_transforms(message, tree)
        while waiting:
            pose = waiting[0].content
            route = tree.route(source := pose.header.frame_id or frame, frame)
            if route is None:
                break
            received, values = waiting.popleft().received, _values(pose)
            local = Transform.of(values[:3], values[3:] if _has_heading(values) else (0, 0, 0, 0))
            report = Report(_stamp(pose), source, local, hasattr(pose, "twist"))
            agent = getattr(pose, "child_frame_id", "").lstrip("/")
            followers[agent].add(received, report, route, _has_heading(values))
    if waiting:
        raise _not_joined(
            f"{path}: {topic} has poses", waiting[0].content.header.frame_id, topic, options
        )
    if unnamed:
        warn(f"{path}: poses on {topic} name no frame, so they are taken to be in {quoted(frame)}")
    return dict(followers)


def _follow_frames(
    recording: Recording, topic: str, prefix: str, options: TrackOptions, path: FilePath
) -> dict[str, _Follower]:
    """As in the observer, each renewal of the link that moves a frame is a pose of that frame."""
    topics, survey = _tf_topics(recording.topics, topic), FrameSurvey()
    with recording.messages(topics) as messages:
        for message in messages:
            _note_transforms(message, survey)
    tree, target, frames = survey.tree, options.track_frame or options.frame, survey.robots()
    if options.agent is not None:
        wanted = options.agent.lstrip("/")
        own = wanted[len(prefix) :] if wanted.startswith(prefix) else None
        frames = [own] if own is not None and own in tree.links else []
    moved: dict[str, str] = {}  # each frame that is followed, by the child of its moving link
    for frame in frames:
        route = tree.route(frame, target)
        if route is None:
            source = tree.links[frame].parent
            raise _not_joined(f"{path}: {topic} has {quoted(frame)}", source, topic, options)
        if link := moving_link(route):
            moved[link.child] = frame
    if not moved:
        return {}
    followers = {prefix + frame: _Follower(f"{path}, {prefix}{frame}") for frame in moved.values()}
    with recording.messages(topics) as messages:
        for received, report, route in _renewals(messages, tree, moved, target):
            followers[prefix + report.frame].add(received, report, route)
    return followers


def _renewals(
    messages: Iterable[Message], tree: TransformTree, moved: Mapping[str, str], target: str
) -> Iterator[tuple[float, Report, list[Hop]]]:
    """Each time that a link in `moved` is renewed: when, whose pose that is, and its route."""
    reported: dict[str, tuple[Link, int]] = {}
    for message in messages:
        _note_transforms(message, tree)
        for child in (t.child_frame_id.lstrip("/") for t in message.content.transforms):
            route = tree.route(moved[child], target) if child in moved else None
            link = tree.links.get(child)
            if route and link and reported.get(child) != (link, link.renewals):
                reported[child] = link, link.renewals
                yield message.received, Report(link.stamp, moved[child]), route


def _note_transforms(message: Message, tree: TransformTree | FrameSurvey) -> None:
    for link in message.content.transforms:
        parent, static = link.header.frame_id, message.topic.endswith("tf_static")
        tree.set(parent, link.child_frame_id, _stamp(link), _values(link), static)


def _not_joined(what: str, source: str, topic: str, options: TrackOptions) -> InputError:
    own = topic.rpartition("/")[0]
    needed = f"{own}/tf and {own}/tf_static"
    needed += " (or /tf and /tf_static, if the robot uses those)" if own else ""
    return InputError(
        f"{what} in the frame {quoted(source)}, and the recorded TF does not join it to the "
        f"goals' frame {quoted(options.track_frame or options.frame)}; record {needed}, "
        f"choose another topic, {options.mend_for_frame(source)}"
    )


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


class _Follower:
    """One agent's poses, as rows of time of receipt, stamp, x, y, z, yaw and drift."""

    def __init__(self, place: str) -> None:
        self._place, self._table, self._left_out = place, array("d"), 0
        self._transformer = PoseTransformer(EstimatorSettings.transform_timeout)

    def add(
        self, received: float, report: Report, route: Sequence[Hop], oriented: bool = True
    ) -> None:
        # One that was recorded only once is a static transform on the wrong topic.
        moving = [hop for hop in route if hop.link.renewals > 1]
        blind = self._transformer.old_link(report.time or received, moving) is not None
        time, position, yaw, shift, _ = self._transformer.place(report, route, blind)
        if not np.isfinite(position).all():
            self._left_out += 1
            return
        heading = yaw if oriented and yaw is not None else math.nan
        blind = blind and bool(self._table)  # every track has a first position
        self._table.extend(
            [received, time, *position, heading, *([math.nan] * 3 if blind else shift)]
        )

    def track(self) -> Track:
        place, rows = self._place, np.array(self._table).reshape(-1, 9)
        if not len(rows):
            raise InputError(f"{place}: no pose can be read; choose another topic")
        if count := self._left_out:
            warn(f"{place}: poses that hold NaN or infinity are left out ({count:,} in all)")
        if count := int(np.isnan(rows[:, 6]).sum()):
            warn(
                f"{place}: a transform is too old for {count:,} poses, "
                "so they do not count as motion"
            )
        times = rows[:, 1]
        if not times.any() or (np.diff(times) < 0).any():
            warn(f"{place}: the stamps are unset or go back, so the times of recording are used")
            times = np.maximum.accumulate(rows[:, 0])
        return replace(Track.of(rows[:, 2:5], times, rows[:, 5]), drifts=rows[:, 6:9])
