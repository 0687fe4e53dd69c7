"""Cuts a noisy track into stretches and turns, which mean the same at any sampling rate."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from goal_recognition.core.estimation.noise import LEAST_NOISE_SAMPLES, NoiseMeter
from goal_recognition.core.geometry import Pose, distance, wrap_angle

STRETCH_SHARE = 0.02  # of the scene's size: about 50 stretches to a leg, which shows its bends
STRETCH_NOISES = 6.0  # standard deviations of the noise, which a stretch exceeds too
LEAST_TURN = 0.15  # radians, well above a heading's noise
PIVOT_RADIUS = 0.5  # metres: a wider turn is part of following a path
FACING = math.radians(20)  # a stretch this near the heading was driven forward
SIDEWAYS = math.radians(60)  # and one this far from it was not, even on a tight arc
TRUSTED = 0.9  # after a sideways stretch, a dozen forward ones do not yet regain it
TRUST_LOSS, TRUST_GAIN = 0.25, 0.05  # a factor per sideways stretch; an addition per other one


class Stretch(NamedTuple):
    """The straight displacement since the last complete stretch."""

    direction: np.ndarray
    length: float  # less what noise could account for
    variance: float  # of `direction` as a sign of the teammate's aim, in radians squared
    bend: float  # from the previous stretch: 0 for straight on, 1 for a right angle, 4 for back
    complete: bool
    speed: float  # 0 without times
    facing: np.ndarray | None  # the heading as a unit vector, if the teammate moves that way


class Turn(NamedTuple):
    """A change of heading. `weight` is 1 on the spot, and 0 where heading says nothing."""

    before: float
    after: float
    weight: float


class Motion:
    def __init__(self, start: np.ndarray, heading: float | None, time: float | None) -> None:
        self._anchor_time = time
        self._noise = NoiseMeter(start)
        self._anchor, self._anchor_heading = start, heading
        self._samples = 0  # since the anchor
        self._direction: np.ndarray | None = None
        self._pivot, self._pivot_heading = start, heading
        self._trust = 1.0  # that the teammate moves the way it faces

    def restart(self, point: np.ndarray, heading: float | None, time: float | None) -> None:
        """Leave out the motion up to here."""
        self._anchor = self._pivot = point
        self._anchor_time = time
        self._anchor_heading = self._pivot_heading = heading

    def shift(self, correction: Pose) -> None:
        """Move what is remembered along with the estimate."""
        self._anchor, self._pivot = self._anchor + correction.point, self._pivot + correction.point
        self._noise.shift(correction.point)
        self._anchor_heading, self._pivot_heading = (
            None if heading is None else heading + correction.yaw
            for heading in (self._anchor_heading, self._pivot_heading)
        )

    def stretch_to(
        self, point: np.ndarray, heading: float | None, time: float | None, scene: float
    ) -> Stretch | None:
        """Take the next point. An incomplete stretch is given again, longer, at the next."""
        self._noise.add(point)
        self._samples += 1
        length, noise = distance(self._anchor, point), math.sqrt(self._noise.variance)
        if length <= 1e-9 * scene:
            return None
        # The farthest of n noisy samples on one spot is about 2 sqrt(ln n) deviations off.
        doubt = 3 * noise * math.sqrt(math.log1p(self._samples))
        full = max(STRETCH_SHARE * scene, STRETCH_NOISES * noise, 1.5 * doubt)
        if self._noise.samples < LEAST_NOISE_SAMPLES:  # the noise may be more than it seems yet
            full = max(full, 2 * STRETCH_SHARE * scene)
        suspicion = min(doubt / length, 1e3) ** 10  # a steep step, at `doubt`
        sure = length / (1 + suspicion)
        direction, complete = (point - self._anchor) / length, length >= full
        bend = 0.0 if self._direction is None else (1 - float(direction @ self._direction)) ** 2
        swerve = self._swerve(direction, heading, complete)
        variance = (noise / length) ** 2 / 2 + min(suspicion, 10) + swerve**2
        seconds = 0.0 if time is None or self._anchor_time is None else time - self._anchor_time
        speed = length / seconds if seconds > 0 else 0.0
        facing = None
        if heading is not None and self._trust > TRUSTED:
            ahead = np.array([math.cos(heading), math.sin(heading)])
            facing = ahead if ahead @ direction > math.cos(FACING) else None
        if complete:
            self._anchor_time = time
            self._anchor, self._anchor_heading, self._samples = point, heading, 0
            self._direction = direction
        return Stretch(
            direction, sure, variance, bend * min(sure / full, 1.0), complete, speed, facing
        )

    def turn_to(self, point: np.ndarray, heading: float | None) -> Turn | None:
        """The turn that has been completed at this pose, if any."""
        if heading is None:
            return None
        before, travel = self._pivot_heading, distance(self._pivot, point)
        angle = 0.0 if before is None else abs(wrap_angle(heading - before))
        if before is None or angle >= LEAST_TURN or travel > LEAST_TURN * PIVOT_RADIUS:
            self._pivot, self._pivot_heading = point, heading
        if before is None or angle < LEAST_TURN:
            return None
        return Turn(before, heading, self._trust / (1 + (travel / angle / PIVOT_RADIUS) ** 4))

    def _swerve(self, direction: np.ndarray, heading: float | None, complete: bool) -> float:
        """The angle turned while moving. Mid-turn, a robot is not yet going where it means to.

        An arc's chord lags the heading by half the turn; after a turn on the spot there is no lag.
        """
        if heading is None or self._anchor_heading is None:
            return 0.0
        lag = abs(wrap_angle(heading - math.atan2(direction[1], direction[0])))
        if complete and lag > SIDEWAYS:
            self._trust *= TRUST_LOSS
        elif complete:
            self._trust = min(self._trust + TRUST_GAIN, 1.0)
        return self._trust * min(2 * lag, abs(wrap_angle(heading - self._anchor_heading)))
