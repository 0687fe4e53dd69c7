"""One trip's states, and the recognizer that ranks them."""

from __future__ import annotations

import math
from collections.abc import Callable

from goal_recognition.core.estimation.motion import State
from goal_recognition.core.geometry import Pose, distance, wrap_angle
from goal_recognition.core.planner import Planner
from goal_recognition.core.recognizer import Observation, Ranking, Recognizer

MOST_STATES = 1000  # that are kept, for display and for a new map
UNDER_WAY = 0.2  # metres from the start: more than a turn on the spot moves a robot
TIGHTEST_BEND = 0.25  # metres of radius; a tighter turn is on the spot


class Trip:
    """States are added without planning, and `rank` catches up with them.

    So a planner that raises loses nothing, and a trip that is never ranked costs no plans.
    """

    def __init__(self, start: State, make: Callable[[Observation, Planner], Recognizer]) -> None:
        self.states, self._make = [start], make
        self.recognizer: Recognizer | None = None
        self.planner: Planner | None = None
        self._observed = 0  # how many of `states` the recognizer has had
        self._under_way_at = math.inf

    @property
    def has_moved(self) -> bool:
        return len(self.states) > 1

    @property
    def is_under_way(self) -> bool:
        return self._under_way_at < math.inf

    def add(self, state: State, metres: float, radians: float) -> None:
        """Make `state` an observation if it is `metres` or `radians` from the last one."""
        last = self.states[-1]
        has_turned = abs(state.turned - last.turned) >= radians and not self.is_under_way
        if has_turned or distance(state.observed, last.observed) >= metres:
            self.states.append(state)
            if distance(state.observed, self.states[0].observed) > UNDER_WAY:
                self._under_way_at = min(self._under_way_at, state.time)

    def rank(self, planner: Planner, retry: bool = False) -> Ranking:
        """A new planner judges the whole trip again. `retry` asks again for plans that failed."""
        if self.recognizer is None or planner is not self.planner:
            self.recognizer = self._make(self._observation(self.states[0]), planner)
            self.planner, self._observed, retry = planner, 1, False
        while self._observed < len(self.states):
            before, state = self.states[self._observed - 1 : self._observed + 1]
            self.recognizer.observe(self._observation(state, before))
            self._observed += 1
        if retry:
            self.recognizer.observe(self._observation(self.states[-1]))
        if len(self.states) > MOST_STATES:  # thinned, since where the trip began still counts
            self.states = [*self.states[:-1:2], self.states[-1]]
            self._observed = len(self.states)
        return self.recognizer.ranking

    def _observation(self, state: State, before: State | None = None) -> Observation:
        now = state.measurement
        time = now.time if now.is_timed else None
        offset = now.position - state.travelled  # all that was no travel
        position = now.position + (state.observed - state.travelled)
        if before is None or len(position) != 2:
            return Observation(position[None], time, state.heading)
        travel, yaw = state.observed - before.observed, 0.0
        if state.heading is not None and before.heading is not None:
            turn = state.turned - before.turned
            if before.time >= self._under_way_at:  # a turn on the spot may be a recovery
                turn = math.copysign(min(abs(turn), math.hypot(*travel) / TIGHTEST_BEND), turn)
            yaw = wrap_angle(state.heading - before.heading - turn)
        x, y = (offset - before.measurement.position + before.travelled).tolist()
        shift = Pose(x, y, yaw)
        correction = shift if max(map(abs, shift)) > 1e-9 else None
        return Observation(position[None], time, state.heading, correction)
