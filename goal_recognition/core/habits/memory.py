"""What finished legs have shown of one teammate. A leg is the way from one stop to the next."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from goal_recognition.core.geometry import distance
from goal_recognition.core.goals import Goal

# What is left of a situation's counts each time that it comes again: a new routine leads after 23.
FADING = 0.97
KIND_FADING, KIND_STEP = 0.98, 0.5  # a teammate's kind outlasts its routine, and one leg is a hint
SQUARES_ACROSS = 40  # the goals' spread, in the smallest squares: about an aisle's width in a depot
MOVED_SQUARES = 2  # a goal that has moved farther is another goal
# These bound the memory and the file, however long an observer runs.
MAX_SITUATIONS, MAX_GOALS_EACH, MAX_PLACES, MAX_MODELS = 20_000, 16, 1000, 8
NEGLIGIBLE = 0.005  # of a leg; a smaller count is not worth its room

Place = tuple[float, ...]


@dataclass(frozen=True)
class TripSummary:
    """One leg that ended at `goal`, among goals at `places`, cut into squares of side `square`.

    `expected` has, for each situation on the way, the goals' chances by motion alone. `leaning` is
    how much better than foreseen each kind of mover of the model named `model` explained it.
    """

    goal: str
    places: Mapping[str, Place]
    square: float
    expected: Mapping[str, Mapping[str, float]]
    model: str
    leaning: tuple[float, ...]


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

    def square_for(self, goals: Sequence[Goal]) -> float:
        spread = float(np.linalg.norm(np.ptp([goal.position for goal in goals], axis=0)))
        return self.square or float(f"{spread / SQUARES_ACROSS:.2g}") or 1.0

    def knows(self, name: str, place: Place) -> bool:
        known = self.places.get(name, ())
        return len(known) == len(place) and distance(known, place) <= MOVED_SQUARES * self.square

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
        self.trim(MAX_SITUATIONS)

    def trim(self, situations: int) -> None:
        _trim(self.counts, situations)

    def _place(self, places: Mapping[str, Place]) -> None:
        """A goal that is no longer listed keeps its habits, for when it is back."""
        gone = {n for n, place in places.items() if n in self.places and not self.knows(n, place)}
        for name, place in places.items():
            self.places.pop(name, None)
            self.places[name] = place
        gone.update(_trim(self.places, max(MAX_PLACES, len(places))))
        if gone:
            self.counts = {
                situation: kept
                for situation, counts in self.counts.items()
                if (kept := {name: pair for name, pair in counts.items() if name not in gone})
            }

    def _count(self, situation: str, goal: str, expected: Mapping[str, float]) -> None:
        old, new = self.counts.pop(situation, {}), {}
        for name in {*old, *expected, goal}:
            ended, foreseen = old.get(name, (0.0, 0.0))
            pair = FADING * ended + (name == goal), FADING * foreseen + expected.get(name, 0.0)
            if max(pair) > NEGLIGIBLE:
                new[name] = pair
        strongest = sorted(new, key=lambda name: (-max(new[name]), name))[:MAX_GOALS_EACH]
        self.counts[situation] = {name: new[name] for name in strongest}


def _trim(table: dict, size: int) -> list[str]:
    """Drop the oldest entries, and give their keys."""
    dropped = [key for key, _ in zip(table, range(len(table) - size))]
    for key in dropped:
        del table[key]
    return dropped
