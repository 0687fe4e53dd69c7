"""The observer on a real planner_server: from pose to ranking, and whose work grows with requests.

Needs a sourced ROS installation with this package built in it. `table` wants an idle machine.
`growth` does not: a used and a new observer, on a used and a new server, take each pose in turn.
"""

from __future__ import annotations

import argparse
import itertools
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import psutil
from action_msgs.msg import GoalStatusArray
from diagnostic_msgs.msg import DiagnosticArray
from live import cpu_seconds, megabytes, odometry, probe, ring_of_goals, start_planner, tour
from nav_msgs.msg import Odometry
from rcl_interfaces.srv import SetParameters
from rclpy.parameter import Parameter

from goal_recognition.io.share import share_path
from goal_recognition.ros.common.conversions import to_seconds
from goal_recognition.ros.common.qos import latched, reliable
from goal_recognition.ros.common.waiting import WaitingNode
from goal_recognition.ros.messages import Detection3DArray
from goal_recognition.ros.standalone.isolation import private_domain
from goal_recognition.task.processes import Processes, processes
from goal_recognition.task.soccer import MAP_FILE

STRIDE, SPEED = 0.11, 0.22  # every pose sent is an observation
SETTLE_SECONDS = 0.03  # for the work that follows an answer, which is then charged to its request
ROUNDS, WARM_UP = 60, 3
MEASURES = "latency", "observer's CPU", "server's CPU"


class Server:
    def __init__(self, nodes: Processes, node: WaitingNode, name: str) -> None:
        self._node, self.action = node, f"/{name}/observer_planner/compute_path_to_pose"
        launch = start_planner(nodes, map=share_path(MAP_FILE), namespace=name)
        self._launch = psutil.Process(launch)
        node.wait_for(self._pids, "planner_server to start")
        (self.pid,) = self._pids()

    def _pids(self) -> list[int]:
        return [child.pid for child in self._launch.children() if child.name() == "planner_server"]

    def listed_goals(self) -> int:
        lists: list[GoalStatusArray] = []
        topic = f"{self.action}/_action/status"
        reader = self._node.create_subscription(GoalStatusArray, topic, lists.append, latched())
        self._node.wait_for(lambda: lists, topic)
        self._node.destroy_subscription(reader)
        return len(lists[-1].status_list)


class Observer:
    """An observer's process, with a teammate of its own."""

    def __init__(
        self, nodes: Processes, node: WaitingNode, name: str, server: Server, **parameters: object
    ) -> None:
        self._node, self._name, self._server = node, name, server
        self._stamp = self._ranked = 0.0
        parameters |= {"teammates": [name], "planner_action": server.action, "pose_timeout": 600}
        self.pid = nodes.start_node("goal_recognition.ros.observer", f"/{name}", parameters).pid
        node.create_subscription(Detection3DArray, f"/{name}/ranked_goals", self._take, reliable())
        self._odometry = node.create_publisher(Odometry, f"/{name}/odom", reliable())

    def begin(self, pose: Sequence[float]) -> None:
        """Send `pose` until it is ranked."""
        self._stamp += STRIDE / SPEED
        timer = self._node.every(0.5, lambda: self._odometry.publish(odometry(self._stamp, *pose)))
        self._wait()
        self._node.destroy_timer(timer)

    def observe(self, pose: Sequence[float]) -> list[float]:
        """The `MEASURES` of one observation, in milliseconds."""
        self._stamp += STRIDE / SPEED
        message, pids = odometry(self._stamp, *pose), (self.pid, self._server.pid)
        before, began = [cpu_seconds(pid) for pid in pids], time.perf_counter()
        self._odometry.publish(message)
        self._wait()
        latency = time.perf_counter() - began
        time.sleep(SETTLE_SECONDS)
        spent = [cpu_seconds(pid) - seconds for pid, seconds in zip(pids, before)]
        return [1000 * seconds for seconds in (latency, *spent)]

    def use_goals(self, goals_file: str) -> None:
        change = [Parameter("goals_file", value=goals_file).to_parameter_msg()]
        self._node.call(SetParameters, f"/{self._name}/observer/set_parameters", parameters=change)

    def requests(self) -> int:
        """As it reports them itself."""
        counts: list[int] = []

        def take(array: DiagnosticArray) -> None:
            own = (s for s in array.status if s.name.startswith(f"/{self._name}/"))
            counts.extend(int(v.value) for s in own for v in s.values if v.key == "planner_calls")

        reader = self._node.create_subscription(DiagnosticArray, "/diagnostics", take, reliable(10))
        self._node.wait_for(lambda: counts, "the observer's diagnostics")
        self._node.destroy_subscription(reader)
        return counts[-1]

    def _wait(self) -> None:
        self._node.wait_for(lambda: self._ranked > self._stamp - 1e-6, f"{self._name}'s ranking")

    def _take(self, array: Detection3DArray) -> None:
        for detection in array.detections:
            self._ranked = to_seconds(detection.header.stamp)


