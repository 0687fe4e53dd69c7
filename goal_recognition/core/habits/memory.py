"""What finished legs have shown of one teammate. A leg is the way from one stop to the next."""

from __future__ import annotations

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from goal_recognition.core.geometry import distance, lengths
from goal_recognition.core.goals import Goal
from goal_recognition.core.habits.calibration import Calibration, TripScore
from goal_recognition.core.habits.routes import Route, RouteIndex, remember

# What is left of a situation's counts each time that it comes again: a new routine leads after 23.
FADING = 0.97
KIND_FADING, KIND_STEP = 0.98, 0.5  # a teammate's kind outlasts its routine, and one leg is a hint
SQUARES_ACROSS = 40  # the goals' spread, in the smallest squares: about an aisle's width in a depot
MOVED_SQUARES = 2  # a goal that has moved farther is another goal
# These bound the memory and the file, however long an observer runs.
MAX_SITUATIONS, MAX_GOALS_EACH, MAX_PLACES, MAX_MODELS = 20_000, 16, 1000, 8
SPEED_STEP = 0.2  # the weight of the latest trip in the usual speed
ROUTE_SIZE = 10  # situations that take as much room as a route
NEGLIGIBLE = 0.005  # of a leg; a smaller count is not worth its room

Place = tuple[float, ...]


@dataclass(frozen=True)
class TripSummary:
    """One leg that ended at `goal`, among goals at `places`, cut into squares of side `square`.

    `expected` has, for each situation on the way, the goals' chances by motion alone. `leaning` is
    how much better than foreseen each kind of mover of the model named `model` explained it.
    `marks` are checksums of its last measurements, and `span` has its first and last time.
    """

    goal: str
    places: Mapping[str, Place]
    square: float
    expected: Mapping[str, Mapping[str, float]]
    model: str
    leaning: tuple[float, ...]
    route: Route | None = None
    score: TripScore | None = None
    marks: tuple[int, ...] = ()
    span: tuple[float, float] = (0.0, 0.0)
    speed: float = 0.0  # when cruising, or 0 without times

    def is_among(self, marks: Container[int]) -> bool:
        """Whether it was learnt before, even if other goals then cut it a little differently."""
        return any(mark in marks for mark in self.marks)


