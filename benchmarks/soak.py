"""One simulated hour on the embedded field: do the nodes' memory and latency stay flat?"""

from __future__ import annotations

import time
from collections import defaultdict

import numpy as np
from live import megabytes
from nav_msgs.msg import Odometry

from goal_recognition.io.share import share_path
from goal_recognition.ros.common.conversions import to_seconds
from goal_recognition.ros.common.qos import newest
from goal_recognition.ros.messages import Detection3DArray
from goal_recognition.ros.standalone.isolation import private_domain
from goal_recognition.task.processes import processes
from goal_recognition.task.referee import referee
from goal_recognition.task.soccer import GOALS_FILE, soccer_field
from goal_recognition.task.trial import Trial

HOUR, PERIOD, SPEED, REST = 3600, 600, 12.0, 5.0


def main() -> None:
    field, rng = soccer_field(), np.random.default_rng(0)
    goals = {"goals_file": str(share_path(GOALS_FILE))}
    seen_at: dict[float, float] = {}
    delays: dict[int, list[float]] = defaultdict(list)
    last_scores: list[float] = []

    def take_pose(message: Odometry) -> None:
        seen_at[to_seconds(message.header.stamp)] = time.perf_counter()

    def take_ranking(array: Detection3DArray) -> None:
        for detection in array.detections:
            stamp, scores = (
                to_seconds(detection.header.stamp),
                [r.hypothesis.score for r in detection.results],
            )
            if scores != last_scores and stamp in seen_at:
                delays[int(stamp // PERIOD)].append(1000 * (time.perf_counter() - seen_at[stamp]))
            last_scores[:] = scores

    with private_domain(), processes() as nodes, referee(nodes.check) as judge:
        nodes.start_node(
            "goal_recognition.task.embedded_field", "/", {"speed": SPEED, "pose_noise": 0.01}
        )
        names = "observer", "coordinator"
        pids = [
            nodes.start_node(f"goal_recognition.ros.{n}", "/supporter", goals).pid for n in names
        ]
        judge.create_subscription(Odometry, "/teammate/odom", take_pose, newest(10))
        judge.create_subscription(
            Detection3DArray, "/supporter/ranked_goals", take_ranking, newest()
        )
        judge.wait_until_ready()
        goal, outcomes, period = "", [], 0
        print("minutes  observer MB  coordinator MB  median ms  95th ms")
        while period < HOUR // PERIOD:
            goal = str(rng.choice([g.name for g in field.goals if g.name != goal]))
            outcome = judge.play(Trial(field, goal, "start_1"))
            outcomes.append(outcome.arrived and outcome.recognized == goal)
            judge.wait(REST)
            if judge.now >= (period + 1) * PERIOD:
                median, high = np.percentile(delays[period], [50, 95])
                period += 1
                memory = f"{megabytes(pids[0]):13.1f}{megabytes(pids[1]):16.1f}"
                print(f"{period * PERIOD // 60:7}{memory}{median:11.1f}{high:9.1f}", flush=True)
    print(f"{sum(outcomes)} of {len(outcomes)} episodes recognised and supported")


if __name__ == "__main__":
    main()
