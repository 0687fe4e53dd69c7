"""How often a supporter is sent somewhere, when a recording is played to the two real nodes.

Run: python benchmarks/sends.py TRACK GOALS [AGENT...]. The goals need support positions. A *move*
is counted apart from the estimator: it is a change of the goal near which two minutes are spent.
"""

from __future__ import annotations

import sys
from itertools import groupby

import numpy as np
from geometry_msgs.msg import PoseStamped
from live import probe
from rclpy.action.server import ServerGoalHandle

import goal_recognition as gr
from goal_recognition.io.tables import format_table
from goal_recognition.ros.common.conversions import pose_stamped, to_stamp
from goal_recognition.ros.common.qos import reliable
from goal_recognition.ros.messages import NavigateToPose
from goal_recognition.ros.standalone.isolation import private_domain
from goal_recognition.sim.servers import OpenGoalServer
from goal_recognition.task.processes import processes

PERIOD = 0.03  # seconds on the wall between samples
NEAR, STAY = 2.0, 120.0  # metres and seconds


def moves(track: gr.Track, goals: list[gr.Goal]) -> int:
    gaps = np.linalg.norm(track.positions[:, None, :2] - [g.position for g in goals], axis=2)
    near = [(int(row.argmin()), time) for row, time in zip(gaps, track.clock) if row.min() < NEAR]
    runs = [(goal, [time for _, time in run]) for goal, run in groupby(near, lambda pair: pair[0])]
    stays = [goal for goal, times in runs if times[-1] - times[0] >= STAY]
    return max(len(list(groupby(stays))) - 1, 0)


def sends(track: gr.Track, goals_file: str) -> int:
    """The navigator never arrives, and drives on until its goal is replaced or cancelled."""
    handles: list[ServerGoalHandle] = []

    def end_goals() -> None:
        for handle in handles:
            if handle.is_active and (handle.is_cancel_requested or handle is not handles[-1]):
                server.finish(handle, succeeded=False)

    with private_domain(), processes() as nodes, probe(nodes) as node:
        server = OpenGoalServer(node, NavigateToPose, "navigate_to_pose", handles.append)
        node.every(0.02, end_goals)
        shared = {"goals_file": goals_file}
        watching = {"planner": "straight", "teammates": ["tag"], "pose_source": "pose"}
        nodes.start_node("goal_recognition.ros.observer", "/", {**shared, **watching})
        nodes.start_node("goal_recognition.ros.coordinator", "/", shared)
        poses = node.create_publisher(PoseStamped, "/tag/pose", reliable(10))
        node.wait_for(poses.get_subscription_count, "the observer")
        node.run_for(5)
        for time, position in zip(track.clock, track.positions):
            message = pose_stamped("map", position[:2])
            message.header.stamp = to_stamp(time)
            poses.publish(message)
            node.run_for(PERIOD)
    return len(handles)


def main(path: str, goals_file: str, *agents: str) -> None:
    goals, rows = list(gr.read_goals(goals_file).goals), [["agent", "minutes", "moves", "sends"]]
    for name, track in gr.read_tracks(path).items():
        if name in agents or not agents:
            counts = np.ptp(track.clock) / 60, moves(track, goals), sends(track, goals_file)
            rows.append([name, *(f"{count:.0f}" for count in counts)])
    print(format_table(rows))


if __name__ == "__main__":
    main(*sys.argv[1:])
