"""Saves a changing figure as an animated GIF."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from goal_recognition.io.reporting import FilePath, file_errors

DPI = 80
FRAME_MS, LAST_FRAME_MS = 100, 2000
# By number, since Pillow has moved their names between the versions that this runs on.
MAX_COVERAGE: Any = 1
NO_DITHER: Any = 0


def save_animation(
    path: FilePath, figure: Figure, show: Callable[[int], Sequence[Artist]], frames: Sequence[int]
) -> None:
    """`show` sets the figure to one of `frames`, and gives the artists that ever change."""
    figure.set_dpi(DPI)
    canvas = FigureCanvasAgg(figure)
    for artist in show(frames[-1]):
        artist.set_animated(True)
    canvas.draw()
    background = canvas.copy_from_bbox(figure.bbox)

    def drawn(frame: int) -> Image.Image:
        canvas.restore_region(background)
        for artist in show(frame):
            figure.draw_artist(artist)
        return Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")

    # With one palette and no dithering, what stays the same neither flickers nor takes up room.
    palette = drawn(frames[len(frames) // 2]).quantize(255, MAX_COVERAGE)
    first, *rest = (drawn(frame).quantize(palette=palette, dither=NO_DITHER) for frame in frames)
    durations = [FRAME_MS] * len(rest) + [LAST_FRAME_MS]
    with file_errors(path):
        first.save(str(path), "GIF", save_all=True, append_images=rest, duration=durations, loop=0)
