"""Time and memory of the file readers at a usual size and at ten times that.

Run: python benchmarks/limits.py [WORD...], for all inputs or those with a WORD in their name.
It fails if either grows more than 15 times.
"""

from __future__ import annotations

import gc
import json
import runpy
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import trimesh
from rosbags.rosbag2 import StoragePlugin, Writer
from rosbags.typesys import Stores, get_typestore

from goal_recognition import Goal, Track, read_goals, read_track, read_tracks
from goal_recognition.core.grid import FREE, OCCUPIED, Grid
from goal_recognition.io.maps import read_map, write_map
from goal_recognition.io.meshes import read_mesh
from goal_recognition.io.suites import Problem, read_suite, write_suite
from goal_recognition.io.tables import format_table

MOST_GROWTH = 15
RANDOM = np.random.default_rng(0)
TESTS = Path(__file__).parents[1] / "test"  # the files are those that the tests write
WRITERS = runpy.run_path(str(TESTS / "writers.py"))
PLACE_WRITERS = runpy.run_path(str(TESTS / "io" / "site_files.py"))["WRITERS"]


def goals_file(folder: Path, count: int) -> Path:
    lines = (f"  g{k}: {{position: [{k}.5, 2.0], support: g0}}\n" for k in range(count))
    (folder / "goals.yaml").write_text("goals:\n" + "".join(lines))
    return folder / "goals.yaml"


def places_file(write: Callable[[Any], object], folder: Path, count: int) -> Path:
    places = {f"place_{k}": (k / 4, 2.5) for k in range(count)}
    (folder / "site.json").write_text(json.dumps(write(places), indent=1))
    return folder / "site.json"


def drawing_file(folder: Path, count: int) -> Path:
    """A goals file that lists every place, and gives each a prior and a support."""
    names = [f"place_{k}" for k in range(count)]
    places = {"file": places_file(PLACE_WRITERS[0], folder, count).name, "only": names}
    goals = {name: {"prior": 2, "support": names[0]} for name in names}
    (folder / "goals.json").write_text(json.dumps({"version": 2, "places": places, "goals": goals}))
    return folder / "goals.json"


