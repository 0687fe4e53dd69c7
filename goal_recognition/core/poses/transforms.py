"""Transforms between frames.

tf2 would not do: bags are read without ROS, and its lookups do not tell which link of a chain is
static, has stopped, or is localisation's.
"""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from goal_recognition.core.geometry import Pose

CLOCK_SLACK = 1.0  # seconds that a stamp may lag by, without it counting as a restarted clock
HISTORY = 200  # samples of a link: enough to outlast a camera's delay
UPRIGHT = 0.2  # an x axis with a shorter shadow on the floor than this gives no heading


@dataclass(frozen=True, eq=False)
class Transform:
    """A child frame's pose in its parent frame, as a 4 x 4 matrix."""

    matrix: np.ndarray

    @classmethod
    def of(cls, translation: Sequence[float], quaternion_xyzw: Sequence[float]) -> Transform:
        """An all-zero quaternion, as unset messages have, is no rotation."""
        x, y, z, w = quaternion_xyzw
        square = x * x + y * y + z * z + w * w
        s = 2 / square if square else 0.0
        tx, ty, tz = translation
        rows = [
            [1 - s * (y * y + z * z), s * (x * y - z * w), s * (x * z + y * w), tx],
            [s * (x * y + z * w), 1 - s * (x * x + z * z), s * (y * z - x * w), ty],
            [s * (x * z - y * w), s * (y * z + x * w), 1 - s * (x * x + y * y), tz],
            [0.0, 0.0, 0.0, 1.0],
        ]
        return cls(np.array(rows))

    @property
    def translation(self) -> np.ndarray:
        return self.matrix[:3, 3]

    @property
    def flat(self) -> Pose:
        """As seen from above."""
        (ahead_x, _, _, x), (ahead_y, _, _, y) = self.matrix[:2].tolist()
        upright = math.hypot(ahead_x, ahead_y) < UPRIGHT
        return Pose(x, y, 0.0 if upright else math.atan2(ahead_y, ahead_x))

    @property
    def inverse(self) -> Transform:
        return Transform(np.linalg.inv(self.matrix))

    def __matmul__(self, other: Transform) -> Transform:
        return Transform(self.matrix @ other.matrix)


IDENTITY = Transform(np.eye(4))


class Link:
    """A frame's recent poses in its parent. `renewals` counts those that were news."""

    def __init__(self, parent: str, child: str, static: bool) -> None:
        self.parent, self.child, self.static = parent, child, static
        self.renewals = 0
        self._samples: deque[tuple[float, Sequence[float]]] = deque(maxlen=HISTORY)

    @property
    def stamp(self) -> float:
        return self._samples[-1][0]

    def add(self, stamp: float, values: Sequence[float]) -> None:
        """`values` are a translation and a quaternion. A stamp of 0 is unset, and always news."""
        if self.static or not stamp or not self._samples or stamp < self.stamp - CLOCK_SLACK:
            self._samples.clear()
        elif stamp == self.stamp:
            self._samples[-1] = stamp, values
            return
        elif stamp < self.stamp:
            return
        self._samples.append((stamp, values))
        self.renewals += 1

    def at(self, stamp: float = math.inf) -> Transform:
        """Interpolated at `stamp`. Outside the history, as with another clock, the latest."""
        later, values = self._samples[-1]
        if self._samples[0][0] <= stamp < later:
            for earlier, before in reversed(self._samples):
                if earlier <= stamp:
                    values = _blend(before, values, (stamp - earlier) / (later - earlier))
                    break
                later, values = earlier, before
        return Transform.of(values[:3], values[3:])


def _blend(first: Sequence[float], second: Sequence[float], share: float) -> list[float]:
    a, b = np.array(first), np.array(second)
    if a[3:] @ b[3:] < 0:  # q and -q are one rotation
        b[3:] *= -1
    return list((a + share * (b - a)).tolist())


class Hop(NamedTuple):
    """A link as it is crossed on the way from one frame to another."""

    link: Link
    upward: bool

    @property
    def end(self) -> str:
        return self.link.parent if self.upward else self.link.child

    def at(self, stamp: float = math.inf) -> Transform:
        transform = self.link.at(stamp)
        return transform if self.upward else transform.inverse


class TransformTree:
    """Each frame's link to its parent. A leading slash in a name is ignored."""

    def __init__(self) -> None:
        self.links: dict[str, Link] = {}  # by child

    def set(
        self, parent: str, child: str, stamp: float, values: Sequence[float], static: bool
    ) -> None:
        if not all(map(math.isfinite, values)):
            return
        parent, child = parent.lstrip("/"), child.lstrip("/")
        link = self.links.get(child)
        if link is None or link.parent != parent:
            link = self.links[child] = Link(parent, child, static)
        link.static = static
        link.add(stamp, values)

    def route(self, source: str, target: str) -> list[Hop] | None:
        """The links from `source` to `target`, or None if nothing joins them."""
        down = self._ancestors(target)
        for count, frame in enumerate(up := self._ancestors(source)):
            if frame in down:
                rising = [Hop(self.links[child], True) for child in up[:count]]
                falling = [Hop(self.links[child], False) for child in down[: down.index(frame)]]
                return rising + falling[::-1]
        return None

    def _ancestors(self, frame: str) -> list[str]:
        frames = [frame.lstrip("/")]
        while (link := self.links.get(frames[-1])) and link.parent not in frames:
            frames.append(link.parent)
        return frames
