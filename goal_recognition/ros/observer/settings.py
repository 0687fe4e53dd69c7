"""The observer's own parameters. No ROS is imported, so the docs can be made from them."""

from __future__ import annotations

import re
from dataclasses import dataclass

from goal_recognition.core.errors import InputError
from goal_recognition.core.settings import Settings, setting

_NAME = r"(?:[A-Za-z_]|\{teammate\})(?:\w|\{teammate\})*"
_POSE_SOURCE = re.compile(rf"tf:\S+|/?{_NAME}(?:/{_NAME})*", re.ASCII)


@dataclass(frozen=True)
class ObserverSettings(Settings):
    goals_file: str = setting("", "The goals file. Setting it again reloads the goals.")
    habits_file: str = setting(
        "", "If set, each teammate's habits are learnt as it runs, and kept in this file."
    )
    routes_file: str = setting("", "If set, the teammates keep to the lanes of this route graph.")
    routes_within: str = setting("", "The level, layout or fleet, if that graph has several.")
    teammates: tuple[str, ...] = setting(("teammate",), "Namespaces of the robots to follow.")
    pose_source: str = setting(
        "odom",
        "The topic that gives the pose, or `tf:FRAME`."
        " One for all teammates, or one for each, separated by commas.",
    )
    pose_timeout: float = setting(
        2.0, "Seconds without a pose, after which a teammate's ranking is withheld.", 0.05
    )
    planner: str = setting(
        "nav2",
        "Nav2's `ComputePathToPose`, cost-to-go fields on the `map` topic, or straight lines.",
        choices=["nav2", "field", "straight"],
    )
    planner_action: str = setting(
        "observer_planner/compute_path_to_pose",
        "`nav2`: the action of a planner that no navigator uses.",
    )
    planner_id: str = setting("", "`nav2`: the planner plugin, if the server has several.")
    planner_timeout: float = setting(2.0, "`nav2`: seconds to wait for an answer.", 0.05)
    path_tolerance: float = setting(
        0.25, "`nav2`: metres by which a path may miss its start or goal.", 0.01
    )
    robot_radius: float = setting(0.11, "`field`: the teammates' radius in metres.", 0, 10)
    off_map_margin: float = setting(
        0.25, "Metres beyond the map's edge at which a teammate's ranking is withheld.", 0
    )
    keep_belief_on_new_map: bool = setting(
        True, "`field`: whether the belief outlives a change of the map, as under SLAM."
    )
    publish_rate: float = setting(20.0, "Rankings a second, besides one at each change.", 1, 100)

    def __post_init__(self) -> None:
        if isinstance(self.pose_source, list):  # as `teammates` is written
            object.__setattr__(self, "pose_source", ",".join(map(str, self.pose_source)))
        super().__post_init__()
        if len(self.pose_sources) != len(self.teammates):
            raise InputError(
                f"pose_source names {len(self.pose_sources)} sources for {len(self.teammates)}"
                " teammates; give one for all, or one for each"
            )
        for source in self.pose_sources:
            if not _POSE_SOURCE.fullmatch(source):
                raise InputError(
                    f'pose_source has "{source}", but must be the name of a topic, or tf:FRAME'
                )

    @property
    def pose_sources(self) -> list[str]:
        """One for each teammate."""
        sources = [source.strip() for source in self.pose_source.split(",")]
        return sources * len(self.teammates) if len(sources) == 1 else sources
