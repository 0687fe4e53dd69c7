"""The coordinator's own parameters. No ROS is imported, so the docs can be made from them."""

from __future__ import annotations

from dataclasses import dataclass

from goal_recognition.core.settings import Settings, setting


@dataclass(frozen=True)
class CoordinatorSettings(Settings):
    goals_file: str = setting(
        "", "The goals file, with support positions. Setting it again reloads them."
    )
    teammate: str = setting("", "The teammate to support. Empty means the first one heard of.")
    enabled: bool = setting(
        True, "Whether it may drive from the start; see the `~/enable` service."
    )
    stale_after: float = setting(
        2.0, "Seconds without a ranking, after which the navigation goal is cancelled.", 0.05
    )
    navigator_action: str = setting("navigate_to_pose", "This robot's navigation action.")
