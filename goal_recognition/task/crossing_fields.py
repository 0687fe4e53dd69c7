"""The soccer field with supports that bring the robots together, and the same with a wall."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import cache

from goal_recognition.core.geometry import Pose
from goal_recognition.task.field import Field
from goal_recognition.task.soccer import soccer_field

ACROSS = {"goal_1": "goal_2", "goal_2": "goal_1"}  # each goal, and where it is supported from
HEAD_ON = {"goal_3": "goal_1", "goal_4": "goal_2"}
WALL = ((0.0, 1.75, 0.1, 2.5), (0.0, -1.75, 0.1, 2.5))  # on the halfway line, with a gap of 1 m


@cache
def fields() -> dict[str, Field]:
    """By the names that soccer.launch.py takes."""
    soccer = soccer_field()

    def support(name: str) -> tuple[Pose]:
        x, y = soccer.goal((ACROSS | HEAD_ON)[name]).position
        return (Pose(x, y, math.atan2(y, x)),)

    crossing = replace(
        soccer, goals=tuple(replace(g, supports=support(g.name)) for g in soccer.goals)
    )
    # With even priors, nothing would tell the supporter to set off until the teammate was through.
    favoured = (replace(g, prior=2.0 if g.position[1] > 0 else 1.0) for g in crossing.goals)
    gap = replace(crossing, boxes=soccer.boxes + WALL, goals=tuple(favoured))
    return {"soccer": soccer, "crossing": crossing, "gap": gap}


def field_name(field: Field) -> str:
    """Of the field with these obstacles and goals, wherever its robots start."""
    return next(n for n, f in fields().items() if (f.boxes, f.goals) == (field.boxes, field.goals))
