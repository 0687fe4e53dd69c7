"""Infers whether an agent travels, pauses on the way, or stays at a goal.

Within a stop, each bout of motion is either a departure or a false alarm, such as noise or a step
to the next bench. Which is likelier is learnt from how this agent's earlier bouts ended.
"""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from goal_recognition.core.estimation.motion import RESOLUTION, SMOOTHING, MotionFilter, State
from goal_recognition.core.estimation.settings import EstimatorSettings
from goal_recognition.core.geometry import Speed, distance, norm
from goal_recognition.core.goals import Goal
from goal_recognition.core.site import Site

SLOW_SHARE = 0.35  # of the cruising speed, below which an agent has stopped
STOP_SECONDS = 0.4  # the least over which that is judged
LEAST_SPEED = 0.04  # metres a second; less is the drift of a pose
VELOCITY_SECONDS, CRUISE_SECONDS = 1.0, 15.0  # that the velocity and the cruising speed look back
BRAKING_SECONDS, MOST_SHORT = 1.0, 1.0  # a quicker agent stops farther off, up to so many metres
STOP_MEMORY = 60.0  # seconds that a stop's centre and spread look back
ALARM_MEMORY = 1200.0  # and that false alarms do
NOISE_ALARMS = 20.0  # false alarms of the noise's size, that are assumed for one departure
CONFIRMED = 0.75  # the chance at which a bout is taken for a departure
SURE = 0.95  # and at which it is acted on
AT_WORK = 0.45  # the most that it can have within a goal, where the agent may be at work
FADING = 0.9  # what is left of the counts at each departure
ASSUMED_POWER, SEEN_POWER = 4, 6  # how quickly false alarms thin out beyond their size
SIZES = np.geomspace(0.005, 50, 81)  # of bouts, in metres or radians


def _reaching(
    size: np.ndarray | float, usual: float, power: int = ASSUMED_POWER
) -> np.ndarray | float:
    """The share of false alarms of the `usual` size that get as far as `size`."""
    return 1 / (1 + (size / usual) ** power)


class BoutCounts:
    """How many bouts were departures, and how many false alarms reached each of `SIZES`."""

    def __init__(self) -> None:
        self._departures, self._alarms = 0.0, np.zeros(len(SIZES))

    def chance(self, size: float, noise: float, extent: float) -> float:
        """That a bout of `size` is a departure. One false alarm of size `extent` is assumed."""
        alarms = np.interp(size, SIZES, self._alarms) + NOISE_ALARMS * _reaching(size, noise)
        alarms += _reaching(size, extent) if extent else 0.0
        return float((1 + self._departures) / (1 + self._departures + alarms))

    def add_alarm(self, size: float, seconds: float) -> None:
        """Those of a long stay fade, or leaving it would take ever longer to notice."""
        self._alarms *= math.exp(-seconds / ALARM_MEMORY)
        self._alarms += _reaching(SIZES, size, SEEN_POWER) if size else 0.0

    def add_departure(self) -> None:
        self._departures, self._alarms = FADING * self._departures + 1, FADING * self._alarms


@dataclass(eq=False)
class Stop:
    """A pause, or a stay if it has a `goal`. It began at `first`, and was last at rest at `anchor`.

    `centre` and `spread` are the mean and the root mean square of where it rested, in metres.
    `leaving` is the chance that the bout since `anchor` is a departure.
    """

    first: State
    anchor: State
    centre: np.ndarray
    goal: Goal | None = None
    spread: float = 0.0
    leaving: float = 0.0
    metres: float = 0.0  # the farthest from `anchor` so far
    size: float = 0.0  # the most that `excursion` has been
    radians: float = 0.0  # and the most turned
    active_at: float = field(init=False)  # when either last grew

    def __post_init__(self) -> None:
        self.active_at = self.anchor.time

    @property
    def seconds(self) -> float:
        return self.anchor.time - self.first.time

    def excursion(self, state: State) -> float:
        """Metres from `anchor`, or from `centre` if less, since crossing a place is no leaving."""
        way = state.smooth - self.anchor.smooth
        size = min(norm(way), distance(self.centre, self.anchor.position + way))
        self.size = max(self.size, size)
        return size

    def rest_at(self, state: State) -> None:
        """End the bout, which was a false alarm."""
        seconds = state.time - self.anchor.time
        share = min(seconds / min(state.time - self.first.time, STOP_MEMORY), 1) if seconds else 0
        offset = state.position - self.centre
        self.centre = self.centre + share * offset
        self.spread = math.sqrt((1 - share) * (self.spread**2 + share * norm(offset) ** 2))
        self.anchor, self.active_at = state, state.time
        self.leaving = self.metres = self.size = self.radians = 0.0


