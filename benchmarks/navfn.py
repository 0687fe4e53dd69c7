"""A goal's field beside one plan of Nav2's NavFn across the same map: their times, and their ways.

Run: python3 benchmarks/navfn.py MAP, in a sourced ROS installation with this package built in it.
"""

from __future__ import annotations

import argparse
import time
from collections.abc import Iterator

import numpy as np
import psutil
from live import cpu_seconds, probe, start_planner
from stations import RADIUS, stations

from goal_recognition.core.geometry import Path
from goal_recognition.io.maps import read_map
from goal_recognition.planners.fields.planner import FieldPlanner
from goal_recognition.ros.common.actions import ActionServices
from goal_recognition.ros.common.conversions import pose_stamped, to_pose
from goal_recognition.ros.common.waiting import WaitingNode
from goal_recognition.ros.messages import ComputePathToPose
from goal_recognition.ros.standalone.isolation import private_domain
from goal_recognition.task.processes import processes

TRIPS = 20


def ask(node: WaitingNode, server: ActionServices, trip: np.ndarray) -> Path | None:
    start, goal = (pose_stamped("map", point) for point in trip)
    goal_id, sent = server.send(ComputePathToPose.Goal(start=start, goal=goal, use_start=True))
    node.wait_for(lambda: sent.response, "the planner to take a request")
    if not sent.response.accepted:
        return None
    call = server.result(goal_id)
    node.wait_for(lambda: call.response, "a plan")
    points = [to_pose(one.pose)[:2] for one in call.response.result.path.poses]
    return Path(np.array(points)) if points else None


def navfn_plans(map_file: str, trips: np.ndarray) -> Iterator[tuple[Path | None, float]]:
    """Each trip's plan, and the CPU seconds that the server took over it."""
    with private_domain(), processes() as nodes, probe(nodes) as node:
        start_planner(nodes, map=map_file, namespace="timed", robot_radius=RADIUS)
        action = "/timed/observer_planner/compute_path_to_pose"
        server = ActionServices(node, ComputePathToPose, action)
        node.wait_for(lambda: server.ready, action)
        node.run_for(2.0)  # for the server to discover this client too
        node.wait_for(lambda: ask(node, server, trips[0]), "the planner to be active")
        started = psutil.Process().children(recursive=True)
        (pid,) = (process.pid for process in started if process.name() == "planner_server")
        for trip in trips:
            before = cpu_seconds(pid)
            yield ask(node, server, trip), cpu_seconds(pid) - before


def gap(ours: Path, theirs: Path) -> float:
    return float(np.mean([ours.distance_to(point) for point in theirs.points[::10]]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("map", help="a large occupancy map, such as Nav2's warehouse")
    args = parser.parse_args()
    grid = read_map(args.map)
    trips = stations(grid, 2 * TRIPS).reshape(TRIPS, 2, 2)
    planner, rows = FieldPlanner(grid, RADIUS).roomy, []
    for (start, goal), (theirs, seconds) in zip(trips, list(navfn_plans(args.map, trips))):
        began = time.process_time()
        planner.fields(goal[None])
        own, ours = time.process_time() - began, planner.plan(start, goal)
        if ours and theirs:
            rows.append([seconds, own, ours.length / theirs.length, gap(ours, theirs)])
    planner, began = FieldPlanner(grid, RADIUS).roomy, time.process_time()
    planner.fields(trips[:, 1])
    batched = (time.process_time() - began) / TRIPS
    print(f"{len(rows)} of {TRIPS} trips planned by both: median (lower to upper quartile)")
    labels = ["NavFn's plan, CPU s", "a field alone, CPU s", "length over NavFn's", "mean gap, m"]
    for label, values in zip(labels, np.percentile(rows, [50, 25, 75], axis=0).T):
        print("{:26}{:.3f} ({:.3f} to {:.3f})".format(label, *values))
    print(f"{f'a field among {TRIPS}, CPU s':26}{batched:.3f}")


if __name__ == "__main__":
    main()
