"""Tells a teammate's travel from all else that changes its pose.

Each step passes three sieves: for jumps, for noise, and for manoeuvres. Clean forward motion goes
through unchanged. Points on the floor are complex numbers here, which keeps a step cheap.
"""

from __future__ import annotations

import cmath
import math
from collections import deque

from goal_recognition.core.geometry import Pose, wrap_angle
from goal_recognition.core.poses.noise import MOST_NOISE_SAMPLES, StepNoise
from goal_recognition.core.poses.placing import Fix

# A jump is a change of step beyond what a service robot's drive can make.
LEAST_JUMP, ACCELERATION = 0.04, 4.0  # metres, and metres a second squared
LEAST_YAW_JUMP, YAW_ACCELERATION = 0.15, 8.0  # the same in radians
STAMP_JITTER = 0.1  # seconds by which a busy source may stamp a pose late
VELOCITY_SECONDS = 0.5  # that the expected velocity looks back: several steps, yet less than a turn
STAIR_SECONDS = 2.0  # jumps that follow each other this soon, and the same way, are travel

STEADY = 0.01  # the deviation that averaging aims for, in metres or radians
FIRST_GATE, FIRST_YAW_GATE = 0.24, 0.5  # while the noise is unknown; AMCL's first step is 0.25 m
FIRST_SECONDS = 0.25  # a quick source's first steps show no noise yet, however long they are
WINDOW_SECONDS = 1.0  # the longest that is averaged over

CONE = 0.5  # radians by which travel may differ from the heading
PROBE = 0.05  # metres that show a direction
BACKING, SLIDING = 0.75, 0.45  # metres that prove such motion real; Nav2 backs up 0.3 m
LONGEST_SLIP = 0.3  # one long step proves little
UNDER_WAY = 0.2  # metres from the start: more than a turn on the spot moves a robot
FORWARD_PROOF = 0.5  # metres in a row, which show that it drives the way it faces
TIGHTEST_BEND = 0.25  # metres of radius; a tighter turn is on the spot
GAP_SECONDS = 1.0  # across a longer silence, the velocity before it says little

STREAM_STEPS = 10  # in a row, which a burst of delayed poses does not reach
STREAM_PERIOD, STREAM_STEP = 0.075, 0.1  # AMCL is never as quick, nor are its steps as short


class _Jumps:
    """Takes out a step that the speed so far cannot explain, unless another follows its way."""

    def __init__(self, least: float, acceleration: float) -> None:
        self._least, self._acceleration = least, acceleration
        self._velocity = self._jump = self._held = 0j
        self._jumped_at = -math.inf

    def sift(self, time: float, step: complex, seconds: float, slack: float) -> complex:
        expected = self._velocity * min(seconds, GAP_SECONDS)
        limit = self._least + slack + self._acceleration * seconds**2 / 2
        excess = step - expected
        if min(abs(step), abs(excess) - STAMP_JITTER * abs(self._velocity)) > limit:
            # A localiser that is slower than its topic moves in stairs.
            follows = abs(cmath.phase(excess * self._jump.conjugate())) < math.pi / 4
            if follows and time - self._jumped_at < STAIR_SECONDS:
                step, self._held = step + self._held, 0j
            else:
                step, self._held = expected, excess
            self._jump, self._jumped_at = excess, time
        if seconds > 0:
            self._velocity += (step / seconds - self._velocity) * -math.expm1(
                -seconds / VELOCITY_SECONDS
            )
        return step


class _Steadied:
    """A value without its jumps, averaged, and kept still until it has moved by more than noise."""

    def __init__(self, noise: StepNoise, jumps: _Jumps) -> None:
        self._noise, self._jumps, self._age = noise, jumps, 0.0
        self._value = self._anchor = self._shown = 0j
        self._recent: deque[tuple[float, complex]] = deque(maxlen=MOST_NOISE_SAMPLES)
        self._moving_until = -math.inf

    def sift(self, time: float, step: complex, seconds: float) -> complex:
        sifted = self._jumps.sift(time, step, seconds, self._noise.leap)
        self._noise.add(step, seconds, is_jump=sifted != step)
        self._value += sifted
        self._age += seconds
        noise = self._noise.deviation
        self._recent.append((time, self._value))
        while len(self._recent) > 1 and (
            len(self._recent) > (noise / STEADY) ** 2 or self._recent[0][0] < time - WINDOW_SECONDS
        ):
            self._recent.popleft()
        mean = sum(value for _, value in self._recent) / len(self._recent)
        if self._age >= FIRST_SECONDS and abs(mean - self._anchor) > self._noise.gate:
            self._anchor, self._moving_until = mean, time + WINDOW_SECONDS
        if time > self._moving_until:
            self._anchor = self._shown
            return 0j
        step, self._shown = mean - self._shown, mean
        return step


