"""Time and memory of reading each format of places, at a usual size and at ten times that.

Run: PYTHONPATH=test/io python benchmarks/place_limits.py. It fails if either grows more than 15
times. The files are those that the tests write.
"""

from __future__ import annotations

import gc
import json
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from limits import MOST_GROWTH, measure
from site_files import WRITERS

from goal_recognition import read_goals
from goal_recognition.io.tables import format_table

USUAL = 200


def places_file(write: Callable[[Any], object], folder: Path, count: int) -> Path:
    places = {f"place_{k}": (k / 4, 2.5) for k in range(count)}
    (folder / "site.json").write_text(json.dumps(write(places), indent=1))
    return folder / "site.json"


def drawing_file(folder: Path, count: int) -> Path:
    """A goals file that lists every place, and gives each a prior and a support."""
    names = [f"place_{k}" for k in range(count)]
    places = {"file": places_file(WRITERS[0], folder, count).name, "only": names}
    goals = {name: {"prior": 2, "support": names[0]} for name in names}
    (folder / "goals.json").write_text(json.dumps({"version": 2, "places": places, "goals": goals}))
    return folder / "goals.json"


def main() -> int:
    gc.freeze()  # or only the larger reading would pay for a sweep through all that was imported
    cases: dict[str, Callable[[Path, int], Path]] = {
        write.__name__: partial(places_file, write) for write in WRITERS
    }
    rows, worst = [[f"{10 * USUAL:,} places", "CPU s", "growth", "MB", "growth"]], 0.0
    for name, write in {**cases, "goals file on docks": drawing_file}.items():
        usual, (seconds, megabytes) = (measure(write, read_goals, n) for n in (USUAL, 10 * USUAL))
        slower, larger = (seconds, megabytes) / usual
        worst = max(worst, slower, larger)
        rows.append([name, f"{seconds:.2f}", f"{slower:.1f}", f"{megabytes:.1f}", f"{larger:.1f}"])
    print(format_table(rows))
    return int(worst > MOST_GROWTH)


if __name__ == "__main__":
    sys.exit(main())
