"""What the reader of places has to be told about a format."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from goal_recognition.io.places.cursor import Cursor

# What may divide a file's places into sets that do not belong together, widest first.
PARTS = ("server", "origin", "layout", "level", "map", "frame")

Position = Callable[[Cursor, str], tuple[float, ...]]


@dataclass(frozen=True)
class PlaceFormat:
    """Paths are those of `Cursor`. `mark`, `entries` and `offset` start at the top of the file."""

    title: str
    noun: str  # for one place, in messages
    mark: str  # the file is of this format if this path finds anything
    entries: str | Callable[[Cursor], Iterable[Cursor]]
    name: str  # of an entry; a later alternative steps in for a name that several entries share
    position: Position  # in metres, with a third number only if that may be a height
    named_only: bool = False  # whether an entry without a name is no place, rather than an error
    site: Callable[[Cursor], Cursor] | None = None  # holds position and parts, if not the entry
    parts: Mapping[str, str] = field(default_factory=dict)  # paths by the names in PARTS
    offset: tuple[str, str] = ("", "")  # x and y of a shift that only some of its users apply
    doubt: Callable[[Cursor], str] | None = None  # what had to be assumed about an entry
    frame_doubt: Callable[[Cursor], str] | None = None  # why its site may not be in the map's frame


def point(path: str, third: str = "z") -> Position:
    """A list of two or three numbers, or a mapping with `x` and `y`, at `path`."""

    def position(site: Cursor, what: str) -> tuple[float, ...]:
        found, whose = site.need(path, what), f"the position of {what}"
        if isinstance(found.node.value, dict):
            axes = [found.need("x", whose), found.need("y", whose), *found.all("z")]
            return tuple(axis.node.number(f"{axis.key} in {whose}") for axis in axes)
        values = found.node.numbers(whose, (2, 3), f"[x, y] or [x, y, {third}]")
        return values if third == "z" else values[:2]

    return position


def leading_pair(site: Cursor, what: str) -> tuple[float, ...]:
    """The x and y with which a longer list begins."""
    if not isinstance(site.node.value, list) or len(site.node.value) < 2:
        raise site.node.mismatch(what, "a list that begins with x and y")
    return tuple(item.number(f"a coordinate of {what}") for item in site.node.value[:2])
