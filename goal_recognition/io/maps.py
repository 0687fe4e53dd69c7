"""Occupancy maps, read as the map_server of Nav2 on Humble reads them.

From Nav2 1.3.7 on, a shade exactly at a threshold is free or occupied, colour is converted to grey
and not averaged, and in `trinary` mode a pixel that is not opaque is unknown.
"""

from __future__ import annotations

import json
import os
import re
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

import numpy as np
from PIL import Image

from goal_recognition.core.errors import InputError
from goal_recognition.core.grid import FREE, OCCUPIED, UNKNOWN, Grid
from goal_recognition.io.reporting import FilePath, file_errors, warn
from goal_recognition.io.yaml_tree import Node, read_yaml

MAX_MAP_CELLS = 64_000_000

_REQUIRED = ("image", "resolution", "origin", "negate", "occupied_thresh", "free_thresh")
_IMAGE_SUFFIXES = (".pgm", ".png", ".bmp")
_MODES = ("trinary", "scale", "raw")
_BOOLEANS = {
    **dict.fromkeys(["true", "yes", "on", "y"], True),
    **dict.fromkeys(["false", "no", "off", "n"], False),
}


@dataclass(frozen=True)
class _Rule:
    """How a pixel's shade, from 0 for black to 1 for white, becomes a cell."""

    mode: str
    negate: bool
    free: float
    occupied: float

    def cells(self, shades: np.ndarray) -> np.ndarray:
        if self.mode == "raw":
            values = np.floor(shades * 255 + 0.5)
            return np.where(values <= OCCUPIED, values, UNKNOWN).astype(np.int8)
        occupancy = shades if self.negate else 1.0 - shades
        cells = np.full(shades.shape, float(UNKNOWN))
        if self.mode == "scale" and self.occupied > self.free:
            cells = np.rint((occupancy - self.free) / (self.occupied - self.free) * 100)
        cells[occupancy < self.free] = FREE
        cells[occupancy > self.occupied] = OCCUPIED
        return cells.astype(np.int8)


def is_map_file(path: FilePath) -> bool:
    """Whether `path` is named like a part of an occupancy map, and so is no mesh."""
    return Path(path).suffix.lower() in (".yaml", ".yml", *_IMAGE_SUFFIXES)


def read_map(path: FilePath) -> Grid:
    """Read a map_server YAML file and the image that it names."""
    if Path(path).suffix.lower() in _IMAGE_SUFFIXES:
        raise InputError(f"{path}: an image has no scale or origin; give the map's YAML file")
    fields = read_yaml(path).fields("the map", _REQUIRED, optional=["mode"], strict=False)
    resolution = fields["resolution"].number("resolution")
    if resolution < 1e-6:
        raise fields["resolution"].mismatch("resolution", "at least 1e-6 metres a cell")
    x, y, yaw = fields["origin"].numbers("origin", [3], "[x, y, yaw]")
    if yaw:
        warn(f"{path}: the origin's yaw of {yaw:g} is ignored, as Nav2's costmap ignores it")
    rule = _rule(fields)
    name = os.path.expanduser(fields["image"].text("image"))
    image = _load(Path(path).parent / name, fields["image"])
    return Grid(np.ascontiguousarray(_cells(image, rule)[::-1]), resolution, (x, y))


def write_map(path: Path, grid: Grid, image_suffix: str, comment: str = "") -> None:
    """Write the YAML file `path`, and an image beside it. Cells that are not occupied are free."""
    image = path.with_suffix(image_suffix)
    lines = [f"# {comment}"] if comment else []
    lines += [f"image: {json.dumps(image.name)}", f"resolution: {grid.resolution}"]
    lines += [f"origin: {[*grid.origin, 0.0]}", "negate: 0"]
    lines += ["occupied_thresh: 0.65", "free_thresh: 0.196"]
    pixels = np.where(grid.cells[::-1] == OCCUPIED, 0, 254).astype(np.uint8)
    with file_errors(path):
        Image.fromarray(pixels).save(image)
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")


def _rule(fields: dict[str, Node]) -> _Rule:
    mode = fields["mode"].text("mode").lower() if "mode" in fields else "trinary"
    if mode not in _MODES:
        raise fields["mode"].mismatch("mode", "one of " + ", ".join(_MODES))
    negate = _BOOLEANS.get(str(fields["negate"].value).lower())
    if negate is None:
        negate = fields["negate"].number("negate") != 0
    free, occupied = (_share(fields[key], key) for key in ("free_thresh", "occupied_thresh"))
    if free > occupied and mode != "raw":
        raise fields["free_thresh"].mismatch("free_thresh", f"below occupied_thresh ({occupied:g})")
    return _Rule(mode, negate, free, occupied)


def _share(node: Node, key: str) -> float:
    value = node.number(key)
    if not 0 <= value <= 1:
        raise node.mismatch(key, "from 0 to 1")
    return value


def _load(path: Path, named_by: Node) -> Image.Image:
    too_large = f"has more cells than the limit of {MAX_MAP_CELLS:,}; crop it or use larger cells"
    try:
        with warnings.catch_warnings(), open(path, "rb") as file:
            warnings.simplefilter("ignore", Image.DecompressionBombWarning)
            image = _plain_pgm(file) if file.peek(2)[:2] == b"P2" else Image.open(file)
            if image.width * image.height <= MAX_MAP_CELLS:  # known from the header alone
                image.load()
                return image
        problem = too_large
    except Image.DecompressionBombError:
        problem = too_large
    except (OSError, ValueError, SyntaxError) as error:  # Pillow raises all three on damaged files
        reason = getattr(error, "strerror", None)
        problem = (
            f"cannot be opened ({reason}); its path counts from the YAML file's folder"
            if reason
            else "is damaged or not an image; save it again as PGM or PNG"
        )
    raise named_by.error(f"the image {path} {problem}")


def _plain_pgm(file: BinaryIO) -> Image.Image:
    """A PGM in decimal text, which Humble's Pillow cannot open."""
    _, width, height, white, *rest = re.sub(rb"#[^\r\n]*", b"", file.read()).split(None, 4)
    if int(width) * int(height) > MAX_MAP_CELLS:
        raise Image.DecompressionBombError
    levels = np.fromstring(b"".join(rest).decode(), dtype=np.int32, sep=" ")
    if not (int(white) > 0 and 0 <= levels.min() <= levels.max() <= int(white)):
        raise ValueError("a level is out of range")
    shades = np.rint(levels.reshape(int(height), int(width)) * (65535 / int(white)))
    return Image.fromarray(shades.astype(np.int32))


def _cells(image: Image.Image, rule: _Rule) -> np.ndarray:
    """Look each pixel's level up in a table, which needs no image-sized array of floats."""
    alpha = None
    if image.mode.startswith("I"):  # 16-bit grey
        levels, white = np.clip(np.asarray(image), 0, 65535), 65535
    elif image.mode in ("RGBA", "LA", "PA") or "transparency" in image.info:
        pixels = np.asarray(image.convert("RGBA"))
        channels = 4 if rule.mode == "trinary" else 3  # map_server averages alpha in
        levels, white = pixels[..., :channels].sum(axis=2, dtype=np.uint16), 255 * channels
        alpha = pixels[..., 3]
    elif image.mode in ("1", "L"):
        levels, white = np.asarray(image.convert("L")), 255
    else:
        levels, white = np.asarray(image.convert("RGB")).sum(axis=2, dtype=np.uint16), 255 * 3
    cells = rule.cells(np.arange(white + 1) / white)[levels]
    if alpha is not None and rule.mode == "scale":
        cells[alpha != 255] = UNKNOWN
    return cells
