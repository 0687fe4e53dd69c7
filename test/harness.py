"""Real nodes over real DDS, each on a thread of its own, and a probe to talk to them."""

import math
import threading
import time
from contextlib import contextmanager

import pytest

from goal_recognition.ros.standalone.interfaces import RosUnavailableError, ensure_interfaces

try:
    ensure_interfaces()
except RosUnavailableError as reason:
    if "failed to build" in str(reason):
        raise
    pytest.skip(f"needs ROS 2: {reason}", allow_module_level=True)

import rclpy
from diagnostic_msgs.msg import DiagnosticArray
from geometry_msgs.msg import TransformStamped
from nav_msgs.msg import Odometry
from rclpy.executors import SingleThreadedExecutor
from rclpy.parameter import Parameter
from rclpy.signals import SignalHandlerOptions

from goal_recognition.ros.common.conversions import fill_pose, to_stamp
from goal_recognition.ros.common.qos import latched, reliable
from goal_recognition.ros.common.runner import ClosingNode
from goal_recognition.ros.messages import Detection3DArray, TFMessage

PATIENCE = 30.0


def until(condition, what="the condition", patience=PATIENCE):
    """Return the condition's first true value. The deadline only guards against a hang."""
    deadline = time.monotonic() + patience
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up on {what() if callable(what) else what}"
        time.sleep(0.01)
    return value


class Running:
    def __init__(self, node):
        self.node, self.error, self._stopping = node, None, False
        self.executor = SingleThreadedExecutor(context=node.context)
        self.executor.add_node(node)
        self._thread = threading.Thread(target=self._spin, daemon=True)
        self._thread.start()

    def _spin(self):
        try:
            while not self._stopping:
                self.executor.spin_once(timeout_sec=0.1)
        except BaseException as error:
            self.error = error

    def stop(self):
        if not self._stopping:
            self._stopping = True
            self.executor.wake()
            self._thread.join()
            self.node.close(self.executor)
            self.executor.shutdown()
            self.node.destroy_node()


class Graph:
    def __init__(self, context):
        self.context = context
        self.running = []
        self.probe = self.start(lambda **options: ClosingNode("probe", **options))
        self.health = {}
        self.probe.create_subscription(
            DiagnosticArray, "/diagnostics", self._diagnose, reliable(50)
        )

    def start(self, kind, namespace="/", **parameters):
        overrides = [Parameter(name, value=value) for name, value in parameters.items()]
        node = kind(context=self.context, namespace=namespace, parameter_overrides=overrides)
        self.running.append(Running(node))
        return node

    def stop(self, node):
        next(running for running in self.running if running.node is node).stop()

    def record(self, kind, topic, qos=None):
        messages = []
        self.probe.create_subscription(kind, topic, messages.append, qos or reliable(100))
        return messages

    def publisher(self, kind, topic, qos=None):
        """One that its subscriber has already found."""
        publisher = self.probe.create_publisher(kind, topic, qos or reliable(10))
        until(publisher.get_subscription_count, f"a subscriber to {topic}")
        return publisher

    def call(self, kind, service, **fields):
        client = self.probe.create_client(kind, service)
        until(client.service_is_ready, service)
        future = client.call_async(kind.Request(**fields))
        until(future.done, f"an answer from {service}")
        return future.result()

    def says(self, subject, words, patience=PATIENCE):
        """Wait until a status whose name ends in `subject` has `words`, and return it."""

        def found():
            statuses = [s for name, s in list(self.health.items()) if name.endswith(subject)]
            return next((s for s in statuses if words in s.message), None)

        def what():
            return f"{words!r} in { {name: s.message for name, s in self.health.items()} }"

        return until(found, what, patience)

    def value(self, subject, key):
        statuses = [s for name, s in list(self.health.items()) if name.endswith(subject)]
        return next((v.value for s in statuses for v in s.values if v.key == key), None)

    def _diagnose(self, array):
        self.health.update({status.name: status for status in array.status})


@contextmanager
def ros_graph():
    context = rclpy.Context()
    rclpy.init(args=[], context=context, signal_handler_options=SignalHandlerOptions.NO)
    graph = Graph(context)
    try:
        yield graph
    finally:
        for running in reversed(graph.running):
            running.stop()
        context.shutdown()
    for running in graph.running:
        if running.error:
            raise running.error


class Rankings:
    """What an observer has published."""

    def __init__(self, graph, topic="/ranked_goals"):
        self.messages = graph.record(Detection3DArray, topic, reliable(5))

    def detection(self, teammate=None):
        detections = self.messages[-1].detections if self.messages else []
        return next((d for d in detections if teammate in (None, d.id)), None)

    def chances(self, teammate=None):
        detection = self.detection(teammate)
        results = detection.results if detection else []
        return {result.hypothesis.class_id: result.hypothesis.score for result in results}

    def leads(self, goal, teammate=None):
        def alone_in_front():
            ranked = list(self.chances(teammate).items())
            return len(ranked) > 1 and ranked[0][0] == goal and ranked[0][1] > ranked[1][1] + 1e-6

        until(alone_in_front, lambda: f"{goal} leading {self.chances(teammate)}")

    def sees(self, x, y, teammate=None):
        def there():
            detection = self.detection(teammate)
            place = detection and detection.bbox.center.position
            return place and math.dist((place.x, place.y), (x, y)) < 1e-3

        until(there, lambda: f"a ranking at {x, y}; the last is {self.detection(teammate)}")

    def withheld(self):
        until(lambda: self.messages and not self.messages[-1].detections, "an empty ranking")


class Teammate:
    """Publishes odometry at 20 Hz from wherever it is put."""

    def __init__(self, graph, name="teammate", frame="map", qos=None, at=(0.0, 0.0)):
        self.frame, self.place, self.time, self.silent = frame, at, 100.0, False
        self.publisher = graph.probe.create_publisher(
            Odometry, f"/{name}/odom", qos or reliable(10)
        )
        self._lock = threading.Lock()
        graph.probe.every(0.05, self.publish)

    def publish(self, place=None, seconds=0.05):
        with self._lock:
            self.place = place or self.place
            self.time += seconds
            if not self.silent:
                message = Odometry()
                message.header.frame_id, message.header.stamp = self.frame, to_stamp(self.time)
                fill_pose(message.pose.pose, self.place)
                self.publisher.publish(message)

    def walk(self, x, y, rankings=None, step=0.125, name=None):
        """At 0.25 m/s by its stamps. With `rankings`, each step waits until it has been ranked."""
        (x0, y0), steps = self.place, max(1, round(math.dist(self.place, (x, y)) / step))
        for k in range(1, steps + 1):
            self.publish((x0 + (x - x0) * k / steps, y0 + (y - y0) * k / steps), step / 0.25)
            rankings.sees(*self.place, name) if rankings else time.sleep(0.02)


def broadcast(graph, topic, parent, child, x, y, yaw, stamp=lambda: 0.0):
    """Publish a transform, latched on a static topic and at 20 Hz on another. Returns it."""
    transform = TransformStamped(child_frame_id=child)
    transform.header.frame_id = parent
    transform.transform.translation.x, transform.transform.translation.y = x, y
    rotation = transform.transform.rotation
    rotation.z, rotation.w = math.sin(yaw / 2), math.cos(yaw / 2)
    static = topic.endswith("static")
    publisher = graph.probe.create_publisher(TFMessage, topic, latched() if static else reliable())

    def publish():
        transform.header.stamp = to_stamp(stamp())
        publisher.publish(TFMessage(transforms=[transform]))

    publish() if static else graph.probe.every(0.05, publish)
    return transform
