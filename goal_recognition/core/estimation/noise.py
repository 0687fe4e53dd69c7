"""Estimates the noise of a source from its own samples."""

from __future__ import annotations

import math
from collections import deque

import numpy as np

LEAST_NOISE_SAMPLES, MOST_NOISE_SAMPLES = 10, 100  # fewer say little; more would miss a change


class NoiseMeter:
    """Learns a coordinate's `variance` from zigzags, which a curve or a corner does not make."""

    def __init__(self, start: np.ndarray) -> None:
        self.variance = 0.0
        self._points = deque([start], maxlen=2)
        self._bulge: np.ndarray | None = None
        self.samples = 0

    def add(self, point: np.ndarray) -> None:
        if len(self._points) == 2:
            first, middle = self._points
            chord, step = point - first, middle - first
            # Only what is across the chord, since uneven timing shifts points along it.
            bulge = step - chord * (step @ chord / (chord @ chord + 1e-300))
            if step @ (point - middle) < 0:  # which never turns them round
                bulge = (step - chord / 2) * math.sqrt(1 - 1 / len(point))
            if self._bulge is not None:
                self.samples = min(self.samples + 1, MOST_NOISE_SAMPLES)
                zigzag = max(-float(bulge @ self._bulge), 0.0) / (len(point) - 1)
                self.variance += (zigzag - self.variance) / self.samples
            self._bulge = bulge
        self._points.append(point)

    def shift(self, offset: np.ndarray) -> None:
        self._points = deque((point + offset for point in self._points), maxlen=2)

    def deviation(self, assumed: float) -> float:
        """The standard deviation. What is `assumed` gives way over the first samples."""
        doubt = max(1 - self.samples / LEAST_NOISE_SAMPLES, 0.0)
        return float((self.variance + (doubt * assumed) ** 2) ** 0.5)
