"""Nav2-shaped servers, and a source of rankings, that misbehave on request."""

import math
import time

import harness

import numpy as np
from rclpy.action import GoalResponse

from goal_recognition.ros.common.conversions import pose_stamped, to_pose, to_stamp
from goal_recognition.ros.common.qos import reliable
from goal_recognition.ros.common.runner import ClosingNode
from goal_recognition.ros.messages import (
    ComputePathToPose,
    Detection3D,
    Detection3DArray,
    NavigateToPose,
    ObjectHypothesisWithPose,
)
from goal_recognition.sim.servers import OpenGoalServer


class _Scripted(ClosingNode):
    """`requests` has every goal that came. While not `active`, it rejects them."""

    def __init__(self, kind, action, **options):
        super().__init__(f"scripted_{kind.__name__}", **options)
        self.requests, self.active, self.accept_delay = [], True, 0.0
        self.server = OpenGoalServer(self, kind, action, self.accepted)
        self.server.action.register_goal_callback(self._admit)
        self.every(0.01, self.tick)

    def _admit(self, request):
        self.requests.append(request)
        time.sleep(self.accept_delay)
        return GoalResponse.ACCEPT if self.active else GoalResponse.REJECT

    def close(self, executor):
        self.server.action.destroy()


def straight(start, goal):
    return np.linspace(start, goal, 10)


class ScriptedPlanner(_Scripted):
    """`answer(start, goal)` gives points, or None to abort. It is called after `delay` seconds."""

    def __init__(self, **options):
        self.answer, self.delay, self.open, self.most_open = straight, 0.0, [], 0
        super().__init__(ComputePathToPose, "observer_planner/compute_path_to_pose", **options)

    def accepted(self, handle):
        self.open.append((handle, time.monotonic()))
        self.most_open = max(self.most_open, len(self.open))
        self.tick()

    def tick(self):
        if self.open and time.monotonic() - self.open[0][1] >= self.delay:
            handle, _ = self.open.pop(0)
            request, result = handle.request, ComputePathToPose.Result()
            points = self.answer(
                to_pose(request.start.pose).point, to_pose(request.goal.pose).point
            )
            if points is not None:
                result.path.header.frame_id = "map"
                result.path.poses = [pose_stamped("map", point) for point in points]
            self.server.finish(handle, points is not None, result)


class ScriptedNavigator(_Scripted):
    """A goal stays open until `ending` is "succeed" or "abort", or it is replaced or cancelled.

    Given a `position`, it has a robot, which it reports as feedback and drives at `speed`. That
    stops 0.22 m short, and the goal then succeeds, unless it is still `turning`. The next
    `false_arrivals` goals succeed after 0.5 s, with the robot standing still.
    """

    def __init__(self, action="navigate_to_pose", **options):
        self.current, self.ending, self.cancels, self.result = None, None, 0, None
        self.position, self.speed, self.turning, self.false_arrivals = None, 0.0, False, 0
        self.frame, self.obeys_cancels, self._lie_at = "map", True, None
        super().__init__(NavigateToPose, action, **options)

    @property
    def places(self):
        return [to_pose(request.pose.pose)[:2] for request in self.requests]

    @property
    def heading_for(self):
        handle = self.current
        return handle and to_pose(handle.request.pose.pose)[:2]

    def accepted(self, handle):
        if self.current:
            self.server.finish(self.current, succeeded=False)
            self.turning = False
        self.current, self._lie_at = handle, time.monotonic() + 0.5 if self.false_arrivals else None
        self.false_arrivals = max(0, self.false_arrivals - 1)

    def tick(self):
        if not self.current:
            return
        ending = self._drive() if self.position else None
        cancelled = self.current.is_cancel_requested and self.obeys_cancels
        if cancelled or (ending := ending or self.ending):
            self.cancels += cancelled
            self.server.finish(self.current, ending == "succeed", self.result)
            self.current, self.turning = None, False

    def _drive(self):
        feedback = NavigateToPose.Feedback(current_pose=pose_stamped(self.frame, self.position))
        self.current.publish_feedback(feedback)
        if self._lie_at:
            return "succeed" if time.monotonic() > self._lie_at else None
        way = np.subtract(self.heading_for, self.position)
        left = math.hypot(*way) - 0.22
        if left < 1e-6:
            return None if self.turning else "succeed"
        stride = min(left, self.speed * 0.01) / math.hypot(*way)
        self.position = tuple(self.position + way * stride)
        return None


class ScriptedObserver:
    """Publishes `chances` at 20 Hz: nothing while they are None, and no teammate while empty."""

    def __init__(self, graph, topic="/ranked_goals", teammate="teammate"):
        self.chances, self.position, self.time, self.sent = None, (0.0, 0.0), 0.0, 0
        self.none_of_these, self.unplanned, self._teammate = 0.0, 0, teammate
        self._publisher = graph.probe.create_publisher(Detection3DArray, topic, reliable())
        graph.probe.every(0.05, self._publish)

    def favour(self, goal):
        self.chances = {f"goal_{k}": 0.01 for k in range(1, 5)} | {goal: 0.97}

    def let_pass(self, rankings):
        """Wait for more rankings to go out, to show that nothing comes of them."""
        target = self.sent + rankings
        harness.until(lambda: self.sent >= target)

    def _publish(self):
        self.time += 0.05
        self.sent += 1
        chances = self.chances
        if chances == {}:
            self._publisher.publish(Detection3DArray())
        elif chances:
            detection = Detection3D(id=self._teammate)
            detection.header.stamp = to_stamp(self.time)
            detection.bbox.center = pose_stamped("map", self.position).pose
            detection.bbox.size.x = self.none_of_these
            detection.bbox.size.y = float(self.unplanned)
            for name, chance in sorted(chances.items(), key=lambda item: -item[1]):
                result = ObjectHypothesisWithPose()
                result.hypothesis.class_id, result.hypothesis.score = name, chance
                result.pose.pose.position.x = 99.0  # which no coordinator should believe
                detection.results.append(result)
            self._publisher.publish(Detection3DArray(detections=[detection]))
