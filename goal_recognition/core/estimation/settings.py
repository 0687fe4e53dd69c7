"""The estimator's settings, which are also parameters of the observer."""

from __future__ import annotations

from dataclasses import dataclass

from goal_recognition.core.goals import ARRIVAL_METRES
from goal_recognition.core.settings import Settings, setting


@dataclass(frozen=True)
class EstimatorSettings(Settings):
    observation_distance: float = setting(0.1, "Metres travelled between observations.", 0.01, 100)
    observation_angle: float = setting(0.2, "Radians turned between observations.", 0.01, 4)
    arrival_radius: float = setting(
        ARRIVAL_METRES, "The radius in metres of a goal that has no extent of its own.", 0, 100
    )
    rest_time: float = setting(
        3.0, "Seconds at rest at a goal that make a stay. The likelier the goal, the fewer do.", 0
    )
    max_speed: float = setting(
        2.0, "Metres a second beyond which a step is believed only if the next is like it.", 0.01
    )
    motion_filter: bool = setting(
        True, "Whether corrections and recovery moves are kept from counting as motion."
    )
    transform_timeout: float = setting(
        3.0, "Seconds after which a transform that has stopped is too old to use; 0 for never.", 0
    )
