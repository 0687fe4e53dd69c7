"""The observer on a real planner_server: observation to ranking, CPU, and growth with requests.

Needs a sourced ROS installation with this package built in it.
"""

from __future__ import annotations

import tempfile
import time
from functools import partial

import numpy as np
from live import cpu_seconds, odometry, probe, ring_of_goals, start_planner, tour
from nav_msgs.msg import Odometry

from goal_recognition.io.share import share_path
from goal_recognition.ros.common.conversions import to_seconds
from goal_recognition.ros.common.qos import reliable
from goal_recognition.ros.messages import Detection3DArray
from goal_recognition.ros.standalone.isolation import private_domain
from goal_recognition.task.processes import processes
from goal_recognition.task.soccer import MAP_FILE

STRIDE, SPEED = 0.11, 0.22  # every pose sent is an observation
PILE = 5000


def measure(goals: int, method: str, observations: int) -> tuple[np.ndarray, float]:
    """Milliseconds from sending each pose to receiving its ranking, and CPU seconds for each."""
    name = f"{method}_{goals}_{observations}"
    with tempfile.TemporaryDirectory() as folder, processes() as nodes, probe(nodes) as node:
        poses = tour(list(ring_of_goals(folder, goals).values()), 0, STRIDE)
        start_planner(nodes, map=share_path(MAP_FILE), namespace=name)
        parameters = {"goals_file": f"{folder}/goals.yaml", "method": method, "pose_timeout": 600}
        pid = nodes.start_node("goal_recognition.ros.observer", f"/{name}", parameters).pid
        ranked = [0.0]

        def take(array: Detection3DArray) -> None:
            ranked.extend(to_seconds(detection.header.stamp) for detection in array.detections)

        def has_ranked(stamp: float) -> bool:
            return ranked[-1] >= stamp - 1e-6

        node.create_subscription(Detection3DArray, f"/{name}/ranked_goals", take, reliable())
        publisher = node.create_publisher(Odometry, "/teammate/odom", reliable())
        first = odometry(1.0, *next(poses))
        timer = node.every(0.5, lambda: publisher.publish(first))
        node.wait_for(partial(has_ranked, 1.0), "a first ranking")
        timer.cancel()
        before, delays = cpu_seconds(pid), []
        for k in range(1, observations + 1):
            stamp, began = 1.0 + k * STRIDE / SPEED, time.perf_counter()
            publisher.publish(odometry(stamp, *next(poses)))
            node.wait_for(partial(has_ranked, stamp), "a ranking")
            delays.append(1000 * (time.perf_counter() - began))
        return np.array(delays), (cpu_seconds(pid) - before) / observations


def main() -> None:
    with private_domain():
        print("goals  method    median ms  95th ms  CPU ms an observation")
        for goals in 4, 20:
            for method in "bayes", "baseline":
                delays, cpu = measure(goals, method, 120)
                median, high = np.percentile(delays, [50, 95])
                print(
                    f"{goals:5}  {method:9}{median:10.1f}{high:9.1f}{1000 * cpu:10.1f}", flush=True
                )
        delays, _ = measure(4, "baseline", (PILE + 100) // 4)
        early, late = np.median(delays[:25]), np.median(delays[-25:])
        print(
            f"median with the first 100 requests {early:.1f} ms,"
            f" with the 100 after {PILE:,} {late:.1f} ms: ratio {late / early:.2f}"
        )


if __name__ == "__main__":
    main()
