"""Scores methods on suites, for the paper's Tables 1 and 2."""

from __future__ import annotations

import dataclasses
import random
import time
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.core.geometry import Path
from goal_recognition.core.planner import FieldSource, Planner
from goal_recognition.core.recognizer import Ranking
from goal_recognition.evaluation.calibration import Claims
from goal_recognition.evaluation.estimate import Estimate, estimate
from goal_recognition.evaluation.following import Following
from goal_recognition.evaluation.foresight import Foresight
from goal_recognition.evaluation.measures import Accuracy, Scorer
from goal_recognition.io.reporting import FilePath, quoted
from goal_recognition.io.suites import Problem

HIGHER_IS_BETTER = ("convergence", "ranked_first", "ppv")


@dataclass(frozen=True)
class Score:
    """One method on one trip. `cpu_time` covers planner and recognizer together.

    `failed_calls` found no path. They are not counted on fields, where a lookup cannot fail.
    `leaders` counts the samples at which each goal led, in the `seconds` that it took to `goal`.
    """

    id: str
    accuracy: Accuracy
    claims: Claims
    planner_calls: int
    planning_time: float
    cpu_time: float
    failed_calls: int | None
    unreachable: frozenset[str]
    foresight: Foresight | None = None
    goal: str = ""
    leaders: Counter[str] = dataclasses.field(default_factory=Counter)
    seconds: float = 0.0

    @property
    def lead_time(self) -> float:
        """The seconds before arrival from which the true goal leads without a break."""
        return self.seconds * self.accuracy.convergence / 100

    @property
    def measures(self) -> dict[str, float]:
        fields = {**vars(self), **vars(self.accuracy), "seconds": None}
        return {name: v for name, v in fields.items() if isinstance(v, (int, float))}


class _FailureCounter:
    def __init__(self, planner: Planner) -> None:
        self._planner = planner
        self.failures = 0

    def plan(self, start: np.ndarray, goal: np.ndarray) -> Path | None:
        path = self._planner.plan(start, goal)
        self.failures += path is None
        return path


def check_scorable(problems: Sequence[Problem], source: FilePath) -> None:
    for problem in problems:
        place = f"{source}: problem {quoted(problem.id)}"
        if not (problem.truth or any(goal is not None for *_, goal in problem.trips)):
            raise InputError(
                f'{place} has no "truth" to score against, and no "trips" of [first sample, last '
                "sample, goal] in rising order; add one, or use recognize"
            )
        if len(problem.track) < 2:
            raise InputError(f"{place} has only its initial pose; it needs a second sample")


def sample(problems: Sequence[Problem], count: int, seed: int) -> list[Problem]:
    """`count` problems at random, or all if there are no more, in the suite's order."""
    chosen = random.Random(seed).sample(range(len(problems)), min(count, len(problems)))
    return [problems[index] for index in sorted(chosen)]


def scores(following: Following, problem: Problem, planner: Planner) -> list[Score]:
    """A day is followed whole, and gets a score for each trip to a listed goal."""
    counter = None if isinstance(planner, FieldSource) else _FailureCounter(planner)
    rankings = following.rankings(problem, counter or planner)
    return score_trips(problem, rankings, following.horizons, counter)


def score_trips(
    problem: Problem,
    rankings: Iterator[Ranking],
    horizons: Sequence[float],
    counter: _FailureCounter | None = None,
) -> list[Score]:
    found, done, spent = [], 0, (0, 0.0)
    for first, trip in _trips(problem):
        for ranking in islice(rankings, first - done):
            spent = ranking.planner_calls, ranking.planning_time
        if counter:
            counter.failures = 0
        own = _score(trip, islice(rankings, len(trip.track)), horizons, spent, counter)
        spent = spent[0] + own.planner_calls, spent[1] + own.planning_time
        found.append(own)
        done = first + len(trip.track)
    deque(rankings, maxlen=0)  # its last trip teaches too
    return found


def _trips(problem: Problem) -> Iterator[tuple[int, Problem]]:
    """Each as a problem, with its first sample. One that two trips share goes to the earlier."""
    if problem.truth:
        yield 0, problem
    end = -1
    for number, (first, last, goal) in enumerate(problem.trips, start=1):
        first, end = max(first, end + 1), last
        if goal is not None and first < last:
            track = problem.track.part(slice(first, last + 1))
            yield first, Problem(f"{problem.id}/{number}", problem.goals, track, truth=((0, goal),))


def _score(
    trip: Problem,
    rankings: Iterable[Ranking],
    horizons: Sequence[float],
    spent: tuple[int, float],
    counter: _FailureCounter | None,
) -> Score:
    names = [goal.name for goal in trip.goals]
    scorer, began = Scorer(), time.thread_time()
    leaders: Counter[str] = Counter()
    rankings = list(rankings) if horizons else rankings
    for index, ranking in enumerate(rankings):
        truth = names.index(trip.true_goal(index))
        scorer.add([ranking.probabilities[name] for name in names], truth, ranking.none_of_these)
        leaders[ranking.top] += index > 0
    return Score(
        trip.id,
        scorer.accuracy(trip.track.positions),
        scorer.claims(),
        ranking.planner_calls - spent[0],
        ranking.planning_time - spent[1],
        time.thread_time() - began,
        counter.failures if counter else None,
        ranking.unreachable,
        Foresight.of(trip.track, list(rankings), horizons, trip.truth[-1][1]) if horizons else None,
        trip.truth[-1][1],
        +leaders,
        float(np.ptp(trip.track.clock)),
    )


def summarize(outcomes: Sequence[Score]) -> dict[str, Estimate]:
    rows = [outcome.measures for outcome in outcomes]
    return {name: estimate([row[name] for row in rows]) for name in rows[0]}


def accuracy_curve(outcomes: Sequence[Score]) -> list[Estimate]:
    return [estimate(values) for values in zip(*(outcome.accuracy.curve for outcome in outcomes))]


def deterioration(
    easy: Mapping[str, Estimate], hard: Mapping[str, Estimate]
) -> dict[str, Estimate | None]:
    """By what percentage each measure is worse on the hard suite, as in the paper's Table 2."""
    worse = {name: hard[name].rise_from(easy[name]) for name in easy if name in hard}
    for name in HIGHER_IS_BETTER:
        if rise := worse.get(name):
            worse[name] = dataclasses.replace(rise, mean=0.0 - rise.mean)
    return worse
