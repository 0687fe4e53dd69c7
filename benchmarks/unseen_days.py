"""Recognition and stays on generated days, to which nothing was fitted, for each kind of source.

Run: python benchmarks/unseen_days.py. A stay counts from 3 s after arrival, and a trip counts as
under way where it is over 2 m from every station.
"""

from __future__ import annotations

import numpy as np
from days import KINDS, Day, halls

import goal_recognition as gr
from goal_recognition.api.replay import Replay
from goal_recognition.core.site import Site
from goal_recognition.evaluation.calibration import calibration
from goal_recognition.evaluation.estimate import pooled_share
from goal_recognition.evaluation.scoring import score_trips, summarize
from goal_recognition.io.suites import Problem
from goal_recognition.io.tables import format_table
from goal_recognition.planners.fields.planner import FieldPlanner

SOURCES = (
    "robot, 2 Hz, 8 cm of noise",
    "robot, gaps and wrong poses",
    "robot, amcl_pose",
    "person, 1 Hz, 10 cm of noise",
)
SEEDS, TRIPS = range(2000, 2003), 30


def row(source: str) -> list[str]:
    (mover, record), planner = KINDS[source], FieldPlanner(halls(), 0.15)
    scores, stays, trips = [], [], []
    for seed in SEEDS:
        day = Day(mover, np.random.default_rng(seed), TRIPS)
        goals = tuple(gr.Goal(str(k), tuple(place)) for k, place in enumerate(day.stations))
        (track,) = record(day)
        rankings = list(Replay(Site(goals, planner)).rankings(track))
        at, clock = np.array([ranking.at or "" for ranking in rankings]), track.clock
        is_far = np.linalg.norm(track.positions[:, None] - day.stations, axis=2).min(axis=1) > 2
        spans = []
        for (began, ended, goal), (leaves, *_) in zip(day.legs, day.legs[1:]):
            first, last = np.searchsorted(clock, [began, ended]).tolist()
            spans.append((first, last - 1, str(goal)))
            stays.append(at[(clock > ended + 3) & (clock < leaves)] == str(goal))
            trips.append(at[first:last][is_far[first:last]] != "")
        problem = Problem(source, goals, track, trips=tuple(spans))
        scores += score_trips(problem, iter(rankings), ())
    wrong = calibration([score.claims for score in scores])["wrong_when_sure"]
    shares = (pooled_share([*map(np.sum, own)], [*map(len, own)]) for own in (stays, trips))
    assert wrong
    first_share = summarize(scores)["ranked_first"].text(1)
    return [source, first_share, wrong.text(), *(share.text() for share in shares)]


if __name__ == "__main__":
    heads = ["source", "ranked first", "wrong when sure", "stay named", "false stay"]
    print(format_table([heads, *map(row, SOURCES)]))
