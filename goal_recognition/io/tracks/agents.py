"""Whose samples a table holds."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.io.reporting import listing, quoted
from goal_recognition.io.tracks.samples import Labels, Samples

APART = 0.3  # metres between two agents, and more than a tracker's noise
WALK = 2.0  # metres a second, up to which one agent may have made all the leaps


def agent_column(samples: Samples, asked_for: bool) -> Labels | None:
    """The column that tells agents apart, or else one that names the only agent."""
    columns = [
        labels
        for labels in samples.labels("agent")
        if labels.column.rank < 0
        or len(labels.words) == 1
        or not (_numbers_rows(labels) or (not asked_for and _names_stretches(labels, samples)))
    ]
    return next((c for c in columns if len(c.words) > 1), columns[0] if columns else None)


def _numbers_rows(labels: Labels) -> bool:
    """Whether ids never come twice, or hardly ever under a mere "id" or "name"."""
    return len(labels.words) >= (0.8 if labels.column.rank else 1) * len(labels.codes)


def _names_stretches(labels: Labels, samples: Samples) -> bool:
    """Whether it changes along one unbroken path, as a waypoint's name or a tracker's id does."""
    values = samples.values()
    timed = ~np.isnan(values.get("t", values["x"]))  # the others will be left out
    changes = np.diff(labels.codes[timed]) != 0
    if not 0 < changes.sum() <= len(changes) / 2:
        return False

    def unbroken(steps: np.ndarray) -> bool:
        return bool(steps[changes].max() <= 2 * np.percentile(steps[~changes], 90))

    if not unbroken(np.hypot(np.diff(values["x"][timed]), np.diff(values["y"][timed]))):
        return False
    mere = labels.column.rank > 0  # "id" or "name"
    if "t" not in values:
        return mere
    # After a pause, another agent may come in by the door that the last one left by.
    seconds = np.diff(values["t"][timed])
    return bool((seconds[changes] >= 0).all()) and (mere or unbroken(seconds))


def rows_by_agent(agents: Labels, rows: np.ndarray) -> dict[str, np.ndarray]:
    """Each agent's share of `rows`, in the order in which the agents first appear."""
    rows = rows[np.argsort(agents.codes[rows], kind="stable")]
    codes, starts = np.unique(agents.codes[rows], return_index=True)
    return {agents.words[code]: own for code, own in zip(codes, np.split(rows, starts[1:]))}


def no_such_agent(wanted: str, known: Collection[str]) -> InputError:
    if not any(known):
        return InputError(
            "no column names agents; leave --agent out, or name one with --columns agent=NAME"
        )
    return InputError(f"there is no agent {quoted(wanted)}; give --agent one of {listing(known)}")


def check_no_chain(agents: Labels, frames: Labels) -> None:
    """Transforms from map to odom and from odom to base are two halves of one pose."""
    if links := sorted(set(agents.words) & set(frames.words) - {""}):
        raise InputError(
            f"the rows are transforms that lead through {quoted(links[0])}, and only a bag's are "
            f"joined; record a bag, or follow one of {listing(agents.words)} with --agent"
        )


def look_interleaved(positions: np.ndarray, times: np.ndarray | None) -> bool:
    """Whether samples leap to and fro between several paths."""
    points = positions[:2000, :2]
    if len(points) < 8:
        return False
    steps = np.diff(points, axis=0)
    lengths = np.linalg.norm(steps, axis=1)
    returns = (np.einsum("ij,ij->i", steps[1:], steps[:-1]) < 0).mean()
    if returns < 0.1 or np.median(lengths) < APART:
        return False
    most = min(10, len(points) // 4)  # agents that may take turns
    if times is not None:
        seconds = np.diff(times[:2000])
        if ((seconds == 0) & (lengths > APART)).mean() > 0.25:
            return bool(returns > 0.25)
        if (lengths <= WALK * seconds).all():  # a round of several samples is then a patrol
            most = 2
    return any(
        np.median(np.linalg.norm(points[count:] - points[:-count], axis=1)) < np.median(lengths) / 3
        for count in range(2, most + 1)
    )
