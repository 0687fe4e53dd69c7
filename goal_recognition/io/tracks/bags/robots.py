"""Which frames of a recorded TF tree are robots."""

from __future__ import annotations

from collections.abc import Sequence

from goal_recognition.core.poses.transforms import TransformTree


class FrameSurvey:
    """A first look at all transforms. `tree` holds each link as it was first recorded."""

    def __init__(self) -> None:
        self.tree = TransformTree()
        self._first: dict[str, Sequence[float]] = {}
        self._changing: set[str] = set()

    def set(
        self, parent: str, child: str, stamp: float, values: Sequence[float], static: bool
    ) -> None:
        child = child.lstrip("/")
        if child not in self.tree.links:
            self.tree.set(parent, child, stamp, values, static)
            self._first[child] = values
        elif not static and values != self._first[child]:
            self._changing.add(child)

    def robots(self) -> list[str]:
        """The bases, and whatever else moves and is neither a robot's part nor its odometry."""
        links = self.tree.links
        bases = {name for name, link in links.items() if not link.static and _is_base(name)}
        moving = bases | {name for name in self._changing if "odom" not in _own(name)}
        above = {name: self._above(name) for name in moving}
        # ROS 1 repeats a static transform on /tf, so a base that rides on a moving frame is a part.
        bases = {name for name in bases if name in self._changing or not above[name] & moving}
        corrections = {frame for name in bases for frame in above[name]} - bases
        moving -= corrections
        return [name for name in links if name in moving and not above[name] & moving]

    def _above(self, frame: str) -> frozenset[str]:
        found: dict[str, None] = {}
        while (link := self.tree.links.get(frame)) and link.parent not in found:
            frame, found[link.parent] = link.parent, None
        return frozenset(found)


def _own(frame: str) -> str:
    return frame.rpartition("/")[2].lower()


def _is_base(frame: str) -> bool:
    return _own(frame).endswith(("base_link", "base_footprint")) or _own(frame) == "base"
