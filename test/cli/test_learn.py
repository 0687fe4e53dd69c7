import shlex
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from errands import STATIONS, A, B, Errands, room, rounds

from goal_recognition.cli.main import main
from goal_recognition.io.goals import check_on_map, parse_goals, read_goals
from goal_recognition.io.maps import write_map

LEARN = "learn day.csv --find-goals goals.yaml"


def save(name, track):
    table = np.column_stack([track.times, track.positions])
    np.savetxt(name, table, "%.3f", ",", header="t,x,y", comments="")


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command beside a day with three stations, and waits halfway between the first two."""
    monkeypatch.chdir(tmp_path)
    errands = rounds()
    for station in [B, A] * 3:
        errands.visit((6, 2), seconds=4).visit(station)
    save("day.csv", errands.track(2, 0.02))
    write_map(Path("room.yaml"), room(), ".pgm")

    def run(command, status=0):
        assert main(shlex.split(command)) == status
        return capsys.readouterr()

    return run


def test_the_goals_file_is_ready_for_the_nodes_and_the_plot_names_its_goals(run):
    output = run(f"{LEARN} --map room.yaml --robot-radius 0.2 --plot day.svg")
    found = read_goals("goals.yaml")
    assert np.allclose([goal.position for goal in found.goals], STATIONS, atol=0.05)
    assert (found.frame, [len(goal.supports) for goal in found.goals]) == ("map", [1, 1, 1])
    check_on_map(found.goals, room(), "goals.yaml")
    assert "# 7 visits, usually for 20 s" in Path("goals.yaml").read_text()
    assert (
        "observer.launch.py goals_file:=goals.yaml map:=room.yaml robot_radius:=0.2" in output.out
    )
    texts = {node.text for node in ElementTree.parse("day.svg").iter()}
    assert {"place_2 (7)", "place_3 (4)", "wait on the way", "5 trip(s)"} <= texts
    assert output.err == ""


def test_the_next_command_keeps_the_inflation_that_habits_were_learnt_with(run):
    assert " inflation_radius:=0.8 rviz" in run(f"{LEARN} --inflation-radius 0.8").out


def test_a_wait_becomes_a_goal_when_its_comment_sign_is_removed(run):
    run(LEARN)
    text = Path("goals.yaml").read_text().replace("# wait_1", "wait_1")
    assert parse_goals(text, "edited").goals[-1].position == pytest.approx((6, 2), abs=0.05)


def test_only_an_unedited_file_is_replaced(run):
    run(LEARN)
    run(f"{LEARN} --min-visits 5")
    assert len(read_goals("goals.yaml").goals) == 2
    edited = Path("goals.yaml").read_text().replace("place_1", "dock")
    Path("goals.yaml").write_text(edited)
    assert "was edited" in run(LEARN, status=2).err
    assert Path("goals.yaml").read_text() == edited


def test_an_edit_made_while_the_tracks_are_read_is_kept(run, monkeypatch):
    def edit(*_):
        Path("goals.yaml").write_text("mine")

    monkeypatch.setattr("goal_recognition.cli.learn.warn_if_off_map", edit)
    run(f"{LEARN} --map room.yaml", status=2)
    assert Path("goals.yaml").read_text() == "mine"


@pytest.mark.parametrize("frame", ["robot1/odom", "null", "a: b # c"])
def test_odd_names_of_frames_and_tracks_leave_the_file_readable(run, frame):
    Path("day.csv").rename("a\nb\u2028c.csv")
    run(f"learn 'a\nb\u2028c.csv' --find-goals goals.yaml --frame '{frame}'")
    assert read_goals("goals.yaml").frame == frame


def test_several_tracks_add_up_but_one_given_twice_counts_once(run):
    for name in "abc":
        save(f"{name}.csv", Errands().go(B).track())
    assert "2 goals" in run("learn a.csv b.csv c.csv --find-goals goals.yaml").out
    assert "counts once" in run("learn a.csv b.csv ./a.csv --find-goals goals.yaml", 2).err


def test_a_track_without_times_gets_a_warning(run):
    np.savetxt("day.csv", rounds().track().positions, "%.2f", ",", header="x,y", comments="")
    assert "day.csv: there are no times" in run(LEARN).err
    assert len(read_goals("goals.yaml").goals) == 3


def test_finding_nothing_writes_no_goals_but_still_draws_the_stops(run):
    assert "lower --min-visits" in run(f"{LEARN} --min-visits 50 --plot day.png", 2).err
    assert (Path("goals.yaml").exists(), Path("day.png").exists()) == (False, True)


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("learn absent.csv --find-goals goals.yaml", "absent.csv: No such file"),
        ("learn parked.csv --find-goals goals.yaml --plot p.png", "the teammate goes nowhere"),
        ("learn far.csv --find-goals goals.yaml --map room.yaml", "every place is outside the map"),
        ("learn day.csv --find-goals absent/goals.yaml", "does not exist"),
        (f"{LEARN} --habits absent/habits.json", "does not exist"),
        (f"{LEARN} --third-number yaw", "has no effect with --find-goals"),
        ("learn day.csv --find-goals room.yaml", "not written by learn"),
        ("learn day.csv --find-goals .", "not a file"),
        (f"{LEARN} --map world.dae", "places are found on a floor"),
        (f"{LEARN} --topic /odom", "only a bag has topics"),
        (f"{LEARN} --frame /", "--frame is empty"),
        (f"{LEARN} --plot day.txt", "must end in"),
        (f"{LEARN} --min-visits 0", "at least 1"),
    ],
)
def test_bad_input_exits_with_2_and_names_the_cause(run, command, message):
    save("parked.csv", Errands().stay(60).track())
    save("far.csv", Errands((50, 50)).visit(*[(55, 50), (50, 50)] * 3).track(1))
    output = run(command, status=2)
    assert message in output.err.splitlines()[-1]
    assert (output.out, Path("goals.yaml").exists()) == ("", False)
