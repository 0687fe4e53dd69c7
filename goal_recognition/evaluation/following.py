"""How each problem of a suite is followed: by which method, and with which habits."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar

from goal_recognition.api.replay import Replay
from goal_recognition.core.habits.memory import Habits, TripSummary
from goal_recognition.core.methods.by_name import MethodSettings
from goal_recognition.core.planner import Planner
from goal_recognition.core.recognizer import Ranking
from goal_recognition.core.site import Site
from goal_recognition.evaluation.batch import Runner
from goal_recognition.io.suites import Problem

T = TypeVar("T")


@dataclass(frozen=True)
class Following:
    """If it `learns`, each track teaches the later problems that have its map and goal names."""

    settings: MethodSettings
    habits: Habits | None = None  # what is known before the first problem
    learns: bool = False
    horizons: tuple[float, ...] = ()
    _sites: dict[object, Habits] = field(default_factory=dict, init=False)

    def rankings(self, problem: Problem, planner: Planner) -> Iterator[Ranking]:
        return self.replay(problem, planner).rankings(problem.track, self.horizons)

    def replay(self, problem: Problem, planner: Planner) -> Replay:
        return Replay(Site(problem.goals, planner), self.settings, *self._memory(problem))

    def _memory(
        self, problem: Problem
    ) -> tuple[Habits | None, Callable[[TripSummary], None] | None]:
        """The habits that `problem` is to use, and what it is to teach."""
        habits, teach = self.habits, None
        if self.learns:
            site = problem.map and problem.map.resolve(), frozenset(g.name for g in problem.goals)
            if site not in self._sites:
                self._sites[site] = copy.deepcopy(habits) or Habits()
            habits, teach = self._sites[site], self._sites[site].learn
        return habits, teach

    def run(
        self,
        work: Callable[[Following, Problem, Planner], T],
        problems: Sequence[Problem],
        runner: Runner,
    ) -> Iterator[T]:
        return (runner.run_in_order if self.learns else runner.run)(partial(work, self), problems)
