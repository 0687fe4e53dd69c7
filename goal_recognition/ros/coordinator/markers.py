"""What RViz shows of the coordinator: a ring at its target."""

from __future__ import annotations

import math

from visualization_msgs.msg import MarkerArray

from goal_recognition.core.geometry import Pose
from goal_recognition.ros.common.drawing import Colour, Drawing

SUPPORT: Colour = (1.0, 0.35, 0.8, 1.0)


def target_markers(frame: str, pose: Pose | None, label: str) -> MarkerArray:
    drawing = Drawing(frame)
    if pose:
        ring = [(math.cos(k * math.tau / 32), math.sin(k * math.tau / 32)) for k in range(33)]
        drawing.line("target", [(pose.x + x / 3, pose.y + y / 3) for x, y in ring], SUPPORT, 0.06)
        drawing.label("target_label", [label], SUPPORT, (pose.x, pose.y - 0.58))
    return drawing.array
