"""The observer learns as it runs, and a bad habits file does not stop it."""

from harness import until

import numpy as np
from nav_msgs.msg import OccupancyGrid
from scene import GOALS, LEFT

import goal_recognition as gr
from goal_recognition.core.grid import OCCUPIED, Grid
from goal_recognition.io.habits import SiteIdentity, add_trips
from goal_recognition.ros.common.qos import latched
from goal_recognition.sim.messages import map_message


def arrive(stage):
    stage.under_way().play(lambda script: script.drive(LEFT, 3.4).move(4))


def test_a_finished_leg_is_saved_under_the_teammates_name_once_the_disk_allows(
    graph, stage, tmp_path
):
    path = tmp_path / "later" / "habits.json"
    arrive(stage.start(habits_file=str(path)))
    graph.says("habits", "1 legs are not saved yet")
    path.parent.mkdir()
    graph.says("habits", "kept in")
    assert gr.read_habits(path, "robot2").counts["any"]["left"][0] == 1


def test_habits_that_were_learnt_offline_are_used_from_the_first_ranking(stage, tmp_path):
    track = gr.Track.of(np.linspace((0, 0), (4, -3), 30), np.arange(30) / 3)
    gr.learn([track] * 10, GOALS, habits=tmp_path / "habits.json")
    until(stage.start(habits_file=str(tmp_path / "habits.json")).rankings.chances)
    assert stage.rankings.chances()["right"] > 0.6


def test_a_damaged_file_is_named_and_left_alone(graph, stage, tmp_path):
    (path := tmp_path / "habits.json").write_text('{"format": "goal_')
    arrive(stage.start(habits_file=str(path)))
    graph.says("habits", "is damaged")
    until(lambda: graph.value("habits", "legs of robot2") == "1")
    assert path.read_text() == '{"format": "goal_'


def test_a_file_from_another_map_is_given_up_when_the_map_comes(graph, stage, tmp_path):
    grids = [Grid(np.zeros((120, 140), np.int8), 0.1, (-7, -6)) for _ in range(2)]
    grids[0].cells[10], grids[1].cells[110] = OCCUPIED, OCCUPIED
    add_trips(path := tmp_path / "habits.json", SiteIdentity(GOALS, "map", grids[0]), {})
    before = path.read_bytes()
    stage.start(habits_file=str(path))
    graph.publisher(OccupancyGrid, "/robot1/map", latched()).publish(map_message(grids[1]))
    graph.says("habits", "learnt on another map")
    arrive(stage)
    until(lambda: graph.value("habits", "legs of robot2") == "1")
    assert path.read_bytes() == before
