"""What a track says of each goal, as numbers for `model` to weigh. Lengths are in scenes.

A scene is the mean cost-to-go of the goals, so one set of weights serves maps of any size. The
constants here only spread the features over a range of scales. Fitting picks among them.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from goal_recognition.core.methods.bayes.motion import Stretch, Turn

WAYS = ("shortest", "roomy", "better", "faced")
MEMORIES = np.array([0.02, 0.08, 0.35, 3.0])  # how far back each sum of waste reaches
BEND_FORGETTING = np.array([2.0, 2.0, 1.0, 0.0])  # a sharp bend may be a change of mind
# The waste that is hardly any, for a teammate that aims to within 3 degrees and to within 20.
_TOLERANCES = np.outer([0.0015, 0.06], np.minimum(MEMORIES, 0.5))
# Within this of a goal, it lies in no particular direction. The "better" way takes it for an area.
AT_GOAL = np.array([[0.01], [0.01], [0.1], [0.03]])
BLUR = 0.1  # the variance of a stretch's direction that halves its weight
TURN_MEMORY = 0.1  # of travel, after which the way taken says more than the turn before it
CLOSE, NEAR, AROUND = 0.02, 0.1, 0.15  # the scales of being at a goal, near it, and in its area
SLIGHT_TURN, CLEAR_TURN = 0.1, 0.2  # radians: those of setting out, and of turning from a goal
FARTHEST = 3.0  # lengths are capped here, so that no weight is used beyond its data
BRISK = 0.7  # metres a second: people walk faster, and service robots drive slower

WASTE_FEATURES = [
    f"waste on the {way} way over {memory:g}, {tolerance}"
    for tolerance in ("strictly", "loosely")
    for way in WAYS
    for memory in MEMORIES
]
# These can only count against a goal, which keeps the model sane where it has seen no data.
AGAINST = [*WASTE_FEATURES, "turned away", "set out from it", "set out from near it", "passed it"]
AGAINST += ["log cost-to-go", "cost-to-go"]
FEATURES = [*AGAINST, "near", "near and slowing"]  # and these two only for it
TRAITS = ["1", "under way", "log travel", "brisk", "slow", "wobble"]
TRAITS += [f"best {way} waste over {memory:g}" for way in WAYS[:2] for memory in MEMORIES[1:]]
TRAITS += ["the long-run leader's recent waste", "the two ways differ"]
MISFITS = TRAITS[:5] + [
    f"least waste over {memory:g}{pace}"
    for pace in ("", ", brisk", ", slow")
    for memory in MEMORIES
]


class Bearings(NamedTuple):
    """Each goal's shortest and roomy way from one point, and how much each of `WAYS` means."""

    directions: np.ndarray
    weights: np.ndarray

    @classmethod
    def of(cls, ways: list[np.ndarray], costs: np.ndarray) -> Bearings:
        return cls(np.array(ways), 1 - AT_GOAL**2 / (AT_GOAL**2 + costs**2))


