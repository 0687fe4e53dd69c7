"""A day through the real observer: the same beliefs as from its recording, and the stays."""

import json

from harness import Rankings, until

import numpy as np
import pytest
from bag_writer import POSE, record
from geometry_msgs.msg import PoseStamped
from scene import BACK, GOALS_TEXT, LEFT, RIGHT, Script
from stage import LEFT_SUPPORT, RIGHT_SUPPORT, as_localiser, pose_message
from std_msgs.msg import String
from visualization_msgs.msg import MarkerArray

from goal_recognition.cli.main import main
from goal_recognition.core.geometry import Pose
from goal_recognition.ros.common.conversions import to_stamp
from goal_recognition.ros.common.qos import latched, reliable
from goal_recognition.ros.messages import Detection3DArray
from goal_recognition.ros.observer.node import Observer


def a_day():
    """Times and poses, with a pause, work at a goal, a stray sample, a silence and noise."""
    script = Script(4).move(2).drive(LEFT, 2).move(4).drive(LEFT, 3).move(6)
    script.drive(BACK, 0.3).move(5).drive(RIGHT, 5.8).move(6)
    ticks = script.take()
    script.drive(BACK, 3).move(60).take()
    ticks += script.drive(BACK, 6.3).move(5).take()
    poses = np.random.default_rng(0).normal([tick.pose for tick in ticks], 0.01)
    poses[100, :2] += 20
    return [(tick.time, Pose(*pose)) for tick, pose in zip(ticks, poses.tolist())]


def recognized(capsys, track, goals):
    capsys.readouterr()
    assert main(["recognize", str(track), "--goals", str(goals), "--format", "jsonl"]) == 0
    return [json.loads(line) for line in capsys.readouterr().out.splitlines()]


def test_the_observer_a_table_and_a_bag_give_the_same_beliefs(graph, tmp_path, capsys):
    day, goals, table = a_day(), tmp_path / "goals.yaml", tmp_path / "day.csv"
    goals.write_text(GOALS_TEXT)
    np.savetxt(table, [(time, *pose) for time, pose in day], header="t x y yaw")
    bag = record(tmp_path, "mcap", [("/pose", POSE, time, "map", *pose) for time, pose in day])
    rows, bag_rows = (recognized(capsys, track, goals) for track in (table, bag))
    assert {row["at"] for row in rows} == {None, "left", "right", "back"}

    parameters = {"pose_source": "pose", "planner": "straight", "publish_rate": 100}
    graph.start(Observer, goals_file=str(goals), teammates=["mate"], **parameters)
    rankings, stays = Rankings(graph), graph.record(String, "/at_goal", latched())
    poses = graph.publisher(PoseStamped, "/mate/pose", reliable(10))
    until(poses.get_subscription_count)
    for index, ((time, pose), row, bag_row) in enumerate(zip(day, rows, bag_rows)):
        assert bag_row["probabilities"] == pytest.approx(row["probabilities"], abs=1e-6)
        assert bag_row["at"] == row["at"]
        poses.publish(pose_message(PoseStamped, "map", time, pose))
        if index != 100:  # the stray one gets no ranking of its own
            stamp = to_stamp(time)
            until(lambda s=stamp: (own := rankings.detection()) and own.header.stamp == s)
            assert rankings.chances() == pytest.approx(row["probabilities"], abs=1e-6), index
            until(lambda at=row["at"] or "": stays and stays[-1].data == at, f"row {index}")


def test_a_stay_is_published_and_drawn_and_the_supporter_stays_put_meanwhile(graph, stage):
    stays = graph.record(String, "/robot1/at_goal", latched())
    onward = graph.record(Detection3DArray, "/robot1/next_goals", latched())
    drawn = graph.record(MarkerArray, "/robot1/goal_markers")
    stage.start(as_localiser("/robot2/pose"), pose_source="pose", planner="straight").under_way()
    stage.play(lambda script: script.drive(LEFT, 3.5).move(5))
    until(lambda: stays and stays[-1].data == "left" and onward and onward[-1].detections)
    results = onward[-1].detections[0].results
    assert {r.hypothesis.class_id: r.hypothesis.score for r in results} == {
        "right": 0.5,
        "back": 0.5,
    }
    until(lambda: any("here" in marker.text for array in drawn for marker in array.markers))
    for toward in BACK, LEFT, RIGHT, LEFT, BACK:
        stage.play(lambda script, toward=toward: script.drive(toward, 0.4).move(3))
    stage.play(lambda script: script.move(5))
    assert stage.rankings.chances()["left"] > 0.8
    assert stage.navigator.places == [LEFT_SUPPORT]
    stage.play(lambda script: script.drive(RIGHT, 2.5))
    stage.follows(RIGHT_SUPPORT)
    until(lambda: stays[-1].data == "" and not onward[-1].detections)
