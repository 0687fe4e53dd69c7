"""Tracks from any kind of file."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.core.track import Track
from goal_recognition.io.reporting import FilePath, listing, quoted
from goal_recognition.io.tracks.bags.reader import is_bag, read_bag
from goal_recognition.io.tracks.options import TrackOptions
from goal_recognition.io.tracks.text_tracks import read_text_tracks

TEXT_ONLY = ("columns", "units", "up")


class _Unsaid(str):
    """A default that can be told from the same word given on purpose."""


_MAP = _Unsaid(TrackOptions.frame)


def read_track(
    path: FilePath,
    topic: str | None = None,
    frame: str = _MAP,
    *,
    columns: str | None = None,
    units: str | None = None,
    up: str | None = None,
    track_frame: str | None = None,
    agent: str | int | None = None,
) -> Track:
    """Read one agent's track from a table or a bag. `frame` is the goals' frame.

    A table that names another frame is refused if `frame` is given, and otherwise gets a warning.
    The keywords say what the file leaves open, as the flags of the same names do.
    """
    text = {"columns": columns, "units": units, "up": up, "track_frame": track_frame}
    tracks, whose = read_agents(path, _options(topic, frame, agent, **text))
    if len(tracks) > 1:
        raise InputError(f"{path}: {whose}; choose one with --agent, or use read_tracks")
    return next(iter(tracks.values()))


def read_tracks(
    path: FilePath, topic: str | None = None, frame: str = _MAP, **keywords: Any
) -> dict[str, Track]:
    """Read every agent's track, by the agent's name. The keywords are those of `read_track`."""
    return read_agents(path, _options(topic, frame, **keywords))[0]


def _options(
    topic: str | None, frame: str, agent: str | int | None = None, **text: Any
) -> TrackOptions:
    name = None if agent is None else str(agent)
    return TrackOptions(
        topic, frame, agent=name, frame_from="default" if frame is _MAP else "goals", **text
    )


def read_agents(path: FilePath, options: TrackOptions) -> tuple[dict[str, Track], str]:
    """Each agent's track, and words that tell a user which agents there are."""
    if not is_bag(path):
        tracks, column = read_text_tracks(path, options)
    elif flags := [name for name in TEXT_ONLY if getattr(options, name)]:
        raise InputError(f"{path}: --{flags[0]} is for text files, not for bags; leave it out")
    else:
        tracks, column = read_bag(path, options), ""
    where = f"the column {quoted(column)} names" if column else "there are"
    whose = f"{where} {len(tracks):,} agents, {listing(tracks)}"
    return {name: _without_zero_headings(track) for name, track in tracks.items()}, whose


def _without_zero_headings(track: Track) -> Track:
    """Trackers that see no heading write zeros."""
    unset = track.headings is not None and not np.nan_to_num(track.headings).any()
    return replace(track, headings=None) if unset else track
