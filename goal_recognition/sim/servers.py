"""Stand-ins for Nav2's two action servers. They copy its measured habits, the awkward ones too.

test/contracts.py holds them and the real servers to the same expectations.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Any

from rclpy.action import ActionServer, CancelResponse
from rclpy.action.server import ServerGoalHandle
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.duration import Duration
from rclpy.node import Node
from rclpy.task import Future

from goal_recognition.core.geometry import Path, distance
from goal_recognition.ros.common.conversions import pose_stamped, to_pose
from goal_recognition.ros.common.runner import ClosingNode
from goal_recognition.ros.messages import ComputePathToPose, NavigateToPose
from goal_recognition.sim.messages import FRAME
from goal_recognition.sim.planner import GridPlanner
from goal_recognition.sim.robot import Robot

PICKUP_SECONDS = 0.003  # how long a plan request stays open to being overtaken


class OpenGoalServer:
    """An action server whose goals stay open until `finish` is called."""

    def __init__(
        self, node: Node, action_type: Any, name: str, accepted: Callable[[ServerGoalHandle], None]
    ) -> None:
        self._node, self._type, self._accepted = node, action_type, accepted
        self._endings: dict[bytes, Future] = {}
        self.action = ActionServer(
            node,
            action_type,
            name,
            self._execute,
            callback_group=ReentrantCallbackGroup(),
            handle_accepted_callback=self._open,
            cancel_callback=lambda _: CancelResponse.ACCEPT,
            result_timeout=10,
        )

    def finish(self, handle: ServerGoalHandle, succeeded: bool, result: Any = None) -> None:
        self._endings[bytes(handle.goal_id.uuid)].set_result((succeeded, result))
        self._node.executor.wake()

    def _open(self, handle: ServerGoalHandle) -> None:
        self._endings[bytes(handle.goal_id.uuid)] = Future(executor=self._node.executor)
        handle.execute()
        self._accepted(handle)

    async def _execute(self, handle: ServerGoalHandle) -> Any:
        succeeded, result = await self._endings[bytes(handle.goal_id.uuid)]
        del self._endings[bytes(handle.goal_id.uuid)]
        if succeeded:
            handle.succeed()
        elif handle.is_cancel_requested:
            handle.canceled()
        else:
            handle.abort()
        return result or self._type.Result()


class PlannerServer:
    """ComputePathToPose, with one running and one waiting request shared by all clients."""

    def __init__(self, node: ClosingNode, name: str, planner: GridPlanner, robot: Robot) -> None:
        self._server = OpenGoalServer(node, ComputePathToPose, name, self._accept)
        self._planner, self._robot = planner, robot
        self._requests: list[ServerGoalHandle] = []
        self._pickup = node.every(PICKUP_SECONDS, self._plan)
        self._pickup.cancel()

    def _accept(self, handle: ServerGoalHandle) -> None:
        if len(self._requests) == 2:
            self._server.finish(self._requests.pop(), succeeded=False)
        if not self._requests:
            self._pickup.reset()
        self._requests.append(handle)

    def _plan(self) -> None:
        self._pickup.cancel()
        first, *overtaking = self._requests
        self._requests = []
        result = self._answer(first.request)
        if overtaking:  # Nav2 aborts the first request, and gives its path to the second
            self._server.finish(first, succeeded=False)
        self._server.finish((overtaking or [first])[0], bool(result.path.poses), result)

    def _answer(self, request: ComputePathToPose.Goal) -> ComputePathToPose.Result:
        began, result = time.perf_counter(), ComputePathToPose.Result()
        start = to_pose(request.start.pose) if request.use_start else self._robot.pose
        frames = {request.goal.header.frame_id}
        frames |= {request.start.header.frame_id} if request.use_start else set()
        if request.planner_id not in ("", "GridBased"):
            return _failed(result, "INVALID_PLANNER")
        if frames != {FRAME}:
            return _failed(result, "TF_ERROR")
        outcome = self._planner.route(start.point, to_pose(request.goal.pose).point)
        if not isinstance(outcome, Path):
            return _failed(result, outcome.name)
        result.path.header.frame_id = FRAME
        result.path.poses = [pose_stamped(FRAME, point) for point in outcome.points.tolist()]
        result.path.poses[-1].pose.orientation = request.goal.pose.orientation
        result.planning_time = Duration(seconds=time.perf_counter() - began).to_msg()
        return result


def _failed(result: ComputePathToPose.Result, code: str) -> ComputePathToPose.Result:
    if hasattr(result, "error_code"):  # Humble has none
        result.error_code = getattr(result, code)
    return result


class NavigatorServer:
    """NavigateToPose. A goal that is replaced ends as ABORTED, not as CANCELED."""

    def __init__(self, node: Node, name: str, robot: Robot) -> None:
        self._server = OpenGoalServer(node, NavigateToPose, name, self._accept)
        self._robot = robot
        self._current: ServerGoalHandle | None = None

    def _accept(self, handle: ServerGoalHandle) -> None:
        if self._current and self._current.request.behavior_tree != handle.request.behavior_tree:
            self._server.finish(handle, succeeded=False)
            return
        self._end(succeeded=False)
        self._current, goal = handle, handle.request.pose
        if goal.header.frame_id != FRAME or not self._robot.drive_to(to_pose(goal.pose)):
            self._end(succeeded=False)

    def step(self, with_feedback: bool) -> None:
        """Call after each step of the robot."""
        if self._current is None:
            return
        pose, goal = self._robot.pose, self._robot.goal
        if with_feedback or goal is None:  # Nav2 gives feedback on a goal's last step too
            remaining = distance(pose[:2], goal[:2]) if goal else 0.0
            feedback = NavigateToPose.Feedback(distance_remaining=remaining)
            feedback.current_pose = pose_stamped(FRAME, pose[:2], pose.yaw)
            self._current.publish_feedback(feedback)
        if goal is None or self._current.is_cancel_requested:
            self._end(succeeded=self._robot.has_arrived)

    def _end(self, succeeded: bool) -> None:
        if self._current:
            self._robot.stop()
            self._server.finish(self._current, succeeded)
            self._current = None
