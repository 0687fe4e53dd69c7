import numpy as np
import pytest
from bag_writer import ODOMETRY, TF, record
from errands import STATIONS, rounds

from goal_recognition.cli.main import main
from goal_recognition.io.goals import read_goals


def learn(folder, transforms, *flags):
    track = rounds(seconds=6).track(1)
    poses = zip(track.times + 1, track.positions.tolist())
    events = [("/robot2/odom", ODOMETRY, time, "odom", x, y, 0) for time, (x, y) in poses]
    bag = record(folder, "mcap", transforms + events)
    goals = str(folder / "goals.yaml")
    return main(["learn", str(bag), "--find-goals", goals, "--topic", "/robot2/odom", *flags])


def positions(folder, frame):
    found = read_goals(folder / "goals.yaml")
    assert found.frame == frame
    return np.array([goal.position for goal in found.goals])


def test_goals_are_found_in_the_maps_frame_and_the_next_command_follows_the_topic(tmp_path, capsys):
    assert learn(tmp_path, [("/tf_static", TF, 0, "map>odom", 5, -3, 0)]) == 0
    assert positions(tmp_path, "map") == pytest.approx(np.add(STATIONS, (5, -3)), abs=0.1)
    assert "teammates:=robot2 pose_source:=odom" in capsys.readouterr().out


def test_a_bag_without_localisation_is_told_to_name_its_frame(tmp_path, capsys):
    assert learn(tmp_path, []) == 2
    assert '"odom" with --frame' in capsys.readouterr().err


def test_goals_can_be_found_in_the_odometrys_frame(tmp_path):
    assert learn(tmp_path, [], "--frame", "odom") == 0
    assert positions(tmp_path, "odom") == pytest.approx(np.array(STATIONS), abs=0.1)