class _Manoeuvres:
    """Holds back motion that is not forward. If it goes on, this teammate moves like that."""

    def __init__(self) -> None:
        self.faces_its_way: bool | None = None  # None until it has shown a heading
        self._probe = self._held = 0j
        self._probe_heading: float | None = None
        self._held_metres = self._forward_metres = 0.0

    def sift(self, step: complex, heading: float, may_slide: bool) -> complex:
        """Call for each pose, with the heading at the end of `step`."""
        if not step:  # a turn on the spot must not change what the last steps were
            self._hold(self._probe)
            self._probe, self._probe_heading = 0j, heading
            return 0j
        before = heading if self._probe_heading is None else self._probe_heading
        probe, half_turn = self._probe + step, wrap_angle(heading - before) / 2
        off = abs(wrap_angle(cmath.phase(probe) - heading + half_turn)) - abs(half_turn)
        backward = off > math.pi - CONE - 2 * abs(half_turn)
        forward = off < CONE or (may_slide and not backward)
        if not forward and self.faces_its_way and abs(probe) < PROBE:
            self._probe, self._probe_heading = probe, before
            return 0j
        self._probe, self._probe_heading = 0j, heading
        if forward:
            self._forward_metres += abs(probe)
            if self._forward_metres > 2 * PROBE:
                self._held, self._held_metres = 0j, 0.0
            if self._forward_metres > FORWARD_PROOF:
                self.faces_its_way = True
            return probe
        self._forward_metres = 0.0
        if self.faces_its_way:
            self._hold(probe)
            if min(abs(self._held), self._held_metres) < (BACKING if backward else SLIDING):
                return 0j
            probe, self._held, self._held_metres = self._held, 0j, 0.0
            self.faces_its_way = False
        return probe

    def _hold(self, probe: complex) -> None:
        self._held += probe
        self._held_metres += min(abs(probe), LONGEST_SLIP)


class TravelFilter:
    """Follows one unbroken track. `travelled` is where travel alone would have taken the teammate.

    `spun` is the sum of the turns on the spot that were left out of that.
    `is_stream` is set once the source has shown that it also speaks when there is no news.
    """

    def __init__(self, first: Fix) -> None:
        self.travelled, self.spun, self.is_stream = first.pose, 0.0, False
        self._start, self._last = complex(*first.pose[:2]), first
        self._position = _Steadied(StepNoise(2, FIRST_GATE), _Jumps(LEAST_JUMP, ACCELERATION))
        self._yaw = _Steadied(
            StepNoise(1, FIRST_YAW_GATE), _Jumps(LEAST_YAW_JUMP, YAW_ACCELERATION)
        )
        self._manoeuvres = _Manoeuvres()
        self._under_way, self._stream_steps = False, 0

    def add(self, fix: Fix) -> None:
        last, self._last = self._last, fix
        time, seconds = fix.time, fix.time - last.time
        x, y, turn = fix.pose.minus(last.pose).minus(fix.shift.minus(last.shift))
        step = complex(round(x, 9), round(y, 9))
        if not (seconds or step or turn):  # the same message, heard twice
            return
        if self.is_stream and seconds > GAP_SECONDS and abs(step) > SLIDING:
            self._advance(step, 0.0)  # it went there unseen, by whatever way
            return
        self._count_stream(seconds, max(abs(step), abs(turn)))
        if self._manoeuvres.faces_its_way is None and fix.oriented and fix.pose.yaw:
            self._manoeuvres.faces_its_way = True
        step, turn = (
            self._position.sift(time, step, seconds),
            self._yaw.sift(time, turn, seconds).real,
        )
        self._advance(self._manoeuvres.sift(step, fix.pose.yaw, fix.dead_reckoned), turn)

    def _advance(self, step: complex, turn: float) -> None:
        """Under way, a turn on the spot may be a recovery. Only where it drives next can tell."""
        if self._under_way:
            bend = math.copysign(min(abs(turn), abs(step) / TIGHTEST_BEND), turn)
            self.spun, turn = self.spun + turn - bend, bend
        x, y, yaw = self.travelled
        self.travelled = Pose(x + step.real, y + step.imag, yaw + turn)
        self._under_way |= abs(complex(*self.travelled[:2]) - self._start) > UNDER_WAY

    def _count_stream(self, seconds: float, change: float) -> None:
        regular = 0 < seconds < STREAM_PERIOD or (seconds < GAP_SECONDS and change < STREAM_STEP)
        self._stream_steps = self._stream_steps + 1 if regular else 0
        self.is_stream |= self._stream_steps >= STREAM_STEPS
