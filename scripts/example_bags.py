"""Makes the tutorial's bags in examples/depot: the simulated teammate's errands in the depot."""

from __future__ import annotations

import math
import shutil
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from rosbags import rosbag2, typesys

from goal_recognition.core.geometry import Pose, distance
from goal_recognition.sim.robot import STEP_SECONDS, Robot
from goal_recognition.task.scenarios.errands import ERRANDS
from goal_recognition.task.trial import Trial

STORE = typesys.get_typestore(typesys.Stores.ROS2_HUMBLE)
ODOMETRY = "nav_msgs/msg/Odometry"
SAMPLE_STEPS = 10  # 2 Hz, which keeps the files small
NOISE = 0.01  # metres and radians
STAY_SECONDS = 12.0
DETOUR_REACHED = 0.6  # metres; near enough to go on without stopping


def drive(legs: Sequence[Trial], stay: float, rng: np.random.Generator) -> Iterator[Pose]:
    """The reported pose at every step, with a stay at the end of each leg."""
    field = legs[0].field
    robot = Robot(field.teammate, field.planner(), field.top_speed)
    for leg in legs:
        if leg.detour and robot.drive_to(leg.detour):
            while robot.goal and distance(robot.pose.point, leg.detour.point) > DETOUR_REACHED:
                robot.step(STEP_SECONDS)
                yield robot.noisy_pose(rng, NOISE)
        robot.drive_to(leg.field.teammate_pose(leg.goal))
        stood = 0.0
        while stood < stay:
            robot.step(STEP_SECONDS)
            stood += 0.0 if robot.goal else STEP_SECONDS
            yield robot.noisy_pose(rng, NOISE)


def odometry(pose: Pose, nanoseconds: int) -> Any:
    def new(kind: str, *values: Any) -> Any:
        package, _, name = kind.rpartition("/")
        return STORE.types[f"{package or 'geometry_msgs'}/msg/{name}"](*values)

    numbers = pose.x, pose.y, math.sin(pose.yaw / 2), math.cos(pose.yaw / 2)
    x, y, z, w = (round(n * 1024) / 1024 for n in numbers)  # short binary fractions compress well
    stamp = new("builtin_interfaces/Time", *divmod(nanoseconds, 10**9))
    place = new("Pose", new("Point", x, y, 0.0), new("Quaternion", 0.0, 0.0, z, w))
    still, unknown = new("Vector3", 0.0, 0.0, 0.0), np.zeros(36)
    return new(
        "nav_msgs/Odometry",
        new("std_msgs/Header", stamp, "map"),
        "base_footprint",
        new("PoseWithCovariance", place, unknown),
        new("TwistWithCovariance", new("Twist", still, still), unknown),
    )


def write_bag(path: Path, poses: Iterator[Pose]) -> None:
    shutil.rmtree(path, ignore_errors=True)
    writer = rosbag2.Writer(path, version=8, storage_plugin=rosbag2.StoragePlugin.MCAP)
    writer.set_compression(rosbag2.CompressionMode.STORAGE, rosbag2.CompressionFormat.ZSTD)
    with writer:
        topic = writer.add_connection("/teammate/odom", ODOMETRY, typestore=STORE)
        for index, pose in enumerate(list(poses)[::SAMPLE_STEPS]):
            time = round((1 + index * SAMPLE_STEPS * STEP_SECONDS) * 1e9)
            writer.write(topic, time, STORE.serialize_cdr(odometry(pose, time), ODOMETRY))


def main() -> None:
    folder, rng = Path(__file__).parents[1] / "examples/depot", np.random.default_rng(0)
    legs = ERRANDS.trials(6, rng)
    write_bag(folder / "day", drive(legs, STAY_SECONDS, rng))
    # The commonest errand from where the teammate starts, driven afresh.
    write_bag(folder / "trip", drive([Trial(legs[0].field, "shelves", "inbound")], 1.0, rng))


if __name__ == "__main__":
    main()
