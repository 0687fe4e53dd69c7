"""Nav2 for the simulated robots, and the observer's own planner."""

from __future__ import annotations

from pathlib import Path

from ament_index_python.packages import PackageNotFoundError, get_package_share_directory
from launch import Action
from launch_ros.actions import Node

from goal_recognition.bringup.distro_fit import plugins_file, replanning
from goal_recognition.core.errors import GoalRecognitionError
from goal_recognition.core.geometry import Pose
from goal_recognition.io.share import share_path

OWN_TF = [("/tf", "tf"), ("/tf_static", "tf_static")]
_PACKAGES = {
    "amcl": "nav2_amcl",
    "behavior_server": "nav2_behaviors",
    "bt_navigator": "nav2_bt_navigator",
    "controller_server": "nav2_controller",
    "map_server": "nav2_map_server",
    "planner_server": "nav2_planner",
}

Parameters = dict[str, object]


def share_of(package: str) -> Path:
    try:
        return Path(get_package_share_directory(package))
    except PackageNotFoundError:
        raise GoalRecognitionError(
            f"{package} is not installed;"
            f" sudo apt install ros-$ROS_DISTRO-{package.replace('_', '-')}"
        ) from None


def observer_planner(
    namespace: str, map_file: str, costmap: Parameters, sim_time: bool, map_only: bool = False
) -> list[Action]:
    """A planner that sees the static map alone.

    The robot's own would take a teammate in lidar range for an obstacle, and a request to it can
    abort or overwrite the robot's own path.
    """
    servers: dict[str, Parameters] = {"map_server": {"yaml_filename": map_file}}
    if not map_only:
        servers["planner_server"] = costmap
    return _managed(
        f"{namespace}/observer_planner", servers, ["observer_planner"], sim_time, respawn=True
    )


def navigation(
    robot: str, map_file: str, amcl_from: Pose | None, keep_clear: bool = False
) -> list[Action]:
    """A robot's whole stack. Without AMCL, its odometry has to be in world coordinates."""
    servers: dict[str, Parameters] = {"map_server": {"yaml_filename": map_file}}
    actions = []
    if amcl_from is not None:
        servers["amcl"] = {f"initial_pose.{k}": float(v) for k, v in amcl_from._asdict().items()}
    else:
        actions.append(
            Node(
                package="tf2_ros",
                executable="static_transform_publisher",
                namespace=robot,
                arguments=["--frame-id", "map", "--child-frame-id", "odom"],
                remappings=[(old, f"/{robot}/{new}") for old, new in OWN_TF],
            )
        )
    for name in "controller_server", "planner_server", "behavior_server":
        servers[name] = {}
    servers["bt_navigator"] = replanning(share_of("nav2_bt_navigator"))
    configs = ["nav2", "keep_clear"] if keep_clear else ["nav2"]
    return actions + _managed(f"/{robot}", servers, configs, sim_time=True, respawn=False)


def _managed(
    namespace: str,
    servers: dict[str, Parameters],
    configs: list[str],
    sim_time: bool,
    respawn: bool,
) -> list[Action]:
    # No node is given a name, so that parameters also reach the costmap inside its process.
    files = [str(share_path(f"config/{config}.yaml")) for config in configs]
    files.append(str(plugins_file()))
    remappings = [
        (f"/{topic}", f"{namespace}/{topic}")
        for topic in ("tf", "tf_static", "map", "scan", "forecast_filter_info")
    ]
    # A broken bond is what makes the manager activate a restarted server. 0 turns bonds off.
    manager = {"autostart": True, "node_names": list(servers), "bond_timeout": 10.0 * respawn}
    return [
        *(
            Node(
                package=_PACKAGES[name],
                executable=name,
                namespace=namespace,
                parameters=[*files, {"use_sim_time": sim_time, **parameters}],
                remappings=remappings,
                respawn=respawn,
                ros_arguments=["--log-level", "warn"],
                output="log",
            )
            for name, parameters in servers.items()
        ),
        Node(
            package="nav2_lifecycle_manager",
            executable="lifecycle_manager",
            namespace=namespace,
            parameters=[manager],
            ros_arguments=["--log-level", "warn"],
            output="log",
        ),
    ]
