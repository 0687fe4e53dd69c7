"""Recognition along recorded tracks, and learning from them."""

from __future__ import annotations

from collections import deque
from collections.abc import Collection, Container, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from goal_recognition.api.replay import Replay
from goal_recognition.core.goals import Goal, check_goals
from goal_recognition.core.habits.memory import Habits, TripSummary
from goal_recognition.core.methods.by_name import MethodSettings
from goal_recognition.core.planner import Planner
from goal_recognition.core.recognizer import Ranking
from goal_recognition.core.site import Site
from goal_recognition.core.track import Track
from goal_recognition.io.habits import ANYONE, SiteIdentity, add_trips, read_habits_file
from goal_recognition.io.reporting import FilePath, quoted, warn
from goal_recognition.io.tracks.meeting import goals_for
from goal_recognition.planners.straight import StraightLinePlanner

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


def recognize(
    track: Track | ArrayLike,
    goals: Sequence[Goal],
    planner: Planner | None = None,
    *,
    habits: Habits | None = None,
    horizons: Sequence[float] = (),
    third_number: str | None = None,
    **settings: Any,
) -> list[Ranking]:
    """One ranking for each sample of `track`, from that sample and those before it alone.

    No planner means open space. With `horizons`, in seconds, each ranking has a forecast.
    `third_number` says whether that of 3D goals is a "yaw" or a "height".
    Other keywords are those of `MethodSettings`, such as `method`.
    """
    track = _as_track(track)
    check_goals(goals)
    # Any other planner may be for a mesh, where a level track is still 3D.
    in_open_space = planner is None or isinstance(planner, StraightLinePlanner)
    if third_number or in_open_space or track.positions.shape[1] == 2:
        goals = goals_for(goals, [track], "the goals", third_number, prefer_height=True)
    planner = StraightLinePlanner() if planner is None else planner
    replay = Replay(Site(goals, planner), MethodSettings(**settings), habits)
    rankings = list(replay.rankings(track, horizons))
    warn_of_unreachable(rankings[-1].unreachable, len(goals))
    return rankings


def learn(
    tracks: Iterable[Track | ArrayLike],
    goals: Sequence[Goal],
    planner: Planner | None = None,
    habits: Habits | FilePath | None = None,
) -> Habits:
    """Learn from each trip of `tracks` that ends at a goal, in order, and give the habits.

    `habits` are those to add to, or the path of a habits file to add to, which need not exist.
    A trip that they hold from an earlier call is passed over.
    """
    planner = StraightLinePlanner() if planner is None else planner
    site, given = Site(goals, planner), map(_as_track, tracks)
    if habits is None or isinstance(habits, Habits):
        habits = habits or Habits()
        new_trips(given, site, habits, {*habits.marks})
        return habits
    identity = SiteIdentity(goals, grid=site.grid)
    known = read_habits_file(habits, identity, must_exist=False).of(ANYONE)
    taught, _ = new_trips(given, site, known, {*known.marks})
    return add_trips(habits, identity, {ANYONE: taught}).of(ANYONE)


def new_trips(
    tracks: Iterable[Track], site: Site, habits: Habits, learnt: Container[int]
) -> tuple[list[TripSummary], int]:
    """Teach `habits` each trip with no mark among `learnt`. Gives those, and counts the rest."""
    taught, repeats = [], []

    def teach(summary: TripSummary) -> None:
        if summary.is_among(learnt):
            repeats.append(summary.goal)
        else:
            habits.learn(summary)
            taught.append(summary)

    for track in tracks:
        deque(Replay(site, habits=habits, teach=teach).steps(track), maxlen=0)
    return taught, len(repeats)


def _as_track(track: Track | ArrayLike) -> Track:
    return track if isinstance(track, Track) else Track.of(track)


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