@contextmanager
def bench() -> Iterator[tuple[Processes, WaitingNode, str]]:
    with tempfile.TemporaryDirectory() as folder, processes() as nodes, probe(nodes) as node:
        yield nodes, node, folder


def table() -> None:
    print("goals  method    observations  median ms  95th ms  CPU ms  requests an observation")
    cases = (4, "bayes", 100), (4, "baseline", 60), (20, "bayes", 100), (20, "baseline", 20)
    for goals, method, count in cases:
        with bench() as (nodes, node, folder):
            poses = tour(list(ring_of_goals(folder, goals).values()), 0, STRIDE)
            name, given = f"{method}_{goals}", {"goals_file": f"{folder}/goals.yaml"}
            observer = Observer(
                nodes, node, name, Server(nodes, node, name), method=method, **given
            )
            observer.begin(next(poses))
            before = observer.requests()
            latency, cpu, _ = np.transpose([observer.observe(next(poses)) for _ in range(count)])
            median, high = np.percentile(latency, [50, 95])
            requests = (observer.requests() - before) / count
        figures = f"{median:11.1f}{high:9.1f}{cpu.mean():8.1f}{requests:10.1f}"
        print(f"{goals:5}  {method:10}{count:12}{figures}", flush=True)


def growth(requests: int) -> None:
    with bench() as (nodes, node, folder):
        # The pile is made of short plans, which saves time and lists as many goals.
        near = ring_of_goals(folder, 20, scale=0.15)
        near_file = str(Path(folder, "goals.yaml").rename(f"{folder}/near.yaml"))
        far, far_file = ring_of_goals(folder, 4), f"{folder}/goals.yaml"

        def observer(name: str, server: Server, goals_file: str) -> Observer:
            """It seldom repeats its ranking, which would cost it more the longer that it waits."""
            given = {"method": "baseline", "goals_file": goals_file, "publish_rate": 1}
            return Observer(nodes, node, name, server, **given)

        used_server = Server(nodes, node, "used_server")
        used, poses = observer("used", used_server, near_file), tour([*near.values()], 0, STRIDE)
        used.begin(pose := next(poses))
        while (made := used.requests()) < requests:
            for pose in itertools.islice(poses, (requests - made) // len(near) + 1):
                used.observe(pose)
        print(f"The used observer has made {made:,} requests.", flush=True)
        used.use_goals(far_file)
        new_server = Server(nodes, node, "new_server")
        arms = {
            "new observer, new server": observer("control", new_server, far_file),
            "new observer, used server": observer("newcomer", used_server, far_file),
            "used observer, used server": used,
        }
        for arm in arms.values():
            arm.begin(pose)
        samples: dict[str, list[list[float]]] = {name: [] for name in arms}
        orders = itertools.cycle(itertools.permutations(arms))
        poses = tour([*far.values()], 0, STRIDE, start=pose)
        for pose in itertools.islice(poses, WARM_UP + ROUNDS):
            for name in next(orders):
                samples[name].append(arms[name].observe(pose))
        listed = used_server.listed_goals(), new_server.listed_goals()
        sizes = [megabytes(arm.pid) for arm in (used, arms["new observer, used server"])]
    print("At the end the used server lists {:,} goals, and the new one {:,}.".format(*listed))
    print("The used observer holds {:.1f} MB, and a new one {:.1f} MB.".format(*sizes))
    report({name: np.array(rows[WARM_UP:]) for name, rows in samples.items()})


def report(samples: dict[str, np.ndarray]) -> None:
    """Each array has a row for each round, and a column for each of the `MEASURES`."""

    def line(title: str, cells: Sequence[str]) -> None:
        print(f"{title:34}" + "".join(f"{cell:>22}" for cell in cells))

    line(f"Median ms of {ROUNDS}, 4 requests each", MEASURES)
    for name, rows in samples.items():
        line(name, [f"{median:.1f}" for median in np.median(rows, axis=0)])
    print("Median ratio within a round, used over new (95% bootstrap interval)")
    control, newcomer, used = samples.values()
    draws = np.random.default_rng(0).integers(ROUNDS, size=(2000, ROUNDS))
    shares = {"observer": used / newcomer, "server": newcomer / control, "both": used / control}
    for name, ratios in shares.items():
        lows, highs = np.percentile(np.median(ratios[draws], axis=1), [2.5, 97.5], axis=0)
        figures = zip(np.median(ratios, axis=0), lows, highs)
        line(name, ["{:.2f} ({:.2f} to {:.2f})".format(*figure) for figure in figures])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["table", "growth"])
    parser.add_argument("--requests", type=int, default=5000, help="after which both count as used")
    args = parser.parse_args()
    with private_domain():
        if args.only != "growth":
            table()
        if args.only != "table":
            growth(args.requests)


if __name__ == "__main__":
    main()
