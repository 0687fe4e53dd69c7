"""One observer on fields, following 10 teammates to 20 goals at 30 Hz: CPU, and age of rankings."""

from __future__ import annotations

import tempfile
import time
from collections.abc import Iterator
from functools import partial

import numpy as np
from live import cpu_seconds, megabytes, odometry, probe, ring_of_goals, tour
from nav_msgs.msg import OccupancyGrid, Odometry
from rclpy.publisher import Publisher
from rclpy.serialization import deserialize_message
from sensor_msgs.msg import PointCloud2

from goal_recognition.ros.common.conversions import to_seconds
from goal_recognition.ros.common.qos import latched, reliable
from goal_recognition.ros.messages import Detection3DArray
from goal_recognition.ros.standalone.isolation import private_domain
from goal_recognition.sim.messages import map_message
from goal_recognition.task.processes import processes
from goal_recognition.task.soccer import soccer_field

TEAMMATES, GOALS, RATE, SPEED, SECONDS = 10, 20, 30, 0.26, 20


def publish_next(publisher: Publisher, poses: Iterator[list[float]]) -> None:
    publisher.publish(odometry(time.time(), *next(poses)))


def main() -> None:
    names = [f"robot{k}" for k in range(TEAMMATES)]
    with (
        private_domain(),
        tempfile.TemporaryDirectory() as folder,
        processes() as nodes,
        probe(nodes) as node,
    ):
        places = list(ring_of_goals(folder, GOALS).values())
        parameters = {"goals_file": f"{folder}/goals.yaml", "planner": "field", "teammates": names}
        pid = nodes.start_node("goal_recognition.ros.observer", "/", parameters).pid
        grid = map_message(soccer_field().grid())
        node.create_publisher(OccupancyGrid, "/map", latched()).publish(grid)
        for k, name in enumerate(names):
            publisher = node.create_publisher(Odometry, f"/{name}/odom", reliable())
            poses = tour(places, 2 * k, SPEED / RATE)
            node.every(1 / RATE, partial(publish_next, publisher, poses))
        received: list[tuple[float, bytes]] = []  # decoded afterwards, so as not to add to the age
        node.create_subscription(
            Detection3DArray,
            "/ranked_goals",
            lambda data: received.append((time.time(), data)),
            reliable(10),
            raw=True,
        )
        node.create_subscription(  # as a coordinator that keeps clear does
            PointCloud2, "/forecast_courses", lambda _: None, reliable(), raw=True
        )
        size = 300 * GOALS * TEAMMATES
        node.wait_for(lambda: received and len(received[-1][1]) > size, "every teammate's ranking")
        node.run_for(2)
        received.clear()
        before = cpu_seconds(pid)
        node.run_for(SECONDS)
        cores, memory = (cpu_seconds(pid) - before) / SECONDS, megabytes(pid)
    arrays = [deserialize_message(data, Detection3DArray) for _, data in received]
    assert all(len(array.detections) == TEAMMATES for array in arrays)
    stamps = np.array([[to_seconds(d.header.stamp) for d in a.detections] for a in arrays])
    times = np.array([at for at, _ in received])[:, None]
    print(f"{cores:.2f} cores, {memory:.0f} MB, {len(arrays) / SECONDS:.0f} messages a second")
    for when, ages in ("on arrival", times - stamps), ("when replaced", times[1:] - stamps[:-1]):
        median, high = np.percentile(1000 * ages, [50, 95])
        print(
            f"age of the pose behind a ranking {when}: median {median:.0f} ms, 95th {high:.0f} ms"
        )


if __name__ == "__main__":
    main()
