"""Publishes what is believed of the teammates."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from geometry_msgs.msg import PoseStamped
from rclpy.node import Node
from std_msgs.msg import Float64, String

from goal_recognition.core.estimation.estimator import Belief
from goal_recognition.core.recognizer import Ranking
from goal_recognition.io.goals import GoalsFile
from goal_recognition.ros.common.conversions import pose_stamped, to_stamp
from goal_recognition.ros.common.qos import latched, reliable
from goal_recognition.ros.common.rankings import DetectionWriter
from goal_recognition.ros.messages import Detection3DArray
from goal_recognition.ros.observer.forecasts import ForecastPublisher
from goal_recognition.ros.observer.team import Snapshot


class BeliefPublisher:
    """The arrays hold all teammates. With several, each has the other topics under its name."""

    def __init__(self, node: Node, names: Sequence[str]) -> None:
        self._clock = node.get_clock()
        self._ranked = node.create_publisher(Detection3DArray, "ranked_goals", reliable())
        self._next = node.create_publisher(Detection3DArray, "next_goals", latched())
        self._own = {
            name: _OwnTopics(node, f"/{name}".rstrip("/") if len(names) > 1 else "")
            for name in names
        }
        self._stays: dict[str, Mapping[str, float]] | None = None  # as last published

    def use(self, goals: GoalsFile) -> None:
        self._goals, self._stays = goals, None
        self._writers, self._next_writers = (
            {name: DetectionWriter(name, goals.frame, goals.goals) for name in self._own}
            for _ in range(2)
        )

    def publish(self, snapshots: Mapping[str, Snapshot]) -> None:
        """A teammate with no snapshot is left out, and its stay and forecast are withdrawn."""
        ranked, stays = self._array(), {}
        for name, snapshot in snapshots.items():
            belief, ranking = snapshot.belief, snapshot.belief.ranking
            doubts = ranking.none_of_these or 0, len(snapshot.unplanned), not belief.moved
            write = self._writers[name].write
            ranked.detections.append(write(belief.measurement, ranking.probabilities, doubts))
            if ranking.next is not None:
                stays[name] = ranking.next
        self._ranked.publish(ranked)
        if stays != self._stays:
            self._stays, onward = stays, self._array()
            onward.detections = [
                self._next_writers[name].write(snapshots[name].belief.measurement, chances)
                for name, chances in stays.items()
            ]
            self._next.publish(onward)
        for name, topics in self._own.items():
            topics.publish(snapshots.get(name), self._goals)

    def _array(self) -> Detection3DArray:
        array = Detection3DArray()
        array.header.frame_id, array.header.stamp = self._goals.frame, self._clock.now().to_msg()
        return array


class _OwnTopics:
    """One teammate's latched topics, on which only what is new is published."""

    def __init__(self, node: Node, suffix: str) -> None:
        self._top = node.create_publisher(PoseStamped, f"top_goal{suffix}", latched())
        self._none = node.create_publisher(Float64, f"none_of_these{suffix}", latched())
        self._at = node.create_publisher(String, f"at_goal{suffix}", latched())
        self._forecasts = ForecastPublisher(node, suffix)
        self._ranking: Ranking | None = None
        self._stay: str | None = None

    def publish(self, snapshot: Snapshot | None, goals: GoalsFile) -> None:
        self._forecasts.publish(snapshot, goals.frame)
        stay = (snapshot and snapshot.belief.ranking.at) or ""
        if stay != self._stay:
            self._stay = stay
            self._at.publish(String(data=stay))
        if snapshot and snapshot.belief.ranking is not self._ranking:
            self._announce(snapshot.belief, goals)

    def _announce(self, belief: Belief, goals: GoalsFile) -> None:
        self._ranking = ranking = belief.ranking
        leader = ranking.top
        message = pose_stamped(
            goals.frame, next(g.position for g in goals.goals if g.name == leader)
        )
        message.header.stamp = to_stamp(belief.measurement.time)
        self._top.publish(message)
        if ranking.none_of_these is not None:
            self._none.publish(Float64(data=float(ranking.none_of_these)))
