"""Nav2's ComputePathToPose as a `Planner`.

`plan` blocks, so it belongs on a thread of its own. It spins a private node, which keeps it off
the caller's executor and keeps each wait set small.
"""

from __future__ import annotations

import time
import uuid
from collections.abc import Callable
from typing import Any

import numpy as np
from action_msgs.msg import GoalStatus
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node
from unique_identifier_msgs.msg import UUID

from goal_recognition.core.errors import PlannerUnavailableError
from goal_recognition.core.geometry import Path, distance
from goal_recognition.ros.common.actions import ActionServices, Call, error_of
from goal_recognition.ros.common.conversions import pose_stamped
from goal_recognition.ros.common.health import Notice
from goal_recognition.ros.messages import ComputePathToPose
from goal_recognition.ros.observer.settings import ObserverSettings

# Now and then a request for a result goes unanswered, though the goal has ended.
ASK_AGAIN_SECONDS = 0.25
# A request that has not ended by then never will. Never less than twice `planner_timeout`.
ABANDON_SECONDS = 6.0


class Nav2Planner:
    """Keeps one request in flight, and trusts no path whose ends it has not checked.

    `fault` says why the latest failed request failed.
    """

    def __init__(self, node: Node, settings: ObserverSettings, frame: str = "map") -> None:
        self.frame, self.fault = frame, Notice()
        self._settings = settings
        self._node = Node(
            f"_planner_client_{uuid.uuid4().hex[:8]}",
            context=node.context,
            use_global_arguments=False,
            enable_rosout=False,
            start_parameter_services=False,
        )
        self._executor = SingleThreadedExecutor(context=node.context)
        self._executor.add_node(self._node)
        name = node.resolve_topic_name(settings.planner_action)
        self._action = ActionServices(self._node, ComputePathToPose, name)
        self._open_goal: UUID | None = None
        self._opened_at = 0.0
        self._tainted = False  # whether the next answer may be meant for an abandoned request
        self._interrupted = False

    @property
    def name(self) -> str:
        return self._action.name

    @property
    def ready(self) -> bool:
        return self._action.ready

    def plan(self, start: np.ndarray, goal: np.ndarray) -> Path | None:
        if not self.ready:
            raise PlannerUnavailableError(f"waiting for the planner at {self.name}")
        self._clear_the_way(start, goal)
        for _ in range(2):  # a mix-up with another client's request seldom happens twice
            status, result = self._request(start, goal)
            poses = result.path.poses
            if status != GoalStatus.STATUS_SUCCEEDED or not poses:
                self.fault.post(_failure(status, result, start, goal))
                return None
            points = np.array([(p.pose.position.x, p.pose.position.y) for p in poses])
            misfit = self._misfit(result.path.header.frame_id, points, start, goal)
            if not misfit:
                # The start snaps to a cell, which would make lengths move in steps.
                return Path(np.vstack([start, points[1:], goal]))
            self.fault.post(f"the path to {_place(goal)} {misfit}, and is discarded")
        return None

    def interrupt(self) -> None:
        """Make `plan`, on any thread, give up now and for good."""
        self._interrupted = True

    def close(self) -> None:
        self._executor.shutdown()
        self._node.destroy_node()

    def _clear_the_way(self, start: np.ndarray, goal: np.ndarray) -> None:
        """Wait out a request that timed out, since Nav2 could give its path to the next one."""
        patience = max(ABANDON_SECONDS, 2 * self._settings.planner_timeout)
        if self._open_goal is not None:
            if time.monotonic() - self._opened_at > patience:
                # Not cancelled: on Nav2 that would end the next request with it.
                self._open_goal, self._tainted = None, True
                self.fault.post(f"a request got no answer in {patience:g} s, and is abandoned")
            elif self._await_result().status == GoalStatus.STATUS_UNKNOWN:
                self._tainted = True  # it may still be on its way there
        if self._tainted:
            self._request(start, goal)  # thrown away, as the two paths' ends may be too alike
            self._tainted = False

    def _request(self, start: np.ndarray, goal: np.ndarray) -> tuple[int, Any]:
        self._opened_at = time.monotonic()
        self._open_goal, call = self._action.send(
            ComputePathToPose.Goal(
                start=pose_stamped(self.frame, start.tolist()),
                goal=pose_stamped(self.frame, goal.tolist()),
                planner_id=self._settings.planner_id,
                use_start=True,
            )
        )
        if not self._await(call).accepted:
            self._open_goal = None
            raise PlannerUnavailableError(
                f"the planner at {self.name} rejects goals; is it active?"
            )
        response = self._await_result()
        if response.status == GoalStatus.STATUS_UNKNOWN:
            raise PlannerUnavailableError(f"the planner at {self.name} lost a goal; restarted?")
        return response.status, response.result

    def _await_result(self) -> Any:
        goal_id = self._open_goal
        response = self._await(self._action.result(goal_id), lambda: self._action.result(goal_id))
        self._open_goal = None
        return response

    def _await(self, call: Call, ask_again: Callable[[], Call] | None = None) -> Any:
        deadline = time.monotonic() + self._settings.planner_timeout
        while call.response is None and not self._interrupted and time.monotonic() < deadline:
            if ask_again and call.age > ASK_AGAIN_SECONDS:
                call.forget()
                call = ask_again()
            self._executor.spin_once(timeout_sec=0.05)
        if call.response is None:
            call.forget()
            raise PlannerUnavailableError(
                f"the planner at {self.name} gave no answer in {self._settings.planner_timeout} s"
            )
        return call.response

    def _misfit(self, frame: str, points: np.ndarray, start: np.ndarray, goal: np.ndarray) -> str:
        if frame.lstrip("/") not in ("", self.frame):
            return f'is in frame "{frame}", not in the goals\' frame "{self.frame}"'
        if not np.isfinite(points).all():
            return "holds NaN or infinity"
        for verb, gap in (
            ("starts", distance(points[0], start)),
            ("ends", distance(points[-1], goal)),
        ):
            if gap > self._settings.path_tolerance:
                return f"{verb} {gap:.2f} m from where it should"
        return ""


def _failure(status: int, result: Any, start: np.ndarray, goal: np.ndarray) -> str:
    what = "an empty path" if status == GoalStatus.STATUS_SUCCEEDED else "no path (aborted)"
    reason = f": {error}" if (error := error_of(result)) else ""
    return f"the planner gave {what} from {_place(start)} to {_place(goal)}{reason}"


def _place(point: np.ndarray) -> str:
    return f"({point[0]:.2f}, {point[1]:.2f})"
