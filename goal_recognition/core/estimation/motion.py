"""Turns measurements into states, by telling an agent's travel from all else that moves its pose.

A step that the speed so far cannot explain is held back until the next one shows what it was: a
stray sample, fast travel, a correction by the localiser, or a break in the track.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from goal_recognition.core.estimation.noise import NoiseMeter
from goal_recognition.core.estimation.settings import EstimatorSettings
from goal_recognition.core.geometry import norm, wrap_angle
from goal_recognition.core.poses.transforms import CLOCK_SLACK
from goal_recognition.core.track import Measurement

SILENCE = 30.0  # seconds unseen, after which the agent may have done anything
ACCELERATION, TURN_RATE = 4.0, 4.0  # m/s² and rad/s, beyond a person or a service robot
RESOLUTION = 0.02  # metres or radians that mean nothing, however exact the source
ASSUMED_NOISE = 0.04  # metres or radians, until the source has shown its own
SMOOTHING = 0.5  # seconds that velocities and noisy positions are averaged over
LEAP = 0.5  # metres that any step may be longer than `max_speed` allows
MOST_CORRECTION = 1.5  # metres; more shows that the track so far was somewhere else
STAIR_SECONDS = 2.0  # jumps that follow each other this soon, and the same way, are travel
CONE = 0.5  # radians by which travel may differ from the heading
MANOEUVRE = 0.6  # metres backward or sideways that are no travel yet; Nav2 backs up 0.3 m


def long_silence(period: float) -> float:
    """The seconds unheard after which a source of this usual `period` is followed afresh."""
    return max(SILENCE, 5 * period)


class State(NamedTuple):
    """What is known of the agent at one measurement.

    `travelled` and `turned` are the position and the heading without corrections, so that the
    difference between two states is real motion. `smooth` is `travelled` with its noise averaged,
    which leaves `smoothing` of the variance. `observed` is that too if the source is quick, and
    else `travelled`, since averaging would lag. `heading` is None if the source has none.
    """

    measurement: Measurement
    time: float
    heading: float | None
    travelled: np.ndarray
    turned: float
    smooth: np.ndarray
    observed: np.ndarray
    smoothing: float = 1.0

    @property
    def position(self) -> np.ndarray:
        """The smoothed position in the goals' frame."""
        return self.smooth + self.measurement.position - self.travelled


