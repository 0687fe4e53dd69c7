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
    navigator_timeout: float = setting(5.0, "Seconds to wait for the navigator's answer.", 0.05)
    max_retries: int = setting(3, "How often an aborted goal is sent again.", 0, 1000)
    retry_delay: float = setting(1.0, "Seconds between a failure and the next try.", 0)
