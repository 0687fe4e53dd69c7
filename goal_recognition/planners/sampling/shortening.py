"""Pulls a sampled path taut."""

from __future__ import annotations

from collections.abc import Sequence

from goal_recognition.planners.sampling.obstacles import Obstacles, State


def shortened(states: Sequence[State], obstacles: Obstacles, rounds: int = 3) -> list[State]:
    """Skip corners and cut them, from each end in turn. Every motion that is added is checked."""
    path = list(states)
    for _ in range(2 * rounds):
        path = _cut_corners(_skip_corners(path, obstacles), obstacles)[::-1]
    return _skip_corners(path, obstacles)


def _skip_corners(path: list[State], obstacles: Obstacles) -> list[State]:
    kept = [0]
    while (here := kept[-1]) < len(path) - 1:
        farther = range(len(path) - 1, here + 1, -1)
        kept.append(next((i for i in farther if obstacles.is_clear(path[here], path[i])), here + 1))
    return [path[i] for i in kept]


def _cut_corners(path: list[State], obstacles: Obstacles) -> list[State]:
    result = path[:1]
    for corner, following in zip(path[1:], path[2:]):
        for share in (0.5, 0.25, 0.1):
            cut = [obstacles.between(corner, end, share) for end in (result[-1], following)]
            if obstacles.is_clear(*cut):
                result += cut
                break
        else:
            result.append(corner)
    return result + path[1:][-1:]
