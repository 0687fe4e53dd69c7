"""A track from any kind of file."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.core.track import Track
from goal_recognition.io.goals import GoalsFile
from goal_recognition.io.reporting import FilePath
from goal_recognition.io.tracks.bags import is_bag, read_bag
from goal_recognition.io.tracks.delimited import read_delimited


def read_track(path: FilePath, topic: str | None = None, frame: str = GoalsFile.frame) -> Track:
    """Read a CSV or TUM file, or the poses on a bag's `topic`, taken into `frame`."""
    if is_bag(path):
        track = read_bag(path, topic, frame)
    elif topic is not None:
        raise InputError(f"{path}: only a bag has topics; leave the topic out")
    else:
        track = read_delimited(path)
    if track.headings is not None and not np.nan_to_num(track.headings).any():
        return replace(track, headings=None)  # trackers that see no heading write zeros
    return track
