"""Turns a table's positions and orientations so that z is up, and checks which way is."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

# For each axis that may be up: the floor's x and y and the height, in the file's axes.
_FLOORS = {
    "z": [(1, 0, 0), (0, 1, 0), (0, 0, 1)],
    "-z": [(1, 0, 0), (0, -1, 0), (0, 0, -1)],
    "y": [(1, 0, 0), (0, 0, -1), (0, 1, 0)],
    "-y": [(1, 0, 0), (0, 0, 1), (0, -1, 0)],
    "x": [(0, 1, 0), (0, 0, 1), (1, 0, 0)],
    "-x": [(0, 1, 0), (0, 0, -1), (-1, 0, 0)],
}
_AHEAD = {"-y": 2, "x": 1, "-x": 1}  # a body's own x points ahead, but a camera looks along its z
_ENTRIES = [f"r{row}{column}" for row in "123" for column in "123"]
_QUATERNION = ["qx", "qy", "qz", "qw"]
_TOLERANCE = 0.05  # of a unit length, for numbers that were rounded


def rotations(values: Mapping[str, np.ndarray], euler_order: str = "") -> np.ndarray | None:
    """A 3 x 3 matrix for each sample, if the columns hold an orientation in any form."""
    if values.keys() >= set(_ENTRIES):
        return np.column_stack([values[entry] for entry in _ENTRIES]).reshape(-1, 3, 3)
    if {"qz", "qw"} <= values.keys() or {"qy", "qw"} <= values.keys():
        return _of_quaternions(*(values.get(q, np.zeros_like(values["qw"])) for q in _QUATERNION))
    if not {"rx", "ry", "rz"} <= values.keys():
        return None
    if not euler_order:
        return _of_vectors(np.column_stack([values["rx"], values["ry"], values["rz"]]))
    first, second, third = (_about(axis, values[f"r{axis}"]) for axis in euler_order)
    return np.asarray(first @ second @ third)


def no_rotation(values: Mapping[str, np.ndarray]) -> str:
    """Why columns that were taken for an orientation are none, or "" if they are one."""
    if values.keys() >= set(_QUATERNION):
        size = np.sqrt(sum(values[q] ** 2 for q in _QUATERNION))
        if ((np.abs(size - 1) > _TOLERANCE) & (size != 0)).mean() > 0.1:
            return "the last four are no unit quaternion"
    elif (turns := rotations(values)) is not None:
        errors = np.abs(turns @ turns.transpose(0, 2, 1) - np.eye(3)).max(axis=(1, 2))
        if (errors > _TOLERANCE).mean() > 0.1:
            return "they hold no rotation matrix"
    return ""


def on_floor(positions: np.ndarray, up: str) -> np.ndarray:
    return positions if up == "z" else positions @ np.transpose(_FLOORS[up])


def headings(yaws: np.ndarray | None, turns: np.ndarray | None, up: str) -> np.ndarray | None:
    """A yaw counts about the file's own axis, so it changes sign if that points down."""
    if yaws is not None and (turns is None or np.isfinite(yaws).any()):
        if up == "z" or not np.nan_to_num(yaws).any():
            return yaws
        turns = _about(up[-1], yaws)
    if turns is None or not (np.abs(turns - np.eye(3)) > 0).any():
        return None
    ahead = on_floor(turns[:, :, _AHEAD.get(up, 0)], up)
    return np.asarray(np.arctan2(ahead[:, 1], ahead[:, 0]))


def turning_axis(turns: np.ndarray | None) -> int | None:
    """The axis that all turns are about, if there is one. Its row of the matrix never changes."""
    if turns is None or not (known := np.isfinite(turns).all(axis=(1, 2))).any():
        return None
    change = np.linalg.norm(turns[known].std(axis=0), axis=1)
    least, second, _ = np.sort(change)
    return int(change.argmin()) if second > 0.03 and least < second / 3 else None


class Doubt(NamedTuple):
    """An `axis` that seems to be vertical, and why. Unless `strong`, a climb looks the same."""

    axis: str
    cause: str
    strong: bool = True

    def question(self, up: str) -> str:
        flags = ", ".join(f"--up {name}" for name in dict.fromkeys([up, self.axis]))
        return (
            f"{self.cause}, so {up} may not be up; say which axis is: {flags}, "
            f"or --up -{self.axis} if {self.axis} points down"
        )


def doubt_of(up: str, stated: str, positions: np.ndarray, turns: np.ndarray | None) -> Doubt | None:
    """What speaks against `up`. `stated` is the axis that a line above the header has up."""
    if stated and stated != up:
        way = "down" if "-" in stated else "up"
        return Doubt(stated[-1], f"a line above the header has {stated[-1]} {way}")
    spans, assumed, axis = np.ptp(positions, axis=0), "xyz".index(up[-1]), turning_axis(turns)
    if axis == assumed:
        return None
    if axis is not None and spans[axis] < spans[assumed] / 3:
        return Doubt("xyz"[axis], f"every turn is about {'xyz'[axis]}")
    flattest = int(spans.argmin())
    if spans[assumed] > max(0.5, 5 * spans[flattest], spans.max() / 3):
        return Doubt("xyz"[flattest], f"{up[-1]} changes by {spans[assumed]:.3g} m", strong=False)
    return None


def _about(axis: str, angles: np.ndarray) -> np.ndarray:
    return _of_vectors(np.outer(angles, np.eye(3)["xyz".index(axis)]))


def _of_vectors(vectors: np.ndarray) -> np.ndarray:
    angles = np.linalg.norm(vectors, axis=1)
    x, y, z = vectors.T * np.sinc(angles / (2 * np.pi)) / 2
    return _of_quaternions(x, y, z, np.cos(angles / 2))


def _of_quaternions(x: np.ndarray, y: np.ndarray, z: np.ndarray, w: np.ndarray) -> np.ndarray:
    """An all-zero quaternion, as unset messages have, is no rotation."""
    w = np.where(x * x + y * y + z * z + w * w == 0, 1.0, w)
    xx, yy, zz, ww = x * x, y * y, z * z, w * w
    rows = [
        [ww + xx - yy - zz, 2 * (x * y - z * w), 2 * (x * z + y * w)],
        [2 * (x * y + z * w), ww - xx + yy - zz, 2 * (y * z - x * w)],
        [2 * (x * z - y * w), 2 * (y * z + x * w), ww - xx - yy + zz],
    ]
    return np.asarray((np.array(rows) / (xx + yy + zz + ww)).transpose(2, 0, 1))
