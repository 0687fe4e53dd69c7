"""The node `embedded_field`: the stand-in for Gazebo and Nav2, on the soccer field."""

from __future__ import annotations

from typing import Any

from goal_recognition.core.errors import InputError
from goal_recognition.io.maps import read_map
from goal_recognition.ros.common import parameters
from goal_recognition.ros.common.runner import ClosingNode, run_node
from goal_recognition.sim.node import StandIn
from goal_recognition.task.field_settings import FieldSettings
from goal_recognition.task.soccer import soccer_field


class EmbeddedField(ClosingNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("embedded_field", **options)
        settings = parameters.declare(self, FieldSettings)
        parameters.refuse_misspelt(self)
        field = soccer_field()
        if settings.start not in field.starts:
            names = ", ".join(field.starts)
            raise InputError(f"parameter start is {settings.start!r}, but must be one of {names}")
        grid = read_map(settings.map_file) if settings.map_file else field.grid()
        self._stand_in = StandIn(self, grid, field.robots(settings.start), settings)


def main() -> int:
    return run_node(EmbeddedField)


if __name__ == "__main__":
    raise SystemExit(main())