class MotionFilter:
    """Follows one agent. `is_new_track` is set if the latest state does not join the one before.

    `fault` says what was wrong with the latest measurement. A `verbatim` filter believes every
    step, and takes out only the corrections that the source itself declares.
    """

    def __init__(self, settings: EstimatorSettings, verbatim: bool = False) -> None:
        self._settings, self._verbatim = settings, verbatim
        self.state: State | None = None
        self.is_new_track, self.fault = True, ""
        self.period = 0.0  # the usual seconds between measurements
        self.stair, self._renewed_at = 0.0, -math.inf  # seconds for which it may repeat a position
        self._suspect: Measurement | None = None
        self._trusts_shifts, self._shifted = settings.motion_filter, np.zeros(2)
        self._jump: tuple[
            float, np.ndarray, np.ndarray
        ]  # the latest: its time, step and what was held

    @property
    def noise(self) -> float:
        """The standard deviation of a coordinate, in metres."""
        return self._noise.deviation(ASSUMED_NOISE)

    @property
    def heading_noise(self) -> float:
        return self._heading_noise.deviation(ASSUMED_NOISE)

    def update(self, measurement: Measurement) -> State | None:
        """The new state, or None if the measurement is not used, or not yet."""
        last, suspect, self.fault = self.state, self._suspect, ""
        if not measurement.is_finite:
            return None
        if last is None:
            return self._begin(measurement)
        seconds, step = self._change(last.measurement, measurement)
        if -CLOCK_SLACK <= seconds < 0 or not (seconds or step.any() or self._verbatim):
            return None  # overtaken, or heard twice
        if seconds > long_silence(self.period) and (self.period or not self._verbatim):
            self.period = self.period or seconds
            return self._begin(measurement)
        self._suspect = None
        if self._verbatim or not measurement.is_timed or self._explains(seconds, step):
            return self._advance(last, measurement)
        fault = f"the position jumped by {norm(step):.1f} m"
        fault = f"time went back by {-seconds:.1f} s" if seconds < 0 else fault
        if suspect and (state := self._confirm(last, suspect, measurement, fault)):
            return state
        self._suspect = measurement
        if seconds < 0 or norm(step) > LEAP:
            self.fault = f"{fault}, so the pose is ignored"
        return None

    def _change(self, before: Measurement, after: Measurement) -> tuple[float, np.ndarray]:
        """The seconds and the step between two measurements, without the declared corrections."""
        step = after.position - before.position
        if self._trusts_shifts and after.shift != before.shift:
            step[:2] -= after.shift.point - before.shift.point
        return after.time - before.time, step

    def _explains(self, seconds: float, step: np.ndarray) -> bool:
        """Whether the agent can have made `step`, given its speed and the source's noise."""
        if seconds < 0:
            return False
        seconds = max(seconds, self.period)  # a busy source stamps unevenly
        onward = 2 * norm(self._velocity) * seconds
        reach = LEAP + max(onward, self._settings.max_speed * seconds)
        if self._settings.motion_filter and not self.is_new_track:
            reach = min(reach, onward + 2 * RESOLUTION + ACCELERATION * seconds**2 / 2)
        return norm(step) <= reach + 8 * self.noise

    def _confirm(
        self, last: State, suspect: Measurement, measurement: Measurement, fault: str
    ) -> State | None:
        """The state at `measurement` if that bears out the step to `suspect`."""
        before, jump = self._change(last.measurement, suspect)
        seconds, step = self._change(suspect, measurement)
        if not self._explains(seconds, step):
            if min(before, seconds) <= 0:
                return None
            first, second = jump / before, step / seconds
            if norm(second - first) > 1.5 * min(norm(first), norm(second)):
                return None
            self._velocity = second  # steady, fast travel
            return self._advance(last, measurement)
        jump = jump - self._velocity * min(before, SMOOTHING)
        if before < 0 or norm(jump) > MOST_CORRECTION or not self._settings.motion_filter:
            state = self._begin(measurement)
            self.fault = f"{fault}, so a new episode starts"
            return state
        # A localiser that is slower than its topic moves in stairs, and the first was held back.
        then, earlier, held = self._jump
        if suspect.time - then < STAIR_SECONDS and jump @ earlier > norm(jump) * norm(earlier) / 2:
            self._jump = suspect.time, jump, 0 * jump
            return self._advance(last, measurement, -held)
        self._jump = suspect.time, jump, jump
        self.fault = f"{fault}, which is taken for a correction" if norm(jump) > LEAP else ""
        return self._advance(last, measurement, jump)

    def _begin(self, measurement: Measurement) -> State:
        position, zero = measurement.position, 0 * measurement.position
        if self.state is None:
            self._noise, self._heading_noise = NoiseMeter(position), NoiseMeter(np.zeros(2))
            self._manoeuvres, self._has_heading, self._count = _Manoeuvres(), False, 0
        else:
            self._noise.shift(position - self.state.travelled)
        self._velocity, self._jump, self._suspect = zero, (-math.inf, zero, zero), None
        turned, self.is_new_track = self.state.turned if self.state else 0.0, True
        # Sources that see no heading send zeros.
        heading = measurement.heading if self._has_heading else measurement.heading or None
        self.state = State(
            measurement, measurement.time, heading, position, turned, position, position
        )
        return self.state

    def _advance(
        self, last: State, measurement: Measurement, correction: np.ndarray | float = 0.0
    ) -> State:
        seconds, step = self._change(last.measurement, measurement)
        if measurement.shift != last.measurement.shift:  # a source may book all travel as that
            shift = (measurement.shift.point - last.measurement.shift.point).clip(-LEAP, LEAP)
            self._shifted = self._shifted + shift
            self._trusts_shifts &= norm(self._shifted) <= MOST_CORRECTION
        self._shifted = self._shifted * math.exp(-norm(step) / RESOLUTION)
        if step.any():
            since, self._renewed_at = measurement.time - self._renewed_at, measurement.time
            is_stair = 2 * self.period < since < STAIR_SECONDS
            self.stair = since + self.period if is_stair else 0.0
        step, period = step - correction, self.period or seconds
        self.period = period + (min(seconds, 3 * period) - period) / 5
        seconds = seconds or self.period
        if seconds:
            gain = 1.0 if self.is_new_track else -math.expm1(-seconds / SMOOTHING)
            self._velocity = self._velocity + gain * (step / seconds - self._velocity)
        turn, noise = self._turn(last, measurement, seconds), self.noise
        memory = min((noise / RESOLUTION) ** 2 * self.period, SMOOTHING)
        gain = -math.expm1(-seconds / memory) if seconds and memory else 1.0
        travelled = last.travelled + step
        smooth = last.smooth + gain * (travelled - last.smooth)
        smoothing = (1 - gain) ** 2 * last.smoothing + gain**2
        self._count += 1
        self._noise.add(travelled)
        self._heading_noise.add(np.array([self._count, last.turned + turn]))
        heading, is_quick = measurement.heading, 0 < self.period < SMOOTHING / 2
        if self._settings.motion_filter and not self._verbatim and heading:
            chord = max(2.5 * RESOLUTION, (10 if is_quick else 8) * noise * math.sqrt(smoothing))
            held = self._manoeuvres.hold(smooth - last.smooth, heading, turn, chord, is_quick)
            travelled, smooth = travelled - held, smooth - held
            self._noise.shift(-held * np.ones(2))
        self.is_new_track, heading = False, heading if self._has_heading else None
        seen = smooth if is_quick and measurement.is_timed and not self._verbatim else travelled
        self.state = State(
            measurement,
            measurement.time,
            heading,
            travelled,
            last.turned + turn,
            smooth,
            seen,
            smoothing,
        )
        return self.state

    def _turn(self, last: State, measurement: Measurement, seconds: float) -> float:
        """The radians really turned. A heading counts once it has been seen to change."""
        before, now = last.measurement, measurement
        if before.heading is None or now.heading is None:
            return 0.0
        shift = (now.shift.yaw - before.shift.yaw) * self._trusts_shifts
        turn = wrap_angle(now.heading - before.heading - shift)
        self._has_heading |= abs(turn) > 1e-6
        most = TURN_RATE * max(seconds, self.period) + 8 * (self.heading_noise + RESOLUTION)
        is_jump = abs(turn) > most and self._settings.motion_filter and not self._verbatim
        return 0.0 if is_jump else turn