class ModeFilter:
    """`stop` is None while the agent travels. Without a site, every stop is a pause."""

    def __init__(self, site: Site | None, settings: EstimatorSettings, motion: MotionFilter):
        self._site, self._settings, self._motion = site, settings, motion
        self.stop: Stop | None = None
        self._left: Stop | None = None  # the last stop, while coming back would resume it
        self.spread = 0.0  # the most, lately, of its stops
        self.is_off = False  # whether the latest departure is beyond doubt, enough to act on
        self._origin = np.zeros(0)  # of that departure
        self._moves = BoutCounts()
        self._turns = BoutCounts(), BoutCounts()  # on arrival, as to a goal's yaw, and later
        self.recent: list[State] = []
        self._times: list[float] = []
        self._departed_at = self._fastest = self._metres = self._speed_metres = 0.0

    @property
    def cruise(self) -> float:
        """The usual speed, as a mean over the metres travelled, or 0."""
        return self._speed_metres / self._metres if self._metres else 0.0

    @property
    def is_travelling(self) -> bool:
        return self.stop is None or self.stop.leaving > 0.5

    def speed(self) -> Speed:
        now, stop = self.recent[-1], self.stop
        if stop and not (self.is_travelling and stop.metres > 2 * RESOLUTION):
            since = stop.anchor if self.is_travelling else stop.first  # it may be turning to go
            return Speed(0 * now.smooth, self.cruise, now.time - since.time, self._metres)
        return Speed(self._velocity(), self.cruise, 0.0, self._metres)

    def update(self, state: State, chance: Callable[[str], float] = lambda _: 0.0) -> None:
        """`chance` gives a goal's probability on the trip so far."""
        if self._motion.is_new_track:
            self.recent, self._times = [state], [state.time]
            self._reappear(state)
            return
        seconds = state.time - self._times[-1]
        self._remember(state)
        if self.stop is None:
            self._travel(state)
        if self.stop:
            self._linger(self.stop, state, chance)
        if self.is_travelling and (speed := norm(self._velocity())) >= LEAST_SPEED:
            kept, metres = math.exp(-seconds / CRUISE_SECONDS), speed * seconds
            self._metres = kept * self._metres + metres
            self._speed_metres = kept * self._speed_metres + speed * metres

    def rest(self) -> None:
        """Take the agent to have stood since its last state, for `rest_time` or more."""
        state = self.recent[-1]
        stop = self.stop or self._stop_at(state)
        stop.rest_at(state)
        stop.goal = self._goal_of(stop)

    def states_since(self, state: State) -> int:
        """How many there have been from `state` on, if that is recent."""
        return len(self._times) - bisect_left(self._times, state.time)

    def _remember(self, state: State) -> None:
        self.recent.append(state)
        self._times.append(state.time)
        old = bisect_right(self._times, state.time - CRUISE_SECONDS) - 1
        if old > len(self._times) // 2:
            del self.recent[:old], self._times[:old]

    def _before(self, seconds: float) -> State:
        """The latest state that is about `seconds` old, or else the oldest."""
        index = bisect_right(self._times, self._times[-1] - 0.99 * seconds)  # stamps jitter
        return self.recent[max(index - 1, 0)]

    def _velocity(self) -> np.ndarray:
        now, then = self.recent[-1], self._before(VELOCITY_SECONDS)
        return (now.travelled - then.travelled) / max(now.time - then.time, SMOOTHING)

    def _scatter(self, a: State, b: State) -> float:
        """The usual distance that noise alone puts between two smoothed positions."""
        return max(2 * self._motion.noise * math.sqrt(a.smoothing + b.smoothing), RESOLUTION)

    @property
    def _braking(self) -> float:
        """Metres from a point within which an agent of this speed comes to rest."""
        return min(BRAKING_SECONDS * self.cruise, MOST_SHORT)

    def _reach(self, stop: Stop) -> float:
        """Metres beyond a goal's radius at which this agent is still at it."""
        return max(self._braking, 3 * stop.spread)

    def _reappear(self, state: State) -> None:
        """A track begins with a stop. An agent that is found where it was staying stays on."""
        stop, self._left = self.stop, None
        self.stop = Stop(state, state, state.position)
        if stop and stop.goal and stop.anchor.time <= state.time and self._is_back(stop, state):
            stop.rest_at(state)
            self.stop = stop

    def _is_back(self, stop: Stop, state: State) -> bool:
        if stop.goal and self._site:
            return self._site.goal_at(state.position, self._reach(stop)) is stop.goal
        reach = self._settings.arrival_radius + 3 * stop.spread
        return distance(stop.centre, state.position) < reach

    def _travel(self, state: State) -> None:
        metres, scatter = distance(self._origin, state.smooth), self._scatter(state, state)
        self.is_off |= self._moves.chance(metres, scatter, 0.0) > SURE
        left, radius = self._left, self._settings.arrival_radius
        if left and left.excursion(state) > 3 * (radius + self._reach(left)):
            self._forget(left)
        self._fastest = max(self._fastest, norm(self._velocity()))
        slow = SLOW_SHARE * max(min(self.cruise, self._fastest), LEAST_SPEED)
        then = self._before(max(STOP_SECONDS, scatter / slow, self._motion.stair))
        moved, seconds = distance(then.smooth, state.smooth), state.time - then.time
        if then.time >= self._departed_at and moved < slow * seconds:
            # A source that is silent while parked spoke last on arriving.
            self._stop_at(then, state if seconds < self._settings.rest_time else then)

    def _stop_at(self, first: State, anchor: State | None = None) -> Stop:
        anchor, left = anchor or first, self._left
        if left and self._is_back(left, anchor):
            self._moves.add_alarm(left.size, 0.0)
            left.rest_at(anchor)
            self.stop, self._left = left, None
        else:
            self.stop = Stop(first, anchor, anchor.position)
        return self.stop

    def _forget(self, left: Stop) -> None:
        """The agent has left that stop for good."""
        self._left = None
        if left.goal or left.seconds >= self._settings.rest_time:
            self._moves.add_departure()
            if left.radians > self._settings.observation_angle:
                self._turns[self._has_rested(left)].add_departure()

    def _has_rested(self, stop: Stop) -> bool:
        return stop.seconds > VELOCITY_SECONDS

    def _linger(self, stop: Stop, state: State, chance: Callable[[str], float]) -> None:
        settings, scatter = self._settings, self._scatter(stop.anchor, state)
        metres = distance(stop.anchor.smooth, state.smooth)
        size, radians = stop.excursion(state), abs(state.turned - stop.anchor.turned)
        idle, yaw_scatter = state.time - stop.active_at, 3 * self._motion.heading_noise + RESOLUTION
        if metres > stop.metres + LEAST_SPEED / 2 * idle or radians > stop.radians + yaw_scatter:
            stop.active_at = state.time
            stop.metres, stop.radians = max(metres, stop.metres), max(radians, stop.radians)
        turns = self._turns[self._has_rested(stop)]
        if state.time - stop.active_at >= max(VELOCITY_SECONDS, scatter / LEAST_SPEED):
            seconds = state.time - stop.anchor.time
            self._moves.add_alarm(stop.size, seconds)
            turns.add_alarm(stop.radians, seconds)
            stop.rest_at(state)
            faded = self.spread * math.exp(-seconds / ALARM_MEMORY)
            self.spread = max(stop.spread, faded)
            stop.goal = stop.goal and self._goal_of(stop)
            size = radians = 0.0
        if not stop.goal and self._site:
            self._settle(stop, state, chance)
        extent, least, is_near, is_within = 0.0, settings.observation_distance, False, False
        if (goal := stop.goal) and (site := self._site):
            away, radius = distance(goal.position, state.position), site.radius_of(goal)
            is_within = site.goal_at(state.position, self._reach(stop)) is goal
            is_near = is_within if goal.has_extent else away < self._braking
            extent, least = radius * (is_near or away <= radius), settings.arrival_radius
        moving = self._moves.chance(size, scatter, extent)
        turning = turns.chance(radians, yaw_scatter, math.tau * bool(goal))
        stop.leaving = max(min(moving, AT_WORK) if is_near else moving, turning)
        if goal and goal.has_extent and is_within:
            stop.leaving = min(stop.leaving, AT_WORK)
        if moving > CONFIRMED and size > least and not is_within:
            self.stop, self._fastest = None, 0.0
            self.is_off = moving > SURE
            self._departed_at, self._origin = state.time, stop.anchor.smooth
            if goal or not (self._left and self._left.goal):
                if self._left:
                    self._forget(self._left)
                self._left = stop

    def _settle(self, stop: Stop, state: State, chance: Callable[[str], float]) -> None:
        """A pause at a goal is a stay once it has lasted. The likelier the goal, the sooner."""
        goal = self._site and self._site.goal_at(stop.centre, self._reach(stop))
        rested = (stop.anchor if stop.leaving > 0.5 else state).time - stop.first.time
        if goal and rested >= self._settings.rest_time * (1 - chance(goal.name)) ** 2:
            stop.goal = goal
            if self._left:
                self._forget(self._left)

    def _goal_of(self, stop: Stop) -> Goal | None:
        """A stay outlasts the reach that begins one, so that it does not flicker at the edge."""
        if self._site is None:
            return None
        goal = self._site.goal_at(stop.centre, self._reach(stop))
        if goal or not stop.goal:
            return goal
        margin = self._settings.arrival_radius + stop.spread
        is_near = self._site.gap(stop.goal, stop.centre) < self._reach(stop) + margin
        return stop.goal if is_near else None
