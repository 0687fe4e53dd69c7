"""A teammate on an empty floor with three goals, as a script of what its sensors report."""

import math
from dataclasses import dataclass, replace

import numpy as np

from goal_recognition.core.geometry import Pose, wrap_angle
from goal_recognition.io.goals import parse_goals

GOALS_TEXT = """
frame: map
goals:
  left: {position: [4, 3], support: [5, 2]}
  right: {position: [4, -3], support: [5, -2]}
  back: {position: [-5, 0], support: [-5, 1.5]}
"""
GOALS = parse_goals(GOALS_TEXT, "the scene").goals
LEFT, RIGHT, BACK = (goal.position for goal in GOALS)


def composed(outer, inner):
    cos, sin = math.cos(outer.yaw), math.sin(outer.yaw)
    return outer.plus(Pose(cos * inner.x - sin * inner.y, sin * inner.x + cos * inner.y, inner.yaw))


def inverse(pose):
    return composed(Pose(0, 0, -pose.yaw), Pose(-pose.x, -pose.y))


@dataclass(frozen=True)
class Tick:
    """`anchor` is map -> odom as localisation has it. It is only sent while `localised`."""

    time: float
    odometry: Pose
    anchor: Pose
    localised: bool = True

    @property
    def pose(self):
        return composed(self.anchor, self.odometry)


class Script:
    """It starts at (0, 0), facing `left`. Each move adds ticks; `take` hands over the new ones."""

    def __init__(self, rate=20, start=(0.0, 0.0)):
        self.period, self.truth = 1 / rate, Pose(*start, math.atan2(3, 4))
        self.tick = Tick(100.0, Pose(0, 0), self.truth)
        self._ticks = [self.tick]

    def take(self):
        ticks, self._ticks = self._ticks, []
        return ticks

    def move(self, seconds, speed=0.0, turn_rate=0.0, sideways=0.0, drift_rate=0.0):
        count = max(1, round(seconds / self.period))
        step = Pose(*np.multiply((speed, sideways, turn_rate), seconds / count).tolist())
        for _ in range(count):
            self.truth = composed(self.truth, step)
            odometry = composed(self.tick.odometry, step.plus(Pose(0, 0, drift_rate * self.period)))
            self.tick = replace(self.tick, time=self.tick.time + self.period, odometry=odometry)
            self._ticks.append(self.tick)
        return self

    def spin(self, angle):
        return self.move(abs(angle), turn_rate=math.copysign(1, angle))

    def drive(self, toward, metres, speed=0.5):
        x, y, yaw = self.truth
        self.spin(wrap_angle(math.atan2(toward[1] - y, toward[0] - x) - yaw))
        return self.move(metres / speed, speed)

    def under_way(self):
        return self.move(1).drive(LEFT, 1.5).move(1)

    def correct(self, x, y, yaw=0.0):
        """Localisation changes its mind, and from now on is right."""
        self.truth = self.truth.plus(Pose(x, y, yaw))
        return self.localise()

    def localise(self):
        anchor = composed(self.truth, inverse(self.tick.odometry))
        self.tick = replace(self.tick, anchor=anchor, localised=True)
        return self

    def lose_localisation(self):
        self.tick = replace(self.tick, localised=False)
        return self

    def recover(self, spin=1.57, backing=0.3):
        """As Nav2 does when it is stuck."""
        return self.spin(spin).move(backing / 0.15, -0.15).move(5)
