"""Observer and coordinator on `robot1`, with the scene's teammate played to them as `robot2`."""

import math
from collections import deque

from harness import Rankings, until

from geometry_msgs.msg import PoseStamped, PoseWithCovarianceStamped, TransformStamped
from nav_msgs.msg import Odometry
from scene import GOALS_TEXT, Script
from scripted import ScriptedNavigator, ScriptedPlanner

from goal_recognition.ros.common.conversions import fill_pose, to_pose, to_stamp
from goal_recognition.ros.common.qos import reliable
from goal_recognition.ros.coordinator.node import Coordinator
from goal_recognition.ros.messages import TFMessage
from goal_recognition.ros.observer.node import Observer

LEFT_SUPPORT, RIGHT_SUPPORT = (5, 2), (5, -2)
TICK_SECONDS = 0.01  # five times as fast as the stamps run


def pose_message(kind, frame, stamp, pose):
    message = kind()
    message.header.frame_id, message.header.stamp = frame, to_stamp(stamp)
    fill_pose(message.pose if kind is PoseStamped else message.pose.pose, pose[:2], pose.yaw)
    return message


def tf_message(parent, child, stamp, pose):
    link = TransformStamped(child_frame_id=child)
    link.header.frame_id, link.header.stamp = parent, to_stamp(stamp)
    link.transform.translation.x, link.transform.translation.y = float(pose.x), float(pose.y)
    link.transform.rotation.z = math.sin(pose.yaw / 2)
    link.transform.rotation.w = math.cos(pose.yaw / 2)
    return TFMessage(transforms=[link])


def as_nav2_robot(tick):
    """Each message of a tick, with its topic. AMCL post-dates its transform."""
    if tick.localised:
        yield "/robot2/tf", tf_message("map", "odom", tick.time + 1, tick.anchor)
    yield "/robot2/tf", tf_message("odom", "base_link", tick.time, tick.odometry)
    yield "/robot2/odom", pose_message(Odometry, "odom", tick.time, tick.odometry)


def as_localiser(topic, kind=PoseWithCovarianceStamped, disturb=lambda pose: pose):
    return lambda tick: [(topic, pose_message(kind, "map", tick.time, disturb(tick.pose)))]


class Stage:
    """The teammate stands still whenever `play` has nothing left for it to do."""

    def __init__(self, graph, folder):
        self.graph, self.script, self.voice = graph, Script(), None
        self.goals_file = folder / "goals.yaml"
        self.goals_file.write_text(GOALS_TEXT)
        self.planner = graph.start(ScriptedPlanner, "robot1")
        self.navigator = graph.start(ScriptedNavigator, "robot1")
        self.rankings = Rankings(graph, "/robot1/ranked_goals")
        self._moves, self._ticks, self._publishers = deque(), deque(), {}

    def start(self, voice=as_nav2_robot, **parameters):
        self.voice, goals = voice, {"goals_file": str(self.goals_file)}
        self.graph.start(Coordinator, "robot1", **goals)
        self.graph.start(Observer, "robot1", teammates=["robot2"], **goals, **parameters)
        self.graph.probe.every(TICK_SECONDS, self._tick)
        return self

    def play(self, move):
        """`move` is given the script, and has been played when this returns."""
        self._moves.append(move)
        until(lambda: not self._moves and not self._ticks, "the script to end", 120)

    def under_way(self):
        until(self.rankings.detection, "a ranking")
        self.play(Script.under_way)
        self.follows(LEFT_SUPPORT)
        return self

    def follows(self, place):
        until(
            lambda: self.navigator.heading_for == place,
            lambda: f"{place}: {self.navigator.places}, {self.rankings.chances()}",
        )

    def is_not_deaf(self):
        self.play(lambda script: script.drive((4, -3), 2.5))
        self.follows(RIGHT_SUPPORT)

    def chances_of(self, goal, since=0):
        return [
            result.hypothesis.score
            for message in self.rankings.messages[since:]
            for detection in message.detections
            for result in detection.results
            if result.hypothesis.class_id == goal
        ]

    @property
    def pose(self):
        return to_pose(self.rankings.detection().bbox.center)

    def _tick(self):
        if not self._ticks:
            move = self._moves[0] if self._moves else None
            (move or (lambda script: script.move(0.05)))(self.script)
            self._ticks.extend(self.script.take())
            if move:
                self._moves.popleft()
        for topic, message in self.voice(self._ticks[0]):
            if topic not in self._publishers:
                self._publishers[topic] = self.graph.probe.create_publisher(
                    type(message), topic, reliable(10)
                )
            self._publishers[topic].publish(message)
        self._ticks.popleft()
