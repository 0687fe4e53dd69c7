"""Problems with their planner's answers kept, so that they can be run again and again cheaply."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from goal_recognition.core.errors import GoalRecognitionError
from goal_recognition.core.estimation.settings import EstimatorSettings
from goal_recognition.core.geometry import Path
from goal_recognition.core.methods.cost_sources import PlanCosts, make_cost_source
from goal_recognition.core.planner import CostToGo, Fields, Planner
from goal_recognition.io.suites import Problem

STALE_SHARE = 0.03  # of a scene: how far off a path the teammate gets before it is planned again


@dataclass(frozen=True, eq=False)
class PlannedProblem:
    """It stands in for the planner, at the points of the problem's track."""

    problem: Problem
    costs_to_go: dict[bytes, CostToGo]

    def fields(self, goals: np.ndarray) -> Fields:
        return lambda point: self.costs_to_go[point.tobytes()]

    def plan(self, start: np.ndarray, goal: np.ndarray) -> Path | None:
        raise GoalRecognitionError("a recording holds no paths")


class _PathsOnly:
    def __init__(self, planner: Planner) -> None:
        self.plan = planner.plan


def record(problem: Problem, planner: Planner) -> PlannedProblem:
    cost_source = make_cost_source(problem.goals, planner, roomy=True)
    return PlannedProblem(
        problem, {p.tobytes(): cost_source.replan(p) for p in problem.track.positions}
    )


def record_as_live(problem: Problem, planner: Planner) -> PlannedProblem:
    """As the observer on Nav2 sees it: thinned out, and by roomy paths that are not all fresh."""
    planner = getattr(planner, "roomy", planner)
    problem = _thinned(problem)
    cost_source = PlanCosts(np.array([g.position for g in problem.goals]), _PathsOnly(planner))
    costs = cost_source.replan(problem.track.positions[0]).costs
    allowed = STALE_SHARE * np.mean(costs[costs < np.inf])
    costs_to_go = {
        point.tobytes(): cost_source.replan(point, cost_source.offsets(point) > allowed)
        for point in problem.track.positions
    }
    return PlannedProblem(problem, costs_to_go)


def _thinned(problem: Problem) -> Problem:
    track, settings, kept = problem.track, EstimatorSettings(), [0]
    headings = np.zeros(len(track)) if track.headings is None else np.unwrap(track.headings)
    for index, point in enumerate(track.positions):
        moved = np.linalg.norm(point - track.positions[kept[-1]]) >= settings.observation_distance
        if moved or abs(headings[index] - headings[kept[-1]]) >= settings.observation_angle:
            kept.append(index)
    thin = track.part(np.array(kept))
    truth = tuple((int(np.searchsorted(kept, start)), name) for start, name in problem.truth)
    return replace(problem, track=thin, truth=truth)
