"""Writes the rankings along tracks as a table, CSV or JSON lines."""

from __future__ import annotations

import csv
import json
import pickle
import tempfile
from array import array
from collections.abc import Iterable, Iterator, Sequence
from typing import Protocol, TextIO

from goal_recognition.core.errors import InputError
from goal_recognition.core.goals import MAX_GOALS
from goal_recognition.core.recognizer import Ranking
from goal_recognition.io.reporting import printable
from goal_recognition.io.suites import Problem
from goal_recognition.io.tables import format_table

FORMATS = ("table", "csv", "jsonl")


class RankingWriter(Protocol):
    def __call__(self, problem: Problem, rankings: Iterable[Ranking]) -> None:
        """Write one problem's rankings, of which there is one for each sample."""


def ranking_writer(
    format: str, problems: Sequence[Problem], out: TextIO, horizons: Sequence[float] = ()
) -> RankingWriter:
    if format == "csv":
        return _CsvWriter(problems, out, horizons)
    if format == "jsonl":
        return lambda problem, rankings: _write_jsonl(problem, rankings, out)
    return lambda problem, rankings: _write_table(problem, rankings, out, horizons)


def track_by_track(mixed: Iterable[tuple[int, Ranking]], tracks: int) -> Iterator[Ranking]:
    """Sort rankings by the index of their track. They wait on disk, since a day's are many."""
    offsets = [array("q") for _ in range(tracks)]
    with tempfile.TemporaryFile() as file:
        for index, ranking in mixed:
            offsets[index].append(file.tell())
            pickle.dump(ranking, file)
        for offset in (offset for own in offsets for offset in own):
            file.seek(offset)
            yield pickle.load(file)


def _write_jsonl(problem: Problem, rankings: Iterable[Ranking], out: TextIO) -> None:
    for ranking, time in zip(rankings, problem.track.clock):
        row = {
            "id": problem.id,
            "t": float(time),
            "top": ranking.top,
            "probabilities": {name: float(p) for name, p in ranking.probabilities.items()},
            "planner_calls": ranking.planner_calls,
            "at": ranking.at,
            "next": ranking.next,
        }
        if ranking.none_of_these is not None:
            row["none_of_these"] = float(ranking.none_of_these)
        if ranking.forecast is not None:
            row |= {"forecast": ranking.forecast, "eta": ranking.eta}
        out.write(json.dumps(row) + "\n")


class _CsvWriter:
    """A column for each goal, empty in the rows of problems that lack it."""

    def __init__(self, problems: Sequence[Problem], out: TextIO, horizons: Sequence[float]) -> None:
        self._names = list({goal.name: None for problem in problems for goal in problem.goals})
        if len(self._names) > MAX_GOALS:
            raise InputError(
                f"CSV would need a column for each of {len(self._names):,} goal names, "
                f"and the limit is {MAX_GOALS:,}; use --format jsonl"
            )
        self._writer = csv.writer(out, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
        self._header = ["id", "t", "top", "planner_calls", "none_of_these"]
        self._header += [f"p({name})" for name in self._names]
        self._axes = "xyz"[: max(len(problem.goals[0].position) for problem in problems)]
        self._header += ["eta"] * bool(horizons)
        self._header += [f"{axis}(+{ahead:g}s)" for ahead in horizons for axis in self._axes]
        self._header += ["at", *(f"next({name})" for name in self._names)]

    def __call__(self, problem: Problem, rankings: Iterable[Ranking]) -> None:
        for ranking, time in zip(rankings, problem.track.clock):
            if self._header:  # held back, so that an error in the input leaves no output
                self._writer.writerow(self._header)
                self._header = []
            shares = [ranking.none_of_these, *map(ranking.probabilities.get, self._names)]
            if ranking.forecast is not None:
                shares.append(ranking.eta)
                shares += [v for at in ranking.forecast for v in (*at, None)[: len(self._axes)]]
            self._writer.writerow(
                [_as_text(problem.id), float(time), _as_text(ranking.top), ranking.planner_calls]
                + [None if share is None else float(share) for share in shares]
                + [ranking.at and _as_text(ranking.at), *map((ranking.next or {}).get, self._names)]
            )


def _as_text(name: str) -> str:
    """Quotes do not stop a spreadsheet from running a cell as a formula. An apostrophe does."""
    return "'" + name if name.startswith(("=", "+", "-", "@", "\t", "\r", "'")) else name


def _forecast_cells(ranking: Ranking) -> list[str]:
    if ranking.forecast is None:
        return []
    places = [", ".join(f"{value:.2f}" for value in at) for at in ranking.forecast]
    return ["-" if ranking.eta is None else f"{ranking.eta:.1f}", *places]


def _write_table(
    problem: Problem, rankings: Iterable[Ranking], out: TextIO, horizons: Sequence[float]
) -> None:
    """The leaders at every tenth of the track and wherever the top goal or the stay changes."""
    clock = problem.track.clock
    tenths = {k * (len(clock) - 1) // 10 for k in range(11)}
    leaders = min(3, len(problem.goals))
    rows, top = [], None
    for index, ranking in enumerate(rankings):
        if index in tenths or (ranking.top, ranking.at) != top:
            cells = [f"{p:6.1%} {name}" for name, p in ranking.ranked[:leaders]]
            none = "" if ranking.none_of_these is None else f"{ranking.none_of_these:.1%}"
            rows.append(
                [f"{clock[index]:.2f}", *cells, *_forecast_cells(ranking), none, ranking.at or ""]
            )
        top = ranking.top, ranking.at
    header = ["sample" if problem.track.times is None else "t (s)"]
    header += ["first", "second", "third"][:leaders]
    header += ["arrives in (s)"] * bool(horizons) + [f"in {ahead:g} s" for ahead in horizons]
    for column, title in (-2, "none of these"), (-1, "at"):
        header.append(title if any(row[column] for row in rows) else "")
    print(
        f"{printable(problem.id)}: samples {len(clock):,}, goals {len(problem.goals):,}, "
        f"planner calls {ranking.planner_calls:,}",
        format_table([header, *rows], left=range(1, leaders + 1)) + "\n",
        sep="\n",
        file=out,
    )
