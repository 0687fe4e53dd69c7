"""The one reader of tables: from named columns to each agent's track."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.core.track import Track
from goal_recognition.io.progress import Progress
from goal_recognition.io.reporting import FilePath, errors_at, quoted, warn
from goal_recognition.io.text import read_text
from goal_recognition.io.tracks import agents, axes
from goal_recognition.io.tracks.columns import Body, find_bodies
from goal_recognition.io.tracks.delimited import belied, delimited_table
from goal_recognition.io.tracks.echo import echo_table, is_echo
from goal_recognition.io.tracks.formats import Table
from goal_recognition.io.tracks.frames import frame_column, rows_in_frame
from goal_recognition.io.tracks.options import TrackOptions
from goal_recognition.io.tracks.remarks import Remarks
from goal_recognition.io.tracks.samples import Samples, label, read_samples, warn_of_missing
from goal_recognition.io.tracks.scales import Scales
from goal_recognition.io.tracks.series import side_by_side
from goal_recognition.io.tracks.times import late_samples

MAX_TRACK_BYTES = 250_000_000


def read_text_tracks(path: FilePath, options: TrackOptions) -> tuple[dict[str, Track], str]:
    """Each agent's track, and the name of the column that tells them apart, if one does."""
    text = read_text(path, MAX_TRACK_BYTES)
    if is_echo(text.content):
        with Progress(Path(path).name):
            return _tracks(echo_table(text.content, path), options, path)
    with Progress(Path(path).name, text.content.count("\n") + 1, "line") as bar:
        table = delimited_table(bar.counting(text.lines()), options, path)
        return _tracks(side_by_side(table, options, path), options, path)


def _tracks(table: Table, options: TrackOptions, path: FilePath) -> tuple[dict[str, Track], str]:
    with errors_at(f"{path}, line {table.line}"):
        bodies = _wanted(find_bodies(table.heads, options), options)
    reader = _Reader(table, options, path)
    tracks: dict[str, Track] = {}
    with np.errstate(all="ignore"):  # what overflows is refused, as is any other infinity
        for samples in read_samples(table, bodies, path):
            tracks.update(reader.tracks(samples))
    return tracks, reader.told_apart_by


def _wanted(bodies: list[Body], options: TrackOptions) -> list[Body]:
    if options.agent is None or not bodies[0].agent:
        return bodies
    if wanted := [body for body in bodies if body.agent == options.agent]:
        return wanted
    raise agents.no_such_agent(options.agent, [body.agent for body in bodies])


