"""What the benchmarks of running nodes share."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path

import psutil
import yaml
from nav_msgs.msg import Odometry

from goal_recognition.ros.common.conversions import fill_pose, to_stamp
from goal_recognition.ros.common.waiting import WaitingNode, opened
from goal_recognition.task.processes import Processes, launch_command


def probe(nodes: Processes) -> AbstractContextManager[WaitingNode]:
    return opened(partial(WaitingNode, "benchmark", nodes.check))


def start_planner(nodes: Processes, **arguments: object) -> int:
    """Returns the id of the launch's process."""
    return nodes.start(launch_command("planner", arguments)).pid


def odometry(stamp: float, x: float, y: float, yaw: float) -> Odometry:
    message = Odometry()
    message.header.frame_id, message.header.stamp = "map", to_stamp(stamp)
    fill_pose(message.pose.pose, (x, y), yaw)
    return message


def ring_of_goals(folder: str, count: int, scale: float = 1) -> dict[str, tuple[float, float]]:
    """Write goals.yaml, with goals round the soccer field."""
    angles = [math.tau * (k + 0.5) / count for k in range(count)]
    wide, high = 3.4 * scale, 2.3 * scale
    goals = {f"g{k}": (wide * math.cos(a), high * math.sin(a)) for k, a in enumerate(angles)}
    Path(folder, "goals.yaml").write_text(yaml.safe_dump({"goals": goals}))
    return goals


def tour(
    places: list[tuple[float, float]],
    first: int,
    stride: float,
    start: Sequence[float] = (0.0, 0.0),
) -> Iterator[list[float]]:
    """Poses `stride` apart, from `start` to one place after another across the field."""
    x, y, index = start[0], start[1], first
    while True:
        to_x, to_y = places[index % len(places)]
        yaw = math.atan2(to_y - y, to_x - x)
        for _ in range(int(math.hypot(to_x - x, to_y - y) / stride)):
            yield [x, y, yaw]
            x, y = x + stride * math.cos(yaw), y + stride * math.sin(yaw)
        index += len(places) // 2 - 1


def cpu_seconds(pid: int) -> float:
    """From Linux's clock for that process, since /proc counts in steps of 10 ms."""
    return time.clock_gettime(~pid << 3 | 2)  # what clock_getcpuclockid gives


def megabytes(pid: int) -> float:
    return float(psutil.Process(pid).memory_info().rss / 1e6)
