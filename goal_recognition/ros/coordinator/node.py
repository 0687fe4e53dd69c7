"""The coordinator node: ranked goals in, navigation goals for its own robot out.

Of a ranking it believes names and probabilities. Every position that it drives to comes from its
own goals file. Everything runs on the executor's thread, and nothing blocks it.
"""

from __future__ import annotations

import time
from functools import partial
from typing import Any

from geometry_msgs.msg import PoseStamped
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.executors import Executor
from rclpy.task import Future
from std_srvs.srv import SetBool
from visualization_msgs.msg import MarkerArray

from goal_recognition.core.errors import InputError
from goal_recognition.core.geometry import Pose
from goal_recognition.core.poses.transforms import CLOCK_SLACK
from goal_recognition.core.support.forecast import Target
from goal_recognition.core.support.keeping_clear import ClearanceSettings
from goal_recognition.core.support.policies import PolicySettings, make_policy
from goal_recognition.core.support.state_machine import LISTEN_SECONDS, NavigationSettings
from goal_recognition.core.support.trust import TrustSettings, WaryPolicy
from goal_recognition.ros.common import parameters
from goal_recognition.ros.common.conversions import pose_stamped
from goal_recognition.ros.common.health import OK, WARN, Health, Notice, Status
from goal_recognition.ros.common.inputs import load_goals, robot_name
from goal_recognition.ros.common.qos import latched, newest
from goal_recognition.ros.common.rankings import read_forecast
from goal_recognition.ros.common.runner import ClosingNode, run_node
from goal_recognition.ros.coordinator.claim_board import ClaimBoard
from goal_recognition.ros.coordinator.clearance import Clearance
from goal_recognition.ros.coordinator.costmap_watch import CostmapWatch
from goal_recognition.ros.coordinator.markers import target_markers
from goal_recognition.ros.coordinator.navigator import Navigator
from goal_recognition.ros.coordinator.observer_report import ObserverReport
from goal_recognition.ros.coordinator.settings import CoordinatorSettings
from goal_recognition.ros.messages import Detection3DArray

STEP_SECONDS = 0.05
CLOSE_SECONDS = 3.0