class _Reader:
    def __init__(self, table: Table, options: TrackOptions, path: FilePath) -> None:
        self._table, self._options, self._path = table, options, path
        self._remarks = remarks = Remarks.of(table.preamble)
        self._scales = Scales(table.format, remarks, options, path)
        # A remark that z is up settles it. Any other might mirror the floor, so it is questioned.
        self._up = options.up or ("z" if remarks.up == "z" else None)
        self._euler_order = (remarks.euler_order or "xyz") if table.format.euler else ""
        self.told_apart_by = ""

    def tracks(self, samples: Samples) -> Iterator[tuple[str, Track]]:
        path, lines = self._path, samples.lines
        with errors_at(path):
            if self._table.format.columns:
                self._check_guess(samples.values())
            values = self._scales.in_si_units(samples)
            times, rows = values.get("t"), np.arange(len(lines))
            if times is not None and (untimed := np.isnan(times)).any():
                if untimed.all():
                    raise InputError("no sample has a time; to count them, give --columns t=")
                warn_of_missing(path, lines[untimed][0], int(untimed.sum()))
                rows = rows[~untimed]
            shares = self._shares(samples, rows)
            positions, headings = self._poses(values, np.concatenate(list(shares.values())))
        self._warn_if_untimed(samples, times)
        late_lines: list[int] = []
        for agent, rows in shares.items():
            if times is not None:
                late = self._late(times[rows], lines[rows])
                late_lines += lines[rows[late]].tolist()
                rows = rows[~late]
            with errors_at(f"{path}, agent {quoted(agent)}" if len(shares) > 1 else path):
                optional = (None if v is None else v[rows] for v in (times, headings))
                track = Track.of(positions[rows], *optional)
                self._check_is_one(track)
            self._scales.check_speed(track.positions, track.times)
            yield agent, track
        if late_lines:
            warn(
                f"{path}, line {min(late_lines)}: the sample comes after a later one, "
                f"so it is left out ({len(late_lines):,} in all)"
            )

    def _check_guess(self, values: Mapping[str, np.ndarray]) -> None:
        form = self._table.format
        if cause := axes.no_rotation(values):
            raise belied(form, cause)
        # A turn on the floor reads as one about x if its quaternion starts with w.
        if "qw" in values and "fraction" not in values and not self._up:
            level = np.ptp(values["z"]) < min(np.ptp(values["x"]) / 10, 0.2)
            if level and axes.turning_axis(axes.rotations(values)) == 0:
                raise belied(form, "the quaternion seems to have w first")

    def _shares(self, samples: Samples, rows: np.ndarray) -> dict[str, np.ndarray]:
        """The rows of each agent that is wanted, in the frame that is wanted."""
        options, body = self._options, samples.body
        ids = None if body.agent else agents.agent_column(samples, options.agent is not None)
        frames = frame_column(samples, self._remarks.frame)
        if options.agent is not None and not body.agent:
            if ids is None or label(options.agent) not in ids.words:
                raise agents.no_such_agent(options.agent, ids.words if ids else [])
            rows = rows[ids.codes[rows] == ids.words.index(label(options.agent))]
            if not len(rows):
                raise InputError(f"agent {quoted(options.agent)} has no time; choose another")
        elif ids and frames:
            agents.check_no_chain(ids, frames)
        if frames:
            rows = rows_in_frame(frames, rows, options, self._path)
        elif "odom" in body.topic and "odom" not in options.frame and not options.track_frame:
            warn(
                f"{self._path}: {quoted(body.topic)} names no frame, and is taken to be in the "
                f"goals' frame {quoted(options.frame)}; odometry seldom is"
            )
        if ids is None:
            return {body.agent: rows}
        self.told_apart_by = ids.column.name
        return agents.rows_by_agent(ids, rows)

    def _poses(
        self, values: Mapping[str, np.ndarray], rows: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray | None]:
        """All samples' positions and headings with z up. Only `rows` will be used."""
        up = self._up or self._table.format.up
        positions = np.column_stack([values[axis] for axis in "xyz" if axis in values])
        turns = axes.rotations(values, self._euler_order)
        if np.isnan(positions[rows, 2:]).any() and up[-1] == "z":
            warn(f"{self._path}: some or all samples have no z, so the track is read as 2D")
            positions = positions[:, :2]
        if positions.shape[1] == 2:
            if up[-1] != "z":
                raise InputError(f"{up} is up, so a z is needed; name it with --columns z=NAME")
            positions = positions if up == "z" else positions * (1, -1)
            return positions, axes.headings(values.get("yaw"), turns, up)
        if not self._up:
            self._question_up(positions[rows], None if turns is None else turns[rows])
        return axes.on_floor(positions, up), axes.headings(values.get("yaw"), turns, up)

    def _question_up(self, positions: np.ndarray, turns: np.ndarray | None) -> None:
        """For 3D goals any axis may be up, as long as it is theirs too."""
        form, on_floor = self._table.format, self._options.on_floor
        doubt = axes.doubt_of(form.up, self._remarks.up, positions, turns)
        if doubt and (form.up_varies or (on_floor and doubt.strong)):
            raise InputError(doubt.question(form.up))
        if doubt and on_floor is not False:
            warn(f"{self._path}: {doubt.question(form.up)}")

    def _warn_if_untimed(self, samples: Samples, times: np.ndarray | None) -> None:
        unused = len(self._table.heads.names) > len(samples.body.columns)
        numbered = samples.body.column("frame") or samples.body.column("agent")
        if times is None and (unused or numbered) and not self._options.columns:
            warn(
                f'{self._path}: no column is named "t" or "time", so samples are only counted; '
                "name one with --columns t=NAME"
            )

    def _late(self, times: np.ndarray, lines: np.ndarray) -> np.ndarray:
        late, back = late_samples(times)
        if self._table.format.doubtful and late.any():
            back = int(late.argmax())
        if back is not None:
            raise InputError(
                f"{self._path}, line {lines[back]}: the time goes back; sort the lines by time, "
                "or name the time and what tells runs apart, as in --columns t=NAME,agent=NAME"
            )
        return late

    def _check_is_one(self, track: Track) -> None:
        if "agent" not in self._options.chosen and agents.look_interleaved(
            track.positions, track.times
        ):
            raise InputError(
                "the samples leap to and fro, as if of several agents; say which column tells them "
                "apart with --columns agent=NAME, or that there is only one with --columns agent="
            )