def map_file(folder: Path, cells: int) -> Path:
    values = RANDOM.choice(np.array([FREE, OCCUPIED], np.int8), (cells // 2000, 2000))
    write_map(folder / "map.yaml", Grid(values, 0.05, (0.0, 0.0)), ".pgm")
    return folder / "map.yaml"


def mesh_file(folder: Path, triangles: int) -> Path:
    corners = RANDOM.random((3 * triangles, 3))
    faces = np.arange(len(corners)).reshape(-1, 3)
    trimesh.Trimesh(corners, faces, process=False).export(folder / "mesh.stl")
    return folder / "mesh.stl"


def csv_file(folder: Path, samples: int) -> Path:
    table = np.column_stack([np.arange(samples) / 30, RANDOM.random((samples, 3))])
    np.savetxt(folder / "track.csv", table, "%.4f", ",", header="t,x,y,yaw", comments="")
    return folder / "track.csv"


def written_by(tool: str, agents: bool = False) -> Callable[[Path, int], Path]:
    """A walk of some size in a tool's format, or that many `agents` with 50 samples each."""

    def write(folder: Path, size: int) -> Path:
        walks = [WRITERS["walk"](50)] * size if agents else [WRITERS["walk"](size)]
        (folder / "track").write_text(WRITERS[tool](*walks))
        return folder / "track"

    return write


def bag_folder(folder: Path, poses: int, only_tf: bool = False) -> Path:
    store, topic, kind = get_typestore(Stores.ROS2_HUMBLE), "/at", "geometry_msgs/msg/PointStamped"

    def geometry(name: str, *values: Any) -> Any:
        return store.types[f"geometry_msgs/msg/{name}"](*values)

    stamp: Any = store.types["builtin_interfaces/msg/Time"](1, 0)
    header = store.types["std_msgs/msg/Header"](stamp, "map")
    message = store.types[kind](header, geometry("Point", 1.0, 2.0, 0.0))
    if only_tf:
        topic, kind = "/tf", "tf2_msgs/msg/TFMessage"
        pose = geometry("Vector3", 1.0, 2.0, 0.0), geometry("Quaternion", 0.0, 0.0, 0.0, 1.0)
        link = geometry("TransformStamped", header, "base_link", geometry("Transform", *pose))
        message = store.types[kind]([link])
    with Writer(folder / "bag", version=9, storage_plugin=StoragePlugin.MCAP) as writer:
        connection = writer.add_connection(topic, kind, typestore=store)
        for stamp.sec in range(1, poses + 1):
            writer.write(connection, stamp.sec * 10**9, store.serialize_cdr(message, kind))
    return folder / "bag"


def suite_file(folder: Path, problems: int) -> Path:
    goals = tuple(Goal(f"g{k}", (k, 0)) for k in range(7))
    track = Track.of(RANDOM.random((100, 2)).round(3))
    write_suite(folder / "suite.jsonl", (Problem(str(k), goals, track) for k in range(problems)))
    return folder / "suite.jsonl"


CASES: list[tuple[str, Callable[[Path, int], Path], Callable[[Path], object], int]] = [
    ("goals", goals_file, read_goals, 100),
    *((f"places, {w.__name__}", partial(places_file, w), read_goals, 200) for w in PLACE_WRITERS),
    ("goals drawn from places", drawing_file, read_goals, 200),
    ("map cells", map_file, read_map, 6_000_000),  # a smaller one fits in the cache
    ("mesh triangles", mesh_file, read_mesh, 50_000),
    ("CSV samples", csv_file, read_track, 10_000),
    ("TUM samples", written_by("tum"), read_track, 2_000),
    ("KITTI samples", written_by("kitti"), read_track, 2_000),
    ("EuRoC samples", written_by("euroc"), read_track, 2_000),
    ("echo --csv samples", written_by("echo_odometry"), read_track, 2_000),
    ("echo YAML samples", written_by("echo_yaml"), read_track, 300),
    ("rosbag_to_csv samples", written_by("rosbag_to_csv"), read_track, 2_000),
    ("bag2csv samples", written_by("bag2csv"), read_track, 2_000),
    ("PlotJuggler samples", written_by("plotjuggler"), read_track, 2_000),
    ("Foxglove samples", written_by("foxglove"), read_track, 1_000),
    ("Vicon samples", written_by("vicon"), read_track, 2_000),
    ("Motive samples", written_by("motive"), read_track, 2_000),
    ("agents in rows", written_by("agents", True), read_tracks, 100),
    ("agents in columns", written_by("motive", True), read_tracks, 30),
    ("bag poses", bag_folder, read_track, 1_000),
    ("bag transforms", partial(bag_folder, only_tf=True), read_track, 500),
    ("suite problems", suite_file, read_suite, 200),
]


def measure(
    write: Callable[[Path, int], Path], read: Callable[[Path], object], size: int
) -> np.ndarray:
    """The least CPU seconds of three readings, and the peak of what Python and numpy allocate."""
    with tempfile.TemporaryDirectory() as folder:
        path, seconds = write(Path(folder), size), []
        for _ in range(3):
            began = time.process_time()
            read(path)
            seconds.append(time.process_time() - began)
        tracemalloc.start()
        read(path)
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
    return np.array([min(seconds), peak / 1e6])


def main() -> int:
    gc.freeze()  # or only the larger reading would pay for a sweep through all that was imported
    rows, worst = [["input", "tenfold size", "CPU s", "growth", "MB", "growth"]], 0.0
    for name, write, read, size in CASES:
        if sys.argv[1:] and not any(word in name for word in sys.argv[1:]):
            continue
        usual, tenfold = measure(write, read, size), measure(write, read, 10 * size)
        growth = tenfold / usual
        worst = max(worst, *growth)
        figures = f"{tenfold[0]:.2f} {growth[0]:.1f} {tenfold[1]:.1f} {growth[1]:.1f}"
        rows.append([name, f"{10 * size:,}", *figures.split()])
    print(format_table(rows))
    return int(worst > MOST_GROWTH)


if __name__ == "__main__":
    sys.exit(main())
