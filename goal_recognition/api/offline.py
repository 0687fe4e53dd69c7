"""Recognition along a recorded track."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from goal_recognition.core.goals import Goal, check_goals
from goal_recognition.core.methods.by_name import MethodSettings, make_recognizer
from goal_recognition.core.planner import Planner
from goal_recognition.core.recognizer import Ranking
from goal_recognition.core.track import Track
from goal_recognition.io.reporting import quoted, warn
from goal_recognition.planners.straight import StraightLinePlanner

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


def recognize(
    track: Track | ArrayLike,
    goals: Sequence[Goal],
    planner: Planner | None = None,
    **settings: Any,
) -> list[Ranking]:
    """One ranking for each sample of `track`, from that sample and those before it alone.

    No planner means open space. Keywords are those of `MethodSettings`, such as `method`.
    """
    track = track if isinstance(track, Track) else Track.of(track)
    planner = StraightLinePlanner() if planner is None else planner
    rankings = list(follow(track, goals, planner, MethodSettings(**settings)))
    warn_of_unreachable(rankings[-1].unreachable, len(goals))
    return rankings


def follow(
    track: Track, goals: Sequence[Goal], planner: Planner, settings: MethodSettings
) -> Iterator[Ranking]:
    """The rankings one by one, so that a long track needs no memory for them."""
    check_goals(goals)
    observations = track.in_dimensions(len(goals[0].position)).observations()
    recognizer = make_recognizer(goals, next(observations), planner, settings)
    yield recognizer.ranking
    yield from map(recognizer.observe, observations)


def warn_of_unreachable(names: Collection[str], goal_count: int, place: str = "") -> None:
    if not names:
        return
    outcome = "the priors stand" if len(names) == goal_count else "its probability is 0"
    if 1 < len(names) < goal_count:
        outcome = "their probabilities are 0"
    warn(
        f"{place}{': ' if place else ''}no path was found to goal{'s' * (len(names) > 1)} "
        f"{', '.join(map(quoted, sorted(names)))}, so {outcome}; "
        "check the map, the frame and the robot's radius"
    )
