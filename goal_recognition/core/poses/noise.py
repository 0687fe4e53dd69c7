"""How noisy a stream of poses is."""

from __future__ import annotations

import math
from collections import deque

import numpy as np

LEAST_NOISE_SAMPLES, MOST_NOISE_SAMPLES = 10, 100  # fewer say little; more would miss a change
DEVIATIONS = 6.0  # which independent errors do not reach
WANDER_DEVIATIONS = 36.0  # the same for errors that last, and so add up
USUAL_STEPS = 10  # whose mean is taken for the motion under the noise
NOTABLE = 0.003  # a deviation that takes twice the samples to learn
WANDER_CORRELATION = 0.3  # between independent errors, at 0.5, and a random walk, at 0
EARLY_SAMPLES = 40  # too few to tell noise from a change of speed, so both count
QUICK_SECONDS = 0.25  # so short a step hardly differs from the one before, but for noise


class NoiseMeter:
    """Learns the noise of positions from zigzags, which a curve or a corner does not make."""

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
            if self._bulge is not None:
                self.samples = min(self.samples + 1, MOST_NOISE_SAMPLES)
                zigzag = max(-float(bulge @ self._bulge), 0.0) / (len(point) - 1)
                self.variance += (zigzag - self.variance) / self.samples
            self._bulge = bulge
        self._points.append(point)

    def shift(self, offset: np.ndarray) -> None:
        self._points = deque((point + offset for point in self._points), maxlen=2)


class StepNoise:
    """The noise of a position (two `axes`) or a heading (one), from its steps as complex numbers.

    `first_gate` stands in for the gate until there are samples to go by.
    """

    def __init__(self, axes: int, first_gate: float) -> None:
        self._axes, self._first_gate = axes, first_gate
        self._meter, self._point = NoiseMeter(np.zeros(2)), 0j
        self._usual = self._surprise = 0j  # the recent mean step, and the last one's excess over it
        self._samples = self._changes = self._steps = 0
        self._square = self._reversal = self._roughness = 0.0

    def add(self, step: complex, seconds: float, is_jump: bool) -> None:
        """A repeated value says nothing of the noise, so a step of 0 is only counted."""
        self._samples, self._changes = self._samples + 1, self._changes + bool(step)
        if step and self._axes == 2:
            self._point += step
            self._meter.add(np.array([self._point.real, self._point.imag]))
        if not step or is_jump or seconds > QUICK_SECONDS:
            return
        surprise, last = step - self._usual, self._surprise
        count = self._steps = min(self._steps + 1, MOST_NOISE_SAMPLES)
        self._usual, self._surprise = self._usual + surprise / USUAL_STEPS, surprise
        if count > 1:
            self._square += (abs(surprise) ** 2 - self._square) / (count - 1)
            self._reversal += (-(surprise * last.conjugate()).real - self._reversal) / (count - 1)
            # Independent errors give a second difference 6 times their variance.
            self._roughness += (abs(surprise - last) ** 2 / 6 - self._roughness) / (count - 1)

    @property
    def deviation(self) -> float:
        """Zigzags show it at any rate. A quick source's steps show it sooner, and truer."""
        quick = self._roughness if self._samples < EARLY_SAMPLES else self._reversal
        return math.sqrt(max(self._meter.variance, quick / self._axes))

    @property
    def leap(self) -> float:
        """What noise may add to one step, which has the errors of both its ends."""
        return 1.5 * DEVIATIONS * self.deviation + self._doubt

    @property
    def gate(self) -> float:
        """How far noise alone does not move the value.

        With independent errors a step undoes half of the one before. If it does not, they wander.
        """
        wanders = self._reversal < self._square * WANDER_CORRELATION
        wander = WANDER_DEVIATIONS * math.sqrt(self._meter.variance) * wanders
        return max(DEVIATIONS * self.deviation, wander, self._doubt)

    @property
    def _doubt(self) -> float:
        learning = self._changes < 2 * LEAST_NOISE_SAMPLES and self.deviation > NOTABLE
        return self._first_gate if learning or self._samples < LEAST_NOISE_SAMPLES else 0.0
