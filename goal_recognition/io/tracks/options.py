"""What a user says about a track, by flag or keyword, where the file leaves it open."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from goal_recognition.core.errors import InputError
from goal_recognition.io.reporting import quoted, suggest
from goal_recognition.io.tracks.names import fit
from goal_recognition.io.tracks.units import EXAMPLES, unit_of

ROLES = ("t", "nanosec", "x", "y", "z", "yaw", "qx", "qy", "qz", "qw", "agent", "frame")
UP_AXES = ("z", "y", "x", "-z", "-y", "-x")


@dataclass(frozen=True)
class TrackOptions:
    """`read_track`'s keywords, and what is known of the goals.

    `frame` is their frame, and `frame_from` says who chose it. `on_floor` says whether they are 2D.
    """

    topic: str | None = None
    frame: str = "map"
    columns: str | None = None
    units: str | None = None
    up: str | None = None
    track_frame: str | None = None
    agent: str | None = None
    on_floor: bool | None = None
    frame_from: Literal["goals", "--frame", "default"] = "goals"

    def __post_init__(self) -> None:
        for name in ("columns", "units", "up", "track_frame"):
            value = getattr(self, name)
            if value is not None and not (isinstance(value, str) and value.strip()):
                flag = "--" + name.replace("_", "-")
                raise InputError(f"{flag} must be some text, but is {quoted(value)}")
        if self.up is not None and self.up not in UP_AXES:
            raise InputError(f"--up is {quoted(self.up)}; use one of {', '.join(UP_AXES)}")
        _ = self.chosen, self.sizes  # a slip is told before a long file is read

    def mend_for_frame(self, found: str) -> str:
        """What a user can do about poses in the frame `found`, which is not the goals'."""
        name = quoted(found)
        other = f"give the goals in {name}"
        if self.frame_from == "--frame":
            other = f"find the goals in {name} with --frame"
        return f"give --track-frame {name} if the two coincide, or {other}"

    @property
    def header(self) -> list[str]:
        """The names of the first columns, from `--columns t,id,x,y`."""
        if not self.columns or "=" in self.columns:
            return []
        return [name.strip() for name in self.columns.split(",")]

    @cached_property
    def chosen(self) -> dict[str, str]:
        """Each role's column by name or number, from `--columns x=along,y=3`. "" means none."""
        chosen: dict[str, str] = {}
        for item in self.columns.split(",") if self.columns and not self.header else []:
            word, equals, column = (part.strip() for part in item.partition("="))
            found = fit(word)
            role = found.role if found and word not in ROLES else word
            if not equals:
                raise InputError(f'--columns: {quoted(word)} has no "="; write it as x=NAME')
            if role not in ROLES or (found and found.unit and word not in ROLES):
                raise InputError(f"--columns: {quoted(word)} is unknown; {suggest(word, ROLES)}")
            key = "fraction" if role == "nanosec" else role
            if key in chosen or (role in ("x", "y") and not column):
                raise InputError(f"--columns: {role} needs one column; give it once")
            chosen[key] = column
        return chosen

    @cached_property
    def sizes(self) -> dict[str, float]:
        """The size of the unit of each kind that `--units` names."""
        sizes: dict[str, float] = {}
        for word in self.units.split(",") if self.units else []:
            unit = unit_of(word)
            if unit is None or unit[0] in sizes:
                known = "; ".join(f"{kind} in {words}" for kind, words in EXAMPLES.items())
                cause = "is a second unit of its kind" if unit else "is unknown"
                raise InputError(f"--units: {quoted(word)} {cause}; give {known}")
            sizes[unit[0]] = unit[1]
        return sizes
