"""Tracks from any kind of file."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.core.track import Track
from goal_recognition.io.reporting import FilePath, quoted
from goal_recognition.io.tracks.bags import is_bag, read_bag
from goal_recognition.io.tracks.options import TrackOptions, listing
from goal_recognition.io.tracks.text_tracks import read_text_tracks

TEXT_ONLY = ("columns", "units", "up")


def read_track(
    path: FilePath,
    topic: str | None = None,
    frame: str = TrackOptions.frame,
    *,
    columns: str | None = None,
    units: str | None = None,
    up: str | None = None,
    track_frame: str | None = None,
    agent: str | int | None = None,
) -> Track:
    """Read one agent's track from a table or a bag. `frame` is the goals' frame.

    The keywords say what the file leaves open, as the flags of the same names do.
    """
    name = None if agent is None else str(agent)
    options = TrackOptions(topic, frame, columns, units, up, track_frame, name)
    tracks, whose = read_agents(path, options)
    if len(tracks) > 1:
        raise InputError(f"{path}: {whose}; choose one with --agent, or use read_tracks")
    return next(iter(tracks.values()))


def read_tracks(
    path: FilePath, topic: str | None = None, frame: str = TrackOptions.frame, **keywords: Any
) -> dict[str, Track]:
    """Read every agent's track, by the agent's name. The keywords are those of `read_track`."""
    if keywords.get("agent") is not None:
        keywords["agent"] = str(keywords["agent"])
    return read_agents(path, TrackOptions(topic, frame, **keywords))[0]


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
