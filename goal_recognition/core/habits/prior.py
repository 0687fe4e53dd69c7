"""Brings habits to bear on the leg under way, and gathers what that leg can teach."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from goal_recognition.core.geometry import Path, distance
from goal_recognition.core.goals import Goal
from goal_recognition.core.habits.calibration import Calibrator
from goal_recognition.core.habits.memory import (
    NEGLIGIBLE,
    SQUARES_ACROSS,
    Habits,
    TripSummary,
    places_of,
    start_at,
)
from goal_recognition.core.habits.routes import MOST_POINTS, Match, Route

SITUATIONS = ("any leg", "this start", "this region", "this square", "this start and region")
HABIT_FEATURES = [
    *(f"share of the ends, in {situation}" for situation in SITUATIONS),
    *(f"ends over those expected, in {situation}" for situation in SITUATIONS),
    "share of the ends, in this start, early in the leg",
]
REGION_SQUARES, DIRECTIONS = 4, 8  # a region is coarse enough to be known after a few legs
NEAR_SHARE = 0.1  # of the goals' spread: a leg that starts or ends this near a goal does so at it
EARLY = 0.3  # scenes of travel, by when the route says more than the start
# Habit never makes one goal more than this many times likelier than another, so motion can win.
MOST_ODDS = 40.0
MOST_LEANING = 25.0  # more than learning can reach
IMAGINED_TRIPS = 3.0  # that stand in for real ones, in telling which goal is next
MAX_TRAIL = 2000  # situations that one leg can teach


class HabitPrior:
    """`features` has a row for each of `HABIT_FEATURES`, all 0 where nothing is known."""

    def __init__(
        self, habits: Habits, goals: Sequence[Goal], start: np.ndarray, model: str, kinds: int
    ) -> None:
        self._habits, self._goals, self._model = habits, goals, model
        self._square = habits.square_for(goals)
        names = habits.names_for(places_of(goals))
        self._known = {names[g.name]: k for k, g in enumerate(goals) if g.name in names}
        leaning = habits.leanings.get(model, ())
        self.leaning = (
            np.clip(leaning, -MOST_LEANING, MOST_LEANING)
            if len(leaning) == kinds
            else np.zeros(kinds)
        )
        self._origin = self.goal_at(start)
        region = self._cell(start, REGION_SQUARES)
        self._start = start_at(self._origin) if self._origin else f"start at {region}"
        self._known_start = self._start  # as the habits have it, which differs after a renaming
        if self._origin:
            self._known_start = start_at(names[self._origin]) if self._origin in names else "new"
        self._situations = ["any", self._start, "", "", ""]
        self._trail: dict[str, tuple[np.ndarray, int]] = {}
        self._surprise, self._notes = np.zeros((kinds, len(goals))), 0
        self.features = np.zeros((len(HABIT_FEATURES), len(goals)))
        self._recall(0)
        self._recall(1)
        self.features[-1] = self.features[1]
        self._odds: np.ndarray | None = None
        self._calibrator, self._index = (
            Calibrator(habits.calibration),
            habits.route_index(len(start)),
        )
        self._track = [start.tolist()]
        self._match()

    def goal_at(self, point: np.ndarray) -> str | None:
        nearest = min(self._goals, key=lambda goal: distance(goal.position, point))
        reach = NEAR_SHARE * SQUARES_ACROSS * self._square
        return (
            nearest.name
            if distance(nearest.position, point) <= reach + (nearest.radius or 0)
            else None
        )

    def move_to(self, point: np.ndarray, direction: np.ndarray, travel: float) -> None:
        self._track = self._track[:: 1 + (len(self._track) > 2 * MOST_POINTS)]
        self._track.append(point.tolist())
        self._match()
        sector = round(math.atan2(direction[1], direction[0]) / math.tau * DIRECTIONS) % DIRECTIONS
        region = f"region at {self._cell(point, REGION_SQUARES)} toward {sector}"
        square = f"square at {self._cell(point, 1)} toward {sector}"
        for index, situation in enumerate([region, square, f"{self._start}, {region}"], 2):
            if situation != self._situations[index]:
                self._situations[index] = situation
                self._recall(index)
        self.features[-1] = self.features[1] * math.exp(-travel / EARLY)
        self._odds = None

    def odds(self, weights: np.ndarray) -> np.ndarray:
        if self._odds is None:
            self._odds = habit_odds(weights @ self.features)
        return self._odds

    def calibrated(self, chances: np.ndarray, travel: float, has_advanced: bool) -> np.ndarray:
        return self._calibrator.adjust(chances, self._votes, travel, has_advanced)

    def note(self, kinds: np.ndarray, by_kind: np.ndarray, chances: np.ndarray) -> None:
        """What motion alone says here: of kinds, of goals for each kind, and of goals."""
        self._surprise += kinds[:, None] * (by_kind / (chances + 1e-300) - 1)
        self._notes += 1
        for situation in self._situations:
            total, count = self._trail.pop(situation, (0.0, 0))
            self._trail[situation] = total + chances, count + 1
        while len(self._trail) > MAX_TRAIL:
            del self._trail[next(iter(self._trail))]

    def summary(self, end: np.ndarray, goal: str | None = None) -> TripSummary | None:
        """What the leg teaches if it has ended at `end`: nothing, unless that is another goal."""
        goal, names = goal or self.goal_at(end), [goal.name for goal in self._goals]
        if goal is None or goal == self._origin or not self._notes:
            return None
        expected = {
            situation: {n: p for n, p in zip(names, (total / count).tolist()) if p > NEGLIGIBLE}
            for situation, (total, count) in self._trail.items()
        }
        leaning = tuple((self._surprise[:, names.index(goal)] / self._notes).tolist())
        places = places_of(self._goals)
        route = Route.of(goal, Path.through(*self._track, end), self._square)
        score = self._calibrator.score(names.index(goal))
        return TripSummary(goal, places, self._square, expected, self._model, leaning, route, score)

    def _match(self) -> None:
        """Find the `precedents`: earlier trips that came this way, by their goals' names now."""
        self._votes = np.zeros(len(self._goals))
        self.precedents: list[tuple[str, Match]] = []
        for match in self._index.matches(Path(np.array(self._track))) if self._index else ():
            if (column := self._known.get(match.route.goal)) is not None:
                self._votes[column] += match.weight
                self.precedents.append((self._goals[column].name, match))

    def _cell(self, point: np.ndarray, squares: int) -> str:
        side = squares * self._square
        return " ".join([str(math.floor(value / side)) for value in point.tolist()])

    def _recall(self, index: int) -> None:
        goals = len(self._goals)
        shares, excess = self.features[index], self.features[len(SITUATIONS) + index]
        shares[:] = excess[:] = 0.0
        situation = self._situations[index].replace(self._start, self._known_start, 1)
        for name, (ended, expected) in self._habits.counts.get(situation, {}).items():
            if (column := self._known.get(name)) is not None:
                shares[column] = math.log1p(ended * goals / 4)
                excess[column] = math.log((ended + 1) / (expected + 1))


def next_goals(goals: Sequence[Goal], here: Goal, habits: Habits | None) -> dict[str, float]:
    """Each other goal's chance of being visited after `here`.

    It is the share of the trips from here that ended there. A few imagined trips stand in until
    there are real ones, and those end as all trips do, or else by the goals' priors.
    """
    others = [goal for goal in goals if goal is not here]
    chances = np.array([goal.prior for goal in others])
    chances = chances / chances.max() if chances.any() else np.ones(len(others))
    habits = habits or Habits()
    names = habits.names_for(places_of(goals))
    for situation in ["any", *([start_at(names[here.name])] if here.name in names else [])]:
        counts = habits.counts.get(situation, {})
        ended = [counts.get(names.get(goal.name, ""), (0, 0))[0] for goal in others]
        chances = IMAGINED_TRIPS * chances / chances.sum() + np.multiply(ended, chances > 0)
    return dict(zip((goal.name for goal in others), (chances / (chances.sum() or 1)).tolist()))


def habit_odds(scores: np.ndarray) -> np.ndarray:
    """From the weighed features of each goal, along the last axis."""
    return np.exp(scores - scores.max(axis=-1, keepdims=True)) + 1 / MOST_ODDS
