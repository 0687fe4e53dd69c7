"""Keeps several supporters off the same position: first come, first served."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from goal_recognition.core.geometry import Pose, distance

CLEARANCE = 0.5  # metres within which two positions are the same: two robots would not fit


@dataclass(frozen=True, order=True)
class Claim:
    """Of two claims the lesser wins. Both owners see the same order, whatever their clocks say."""

    since_ns: int
    owner: str
    pose: Pose


def free_pose(poses: Sequence[Pose], own: Claim | None, others: Iterable[Claim]) -> Pose | None:
    """The pose already held, if it is one of `poses` and still ours; else the first free one."""
    others = list(others)

    def rivals(pose: Pose) -> list[Claim]:
        return [claim for claim in others if distance(claim.pose[:2], pose[:2]) < CLEARANCE]

    if own and own.pose in poses and all(own < rival for rival in rivals(own.pose)):
        return own.pose
    return next((pose for pose in poses if not rivals(pose)), None)
