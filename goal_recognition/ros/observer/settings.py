"""The observer's own parameters. No ROS is imported, so the docs can be made from them."""

from __future__ import annotations

from dataclasses import dataclass

from goal_recognition.core.settings import Settings, setting


@dataclass(frozen=True)
class ObserverSettings(Settings):
    goals_file: str = setting("", "The goals file. Setting it again reloads the goals.")
    teammates: tuple[str, ...] = setting(("teammate",), "Namespaces of the robots to follow.")
    pose_source: str = setting(
        "odom", "The topic in each namespace that gives the pose.", choices=["odom", "amcl_pose"]
    )
    pose_timeout: float = setting(
        2.0, "Seconds without odometry, after which a teammate's ranking is withheld.", 0.05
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
    publish_rate: float = setting(20.0, "Rankings a second, besides one at each change.", 1, 100)