class _Manoeuvres:
    """Holds back motion that is not forward. If it goes on, this agent moves like that."""

    def __init__(self) -> None:
        self._faces_its_way = True
        self._chord, self._held = np.zeros(2), np.zeros(2)
        self._off_metres = self._forward_metres = self._turn = 0.0

    def hold(
        self, step: np.ndarray, heading: float, turn: float, chord: float, is_quick: bool
    ) -> np.ndarray | float:
        """What to take off the travel. Steps are judged once they add up to `chord` metres."""
        self._chord, self._turn = self._chord + step, self._turn + turn
        if (metres := norm(self._chord)) < chord:
            return 0.0
        step, turn, self._chord, self._turn = self._chord, self._turn, np.zeros(2), 0.0
        off = abs(wrap_angle(math.atan2(step[1], step[0]) - heading + turn / 2)) - abs(turn) / 2
        if off < CONE:
            self._forward_metres += metres
            self._faces_its_way |= self._forward_metres > MANOEUVRE
            if self._forward_metres > 2 * chord:
                self._held, self._off_metres = np.zeros(2), 0.0
            return 0.0
        self._forward_metres = 0.0
        if not self._faces_its_way:
            return 0.0
        # One long step of a slow source may be a correction, and proves little.
        self._off_metres += metres if is_quick else min(metres, MANOEUVRE / 3)
        if min(norm(self._held + step), self._off_metres) <= MANOEUVRE:
            self._held = self._held + step
            return step
        held, self._held, self._off_metres = self._held, np.zeros(2), 0.0
        self._faces_its_way = False
        return -held
