"""What one run is, and what comes of it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from goal_recognition.core.geometry import Pose, distance
from goal_recognition.core.habits.memory import Habits
from goal_recognition.core.methods.by_name import MethodSettings
from goal_recognition.core.support.policies import PolicySettings
from goal_recognition.task.field import Field

# The paper's three arms: the supporter is told the goal, recognises it, or waits to see it reached.
FULL_KNOWLEDGE, RECOGNITION, ZERO_KNOWLEDGE = ARMS = ("fk", "ogr", "zk")
UNAWARE = "ogr_unaware"  # it recognises the goal, but does not keep clear of the teammate
TIME_LIMIT = 180.0  # simulated seconds; about three times what zero knowledge takes in the depot
PASSING = 0.6  # metres; far enough from a detour that the teammate has not begun to stop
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
    detour: Pose | None = None  # a place off its shortest way that the teammate passes

    @property
    def support(self) -> Pose:
        return self.field.goal(self.goal).supports[0]

    @property
    def recognises(self) -> bool:
        return self.arm not in (FULL_KNOWLEDGE, ZERO_KNOWLEDGE)

    def keeps_clear(self, setup: Setup) -> bool:
        return setup.keep_clear and self.arm != UNAWARE

    @property
    def first_aim(self) -> Pose:
        return self.detour or self.field.teammate_pose(
            self.feint.decoy if self.feint else self.goal
        )

    def turns_to_goal(self, teammate: Pose) -> bool:
        """Whether a feint or a detour ends here."""
        if self.feint:
            return distance(teammate[:2], self.field.teammate[:2]) >= self.feint.metres
        return self.detour is not None and distance(teammate[:2], self.detour[:2]) <= PASSING

    def is_supporting(self, supporter: Pose) -> bool:
        return distance(supporter[:2], self.support[:2]) <= AT_POSITION

    def goal_at(self, pose: Pose) -> str | None:
        near = (g.name for g in self.field.goals if distance(g.position, pose[:2]) <= AT_POSITION)
        return next(near, None)


@dataclass(frozen=True)
class Moment:
    """`time` is in simulated seconds from the teammate's start.

    `target` is where the supporter was last sent. `eta` and `ahead` are the teammate's forecast.
    """

    time: float
    teammate: Pose
    supporter: Pose
    probabilities: Mapping[str, float]
    target: Pose | None = None
    eta: float | None = None
    ahead: Sequence[Sequence[float]] = ()

    @property
    def top(self) -> str:
        return max(self.probabilities, key=self.probabilities.__getitem__)


Watcher = Callable[[Moment], None]


@dataclass(frozen=True)
class Outcome:
    """`support` is the goal that the supporter ended at, and `seconds` is when it got there.

    `closest` is the least distance between the robots' centres, in metres. `recoveries` counts
    those of both robots' Nav2.
    """

    recognized: str | None
    support: str | None
    arrived: bool
    seconds: float
    metres: float
    goals_sent: int
    closest: float
    teammate_seconds: float = 0.0
    recoveries: int = 0


@dataclass(frozen=True)
class Setup:
    """How the supporter recognises and decides, and how noisy the teammate's pose is."""

    method: MethodSettings
    policy: PolicySettings
    pose_noise: float = 0.0
    keep_clear: bool = True  # as in soccer.launch.py
    pose_steps: int = 1  # of the simulation, between two poses
    habits: Habits | None = None  # used, and added to, by each run in one process
