"""A 3D world described as boxes, and its mesh."""

from __future__ import annotations

import itertools

import yaml

from goal_recognition.io.reporting import FilePath, file_errors
from goal_recognition.io.share import share_path

# Corners are numbered as binary xyz. Each side goes anticlockwise, seen from outside.
_SIDES = ((0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3))


def write_office(path: FilePath) -> None:
    """Write the built-in world as a Wavefront OBJ file."""
    boxes = yaml.safe_load(share_path("worlds/office_boxes.yaml").read_text(encoding="utf-8"))
    lines = []
    for number, (name, (low, high)) in enumerate(boxes.items()):
        lines.append(f"o {name}")
        lines += [f"v {x} {y} {z}" for x, y, z in itertools.product(*zip(low, high))]
        for side in _SIDES:
            a, b, c, d = (8 * number + corner + 1 for corner in side)
            lines += [f"f {a} {b} {c}", f"f {a} {c} {d}"]
    with file_errors(path), open(path, "w", encoding="utf-8") as file:
        print(*lines, sep="\n", file=file)
