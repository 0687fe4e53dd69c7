"""Shows long work on standard error, if that is a terminal.

A thread draws the bar, since tqdm by itself draws only when a step ends, and one may take minutes.
"""

from __future__ import annotations

import sys
import threading
from collections.abc import Iterable, Iterator
from typing import TypeVar

from tqdm import tqdm

from goal_recognition.io.reporting import printable

T = TypeVar("T")

QUIET_SECONDS = 0.5  # work that ends sooner shows nothing
_REDRAW_SECONDS = 0.2


class Progress:
    """Shown for as long as its `with` block runs. Without a `total`, it gives the time so far."""

    def __init__(self, label: str, total: int | None = None, unit: str = "") -> None:
        self._label, self._total, self._unit, self._done = printable(label), total, unit, 0
        self._ended = threading.Event()
        self._painter = threading.Thread(target=self._draw, daemon=True)

    def __enter__(self) -> Progress:
        if sys.stderr and sys.stderr.isatty():
            self._painter.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._ended.set()
        if self._painter.is_alive():
            self._painter.join()

    def counting(self, items: Iterable[T]) -> Iterator[T]:
        for item in items:
            yield item
            self._done += 1

    def _draw(self) -> None:
        if self._ended.wait(QUIET_SECONDS):
            return
        with tqdm(
            desc=self._label,
            total=self._total,
            initial=self._done,
            unit=self._unit,
            leave=False,
            miniters=0,
            smoothing=0,
            bar_format=None if self._total else "{desc}: {elapsed}",
        ) as bar:
            while not self._ended.wait(_REDRAW_SECONDS):
                bar.update(self._done - bar.n)


def progress(items: Iterable[T], total: int, unit: str, label: str = "") -> Iterator[T]:
    """`items`, with a bar from when the first is asked for until the last is done."""
    with Progress(label, total, unit) as bar:
        yield from bar.counting(items)


def print_above(message: str) -> None:
    """Print a line to standard error, where it would otherwise run into a bar."""
    tqdm.write(message, file=sys.stderr)
