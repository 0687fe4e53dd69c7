"""Which frame a table's samples are in. A table has no transforms to take them into another."""

from __future__ import annotations

import re

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.io.numbers import to_number
from goal_recognition.io.reporting import FilePath, listing, quoted, warn
from goal_recognition.io.tracks.options import TrackOptions
from goal_recognition.io.tracks.samples import Labels, Samples, label

_TF_SERIES = re.compile(r".*/tf(?:_static)?/(.+)/[^/]+")  # PlotJuggler's /tf/PARENT/CHILD


def frame_column(samples: Samples, stated: str) -> Labels | None:
    """Each sample's frame, from a column, a series' name, or else as a line above has `stated`."""
    for labels in samples.labels("frame"):
        if not _names_images(labels):
            return labels
    if series := _TF_SERIES.fullmatch(samples.body.topic):
        stated = series[1]
    if not stated:
        return None
    return Labels(samples.body.columns[0], [label(stated)], np.zeros(len(samples.lines), int))


def _names_images(labels: Labels) -> bool:
    """A video's frames have numbers, or names such as img_0001.png that change with each sample."""
    words = [word for word in labels.words if word]
    if all(to_number(word) is not None for word in words):
        return True
    return len(words) > max(len(labels.codes) / 2, 1) and all(re.search(r"\d", w) for w in words)


def rows_in_frame(
    frames: Labels, rows: np.ndarray, options: TrackOptions, path: FilePath
) -> np.ndarray:
    """Those of `rows` that are in the goals' frame, or in the one that stands for it."""
    codes = frames.codes[rows]
    named = [frames.words[code] for code in np.unique(codes) if frames.words[code]]
    if not named:
        return rows
    if options.track_frame is None:
        _check_in_goals_frame(named, options, path)
        return rows
    wanted = label(options.track_frame)
    if wanted not in named:
        raise InputError(
            f"no sample is in {quoted(wanted)}; give --track-frame one of {listing(named)}"
        )
    kept = rows[codes == frames.words.index(wanted)]
    if len(kept) < len(rows):
        warn(f"{path}: samples in other frames are left out ({len(rows) - len(kept):,} in all)")
    return np.asarray(kept)


def _check_in_goals_frame(named: list[str], options: TrackOptions, path: FilePath) -> None:
    goals, (own, *others) = label(options.frame), named
    if others:
        raise InputError(
            f"the samples are in several frames, {listing(named)}, and the goals in "
            f"{quoted(goals)}; keep those of one with --track-frame NAME"
        )
    if own == goals:
        return
    if options.frame_from != "default":
        raise InputError(
            f"the samples are in the frame {quoted(own)}, but the goals in {quoted(goals)}; "
            + options.mend_for_frame(own)
        )
    warn(
        f"{path}: the samples are in the frame {quoted(own)}, not {quoted(goals)}; "
        f"if the goals are too, say so with frame={quoted(own)}"
    )
