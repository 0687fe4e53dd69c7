"""The node `embedded_bases`: the stand-in for Gazebo alone, on the soccer field."""

from __future__ import annotations

from typing import Any

import numpy as np

from goal_recognition.core.geometry import Pose
from goal_recognition.ros.common.runner import ClosingNode, run_node
from goal_recognition.sim.bases import Bases
from goal_recognition.task.field import ROBOTS
from goal_recognition.task.soccer import soccer_field


class EmbeddedBases(ClosingNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("embedded_bases", **options)
        encoders = self.declare_parameter("encoders", False).value
        starts = {name: Pose(*self.declare_parameter(name, [0.0] * 3).value) for name in ROBOTS}
        speed = self.declare_parameter("speed", 1.0).value
        self._bases = Bases(self, np.array(soccer_field().boxes), starts, encoders, speed)


def main() -> int:
    return run_node(EmbeddedBases)
