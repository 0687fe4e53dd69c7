"""What RViz shows: goals with their probabilities, plans, tracks and the support target."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence

from geometry_msgs.msg import Point
from std_msgs.msg import ColorRGBA
from visualization_msgs.msg import Marker, MarkerArray

from goal_recognition.core.geometry import Pose
from goal_recognition.core.goals import Goal
from goal_recognition.core.recognizer import Ranking
from goal_recognition.ros.conversions import fill_pose
from goal_recognition.ros.observer.team import Estimate

Colour = tuple[float, float, float, float]

LEADER: Colour = (1.0, 0.78, 0.1, 1.0)
CANDIDATE: Colour = (0.35, 0.7, 1.0, 0.9)
RULED_OUT: Colour = (0.72, 0.72, 0.72, 1.0)
TRACK: Colour = (1.0, 1.0, 1.0, 1.0)
SUPPORT: Colour = (1.0, 0.35, 0.8, 1.0)
PLAN_POINTS = 40
TEXT_HEIGHT = 0.26


def ranking_markers(
    frame: str, goals: Sequence[Goal], estimates: Mapping[str, Estimate]
) -> MarkerArray:
    """A goal's disc grows with its probability: the highest, if there are several teammates."""
    drawing = _Drawing(frame)
    rankings = {name: estimate.ranking for name, estimate in estimates.items()}
    leaders = {name: _leader(ranking) for name, ranking in rankings.items()}
    for goal in goals:
        chance = max((r.probabilities[goal.name] for r in rankings.values()), default=0.0)
        out = all(goal.name in r.pruned | r.unreachable for r in rankings.values())
        colour = LEADER if goal.name in leaders.values() else RULED_OUT if out else CANDIDATE
        width = 0.18 + 0.6 * math.sqrt(chance)
        drawing.add("goals", Marker.CYLINDER, colour, (width, width, 0.02), goal.position)
        lines = [goal.name] + [
            (f"{name}:" if len(rankings) > 1 else "") + _verdict(ranking, goal.name)
            for name, ranking in rankings.items()
        ]
        drawing.label("labels", lines, colour, (goal.position[0], goal.position[1] + 0.68))
    for name, estimate in estimates.items():
        for goal_name, plan in (estimate.plans or {}).items():
            points = plan.points[:-1][:: len(plan.points) // PLAN_POINTS + 1].tolist()
            colour, width = (LEADER, 0.06) if goal_name == leaders[name] else (CANDIDATE, 0.02)
            drawing.line("plans", [*points, plan.end.tolist()], colour, width)
        drawing.line("tracks", [*estimate.track, estimate.seen.pose], TRACK, 0.04)
        drawing.add("teammates", Marker.SPHERE, TRACK, (0.24, 0.24, 0.24), estimate.seen.pose)
    return drawing.array


def target_markers(frame: str, pose: Pose | None, label: str) -> MarkerArray:
    drawing = _Drawing(frame)
    if pose:
        ring = [(math.cos(k * math.tau / 32), math.sin(k * math.tau / 32)) for k in range(33)]
        drawing.line("target", [(pose.x + x / 3, pose.y + y / 3) for x, y in ring], SUPPORT, 0.06)
        drawing.label("target_label", [label], SUPPORT, (pose.x, pose.y - 0.58))
    return drawing.array


def _leader(ranking: Ranking) -> str | None:
    first, *rest = ranking.ranked
    return first[0] if not rest or first[1] > rest[0][1] * 1.001 else None


def _verdict(ranking: Ranking, goal: str) -> str:
    if goal in ranking.unreachable:
        return "unreachable"
    chance = ranking.probabilities[goal]
    if goal in ranking.pruned:
        return f"pruned:{chance:.0%}" if chance >= 0.005 else "pruned"
    return f"{chance:.0%}"


class _Drawing:
    """A marker array that replaces the last one whole, so nothing is left over."""

    def __init__(self, frame: str) -> None:
        self._frame = frame
        # With a namespace, RViz would clear that namespace only.
        self.array = MarkerArray(markers=[Marker(action=Marker.DELETEALL)])
        self.array.markers[0].header.frame_id = frame

    def add(
        self,
        group: str,
        shape: int,
        colour: Colour,
        scale: tuple[float, float, float],
        position: Sequence[float] = (0, 0),
    ) -> Marker:
        marker = Marker(ns=group, id=len(self.array.markers), type=shape)
        marker.header.frame_id = self._frame
        marker.color = ColorRGBA(**dict(zip("rgba", colour)))
        marker.scale.x, marker.scale.y, marker.scale.z = scale
        fill_pose(marker.pose, position)
        marker.pose.position.z = 0.03
        self.array.markers.append(marker)
        return marker

    def label(self, group: str, lines: list[str], colour: Colour, at: Sequence[float]) -> None:
        marker = self.add(group, Marker.TEXT_VIEW_FACING, colour, (0.0, 0.0, TEXT_HEIGHT), at)
        marker.text = "\n".join(lines)
        marker.scale.x = TEXT_HEIGHT / 3  # RViz takes this as the width of a space
        marker.pose.position.z = 0.4

    def line(
        self, group: str, points: Iterable[Sequence[float]], colour: Colour, width: float
    ) -> None:
        vertices = [Point(x=float(p[0]), y=float(p[1])) for p in points]
        if len(vertices) > 1:
            self.add(group, Marker.LINE_STRIP, colour, (width, 0.0, 0.0)).points = vertices
