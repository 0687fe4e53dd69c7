"""The time from a map's file to the first ranking of 20 goals, in a new process each time.

Run: python benchmarks/first_ranking.py MAP [CHECKOUT]. CHECKOUT is a folder with another version of
this package, which is timed in turn with this one.
"""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
from stations import RADIUS, stations

from goal_recognition.io.maps import read_map

GOALS = 20
# Through the public API alone, so that any version can run it. Libraries are loaded beforehand,
# as they are in a node that is waiting for its map.
PROGRAM = """
import json, resource, sys, time
job = json.load(sys.stdin)
sys.modules.update(dict.fromkeys(job["without"]))
import PIL.Image, scipy.ndimage, goal_recognition as gr
start, *places = job["places"]
goals = [gr.Goal(f"g{index}", tuple(place)) for index, place in enumerate(places)]
recognize, make_planner, began = gr.recognize, gr.make_planner, time.process_time()
planner = make_planner(job["map"], robot_radius=job["radius"])
ranking = recognize([start, [start[0] + 0.1, start[1]]], goals, planner)[-1]
assert not ranking.unreachable
megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6
print(time.process_time() - began, time.process_time(), megabytes)
"""


def measure(package: Path, job: dict[str, object]) -> list[float]:
    """CPU seconds to the ranking from the map and from the process's start, and peak memory."""
    printed = subprocess.check_output(
        [sys.executable, "-c", PROGRAM],
        input=json.dumps(job).encode(),
        cwd=package,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
    )
    return [float(word) for word in printed.split()]


def spread(values: np.ndarray) -> str:
    return f"{np.median(values):.2f} ({values.min():.2f} to {values.max():.2f})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("map", type=Path, help="a large occupancy map, such as Nav2's warehouse")
    parser.add_argument("checkout", type=Path, nargs="?")
    parser.add_argument("--rounds", type=int, default=3)
    args, here = parser.parse_args(), Path(__file__).resolve().parents[1]
    places = stations(read_map(args.map), GOALS + 1).tolist()
    job = {"map": str(args.map.resolve()), "radius": RADIUS, "places": places}
    arms: dict[str, tuple[Path, list[str]]] = {
        "this version": (here, []),
        "without scikit-fmm": (here, ["skfmm"]),
    }
    if args.checkout:
        arms[str(args.checkout)] = args.checkout, []
    runs = np.array(
        [
            [measure(package, job | {"without": without}) for package, without in arms.values()]
            for _ in range(args.rounds)
        ]
    )
    print(f"CPU seconds: median (least to most) of {args.rounds}, with numpy {np.__version__}")
    for name, figures in zip(arms, runs.transpose(1, 2, 0)):
        print(f"{name}: peak memory {figures[2].max():.0f} MB")
        for label, own, first in zip(("from the map", "with imports"), figures, runs[:, 0].T):
            print(f"  {label}: {spread(own)}, over this version's: {spread(own / first)}")


if __name__ == "__main__":
    main()
