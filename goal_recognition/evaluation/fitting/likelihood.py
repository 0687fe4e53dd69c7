"""Maximum likelihood, with a light pull of the weights toward 0 and a dread of big surprises."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit, softmax

from goal_recognition.core.habits.prior import HABIT_FEATURES, habit_odds
from goal_recognition.core.methods.bayes.evidence import AGAINST, FEATURES, MISFITS, TRAITS
from goal_recognition.evaluation.fitting.examples import Examples, HabitExamples

KINDS = 6  # more let one kind learn a single site by heart
SHRINKAGE, HABIT_SHRINKAGE = 6e-5, 1e-3  # habits have far fewer sites to learn from
CAUTION = 0.08  # the weight of the squared surprise, as being sure and wrong is the worst mistake
UNLISTED_SHARE = 0.1  # of legs, taken to go to no listed goal
ITERATIONS = 250  # which bounds a fit to minutes

Bounds = list[tuple["float | None", "float | None"]]


def fit_motion(sets: Sequence[Examples]) -> tuple[np.ndarray, np.ndarray]:
    """The weights of goals and of kinds, with a column for each kind."""
    split = len(FEATURES) * KINDS
    # Feature by goal by sample, which makes each step two matrix products.
    flat = [
        np.ascontiguousarray(s.features.transpose(1, 2, 0)).reshape(len(FEATURES), -1) for s in sets
    ]

    def loss(x: np.ndarray) -> tuple[float, np.ndarray]:
        goals, kinds = (
            part.reshape(-1, KINDS).astype(np.float32) for part in (x[:split], x[split:])
        )
        total, slope = 0.0, np.zeros_like(x)
        for own, features in zip(sets, flat):
            shares, possible = own.shares.astype(np.float32), own.possible.T
            scores = (goals.T @ features).reshape(KINDS, *possible.shape)
            odds = np.exp(np.clip(scores, -20, 20)) * possible  # the true goal's are 1
            truth, before = 1 / odds.sum(axis=1), softmax(kinds.T @ own.traits.T, axis=0)
            chance = (before * truth).sum(axis=0)
            after = before * truth / chance
            surprise = -np.log(chance)
            total += float(shares @ (surprise + CAUTION * surprise**2))
            shares *= 1 + 2 * CAUTION * surprise
            odds *= np.maximum(truth * after * shares, 1e-20)[:, None]  # denormals are slow
            slope[:split] += (features @ odds.reshape(KINDS, -1).T).ravel()
            slope[split:] += (((before - after) * shares) @ own.traits).T.ravel()
        return total / len(sets), slope / len(sets)

    bounds: Bounds = [
        (None, 0.0) if name in AGAINST else (0.0, None) for name in FEATURES for _ in range(KINDS)
    ]
    bounds += [(None, None)] * (len(TRAITS) * KINDS)
    rng = np.random.default_rng(0)
    start = -rng.random((len(FEATURES), KINDS)) * np.linspace(0.03, 0.3, KINDS)
    start = np.append(start, rng.normal(0, 0.1, len(TRAITS) * KINDS))
    best = _minimum(loss, start, SHRINKAGE, bounds)
    return best[:split].reshape(-1, KINDS), best[split:].reshape(-1, KINDS)


def fit_elsewhere(sets: Sequence[Examples]) -> np.ndarray:
    """Logistic regression: a problem with its true goal withheld is a leg to no listed goal."""
    signed = np.vstack([rows for own in sets for rows in (-own.listed, own.withheld)]).astype(float)
    parts = 1 - UNLISTED_SHARE, UNLISTED_SHARE
    shares = np.concatenate([own.shares * part / len(sets) for own in sets for part in parts])

    def loss(x: np.ndarray) -> tuple[float, np.ndarray]:
        margins = signed @ x
        return float(shares @ np.logaddexp(0, -margins)), -(shares * expit(-margins)) @ signed

    return _minimum(loss, np.zeros(len(MISFITS)), SHRINKAGE)


def fit_habits(sets: Sequence[HabitExamples]) -> np.ndarray:
    def loss(x: np.ndarray) -> tuple[float, np.ndarray]:
        total, slope = 0.0, np.zeros_like(x)
        for own in sets:
            scores = np.einsum("f,sfg->sg", x, own.features)
            odds, best = habit_odds(scores), scores.argmax(axis=1)[:, None, None]
            chances = odds * own.chances
            chances /= chances.sum(axis=1, keepdims=True)
            total -= float(own.shares @ np.log(chances[:, 0]))
            chances[:, 0] -= 1
            chances *= np.exp(scores - scores.max(axis=1, keepdims=True)) / odds
            relative = own.features - np.take_along_axis(own.features, best, axis=2)
            slope += np.einsum("sg,sfg->f", chances * own.shares[:, None], relative)
        return total / len(sets), slope / len(sets)

    count = len(HABIT_FEATURES)
    return _minimum(loss, np.zeros(count), HABIT_SHRINKAGE, [(0.0, None)] * count)


def _minimum(
    loss: Callable[[np.ndarray], tuple[float, np.ndarray]],
    start: np.ndarray,
    shrinkage: float,
    bounds: Bounds | None = None,
) -> np.ndarray:
    def penalised(x: np.ndarray) -> tuple[float, np.ndarray]:
        value, slope = loss(x)
        return value + shrinkage * float(x @ x) / 2, slope + shrinkage * x

    options = {"maxiter": ITERATIONS, "maxcor": 30}
    found = minimize(penalised, start, jac=True, bounds=bounds, method="L-BFGS-B", options=options)
    return found.x