class Coordinator(ClosingNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("coordinator", **options)
        settings = parameters.declare(self, CoordinatorSettings, changeable=("goals_file",))
        navigation_settings = parameters.declare(self, NavigationSettings)
        self._trust_settings = parameters.declare(self, TrustSettings)
        self._policy_settings = parameters.declare(self, PolicySettings)
        clear = parameters.declare(self, ClearanceSettings)
        parameters.refuse_misspelt(self)
        self._teammate = settings.teammate and robot_name(settings.teammate, "teammate")
        self._enabled, self._stale_after = settings.enabled, settings.stale_after
        self._ranked_at = self._stamp = -float("inf")
        self._left_out = False  # whether the newest rankings lack the teammate
        self._stop_within = LISTEN_SECONDS + navigation_settings.navigator_timeout
        self._stops: dict[Future, float] = {}  # the callers of `~/enable` who wait, and until when
        self._notice = Notice()
        self._pose: Pose | None = None
        self._navigator = Navigator(self, settings.navigator_action, navigation_settings, frame="")
        self._machine = self._navigator.machine
        self._claims = ClaimBoard(self, frame="")
        self._clearance = Clearance(self, clear, self._stale_after) if clear.keep_clear else None
        self._load(settings.goals_file)

        self._targets = self.create_publisher(PoseStamped, "support_target", latched())
        self._markers = self.create_publisher(MarkerArray, "support_markers", latched())
        rankings = self.create_subscription(Detection3DArray, "ranked_goals", self._take, newest())
        self._topic = rankings.topic_name
        self._observer = ObserverReport(self, self._topic)
        parameters.on_change(self, "goals_file", self._load)
        # In the default group, a call that awaits its answer would hold up every other callback.
        self.create_service(
            SetBool, "~/enable", self._enable, callback_group=ReentrantCallbackGroup()
        )
        self.every(STEP_SECONDS, self._step)
        costmaps = CostmapWatch(self)
        self._health = Health(
            self,
            lambda: {
                "support": self._status(),
                "navigator": self._navigator.status,
                "costmaps": costmaps.status,
                **({"clearance": self._clearance.status} if self._clearance else {}),
            },
        )

    def close(self, executor: Executor) -> None:
        """Cancel the navigation goal, or the robot would drive on with nobody in charge."""
        self._health.stop()  # or it would warn of being disabled
        self._enabled = False
        self._step()
        if self._clearance:
            self._clearance.publish()
        deadline = time.monotonic() + CLOSE_SECONDS
        machine = self._machine
        while not machine.idle and machine.state != "absent" and time.monotonic() < deadline:
            executor.spin_once(timeout_sec=STEP_SECONDS)
        machine.abandon()

    def _load(self, goals_file: str) -> None:
        goals = load_goals(goals_file)
        if not any(goal.supports for goal in goals.goals):
            raise InputError(
                f'{goals_file}: no goal has a "support", so there is nowhere to drive; '
                'add them in a goals file, which may draw its goals from a file of "places"'
            )
        self._frame = self._navigator.link.frame = self._claims.frame = goals.frame
        self._goals, self._known = goals.goals, {goal.name for goal in goals.goals}
        self._forget()

    def _forget(self) -> None:
        policy = partial(make_policy, self._goals, self._policy_settings)
        self._policy = WaryPolicy(policy, self._trust_settings)
        self._target: Target | None = None
        self._machine.forget_position()

    def _take(self, message: Detection3DArray) -> None:
        if not self._teammate and message.detections:
            self._teammate = message.detections[0].id
        detection = next((d for d in message.detections if d.id == self._teammate), None)
        self._left_out = True
        if detection is None:
            return
        forecast = read_forecast(detection)
        if forecast is None:
            self._notice.post(f"a ranking on {self._topic} holds no probabilities, and is ignored")
            return
        if unknown := forecast.probabilities.keys() - self._known:
            self._notice.post(f'goal "{min(unknown)}" is ranked, but is not in this goals file')
        if forecast.time < self._stamp - CLOCK_SLACK:
            self._forget()
            self._step()  # a restarted simulation has put this robot back too
        if self._stale:
            self._policy.interrupt()
        self._ranked_at, self._stamp, self._left_out = time.monotonic(), forecast.time, False
        self._target = self._policy.choose(forecast)
        self._step()

    async def _enable(self, request: Any, response: Any) -> Any:
        if request.data and not self._enabled:
            self._forget()  # the operator may have moved either robot meanwhile
        self._enabled = request.data
        if request.data:
            self._machine.resume()
            self._step()
            busy = ", but someone else's goal still has the robot" if self._machine.yielding else ""
            response.success, response.message = True, f"enabled{busy}"
        else:
            stop = Future(executor=self.executor)
            self._stops[stop] = time.monotonic() + self._stop_within
            self._step()
            response.success, response.message = await stop
        return response

    def _answer_stops(self) -> None:
        for stop, deadline in list(self._stops.items()):
            if self._enabled:
                stop.set_result((False, "enabled again before its goal had ended"))
            elif not self._machine.unfinished:
                stop.set_result((True, "disabled"))
            elif time.monotonic() > deadline:
                why = f"{self._navigator.name} {self._machine.unfinished}"
                stop.set_result((False, f"disabled, but its goal may still be running: {why}"))
            else:
                continue
            del self._stops[stop]

    @property
    def _stale(self) -> bool:
        return time.monotonic() - self._ranked_at > self._stale_after

    def _step(self) -> None:
        in_charge = self._enabled and not self._machine.yielding
        target = self._target if in_charge and not self._stale else None
        pose = self._claims.claim(target.poses) if target else None
        gave_way = pose is None and self._pose is not None and not self._machine.arrived
        if gave_way or not in_charge:  # else it still stands on its claim
            self._claims.withdraw()
        if pose != self._pose:
            self._pose = pose
            label = "support" if target and target.goal else "waypoint"
            self._markers.publish(target_markers(self._frame, pose, label))
            if pose:
                self._targets.publish(pose_stamped(self._frame, pose[:2], pose.yaw))
        if self._clearance:
            pose = self._clearance.guide(self._machine, pose, self._frame)
        self._navigator.want(pose, may_start=not self._left_out)
        self._answer_stops()

    def _status(self) -> Status:
        goal = self._target and self._pose and self._target.goal
        values = {"teammate": self._teammate, "goal": goal or ""}
        if not self._enabled:
            return Status(WARN, "disabled", values)
        if self._machine.yielding:
            return Status(WARN, self._navigator.yielded, values)
        whose = f' of "{self._teammate}"' if self._teammate else ""
        doubt = f"no fresh ranking{whose} on {self._topic}" if self._stale else self._policy.doubt
        if doubt:
            fault = self._observer.fault(self._teammate)
            reasons = [f"{doubt}, so standing still", fault and f"the observer says: {fault}"]
            return Status(WARN, "; ".join(filter(None, [*reasons, self._notice.message])), values)
        if notice := self._notice.message:
            return Status(WARN, notice, values)
        if self._target is None:
            return Status(OK, "waiting for a goal with a support position to lead", values)
        if self._pose is None:
            return Status(WARN, "other supporters have claimed every position", values)
        return Status(OK, f'supporting "{goal}"' if goal else "hedging between goals", values)


def main() -> int:
    return run_node(Coordinator)
