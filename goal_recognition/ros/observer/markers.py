"""What RViz shows of the observer: goals with their probabilities, stays, plans and tracks."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import numpy as np
from geometry_msgs.msg import Point
from visualization_msgs.msg import Marker, MarkerArray

from goal_recognition.core.forecasting.prediction import Prediction
from goal_recognition.core.goals import Goal
from goal_recognition.core.recognizer import Ranking
from goal_recognition.core.routes import RouteGraph
from goal_recognition.ros.common.drawing import Colour, Drawing
from goal_recognition.ros.observer.forecasts import forecast_points
from goal_recognition.ros.observer.team import Snapshot

LEADER: Colour = (1.0, 0.78, 0.1, 1.0)
CANDIDATE: Colour = (0.35, 0.7, 1.0, 0.9)
RULED_OUT: Colour = (0.72, 0.72, 0.72, 1.0)
TRACK: Colour = (1.0, 1.0, 1.0, 1.0)
FORECAST: Colour = (0.35, 1.0, 0.6, 0.9)
STAY: Colour = (0.75, 0.6, 1.0, 1.0)
LANE: Colour = (0.75, 0.62, 0.35, 0.8)
PLAN_POINTS = 40


def ranking_markers(
    frame: str, goals: Sequence[Goal], snapshots: Mapping[str, Snapshot]
) -> MarkerArray:
    """A goal's disc grows with its probability: the highest, if there are several teammates."""
    drawing = Drawing(frame)
    rankings = {name: snapshot.belief.ranking for name, snapshot in snapshots.items()}
    leaders = {name: _leader(ranking) for name, ranking in rankings.items()}
    for goal in goals:
        chance = max((r.probabilities[goal.name] for r in rankings.values()), default=0.0)
        out = all(goal.name in r.pruned | r.unreachable for r in rankings.values())
        colour = LEADER if goal.name in leaders.values() else RULED_OUT if out else CANDIDATE
        is_occupied = any(ranking.at == goal.name for ranking in rankings.values())
        colour = STAY if is_occupied else colour
        drawing.line("extents", goal.outline, colour, 0.04)
        width = 0.18 + 0.6 * math.sqrt(chance)
        drawing.add("goals", Marker.CYLINDER, colour, (width, width, 0.02), goal.position)
        lines = [goal.name] + [
            (f"{name}:" if len(rankings) > 1 else "") + _verdict(ranking, goal.name)
            for name, ranking in rankings.items()
        ]
        drawing.label("labels", lines, colour, (goal.position[0], goal.position[1] + 0.68))
    for name, snapshot in snapshots.items():
        for goal_name, plan in (snapshot.plans or {}).items():
            points = plan.points[:-1][:: len(plan.points) // PLAN_POINTS + 1].tolist()
            colour, width = (LEADER, 0.06) if goal_name == leaders[name] else (CANDIDATE, 0.02)
            drawing.line("plans", [*points, plan.end.tolist()], colour, width)
        if snapshot.prediction:
            _draw_forecast(drawing, snapshot.prediction)
        here = snapshot.belief.measurement.pose
        drawing.line("tracks", [*snapshot.track, here], TRACK, 0.04)
        drawing.add("teammates", Marker.SPHERE, TRACK, (0.24, 0.24, 0.24), here)
    return drawing.array


def lane_markers(frame: str, routes: RouteGraph | None) -> MarkerArray:
    """A one-way lane has an arrowhead at its middle."""
    drawing = Drawing(frame)
    if routes:
        ends = routes.segments @ [1, 1j]
        one_way = ends[routes.is_one_way & (ends[:, 0] != ends[:, 1])]
        tips, ways = one_way.mean(axis=1), np.exp(1j * np.angle(one_way[:, 1] - one_way[:, 0]))
        barbs = [np.column_stack([tips, tips - ways * (0.3 + side)]) for side in (0.15j, -0.15j)]
        lines = drawing.add("lanes", Marker.LINE_LIST, LANE, (0.05, 0.0, 0.0))
        lines.points = [
            Point(x=p.real, y=p.imag) for p in np.vstack([ends, *barbs]).ravel().tolist()
        ]
        lines.pose.position.z = 0.01
    return drawing.array


def _draw_forecast(drawing: Drawing, prediction: Prediction) -> None:
    points = forecast_points(prediction).tolist()
    drawing.line("forecasts", points, FORECAST, 0.1)
    if prediction.eta and len(points) > 1:
        x, y = prediction.position.tolist()
        drawing.label("arrivals", [f"arrives in {prediction.eta:.0f} s"], FORECAST, (x, y - 0.45))


def _leader(ranking: Ranking) -> str | None:
    first, *rest = ranking.ranked
    return first[0] if not rest or first[1] > rest[0][1] * 1.001 else None


def _verdict(ranking: Ranking, goal: str) -> str:
    if goal in ranking.unreachable:
        return "unreachable"
    if ranking.next is not None:
        return "here" if goal == ranking.at else f"next:{ranking.next[goal]:.0%}"
    chance = ranking.probabilities[goal]
    if goal in ranking.pruned:
        return f"pruned:{chance:.0%}" if chance >= 0.005 else "pruned"
    return f"{chance:.0%}"
