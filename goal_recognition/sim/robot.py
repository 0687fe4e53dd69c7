"""A differential-drive robot with a TurtleBot 3 Burger's limits, steered by pure pursuit."""

from __future__ import annotations

import math

import numpy as np

from goal_recognition.core.geometry import Path, Pose, distance, wrap_angle
from goal_recognition.core.planner import Planner

# The controller's figures are those of config/nav2.yaml.
MAX_SPEED, MAX_TURN_RATE = 0.22, 2.84
ACCELERATION, TURN_ACCELERATION = 2.5, 3.2
SPIN_RATE, SPIN_ANGLE = 1.8, 0.785  # it turns on the spot when its path is this far off its nose
LOOKAHEAD = 0.4
POSITION_TOLERANCE, YAW_TOLERANCE = 0.25, 0.25

STEP_SECONDS = 0.05
REPLAN_SECONDS = 1.0  # as in Nav2's stock behaviour tree


class Base:
    """Wheels that follow a velocity command as closely as their limits allow."""

    def __init__(self, pose: Pose, top_speed: float = MAX_SPEED) -> None:
        self.pose, self.top_speed = pose, top_speed
        self.speed = self.turn_rate = self.driven = 0.0

    def move(self, speed: float, turn_rate: float, seconds: float) -> None:
        speed, turn_rate = _limited(speed, self.top_speed), _limited(turn_rate, MAX_TURN_RATE)
        self.speed += _limited(speed - self.speed, ACCELERATION * seconds)
        self.turn_rate += _limited(turn_rate - self.turn_rate, TURN_ACCELERATION * seconds)
        x, y, yaw = self.pose
        stride, turn = self.speed * seconds, self.turn_rate * seconds
        heading = yaw + turn / 2
        self.pose = Pose(
            x + stride * math.cos(heading), y + stride * math.sin(heading), wrap_angle(yaw + turn)
        )
        self.driven += stride


class Robot(Base):
    def __init__(self, pose: Pose, planner: Planner, top_speed: float = MAX_SPEED) -> None:
        super().__init__(pose, top_speed)
        self.goal: Pose | None = None  # None once it has arrived, was stopped, or has no path
        self.has_arrived = False
        self.plan: Path | None = None  # the latest
        self._planner = planner
        self._ahead: list[list[float]] = []  # the path still to drive, nearest point last

    def drive_to(self, goal: Pose) -> bool:
        """Plan and set off, in place of any earlier goal. False, and a stop, with no path."""
        path = self.plan = self._planner.plan(self.pose.point, goal.point)
        self.goal, self.has_arrived = None if path is None else goal, False
        if path is not None:
            self._ahead = path.points[::-1].tolist()
        return path is not None

    def replan(self, planner: Planner) -> None:
        """Go on by `planner`, as when the costmap has changed."""
        changed, self._planner = planner is not self._planner, planner
        if changed and self.goal:
            self.drive_to(self.goal)

    def stop(self) -> None:
        self.goal = None

    def step(self, seconds: float) -> None:
        speed, turn_rate = self._command(self.goal) if self.goal else (0.0, 0.0)
        self.move(speed, turn_rate, seconds)

    def noisy_pose(self, rng: np.random.Generator, sigma: float) -> Pose:
        """The pose as a localiser reports it: off by `sigma` metres, and as many radians."""
        dx, dy, dyaw = rng.normal(0.0, sigma, 3).tolist()
        return Pose(self.pose.x + dx, self.pose.y + dy, self.pose.yaw + dyaw)

    def _command(self, goal: Pose) -> tuple[float, float]:
        x, y, yaw = self.pose
        if distance((x, y), self._ahead[0]) <= POSITION_TOLERANCE:
            error = wrap_angle(goal.yaw - yaw)
            if abs(error) > YAW_TOLERANCE:
                return 0.0, _spin(error)
            self.goal, self.has_arrived = None, True
            return 0.0, 0.0
        while len(self._ahead) > 1 and distance((x, y), self._ahead[-1]) < LOOKAHEAD:
            self._ahead.pop()
        dx, dy = self._ahead[-1][0] - x, self._ahead[-1][1] - y
        bearing = wrap_angle(math.atan2(dy, dx) - yaw)
        if abs(bearing) > SPIN_ANGLE:
            return 0.0, _spin(bearing)
        curvature = 2 * math.sin(bearing) / math.hypot(dx, dy)
        return self.top_speed, self.top_speed * curvature


def _spin(angle: float) -> float:
    """As fast as still lets it brake in time."""
    return math.copysign(min(SPIN_RATE, math.sqrt(2 * TURN_ACCELERATION * abs(angle))), angle)


def _limited(value: float, limit: float) -> float:
    return max(-limit, min(limit, value))
