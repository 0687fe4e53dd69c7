"""The one owner of an agent: measurements in, beliefs out, live and recorded alike."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from goal_recognition.core.estimation.modes import CONFIRMED, ModeFilter, Stop
from goal_recognition.core.estimation.motion import SILENCE, MotionFilter, State
from goal_recognition.core.estimation.settings import EstimatorSettings
from goal_recognition.core.estimation.trip import Trip
from goal_recognition.core.forecasting.forecaster import Forecaster
from goal_recognition.core.forecasting.prediction import GATHERING_SECONDS, Prediction
from goal_recognition.core.geometry import Path, angle_between, distance
from goal_recognition.core.goals import Goal
from goal_recognition.core.habits.calibration import Calibration
from goal_recognition.core.habits.memory import Habits, TripSummary
from goal_recognition.core.habits.prior import next_goals
from goal_recognition.core.methods.bayes.recognizer import BayesRecognizer
from goal_recognition.core.methods.by_name import PAPER_METHODS, MethodSettings, make_recognizer
from goal_recognition.core.planner import FieldSource, Planner
from goal_recognition.core.recognizer import Observation, Ranking, Recognizer
from goal_recognition.core.site import Site
from goal_recognition.core.track import Measurement

NEGLIGIBLE = 0.1  # a departure that is less likely is not worth planning for
PATIENCE = 20.0  # seconds that a lead must last to be acted on, for each metre of roaming at stops
ONWARD = 1.0  # radians; a sharper turn after a rest on the way begins a new trip
HELD_UP = 0.7  # the weight of the trip's ranking after a long pause, which may be its end
DOUBTS = 0.02, 0.15  # that a stay is none: once it has lasted within the goal's extent, and else


@dataclass(frozen=True)
class Belief:
    """The ranking as of `measurement`, which is the latest one that was used.

    `moved` is false while the ranking is a guess: before the agent has gone anywhere, while it may
    be about to leave a stop, and while the lead is new, if the agent roams at its stops.
    `episode` counts the trips and fresh starts.
    """

    measurement: Measurement
    ranking: Ranking
    moved: bool
    episode: int


class Estimator:
    """Each trip that ends at a goal is given to `teach`, which is to teach the `habits`.

    Without it, they are only read, and the estimator keeps a calibration of its own.

    A `verbatim` estimator makes an observation of every sample, as the paper does.
    """

    def __init__(
        self,
        site: Site,
        method: MethodSettings,
        settings: EstimatorSettings | None = None,
        habits: Habits | None = None,
        teach: Callable[[TripSummary], None] | None = None,
        verbatim: bool = False,
    ) -> None:
        if not teach and (habits or method.method == "bayes"):
            habits = replace(habits or Habits())
            habits.calibration = replace(habits.calibration)
        self.site, self._method, self._habits, self._teach = site, method, habits, teach
        self._settings = settings = settings or EstimatorSettings()
        self._verbatim = verbatim
        self.motion = MotionFilter(settings, verbatim)
        self.modes = ModeFilter(site, settings, self.motion)
        self.belief: Belief | None = None
        self._trip: Trip | None = None
        self._is_pending = True  # whether that is only the trip that leaving the stop would begin
        self._stop: Stop | None = None  # and its `_goal`, as of the latest state
        self._goal: Goal | None = None
        self._next: Mapping[str, float] = {}
        self._has_travelled, self._episode, self._leads_since = False, 0, 0.0
        self._ranked: tuple[Ranking, Recognizer, Planner] | None = None  # the latest, and by whom
        self._spent = 0, 0.0  # planner calls and seconds, of the recognizers before that
        self._resting: Mapping[str, float] | None = None  # before any motion, at no goal
        self._mixed: tuple[Ranking, tuple[object, ...]] | None = None  # what `belief` is made of
        self._forecaster: Forecaster | None = None

    @property
    def plans_each_pose(self) -> bool:
        """Whether an observation costs planner calls, and not just a look at the fields."""
        has_fields = isinstance(self.site.planner, FieldSource)
        return not has_fields or self._method.method in PAPER_METHODS

    @property
    def calibration(self) -> Calibration | None:
        return self._habits.calibration if self._habits else None

    @property
    def trail(self) -> list[np.ndarray]:
        """The positions that the ranking rests on."""
        states = self._trip.states if self._trip and not self._goal else []
        return [state.measurement.position for state in states]

    def plans(self) -> Mapping[str, Path]:
        is_staying = self._goal and not self.modes.is_travelling
        recognizer = self._trip.recognizer if self._trip and not is_staying else None
        return recognizer.plans() if recognizer else {}

    def update(self, measurement: Measurement) -> Belief | None:
        """The belief after `measurement`. It is None only until one has been usable."""
        self.take(measurement)
        return self.rank()

    def take(self, measurement: Measurement, observe: bool = True) -> None:
        """Follow the agent without planning. Without `observe`, no plans are due for it either."""
        if state := self.motion.update(measurement):
            if self.motion.is_new_track:
                self.finish()
                self._trip = self._resting = self._stop = None
                self._episode, self._leads_since = self._episode + 1, state.time
            self.modes.update(state, self._chance)
            self._follow(state, observe)

    def rest(self) -> None:
        """The source has fallen silent, and is one that does so while its agent is parked."""
        if state := self.motion.state:
            self.modes.rest()
            self._follow(state, observe=False)

    def finish(self, goal: Goal | None = None) -> None:
        """The trip has ended: at `goal`, or else wherever the agent was last seen."""
        trip = self._trip
        recognizer = trip.recognizer if trip and not self._goal else None
        if not trip or self._habits is None or not isinstance(recognizer, BayesRecognizer):
            return
        if summary := recognizer.summary(goal.name if goal else None):
            last = self.modes.recent[-self.modes.states_since(trip.states[0]) :]
            marks = tuple(state.measurement.mark for state in last)
            end = self.modes.stop.first if goal and self.modes.stop else last[-1]
            if self._teach:
                span, speed = (trip.states[0].time, end.time), self.modes.cruise
                speed *= end.measurement.is_timed
                self._teach(replace(summary, marks=marks, span=span, speed=speed))
            elif summary.score:
                self._habits.calibration.add(summary.score)

    def rank(self, retry: bool = False) -> Belief | None:
        """Plan as far as is due. If the planner raises, this can be called again.

        With `retry`, the plans that failed are asked for again, whether or not it has moved.
        """
        trip, stop, state, goal = self._trip, self._stop, self.motion.state, self._goal
        if trip is None or state is None:
            return None
        leaving = 1.0
        if stop and (goal or not self._verbatim) and (self._is_pending or not trip.is_under_way):
            counts = stop.leaving > NEGLIGIBLE or not (stop.seconds or goal)  # never seen at rest
            leaving = round(stop.leaving, 2) * (trip.has_moved and counts)
        is_stale = not self._ranked or self._ranked[2] is not self.site.planner
        if leaving or retry or is_stale or not (self._resting or goal):
            self._rank_trip(trip, retry)
        ranking = self._mix(leaving)
        before = self.belief
        if not before or before.ranking.top != ranking.top or (ranking.none_of_these or 0) > 0.5:
            self._leads_since = state.time
        if goal:
            moved = self._has_travelled and ranking.at is not None
        elif stop:
            moved = leaving > CONFIRMED if self._is_pending else bool(before and before.moved)
        else:
            moved = self.modes.is_off
        roaming = self.modes.spread - self._settings.observation_distance
        moved &= state.time - self._leads_since >= PATIENCE * roaming
        self.belief = Belief(state.measurement, ranking, moved, self._episode)
        return self.belief

    def prediction(self) -> Prediction | None:
        """The forecast from the latest state, without planning."""
        belief, stop = self.belief, self._stop
        if belief is None or self._trip is None:
            return None
        position, recognizer = belief.measurement.position, self._trip.recognizer
        if not recognizer or (self._is_pending and not self.modes.is_travelling):
            centre = stop.centre if stop else position
            return Prediction.at_rest(position, centre, belief.ranking.at is not None)
        if self._forecaster is None or self._forecaster.recognizer is not recognizer:
            self._forecaster = Forecaster(recognizer, self.site.planner)
        speed, usual = self.modes.speed(), self._habits.speed if self._habits else 0.0
        if speed.metres < GATHERING_SECONDS * usual:  # too little to show its speed yet
            speed = speed._replace(cruise=usual, metres=GATHERING_SECONDS * usual)
        return self._forecaster.prediction(position, speed, belief.ranking)

    def _chance(self, name: str) -> float:
        """Only those of `bayes` are fitted to how often a goal comes true."""
        is_fitted = self._method.method == "bayes" and not self._is_pending
        return self.belief.ranking.probabilities[name] if self.belief and is_fitted else 0.0

    def _follow(self, state: State, observe: bool) -> None:
        """Keep the trip in step with the mode."""
        trip, before, stop = self._trip, self._stop, self.modes.stop
        goal = stop.goal if stop else None
        if goal and goal is not self._goal:
            self.finish(goal)
            self._next = next_goals(self.site.goals, goal, self._habits)
            self._has_travelled |= self._episode > 1
        elif stop and self._goal and not goal:
            self._resting = None
        if before and not stop:
            self._has_travelled = True
            if trip and not self._is_pending and self._turns_away(before, trip, state):
                trip, self._episode = Trip(before.anchor, self._recognizer), self._episode + 1
            self._episode += before.goal is not None
        self._is_pending = bool(stop and (goal or trip is None or self._is_pending))
        if stop and self._is_pending and not (trip and self._starts_at(trip, stop)):
            trip = Trip(stop.anchor, self._recognizer)
        assert trip
        if goal and stop and stop.seconds < self._settings.rest_time:
            gaps = (distance(own.position, goal.position) for own in (trip.states[0], state))
            if next(gaps) - next(gaps) > self._settings.observation_distance:
                trip = Trip(state, self._recognizer)  # it is still coming in
        self._trip, self._stop, self._goal, settings = trip, stop, goal, self._settings
        pause = None if self._is_pending else stop  # in which only the arrival is observed
        if self._verbatim and state is not trip.states[-1]:
            trip.add(state, 0.0, 0.0)
        elif observe and (pause is None or trip.states[-1].time < pause.first.time):
            metres = settings.observation_distance / (1 if self.plans_each_pose else 5)
            trip.add(pause.first if pause else state, metres, settings.observation_angle)

    def _starts_at(self, trip: Trip, stop: Stop) -> bool:
        """Whether `trip` will do for the one that leaves `stop`, which saves planning again."""
        start, anchor = trip.states[0], stop.anchor
        if start.time >= anchor.time or (self._verbatim and not stop.goal):
            return True
        probe = Trip(start, self._recognizer)
        probe.add(anchor, self._settings.observation_distance, self._settings.observation_angle)
        return bool(trip.recognizer) and not (trip.has_moved or probe.has_moved)

    def _turns_away(self, pause: Stop, trip: Trip, state: State) -> bool:
        """Whether the pause was a visit to a place that is not listed."""
        if self._method.method != "bayes" or pause.seconds < self._settings.rest_time:
            return False
        earlier = trip.states[max(len(trip.states) - 4, 0)]
        ways = pause.first.smooth - earlier.smooth, state.smooth - pause.anchor.smooth
        return (angle_between(*ways) or 0) > ONWARD

    def _recognizer(self, start: Observation, planner: Planner) -> Recognizer:
        return make_recognizer(self.site.goals, start, planner, self._method, self._habits)

    def _rank_trip(self, trip: Trip, retry: bool) -> None:
        planner = self.site.planner
        ranking = trip.rank(planner, retry)
        assert trip.recognizer
        if self._ranked and self._ranked[1] is not trip.recognizer:
            (before, _, planned_by), (calls, seconds) = self._ranked, self._spent
            if self.plans_each_pose or planned_by is not planner:  # fields serve every trip
                self._spent = calls + before.planner_calls, seconds + before.planning_time
        self._ranked = ranking, trip.recognizer, planner
        if not trip.has_moved or self._resting is None:
            self._resting = ranking.probabilities

    def _mix(self, leaving: float) -> Ranking:
        """The trip's ranking with the weight `leaving`, and the rest on staying as it is.

        It is the same object as before if nothing has changed.
        """
        assert self._ranked
        ranked, goal, stop = self._ranked[0], self._goal, self._stop
        onward, weight, none = ranked.probabilities, leaving, ranked.none_of_these
        resting = self._resting or onward
        is_held_up = stop and stop.seconds > SILENCE and self._method.method == "bayes"
        if goal and stop:
            resting, none = {goal.name: 1.0}, none and none * leaving
            if not leaving and self._next:
                is_brief = stop.seconds < self._settings.rest_time
                onward, weight = (
                    self._next,
                    DOUBTS[is_brief or self.site.gap(goal, stop.centre) > 0],
                )
        elif 0 < leaving < 1 or (leaving and is_held_up):  # nearness says nothing once it moves
            weight = leaving if leaving < 1 else HELD_UP
            priors = {g.name: g.prior * (resting[g.name] > 0) for g in self.site.goals}
            total = sum(priors.values())
            resting = {name: prior / total for name, prior in priors.items()}
        parts = weight, leaving, resting
        if self.belief and self._mixed and self._mixed[0] is ranked and self._mixed[1] == parts:
            return self.belief.ranking
        self._mixed, (calls, seconds) = (ranked, parts), self._spent
        chances = {
            name: (1 - weight) * resting.get(name, 0.0) + weight * onward.get(name, 0.0)
            for name in ranked.probabilities
        }
        leader = max(chances, key=chances.__getitem__)
        at = leader if goal and goal.name == leader and leaving < CONFIRMED else None
        return replace(
            ranked,
            probabilities=chances,
            pruned=frozenset() if goal else ranked.pruned,
            none_of_these=none and none * (at is None),
            planner_calls=calls + ranked.planner_calls,
            planning_time=seconds + ranked.planning_time,
            at=at,
            next=self._next if at else None,
        )
