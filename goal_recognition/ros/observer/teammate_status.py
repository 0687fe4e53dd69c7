"""Says why a teammate has no ranking, or what is amiss with the one it has."""

from __future__ import annotations

from goal_recognition.ros.common.health import ERROR, OK, WARN, Status
from goal_recognition.ros.observer.pose_source import PoseSource
from goal_recognition.ros.observer.team import Team

SLOW_SECONDS = 1.0


def teammate_status(source: PoseSource, team: Team, name: str) -> Status:
    if outage := source.outage:
        return Status(WARN, outage)
    if failure := team.failure(name):
        return Status(ERROR, f"no ranking: {failure}")
    snapshot = team.snapshot(name)
    if snapshot is None:
        return Status(WARN, "no ranking yet: waiting for the first plans")
    ranking, (x, y, _) = snapshot.belief.ranking, snapshot.belief.measurement.pose
    values = {
        "top": ranking.top,
        "at": ranking.at or "",
        "none_of_these": ranking.none_of_these,
        "episode": snapshot.belief.episode,
        "planner_calls": ranking.planner_calls,
    }
    faults = [source.notice.message]
    if record := snapshot.calibration:
        wrong = record.wrong_when_sure
        values["trips_scored"] = record.trips
        values["wrong_when_sure"] = None if wrong is None else f"{wrong:.1%}"
        if record.is_poor:
            faults.append(
                f"sure answers have lately been wrong {wrong:.0%} of the time, so it is now less"
                " sure; set habits_file, or routes_file if the teammate keeps to lanes"
            )
    blocked = f"no path from ({x:.2f}, {y:.2f}), which may be in or beside an obstacle"
    if ranking.nothing_reachable:
        return Status(ERROR, f"no ranking: {blocked}", values)
    if (delay := team.delay(name)) > SLOW_SECONDS:
        faults.append(f"planning is slow, so the ranking lags by {delay:.1f} s")
    if ranking.unreachable:
        faults.append(f"probability 0, as no path leads there: {_listed(ranking.unreachable)}")
    if snapshot.unplanned:
        faults.append("the ranking is in doubt until more is planned")
    if ranking.unplanned:
        faults.append(f"{blocked}; holding the last plans to {_listed(ranking.unplanned)}")
    message = "; ".join(filter(None, faults))
    return Status(WARN, message, values) if message else Status(OK, "ranking", values)


def _listed(names: frozenset[str]) -> str:
    return ", ".join(f'"{name}"' for name in sorted(names))
