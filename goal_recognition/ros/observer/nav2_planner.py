"""Nav2's ComputePathToPose as a `Planner`.

`plan` blocks, so it belongs on a thread of its own. It spins a private node, which keeps it off
the caller's executor and keeps each wait set small.

A failure is either about the two places, and gives None, or about the planner, and raises. From
Jazzy on most failures have a code that says which. One without may be a request that was overtaken,
or cut short by the server's deactivation, so it is believed only when it has happened twice.
"""

from __future__ import annotations

import time
import uuid
from collections.abc import Callable
from functools import partial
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
# The errors that settle a request. The others may have either kind of cause.
_NO_PATH = [
    "START_OUTSIDE_MAP",
    "GOAL_OUTSIDE_MAP",
    "START_OCCUPIED",
    "GOAL_OCCUPIED",
    "NO_VALID_PATH",
]
_CANNOT_PLAN = "INVALID_PLANNER", "TF_ERROR"


class Nav2Planner:
    """Keeps one request in flight, and trusts no path whose ends it has not checked.

    `fault` says why the latest failed request failed.
    """

    def __init__(self, node: Node, settings: ObserverSettings) -> None:
        self.frame, self.fault = "map", Notice()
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
        self._interrupted = self._has_planned = False

    @property
    def name(self) -> str:
        return self._action.name

    @property
    def ready(self) -> bool:
        return self._action.ready

    def plan(self, start: np.ndarray, goal: np.ndarray) -> Path | None:
        if not self.ready:
            raise PlannerUnavailableError(f"waiting for the planner at {self.name}")
        try:
            self._clear_the_way(start, goal)
            return self._plan(start, goal)
        except PlannerUnavailableError as error:
            self.fault.post(str(error))
            raise

    def interrupt(self) -> None:
        """Make `plan`, on any thread, give up now and for good."""
        self._interrupted = True

    def close(self) -> None:
        self._executor.shutdown()
        self._node.destroy_node()

    def _plan(self, start: np.ndarray, goal: np.ndarray) -> Path | None:
        for _ in range(2):  # a mix-up with another client's request seldom happens twice
            status, result = self._request(start, goal)
            if status == GoalStatus.STATUS_SUCCEEDED and result.path.poses:
                self._has_planned = True
                points = np.array(
                    [(p.pose.position.x, p.pose.position.y) for p in result.path.poses]
                )
                misfit = self._misfit(result.path.header.frame_id, points, start, goal)
                if not misfit:
                    # The start snaps to a cell, which would make lengths move in steps.
                    return Path(np.vstack([start, points[1:], goal]))
                self.fault.post(f"the path to {_place(goal)} {misfit}, and is discarded")
            elif _has_error(result, *_CANNOT_PLAN) or self._lacks_costmap(result, start):
                raise self._unavailable(f"cannot plan: {error_of(result)}")
            else:
                self.fault.post(self._failure(status, result, start, goal))
                if _has_error(result, *_NO_PATH):
                    break
        return None

    def _lacks_costmap(self, result: Any, start: np.ndarray) -> bool:
        """A search that gives up has the same code, but none gives up on a way of no length."""
        if not _has_error(result, "TIMEOUT"):
            return False
        _, trivial = self._request(start, start)
        return _has_error(trivial, "TIMEOUT")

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
        if not self._await(call).accepted:  # Lyrical's also rejects a plugin that it lacks
            self._open_goal, plugin = None, self._settings.planner_id
            raise self._unavailable(f'rejects goals; is it active? Is planner_id "{plugin}" right?')
        response = self._await_result()
        if response.status == GoalStatus.STATUS_UNKNOWN:
            raise self._unavailable("lost a goal; restarted?")
        if response.status == GoalStatus.STATUS_CANCELED:
            raise self._unavailable("had a request cancelled; does another node use it?")
        return response.status, response.result

    def _await_result(self) -> Any:
        ask = partial(self._action.result, self._open_goal)
        response = self._await(ask(), ask)
        self._open_goal = None
        return response

    def _await(self, call: Call, ask_again: Callable[[], Call] | None = None) -> Any:
        """Any answer counts. It asks ever more seldom, since each brings a whole path to decode."""
        calls, timeout = [call], self._settings.planner_timeout
        try:
            while not self._interrupted and call.age < timeout:
                if ask_again and calls[-1].age > ASK_AGAIN_SECONDS * 2 ** (len(calls) - 1):
                    calls.append(ask_again())
                self._executor.spin_once(timeout_sec=0.05)
                for asked in calls:
                    if asked.response is not None:
                        return asked.response
            raise self._unavailable(f"gave no answer in {timeout} s")
        finally:
            for asked in calls:
                asked.forget()

    def _unavailable(self, what: str) -> PlannerUnavailableError:
        return PlannerUnavailableError(f"the planner at {self.name} {what}")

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

    def _failure(self, status: int, result: Any, start: np.ndarray, goal: np.ndarray) -> str:
        what = "an empty path" if status == GoalStatus.STATUS_SUCCEEDED else "no path (aborted)"
        failure = f"the planner gave {what} from {_place(start)} to {_place(goal)}"
        if error := error_of(result):
            return f"{failure}: {error}"
        if self._has_planned:
            return failure
        # Humble's answers a wrong plugin or frame just as it does a goal that is walled in.
        return f'{failure}, and none so far; check planner_id, and its map of "{self.frame}"'


def _has_error(result: Any, *names: str) -> bool:
    """Never on Humble, whose results have no codes."""
    code = getattr(result, "error_code", 0)
    return any(code == getattr(result, name, None) for name in names)


def _place(point: np.ndarray) -> str:
    return f"({point[0]:.2f}, {point[1]:.2f})"
