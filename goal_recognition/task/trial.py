"""What one run is, and what comes of it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from goal_recognition.core.geometry import Pose, distance
from goal_recognition.core.methods.by_name import MethodSettings
from goal_recognition.core.support.policies import PolicySettings
from goal_recognition.task.field import Field

# The paper's three arms: the supporter is told the goal, recognises it, or waits to see it reached.
FULL_KNOWLEDGE, RECOGNITION, ZERO_KNOWLEDGE = ARMS = ("fk", "ogr", "zk")
TIME_LIMIT = 180.0  # simulated seconds
AT_POSITION = 0.4  # metres; Nav2 stops about 0.22 m short


@dataclass(frozen=True)
class Feint:
    """The teammate first drives `metres` toward the goal `decoy`."""

    decoy: str
    metres: float


@dataclass(frozen=True)
class Trial:
    field: Field
    goal: str
    start: str
    arm: str = RECOGNITION
    feint: Feint | None = None

    @property
    def support(self) -> Pose:
        return self.field.goal(self.goal).supports[0]

    @property
    def first_goal(self) -> str:
        return self.feint.decoy if self.feint else self.goal

    def is_supporting(self, supporter: Pose) -> bool:
        return distance(supporter[:2], self.support[:2]) <= AT_POSITION

    def goal_at(self, pose: Pose) -> str | None:
        near = (g.name for g in self.field.goals if distance(g.position, pose[:2]) <= AT_POSITION)
        return next(near, None)


@dataclass(frozen=True)
class Moment:
    """`time` is in simulated seconds from the teammate's start."""

    time: float
    teammate: Pose
    supporter: Pose
    probabilities: Mapping[str, float]


Watcher = Callable[[Moment], None]


@dataclass(frozen=True)
class Outcome:
    """`support` is the goal that the supporter ended at, and `seconds` is when it got there.

    `closest` is the least distance between the robots' centres, in metres.
    """

    recognized: str | None
    support: str | None
    arrived: bool
    seconds: float
    metres: float
    goals_sent: int
    closest: float


@dataclass(frozen=True)
class Setup:
    """How the supporter recognises and decides, and how noisy the teammate's pose is."""

    method: MethodSettings
    policy: PolicySettings
    pose_noise: float = 0.0
