"""Where a teammate's poses come from: a topic of any of three types, or a TF frame."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from geometry_msgs.msg import PoseStamped, PoseWithCovarianceStamped
from nav_msgs.msg import Odometry
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy

from goal_recognition.core.poses.placing import Report, moving_link
from goal_recognition.core.poses.transforms import Hop, Link, Transform
from goal_recognition.ros.common.conversions import rigid_values, to_seconds
from goal_recognition.ros.common.runner import ClosingNode
from goal_recognition.ros.observer.frames import Frames, is_every_robots

LOOK_SECONDS = 0.25
DEPTH = 20  # poses that may wait, so that a burst loses none
ODOMETRY, LOCALISED = "nav_msgs/msg/Odometry", "geometry_msgs/msg/PoseWithCovarianceStamped"
TYPES = {
    ODOMETRY: Odometry,
    LOCALISED: PoseWithCovarianceStamped,
    "geometry_msgs/msg/PoseStamped": PoseStamped,
}
USUAL_TYPES = {"odom": ODOMETRY, "amcl_pose": LOCALISED}
_VOLATILE = ReliabilityPolicy.BEST_EFFORT, DurabilityPolicy.VOLATILE  # matches every publisher


class Feed:
    """Calls `deliver` with each report. `problem` says why none can come, if that is known."""

    name: str
    problem = ""
    is_stream = True  # whether silence is sure to be a fault
    has_publisher = True

    def __init__(
        self, node: ClosingNode, frames: Frames, namespace: str, deliver: Callable[[Report], None]
    ) -> None:
        self.target = ""  # the goals' frame; the owner sets it
        self._node, self._frames, self._namespace, self._deliver = node, frames, namespace, deliver
        self._home = node.get_namespace().rstrip("/")

    def route(self, frame: str) -> list[Hop] | None:
        """From `frame` to the goals', in the first tree that joins them."""
        if frame.lstrip("/") == self.target.lstrip("/"):
            return []
        trees = map(self._frames.tree, self._owners(frame))
        return next(filter(None, (tree.route(frame, self.target) for tree in trees)), None)

    def no_route(self, frame: str) -> str:
        topics = " or ".join(f"{owner}/tf" for owner in self._owners(frame))
        return f'no transform from "{frame}" to "{self.target}" on {topics}'

    def _owners(self, frame: str) -> Sequence[str]:
        """The namespaces whose `tf` topics are believed about `frame`."""
        shared = [] if is_every_robots(frame) else [""]
        return list(dict.fromkeys([self._namespace, *shared]))

    def _time(self, stamp: float) -> float:
        return stamp or float(self._node.get_clock().now().nanoseconds / 1e9)


class TopicFeed(Feed):
    """Subscribes with the type and durability that the topic's publishers have."""

    def __init__(self, topic: str, *shared: Any) -> None:
        super().__init__(*shared)
        self.name = self._node.resolve_topic_name(topic)
        if self._home and self.name.startswith(self._home + "/"):
            # This robot's own sensor sees the teammate, unless the teammate's namespace is nearer.
            inner = self._namespace.startswith(self._home + "/")
            if not (inner and self.name.startswith(self._namespace + "/")):
                self._namespace = self._home
        self._kind = ""
        self._subscriptions: dict[tuple[Any, Any], Any] = {}
        # Behind a discovery server, only a subscriber is told of a topic's publishers.
        if usual := USUAL_TYPES.get(self.name.rpartition("/")[2]):
            self._subscribe(usual, {_VOLATILE})
        self._node.every(LOOK_SECONDS, self._look)

    def _look(self) -> None:
        publishers = self._node.get_publishers_info_by_topic(self.name)
        self.has_publisher, self.problem = bool(publishers), ""
        kinds = {info.topic_type for info in publishers}
        if kinds & TYPES.keys():
            kind = self._kind if self._kind in kinds else min(kinds & TYPES.keys())
            profiles = (info.qos_profile for info in publishers if info.topic_type == kind)
            self._subscribe(kind, set(map(_matching, profiles)))
        elif kinds:
            names = ", ".join(kind.rpartition("/")[2] for kind in TYPES)
            self.problem = f"it holds {min(kinds)}, but must hold one of {names}"

    def _subscribe(self, kind: str, policies: set[tuple[Any, Any]]) -> None:
        for key in list(self._subscriptions):
            if kind != self._kind or key not in policies:
                self._node.destroy_subscription(self._subscriptions.pop(key))
        self._kind, self.is_stream = kind, kind == ODOMETRY
        for reliability, durability in policies - self._subscriptions.keys():
            qos = QoSProfile(depth=DEPTH, reliability=reliability, durability=durability)
            self._subscriptions[reliability, durability] = self._node.create_subscription(
                TYPES[kind], self.name, self._take, qos
            )

    def _take(self, message: Any) -> None:
        pose = getattr(message.pose, "pose", message.pose)
        values = rigid_values(pose.position, pose.orientation)
        time, frame = self._time(to_seconds(message.header.stamp)), message.header.frame_id
        self.has_publisher = True
        self._deliver(
            Report(time, frame, Transform.of(values[:3], values[3:]), self._kind == ODOMETRY)
        )


def _matching(offered: QoSProfile) -> tuple[Any, Any]:
    if offered.durability == DurabilityPolicy.TRANSIENT_LOCAL:
        return offered.reliability, offered.durability
    return _VOLATILE


class FrameFeed(Feed):
    """Reports whenever the transform that moves the frame is renewed."""

    def __init__(self, frame: str, *shared: Any) -> None:
        super().__init__(*shared)
        self.name, self._frame = f'the frame "{frame}"', frame
        self._reported: tuple[Link, int] | None = None
        for owner in self._owners(frame):
            self._frames.watch(owner, self._look)
        self._node.every(LOOK_SECONDS, self._look)

    def _owners(self, frame: str) -> Sequence[str]:
        own_camera = [] if is_every_robots(frame) else [self._home]
        return list(dict.fromkeys([*super()._owners(frame), *own_camera]))

    def _look(self) -> None:
        route = self.route(self._frame)
        link = moving_link(route or [])
        if route is None:
            self.problem = self.no_route(self._frame)
        else:
            self.problem = "" if link else f'only static transforms join it to "{self.target}"'
        if link and self._reported != (link, link.renewals):
            self._reported = link, link.renewals
            self._deliver(Report(self._time(link.stamp), self._frame))


def make_feed(
    source: str, node: ClosingNode, frames: Frames, name: str, deliver: Callable[[Report], None]
) -> Feed:
    """`source` is one entry of the parameter `pose_source`, and `name` the teammate's."""
    namespace = "" if name == "/" else f"/{name}"
    source, shared = source.replace("{teammate}", namespace[1:]), (node, frames, namespace, deliver)
    if source.startswith("tf:"):
        return FrameFeed(source[3:], *shared)
    return TopicFeed(source if source.startswith("/") else f"{namespace}/{source}", *shared)