@dataclass
class Habits:
    """`counts[situation][goal]` is how often a leg ended there, and how often that was expected.

    A situation is a start, or a square passed in some direction. Every table is bounded: its oldest
    entries come first, and go first.
    """

    legs: int = 0
    square: float = 0.0  # metres; 0 until the first leg
    places: dict[str, Place] = field(default_factory=dict)
    counts: dict[str, dict[str, tuple[float, float]]] = field(default_factory=dict)
    leanings: dict[str, tuple[float, ...]] = field(default_factory=dict)
    marks: dict[int, None] = field(default_factory=dict)  # one of each leg's
    routes: list[Route] = field(default_factory=list, compare=False)  # replaced, never changed
    calibration: Calibration = field(default_factory=Calibration)
    speed: float = 0.0  # the usual one when cruising, or 0
    _index: RouteIndex | None = field(default=None, compare=False, repr=False)

    def route_index(self, dimensions: int) -> RouteIndex | None:
        if not self.routes or len(self.routes[0].path.start) != dimensions:
            return None
        if self._index is None or self._index.routes is not self.routes:
            self._index = RouteIndex(self.routes, self.square)
        return self._index

    def square_for(self, goals: Sequence[Goal]) -> float:
        spread = float(np.linalg.norm(np.ptp([goal.position for goal in goals], axis=0)))
        return self.square or float(f"{spread / SQUARES_ACROSS:.2g}") or 1.0

    def knows(self, name: str, place: Place) -> bool:
        known = self.places.get(name, ())
        return len(known) == len(place) and distance(known, place) <= MOVED_SQUARES * self.square

    def names_for(self, places: Mapping[str, Place]) -> dict[str, str]:
        """The name under which each of `places` is known. A renamed one is told by its position."""
        names = {name: name for name, place in places.items() if self.knows(name, place)}
        strangers = [name for name in places if name not in names]
        for old, known in reversed(self.places.items()):  # those last listed first
            if strangers and names.get(old) != old and len(known) == len(places[strangers[0]]):
                gaps = lengths(np.array([places[name] for name in strangers]) - known)
                if gaps.min() <= MOVED_SQUARES * self.square:
                    names[strangers.pop(int(gaps.argmin()))] = old
        return names

    def learn(self, summary: TripSummary) -> None:
        self.legs, self.square = self.legs + 1, self.square or summary.square
        self._place(summary.places)
        for situation, expected in summary.expected.items():
            # One that is told in squares ends in a number, and means nothing in other squares.
            if summary.square == self.square or not situation[-1:].isdigit():
                self._count(situation, summary.goal, expected)
        step = KIND_STEP * np.array(summary.leaning)
        old = self.leanings.pop(summary.model, ())
        faded = KIND_FADING * np.array(old) if len(old) == len(step) else 0.0
        self.leanings[summary.model] = tuple((faded + step).tolist())
        _trim(self.leanings, MAX_MODELS)
        if summary.speed:
            self.speed += (summary.speed - self.speed) * (SPEED_STEP if self.speed else 1)
        if summary.route:
            self.routes = remember(self.routes, summary.route, self.square)
        if summary.score:
            self.calibration.add(summary.score)
        if summary.marks:
            self.marks[summary.marks[3 * len(summary.marks) // 4]] = None
        self.trim(MAX_SITUATIONS)

    def trim(self, situations: int) -> None:
        _trim(self.counts, situations)
        _trim(self.marks, situations)
        if len(self.routes) > situations // ROUTE_SIZE:
            self.routes = self.routes[len(self.routes) - situations // ROUTE_SIZE :]

    def _place(self, places: Mapping[str, Place]) -> None:
        """A goal that is no longer listed keeps its habits, for when it is back."""
        kept = {old: name for name, old in self.names_for(places).items()}
        absent = {n: p for n, p in self.places.items() if n not in kept and n not in places}
        before, self.places = self.places, {**absent, **places}
        _trim(self.places, max(MAX_PLACES, len(places)))
        kept.update((name, name) for name in absent if name in self.places)
        if any(kept.get(old) != old for old in before):
            self._rename({old: kept.get(old) for old in before})

    def _rename(self, names: Mapping[str, str | None]) -> None:
        """All at once, since two goals may have swapped names. None forgets a goal."""
        starts = {start_at(old): new and start_at(new) for old, new in names.items()}
        renamed = {}
        for situation, counts in self.counts.items():
            cut = situation.rfind(", region at ") if situation[-1:].isdigit() else -1
            start, rest = (situation[:cut], situation[cut:]) if cut > 0 else (situation, "")
            own = {new: pair for old, pair in counts.items() if (new := names.get(old))}
            if own and (start := starts.get(start, start) or ""):
                renamed[start + rest] = own
        self.counts = renamed
        self.routes = [Route(new, own.path) for own in self.routes if (new := names.get(own.goal))]

    def _count(self, situation: str, goal: str, expected: Mapping[str, float]) -> None:
        old, new = self.counts.pop(situation, {}), {}
        for name in {*old, *expected, goal}:
            ended, foreseen = old.get(name, (0.0, 0.0))
            pair = FADING * ended + (name == goal), FADING * foreseen + expected.get(name, 0.0)
            if max(pair) > NEGLIGIBLE:
                new[name] = pair
        strongest = sorted(new, key=lambda name: (-max(new[name]), name))[:MAX_GOALS_EACH]
        self.counts[situation] = {name: new[name] for name in strongest}


def start_at(goal: str) -> str:
    """The situation of having set out from `goal`."""
    return f"from {goal!r}"


def places_of(goals: Sequence[Goal]) -> dict[str, Place]:
    return {goal.name: goal.position for goal in goals}


def _trim(table: dict, size: int) -> None:
    """Drop the oldest entries."""
    for key in [key for key, _ in zip(table, range(len(table) - size))]:
        del table[key]