class Evidence(NamedTuple):
    """Sums over the track, each fading as the teammate goes on.

    A stretch at an angle to a goal's way *wastes* 1 - cos of its length. The better way is, for
    each stretch, whichever of the other two it wastes less on. The faced way is the roomy one,
    compared with the heading in place of the displacement, if the teammate drives as it faces.
    """

    waste: np.ndarray  # by way, memory and goal
    seen: np.ndarray  # the travel that each memory holds
    blur: np.ndarray  # the waste that noise alone explains, by memory
    turned: np.ndarray  # radians turned away from each goal's way
    first: np.ndarray  # each goal's cost-to-go at the start
    least: np.ndarray  # and the least since
    travel: float = 0.0
    turning: float = 0.0
    wobble: float = 0.0
    speed: float = 0.0  # metres a second, lately; 0 without times
    top_speed: float = 0.0

    @classmethod
    def initial(cls, goals: int) -> Evidence:
        waste, far = np.zeros((len(WAYS), len(MEMORIES), goals)), np.full(goals, np.inf)
        return cls(
            waste, np.zeros(len(MEMORIES)), np.zeros(len(MEMORIES)), np.zeros(goals), far, far
        )

    def admitting(self, new: np.ndarray, others: np.ndarray, costs: np.ndarray) -> Evidence:
        """The goals flagged `new` start level with the average of the `others`."""

        def levelled(values: np.ndarray) -> np.ndarray:
            mean = values[..., others].mean(axis=-1, keepdims=True) if others.any() else 0.0
            return np.where(new, mean, values)

        first, least = (np.where(new, costs, old) for old in (self.first, self.least))
        return self._replace(
            waste=levelled(self.waste), turned=levelled(self.turned), first=first, least=least
        )

    def after_stretch(
        self,
        stretch: Stretch,
        bearings: Bearings,
        ways: np.ndarray,
        costs: np.ndarray,
        scene: float,
    ) -> Evidence:
        """`bearings` are from where the stretch began; roomy `ways` and `costs` from its end."""
        length = stretch.length / scene
        kept = np.exp(-length / MEMORIES - stretch.bend * BEND_FORGETTING)
        gained = -np.expm1(-length / MEMORIES) * MEMORIES / (1 + stretch.variance / BLUR)
        off = np.abs(1 - bearings.directions @ stretch.direction)
        faced = off[1] if stretch.facing is None else np.abs(1 - ways @ stretch.facing)
        wasted = np.array([off[0], off[1], np.minimum(off[0], off[1]), faced]) * bearings.weights
        speed, top_speed = self.speed, self.top_speed
        if stretch.speed and stretch.complete:
            speed += (stretch.speed - speed) * (0.5 if speed else 1.0)
            top_speed = max(top_speed, speed)
        return Evidence(
            self.waste * kept[:, None] + wasted[:, None] * gained[:, None],
            self.seen * kept + gained,
            self.blur * kept + gained * (stretch.variance / 2),
            self.turned * math.exp(-length / TURN_MEMORY - stretch.bend),
            self.first,
            np.minimum(self.least, costs),
            self.travel + length,
            self.turning,
            self.wobble * float(kept[-1]) + length * min(math.sqrt(stretch.bend), 0.1),
            speed,
            top_speed,
        )

    def after_turn(self, turn: Turn, ways: np.ndarray) -> Evidence:
        """A turn counts against the goals whose `ways` it turned from, and not for any."""
        angles = np.arctan2(ways[:, 1], ways[:, 0])
        angle = float(_apart(turn.before, turn.after))
        away = (angle + _apart(angles, turn.after) - _apart(angles, turn.before)) / 2
        kept = np.exp(-turn.weight * angle * BEND_FORGETTING)
        return self._replace(
            waste=self.waste * kept[:, None],
            seen=self.seen * kept,
            blur=self.blur * kept,
            turned=self.turned + turn.weight * away,
            turning=self.turning + turn.weight * angle,
        )

    def features(self, costs: np.ndarray, possible: np.ndarray) -> np.ndarray:
        """A row for each of `FEATURES`, and a column for each goal. `costs` must be finite."""
        scales = _TOLERANCES + self.blur
        waste = np.log1p(self.waste / scales[:, None, :, None])
        turned = np.maximum(self.turned - min(self.turned[possible].tolist()), 0)
        left = -np.expm1(np.minimum(self.least - costs, 0) / CLOSE)
        near = np.exp(costs / -NEAR)
        slowing = 1 - self.speed / self.top_speed if self.top_speed else 0.0
        set_out = np.maximum(left, -math.expm1(-self.turning / SLIGHT_TURN))
        # The goal that was nearest at the start, unless even that one was far.
        origin = np.exp(min(self.first.tolist()) / CLOSE - self.first * (1 / CLOSE + 0.5 / AROUND))
        others = [
            np.log1p(turned / CLEAR_TURN),
            origin * set_out,
            np.exp(self.first / -AROUND) * set_out,
            np.exp(self.least / -AROUND) * left,
            np.log(costs + NEAR),
            np.minimum(costs, FARTHEST),
            near,
            near * slowing,
        ]
        return np.concatenate([waste.reshape(-1, len(costs)), others])

    def summary(self, possible: np.ndarray, has_two_ways: bool) -> tuple[list[float], list[float]]:
        """What tells one kind of mover from another, and how badly even the best goal fits.

        There is one number for each of `TRAITS`, and one for each of `MISFITS`. This is plain
        Python, which is quicker than numpy on so few.
        """
        shortest, roomy, better = self.waste[:3].compress(possible, axis=2).tolist()
        under_way = -math.expm1(-self.travel / NEAR)
        brisk = briskness(self.top_speed)
        slow = 1 - brisk if self.top_speed else 0.0
        long_run = list(map(min, shortest[-1], roomy[-1]))
        leader = long_run.index(min(long_run))
        seen = (self.seen + 1e-9).tolist()
        shares = [self.wobble / seen[-1]]
        shares += [min(way[k]) / seen[k] for way in (shortest, roomy) for k in (1, 2, 3)]
        shares += [min(shortest[0][leader], roomy[0][leader]) / seen[0]]
        general = [1.0, under_way, math.log1p(min(self.travel, FARTHEST)), brisk, slow]
        fits = [under_way * math.log(abs(share) / 0.01 + 0.03) for share in shares]
        misfits = [
            math.log1p(2 * max(min(wastes) - blur, 0) / loose)
            for wastes, blur, loose in zip(better, self.blur.tolist(), _TOLERANCES[1].tolist())
        ]
        by_pace = [misfit * pace for pace in (1.0, brisk, slow) for misfit in misfits]
        return [*general, *fits, float(has_two_ways)], general + by_pace


def briskness(speed: float) -> float:
    """From 0 to 1. The step is steep: from 0.1 at about 0.5 m/s, to 0.9 at 1 m/s."""
    return 1 / (1 + (BRISK / speed) ** 6) if speed > 1e-6 else 0.0


def _apart(a: np.ndarray | float, b: float) -> np.ndarray:
    """The angle between two directions, from 0 to pi."""
    return np.abs(np.remainder(a - b + math.pi, math.tau) - math.pi)
