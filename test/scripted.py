"""Nav2-shaped servers, and a source of rankings, that misbehave on request."""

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
    """A goal stays open until `ending` is "succeed" or "abort", or it is replaced or cancelled."""

    def __init__(self, **options):
        self.current, self.ending, self.cancels = None, None, 0
        super().__init__(NavigateToPose, "navigate_to_pose", **options)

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
        self.current = handle

    def tick(self):
        if self.current and (self.current.is_cancel_requested or self.ending):
            self.cancels += self.current.is_cancel_requested
            self.server.finish(self.current, self.ending == "succeed")
            self.current = None


class ScriptedObserver:
    """Publishes `chances` at 20 Hz, or nothing while they are None."""

    def __init__(self, graph, topic="/ranked_goals", teammate="teammate"):
        self.chances, self.position, self.time, self.sent = None, (0.0, 0.0), 0.0, 0
        self._teammate = teammate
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
        if chances := self.chances:
            detection = Detection3D(id=self._teammate)
            detection.header.stamp = to_stamp(self.time)
            detection.bbox.center = pose_stamped("map", self.position).pose
            for name, chance in sorted(chances.items(), key=lambda item: -item[1]):
                result = ObjectHypothesisWithPose()
                result.hypothesis.class_id, result.hypothesis.score = name, chance
                result.pose.pose.position.x = 99.0  # which no coordinator should believe
                detection.results.append(result)
            self._publisher.publish(Detection3DArray(detections=[detection]))
