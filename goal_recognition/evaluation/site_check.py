"""Checks recognition on a site's own recording, in which a trip's true goal is where it ended."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from textwrap import fill
from typing import Any

import numpy as np

from goal_recognition.api.replay import Replay
from goal_recognition.core.estimation.trip import UNDER_WAY
from goal_recognition.core.geometry import lengths
from goal_recognition.core.habits import calibration as record
from goal_recognition.core.habits.memory import Habits, TripSummary
from goal_recognition.core.methods.by_name import MethodSettings
from goal_recognition.core.recognizer import Ranking
from goal_recognition.core.site import Site
from goal_recognition.evaluation.calibration import calibration
from goal_recognition.evaluation.estimate import Estimate, Share, estimate, median_interval
from goal_recognition.evaluation.foresight import foresight
from goal_recognition.evaluation.scoring import Score, score_trips
from goal_recognition.io.progress import progress
from goal_recognition.io.reporting import counted, quoted
from goal_recognition.io.suites import Problem

HORIZONS = (4.0, 8.0)
FEW_TRIPS = 20  # with fewer, the intervals span most of the range
TRUSTED, POOR = 5.0, 100 * record.POOR  # percent of the sure answers, being wrong
MOST_CONFUSIONS, LEAST_CONFUSION = 5, 0.2  # that are listed, and their share of a trip


def labelled(
    site: Site, settings: MethodSettings, problem: Problem, horizons: Sequence[float]
) -> tuple[Problem, list[Score]]:
    """The problem with the trips that the estimator finds, and their scores without habits."""
    habits, clock = Habits(), np.array([own.time for own in problem.track.measurements()])
    trips: list[tuple[int, int, str | None]] = []
    positions = problem.track.positions

    def note(trip: TripSummary) -> None:
        first, last = np.searchsorted(clock, trip.span).tolist()
        first = min(first, last)  # it may have come back to a stop that it had left
        away = lengths(positions[first : last + 1] - positions[first]) > UNDER_WAY
        first += max(int(away.argmax()) - 1, 0)  # until then, naming where it stands is right
        if (first := max(first, trips[-1][1] if trips else 0)) + 1 < last:
            trips.append((first, last, trip.goal))
        if trip.score:
            habits.calibration.add(trip.score)

    rankings = Replay(site, settings, habits, note).rankings(problem.track, horizons)
    followed = list(progress(rankings, len(clock), "sample", problem.id))
    problem = replace(problem, trips=tuple(trips))
    return problem, score_trips(problem, iter(followed), horizons)


def with_habits(
    site: Site, settings: MethodSettings, problems: Sequence[Problem], horizons: Sequence[float]
) -> list[Score]:
    """Each trip has the habits of those that ended before it, whoever made them."""
    habits, tracks = Habits(), [problem.track for problem in problems]
    mixed = Replay(site, settings, habits, habits.learn).in_order_of_time(tracks, horizons)
    followed: list[list[Ranking]] = [[] for _ in problems]
    for index, ranking in progress(mixed, sum(map(len, tracks)), "sample", "with habits"):
        followed[index].append(ranking)
    pairs = zip(problems, followed)
    return [score for own, seen in pairs for score in score_trips(own, iter(seen), horizons)]


@dataclass(frozen=True)
class Confusion:
    """On the `trips` to `goal`, `taken_for` led for a mean `share` of the way, in percent."""

    goal: str
    taken_for: str
    share: Estimate
    trips: int


@dataclass(frozen=True)
class SiteCheck:
    """The scores of the same trips, without habits and with them."""

    source: str
    plain: Sequence[Score]
    learnt: Sequence[Score]
    horizons: Sequence[float]

    @property
    def confusions(self) -> list[Confusion]:
        by_goal: dict[str, list[Counter[str]]] = defaultdict(list)
        for score in self.plain:
            by_goal[score.goal].append(score.leaders)
        found = [
            Confusion(
                goal,
                other,
                _mean([own[other] / sum(own.values()) for own in trips], 100),
                len(trips),
            )
            for goal, trips in by_goal.items()
            for other in sorted(set().union(*trips) - {goal})
        ]
        found = [own for own in found if own.share.mean >= 100 * LEAST_CONFUSION and own.trips > 1]
        return sorted(found, key=lambda own: -own.share.mean * own.trips)[:MOST_CONFUSIONS]

    @property
    def gain(self) -> Estimate:
        """The points of `ranked_first` that habits add, trip by trip."""
        pairs = zip(self.plain, self.learnt)
        return _mean([b.accuracy.ranked_first - a.accuracy.ranked_first for a, b in pairs])

    def as_json(self) -> dict[str, Any]:
        leads = [score.lead_time for score in self.plain]
        return {
            "trips": len(self.plain),
            "too_few_trips": len(self.plain) < FEW_TRIPS,
            "lead_time": {"median": float(np.median(leads)), "interval": median_interval(leads)},
            "confusions": [asdict(own) for own in self.confusions],
            "gain_from_habits": asdict(self.gain),
        }

    def text(self) -> str:
        count = len(self.plain)
        head = (
            f"{self.source}: {counted(count, 'trip')} ended at a goal, which is taken for the true"
        )
        head += " one. Figures after ± or in brackets are 95% intervals."
        if count < FEW_TRIPS:
            head += f" That is too few trips to tell, so record {FEW_TRIPS} or more."
        parts = [head, self._earliness(), self._sureness(), self._confused(), self._habits()]
        parts.append(self._forecast())
        return "\n\n".join(fill(part, 100, break_on_hyphens=False) for part in parts)

    def _earliness(self) -> str:
        first = _mean([score.accuracy.ranked_first for score in self.plain]).text(0)
        last = _mean([score.accuracy.convergence for score in self.plain]).text(0)
        words = f"How early: the right goal leads for {first}% of a trip, and for its last {last}%"
        if not self.horizons:
            return f"{words} without a break."
        leads = [score.lead_time for score in self.plain]
        span = " ({:.0f} to {:.0f})".format(*ends) if (ends := median_interval(leads)) else ""
        usual = f"{np.median(leads):.0f}{span}"
        return f"{words} without a break. That usually begins {usual} s before arrival."

    def _sureness(self) -> str:
        sure, wrong = _sureness(self.plain)
        if not wrong.samples:
            return "How sure: no goal ever reached 90% on the way, so no answer was sure."
        verdict = "More trips are needed to tell whether a robot can act on a sure answer."
        if wrong.high <= POOR and wrong.mean <= TRUSTED and len(self.plain) >= FEW_TRIPS:
            verdict = "So a robot can act on a sure answer here."
        elif wrong.low > TRUSTED or (wrong.mean > POOR and len(self.plain) >= FEW_TRIPS):
            verdict = "Do not rely on a sure answer here; try habits, --routes or the right --map."
        return (
            f"How sure: a goal has 90% or more at {sure.text(0)}% of the moments on the way, and "
            f"such a sure answer is wrong {wrong.text(1)}% of the time. {verdict}"
        )

    def _confused(self) -> str:
        found = [
            f"On the {own.trips:,} trips to {quoted(own.goal)}, {quoted(own.taken_for)} leads for "
            f"{own.share.text(0)}% of the way."
            for own in self.confusions
        ]
        none = f"no wrong goal leads for {LEAST_CONFUSION:.0%} of the way on repeated trips."
        return "Confused goals: " + (" ".join(found) or none)

    def _habits(self) -> str:
        gain, (_, wrong) = self.gain, _sureness(self.learnt)
        low, high = gain.interval or (-np.inf, np.inf)
        verdict = (
            "They help." if low > 0 else "They harm." if high < 0 else "That is no clear gain."
        )
        sure = f" A sure answer is then wrong {wrong.text(1)}% of the time." * bool(wrong.samples)
        return (
            f"Habits: learnt from earlier trips alone, they add {gain.text(1)} points to the share "
            f"of a trip that the right goal leads. {verdict}{sure}"
        )

    def _forecast(self) -> str:
        if not self.horizons:
            return "Forecast: none, since the recording has no times."
        plain, learnt = (
            foresight([score.foresight for score in own if score.foresight], self.horizons)
            for own in (self.plain, self.learnt)
        )
        found = [
            f"{ahead:g} s ahead it misses by {miss.text(2)} m, which is {ratio.text(2)} times the "
            f"miss of carrying straight on, or {taught.text(2)} times with habits."
            for ahead in self.horizons
            if (miss := plain[f"miss_{ahead:g}s"])
            and (ratio := plain[f"ratio_{ahead:g}s"])
            and (taught := learnt[f"ratio_{ahead:g}s"])
        ]
        if error := plain["eta_error"]:
            found.append(f"The time of arrival is usually off by {error.text(1)}%.")
        return "Forecast: " + (" ".join(found) or "the trips are too short to score one.")


def _mean(values: Sequence[float], factor: float = 1) -> Estimate:
    return estimate(np.multiply(values, factor))


def _sureness(scores: Sequence[Score]) -> tuple[Share, Share]:
    shares = calibration([score.claims for score in scores])
    assert shares["sure"]
    assert shares["wrong_when_sure"]
    return shares["sure"], shares["wrong_when_sure"]
