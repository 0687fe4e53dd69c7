"""Runs recordings through the recognizer's own code, and keeps what the weights are fitted to."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from goal_recognition.core.habits.memory import Habits
from goal_recognition.core.methods.bayes.follower import Follower
from goal_recognition.core.methods.bayes.model import Weights
from goal_recognition.core.methods.bayes.motion import Motion
from goal_recognition.core.methods.bayes.recognizer import BayesRecognizer
from goal_recognition.evaluation.fitting.recordings import PlannedProblem

EXAMPLES, LEAST_EACH = 5000, 14  # from a suite and from each problem; close samples say the same
WITHOUT_TIMES = 0.15  # the share of problems whose times are withheld, so that speed is no crutch


@dataclass(frozen=True)
class Examples:
    """The first axis is the sample. `features` are less the true goal's, and a goal to a column.

    `shares` sum to 1, and each problem has the same. `listed` and `withheld` are the misfits
    with the true goal and without it.
    """

    shares: np.ndarray
    possible: np.ndarray
    features: np.ndarray
    traits: np.ndarray
    listed: np.ndarray
    withheld: np.ndarray


@dataclass(frozen=True)
class HabitExamples:
    """`chances` are by motion alone. The true goal is in the first column."""

    shares: np.ndarray
    chances: np.ndarray
    features: np.ndarray


def motion_examples(recordings: Sequence[PlannedProblem]) -> Examples:
    rng, rows = np.random.default_rng(0), []
    for recording in recordings:
        problem, track = recording.problem, recording.problem.track
        track = replace(track, times=None) if rng.random() < WITHOUT_TIMES else track
        chosen, names = _chosen(recording, len(recordings), rng), [g.name for g in problem.goals]
        for index, seen in enumerate(track.observations()):
            cost_to_go, sample = (
                recording.costs_to_go[seen.position.tobytes()],
                (seen.heading, seen.time),
            )
            if index == 0:
                follower = Follower(np.ones(len(names), bool), Motion(seen.position, *sample))
            follower.locate(cost_to_go)
            if index and follower.has_ways:
                follower.move_to(seen.position, *sample, cost_to_go)
            evidence, possible = follower.evidence, follower.possible
            others = possible & (np.array(names) != problem.true_goal(index))
            if index in chosen and others.any() and (possible != others).any():
                features = evidence.features(follower.costs, possible)
                features -= features[:, possible != others]
                traits, listed = evidence.summary(possible, cost_to_go.roomy is not None)
                withheld = evidence.summary(others, cost_to_go.roomy is not None)[1]
                summaries = map(np.array, (traits, listed, withheld))
                rows.append((1 / len(chosen), possible, features, *summaries))
    return Examples(*_columns(rows))


def habit_examples(recordings: Sequence[PlannedProblem], weights: Weights) -> HabitExamples:
    """The recordings must be of one teammate on one site, in order of time."""
    rng, rows, habits = np.random.default_rng(0), [], Habits()
    for recording in recordings:
        problem, chosen = recording.problem, _chosen(recording, len(recordings), rng)
        names = [goal.name for goal in problem.goals]
        for index, recognizer in enumerate(replay(recording, weights, habits)):
            order = np.roll(np.arange(len(names)), -names.index(problem.true_goal(index)))
            if (
                index in chosen
                and recognizer.habit_prior
                and recognizer.follower.possible[order[0]]
            ):
                features = recognizer.habit_prior.features[:, order]
                rows.append((1 / len(chosen), recognizer.verdict.goals[order], features))
    return HabitExamples(*_columns(rows))


def replay(
    recording: PlannedProblem, weights: Weights, habits: Habits | None
) -> Iterator[BayesRecognizer]:
    """The recognizer after each sample. At the end, `habits` learn from the track."""
    first, *others = recording.problem.track.observations()
    goals = recording.problem.goals
    yield (recognizer := BayesRecognizer(goals, first, recording, habits=habits, weights=weights))
    for observation in others:
        recognizer.observe(observation)
        yield recognizer
    if habits is not None and (summary := recognizer.summary()):
        habits.learn(summary)


def _chosen(recording: PlannedProblem, problems: int, rng: np.random.Generator) -> set[int]:
    """Evenly spaced samples, the initial pose apart."""
    samples = len(recording.problem.track) - 1
    count = min(samples, max(LEAST_EACH, EXAMPLES // problems))
    return set((1 + (np.arange(count) + rng.random()) * samples / count).astype(int).tolist())


def _columns(rows: Sequence[tuple]) -> list[np.ndarray]:
    """The first is scaled to sum to 1. The others are padded with zeros to the most goals."""
    shares, *columns = zip(*rows)
    stacked = [np.array(shares) / sum(shares)]
    for column in columns:
        width = max(value.shape[-1] for value in column)
        stacked.append(np.zeros((len(column), *column[0].shape[:-1], width), np.float32))
        for padded, value in zip(stacked[-1], column):
            padded[..., : value.shape[-1]] = value
    return stacked
