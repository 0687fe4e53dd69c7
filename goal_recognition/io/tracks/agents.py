"""Whose samples a table holds, and in which frame."""

from __future__ import annotations

import re
from collections.abc import Collection

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.io.numbers import to_number
from goal_recognition.io.reporting import FilePath, quoted, warn
from goal_recognition.io.tracks.options import TrackOptions, listing
from goal_recognition.io.tracks.samples import Labels, Samples, label

APART = 0.3  # metres between two agents, and more than a tracker's noise

_STATED_FRAME = re.compile(r"(?i)\bframe(?:[ _]id)? ?[:=] *[\"']?([a-z/][\w/]*)")
_TF_SERIES = re.compile(r".*/tf(?:_static)?/(.+)/[^/]+")  # PlotJuggler's /tf/PARENT/CHILD


def agent_column(samples: Samples, asked_for: bool) -> Labels | None:
    """The column that tells agents apart, or else one that names the only agent."""
    columns = [
        labels
        for labels in samples.labels("agent")
        if labels.column.rank < 0
        or len(labels.words) == 1
        or not (_numbers_rows(labels) or (not asked_for and _names_stretches(labels, samples)))
    ]
    return next((c for c in columns if len(c.words) > 1), columns[0] if columns else None)


def _numbers_rows(labels: Labels) -> bool:
    """Whether ids never come twice, or hardly ever under a mere "id" or "name"."""
    return len(labels.words) >= (0.8 if labels.column.rank else 1) * len(labels.codes)


def _names_stretches(labels: Labels, samples: Samples) -> bool:
    """Whether a mere "id" or "name" changes along one unbroken path, as a waypoint's does."""
    changes, values = np.diff(labels.codes) != 0, samples.values()
    if not labels.column.rank or changes.mean() > 0.5:
        return False
    steps = np.hypot(np.diff(values["x"]), np.diff(values["y"]))
    onward = "t" not in values or (np.diff(values["t"])[changes] >= 0).all()
    return bool(onward and steps[changes].max() <= 2 * np.percentile(steps[~changes], 90))


def rows_by_agent(agents: Labels, rows: np.ndarray) -> dict[str, np.ndarray]:
    """Each agent's share of `rows`, in the order in which the agents first appear."""
    rows = rows[np.argsort(agents.codes[rows], kind="stable")]
    codes, starts = np.unique(agents.codes[rows], return_index=True)
    return {agents.words[code]: own for code, own in zip(codes, np.split(rows, starts[1:]))}


def no_such_agent(wanted: str, known: Collection[str]) -> InputError:
    if not any(known):
        return InputError(
            "no column names agents; leave --agent out, or name one with --columns agent=NAME"
        )
    return InputError(f"there is no agent {quoted(wanted)}; give --agent one of {listing(known)}")


def frame_in(preamble: str) -> str | None:
    """The frame in a line such as "# frame: odom"."""
    stated = _STATED_FRAME.search(preamble)
    return stated[1] if stated else None


def frame_column(samples: Samples, stated: str | None) -> Labels | None:
    """Each sample's frame, from a column, a series' name or a line above. Numbers count images."""
    for labels in samples.labels("frame"):
        if any(word and to_number(word) is None for word in labels.words):
            return labels
    if series := _TF_SERIES.fullmatch(samples.body.topic):
        stated = series[1]
    if stated is None:
        return None
    return Labels(samples.body.columns[0], [label(stated)], np.zeros(len(samples.lines), int))


def check_no_chain(agents: Labels, frames: Labels) -> None:
    """Transforms from map to odom and from odom to base are two halves of one pose."""
    if links := sorted(set(agents.words) & set(frames.words) - {""}):
        raise InputError(
            f"the rows are transforms that lead through {quoted(links[0])}, and only a bag's are "
            f"joined; record a bag, or follow one of {listing(agents.words)} with --agent"
        )


def rows_in_frame(
    frames: Labels, rows: np.ndarray, options: TrackOptions, path: FilePath
) -> np.ndarray:
    """Those of `rows` that are in the goals' frame, or in the one that stands for it."""
    goals, codes = label(options.frame), frames.codes[rows]
    named = [frames.words[code] for code in np.unique(codes) if frames.words[code]]
    if options.track_frame is None:
        if len(named) > 1:
            raise InputError(
                f"the samples are in several frames, {listing(named)}, and the goals in "
                f"{quoted(goals)}; keep those of one with --track-frame NAME"
            )
        if named and named != [goals]:
            raise InputError(
                f"the samples are in the frame {quoted(named[0])}, but the goals in "
                f"{quoted(goals)}; if the two coincide, give --track-frame {quoted(named[0])}, or "
                f"else give the goals in {quoted(named[0])}"
            )
        return rows
    wanted = label(options.track_frame)
    if wanted not in named:
        if not named:
            return rows
        raise InputError(
            f"no sample is in {quoted(wanted)}; give --track-frame one of {listing(named)}"
        )
    kept = rows[codes == frames.words.index(wanted)]
    if len(kept) < len(rows):
        warn(f"{path}: samples in other frames are left out ({len(rows) - len(kept):,} in all)")
    return np.asarray(kept)


def look_interleaved(positions: np.ndarray, times: np.ndarray | None) -> bool:
    """Whether samples leap to and fro between several paths."""
    points = positions[:2000, :2]
    if len(points) < 8:
        return False
    steps = np.diff(points, axis=0)
    lengths = np.linalg.norm(steps, axis=1)
    returns = (np.einsum("ij,ij->i", steps[1:], steps[:-1]) < 0).mean()
    if returns < 0.1 or np.median(lengths) < APART:
        return False
    if times is not None and ((np.diff(times[:2000]) == 0) & (lengths > APART)).mean() > 0.25:
        return bool(returns > 0.25)
    return any(
        np.median(np.linalg.norm(points[count:] - points[:-count], axis=1)) < np.median(lengths) / 3
        for count in range(2, min(10, len(points) // 4) + 1)
    )
