"""Whether the time of a sample and the memory stay flat from an hour of poses to a day.

Run: python benchmarks/whole_day.py. The first table is of one estimator, as in the observer. The
second is of `recognize`, which also holds the file, with 100 goals and a pose every 3 s.
"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil
import yaml
from days import PERSON, Day, stream

import goal_recognition as gr
from goal_recognition.core.estimation.estimator import Estimator
from goal_recognition.core.site import Site
from goal_recognition.io.tables import format_table

HOUR, HOURS, HERTZ = 3600, 24, 5


def learner(site: Site) -> Estimator:
    habits = gr.Habits()
    return Estimator(site, gr.MethodSettings(), None, habits, habits.learn)


def one_estimator(day: Day, track: gr.Track) -> list[list[str]]:
    """Each hour is timed in turn with a new estimator's first, since the machine's speed varies."""
    goals = [gr.Goal(str(k), tuple(place)) for k, place in enumerate(day.stations)]
    site, size = Site(goals, gr.make_planner()), HOUR * HERTZ
    old = learner(site)
    rows = [["hour", "microseconds a sample", "times a new estimator's", "memory (MB)"]]
    for hour in range(1, HOURS + 1):
        is_shown, seconds = hour in (1, 8, HOURS), np.zeros(2)
        new = learner(site)
        for measurement in track.part(slice((hour - 1) * size, hour * size)).measurements():
            for index, estimator in enumerate([old, new][: 1 + is_shown]):
                began = time.process_time()
                estimator.update(measurement)
                seconds[index] += time.process_time() - began
        if is_shown:
            megabytes = psutil.Process().memory_info().rss / 1e6
            figures = f"{1e6 * seconds[0] / size:.0f}", f"{seconds[0] / seconds[1]:.2f}"
            rows.append([str(hour), *figures, f"{megabytes:.0f}"])
    return rows


def command(track: gr.Track, folder: Path) -> list[list[str]]:
    places = np.random.default_rng(0).uniform((1, 1), (23, 13), (100, 2)).tolist()
    (folder / "goals.yaml").write_text(yaml.safe_dump({"goals": dict(enumerate(places))}))
    rows = [["hours", "agents", "microseconds a sample", "peak memory (MB)"]]
    for hours, agents in (1, 1), (1, 2), (HOURS, 1), (HOURS, 2):
        own = track.part(slice(0, hours * HOUR * HERTZ, 3 * HERTZ))
        tables = [
            np.column_stack([own.clock, 0 * own.clock + k, own.positions]) for k in range(agents)
        ]
        np.savetxt(folder / "day.csv", np.vstack(tables), "%.3f", header="t id x y")
        words = ["recognize", "day.csv", "--goals", "goals.yaml", "--format", "csv"]
        # A child counts its parent's memory as its own peak, so a small parent starts it.
        script = (
            "import os,sys; _,_,u = os.wait4(os.spawnv(os.P_NOWAIT, sys.argv[1], sys.argv[1:]), 0)"
        )
        script += "; print(u.ru_utime + u.ru_stime, u.ru_maxrss, file=sys.stderr)"
        with open(os.devnull, "w") as nowhere:
            run = [sys.executable, "-c", script, sys.executable, "-m", "goal_recognition", *words]
            said = subprocess.run(run, cwd=folder, stdout=nowhere, stderr=subprocess.PIPE).stderr
        seconds, kilobytes = map(float, said.split()[-2:])
        figures = f"{1e6 * seconds / agents / len(own):.0f}", f"{kilobytes / 1000:.0f}"
        rows.append([str(hours), str(agents), *figures])
    return rows


def main() -> None:
    day = Day(PERSON, np.random.default_rng(0), 2600)
    (track,) = stream(HERTZ, 0.05)(day)
    assert track.clock[-1] > HOURS * HOUR
    print(format_table(one_estimator(day, track)), flush=True)
    with tempfile.TemporaryDirectory() as folder:
        print(format_table(command(track, Path(folder))))


if __name__ == "__main__":
    main()
