"""Reads the StarCraft set of github.com/douglasat/GRPS: unicycle tracks on Moving AI's maps.

Only text and plain arrays are read. The set's pickles could run code, and are never opened.
"""

from __future__ import annotations

import itertools
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.core.goals import Goal
from goal_recognition.core.grid import FREE, OCCUPIED, Grid
from goal_recognition.core.track import Track
from goal_recognition.io.maps import write_map
from goal_recognition.io.reporting import file_errors, warn
from goal_recognition.io.suites import Problem
from goal_recognition.io.text import read_text

CELLS = 512
CELL_METRES = 10 / CELLS
SAMPLES_A_SECOND = 10
MAX_FILE_BYTES = 10_000_000

_MEND = "restore it with git checkout"


@dataclass(frozen=True)
class StarcraftMap:
    """One map of the set and its tracks, in the set's `Continuous` folder."""

    root: Path
    name: str

    def write_map(self, path: Path) -> None:
        """Write the map for map_server, as the YAML file `path` and an image beside it."""
        source = self.root / "scenarios" / f"{self.name}.txt"
        lines = read_text(source, MAX_FILE_BYTES).content.split()
        if [len(line) for line in lines] != [CELLS] * CELLS:
            raise InputError(f"{source}: a map is {CELLS} lines of {CELLS} characters; {_MEND}")
        free = np.array([list(line) for line in lines]) == "."
        cells = np.where(free.T, FREE, OCCUPIED)  # x counts the set's lines
        corner = -CELL_METRES / 2  # the set's (0, 0) is a cell's centre
        write_map(path, Grid(cells, CELL_METRES, (corner, corner)), ".png")

    def problems(self, map_path: Path) -> Iterator[Problem]:
        """A problem for each track from one of the map's points to another."""
        folder = self.root / self.name
        poses = _read_array(folder / "groupPoints.npy", ("groups", "points", 3))[0]
        goals = [Goal(f"p{index}", pose[:2]) for index, pose in enumerate(poses)]
        for start, end in itertools.permutations(range(len(goals)), 2):
            path = folder / "group0" / f"stateData{start}{end}.npz"
            if not path.exists():
                warn(f"{path}: this track is missing, so its problem is left out")
                continue
            positions = _read_array(path, (3, "samples"), "O_Optimal")[:2].T
            yield Problem(
                id=f"{self.name}-{start}-{end}",
                goals=(*goals[:start], *goals[start + 1 :]),
                track=Track.of(positions, np.arange(len(positions)) / SAMPLES_A_SECOND),
                map=map_path,
                truth=((0, goals[end].name),),
            )


def find_scenarios(checkout: Path) -> list[StarcraftMap]:
    """The maps that have tracks. `checkout` is the repository, or its `Continuous` folder."""
    root = checkout if (checkout / "scenarios").is_dir() else checkout / "Continuous"
    scenarios = []
    for path in sorted(root.glob("scenarios/*.txt")):
        if (root / path.stem).is_dir():
            scenarios.append(StarcraftMap(root, path.stem))
        else:
            warn(f"{path}: there is no folder {root / path.stem} of tracks, so the map is left out")
    if not scenarios:
        raise InputError(
            f"{checkout}: there are no maps with tracks in Continuous/scenarios; "
            "give the folder of a clone of github.com/douglasat/GRPS"
        )
    return scenarios


def _read_array(path: Path, shape: tuple[int | str, ...], member: str = "") -> np.ndarray:
    """An .npy file, or `member` of an .npz file. A word in `shape` stands for any length but 0."""
    with file_errors(path), open(path, "rb") as file:
        try:
            with zipfile.ZipFile(file).open(f"{member}.npy") if member else file as stream:
                array = np.lib.format.read_array(stream, allow_pickle=False)
        except (ValueError, KeyError, EOFError, MemoryError, zipfile.BadZipFile, zlib.error):
            raise InputError(
                f"{path}: {member or 'this'} is not there as a plain array; {_MEND}"
            ) from None
    fits = array.ndim == len(shape) and all(
        isinstance(wanted, str) or length == wanted for length, wanted in zip(array.shape, shape)
    )
    if not (fits and array.size and array.dtype.kind in "fiu" and np.isfinite(array).all()):
        raise InputError(
            f"{path}: {member or 'the array'} must be {' x '.join(map(str, shape))} finite "
            f"numbers; {_MEND}"
        )
    return array
