"""Command lines that were written for the first release."""

import argparse
import importlib
import json
import math
import re
from pathlib import Path

import pytest
from first_release import SURFACE, UNPINNED
from PIL import Image

from goal_recognition.cli import demo

TRACK = "recognize examples/track.csv --goals examples/goals.yaml --map examples/room.yaml"


@pytest.mark.parametrize(("line", "flags"), SURFACE["flags"].items(), ids=list(SURFACE["flags"]))
def test_each_flag_keeps_its_default_and_its_choices(line, flags):
    name, *given = line.split()
    parser = argparse.ArgumentParser(allow_abbrev=False)
    importlib.import_module(f"goal_recognition.cli.{name.replace('-', '_')}").add_arguments(parser)

    def value(flag, *words):
        return getattr(parser.parse_args([*given, *words]), flag[2:].replace("-", "_"))

    assert parser.parse_known_args(given)[1] == []
    for flag, (default, *others) in flags.items():
        assert default in (UNPINNED, value(flag)), flag
        if isinstance(default, bool):
            assert value(flag, flag) is True
            assert not default or value(flag, f"--no-{flag[2:]}") is False
        for other in others:
            assert value(flag, flag, str(other)) in (other, [other], Path(str(other))), flag


def test_the_readmes_command_shows_the_leaders_at_each_tenth(run):
    output = run(TRACK)
    lines = re.findall(r"^ *([\d.]+)((?: +[\d.]+% \w+){3})", output.out, re.M)
    assert len(lines) >= 11
    assert (lines[-1][1].split()[1], output.err) == ("dock", "")


def test_a_track_is_plotted(run):
    run(f"{TRACK} --robot-radius 0.2 --plot track.png")
    assert Image.open("track.png").format == "PNG"


def test_a_suite_has_a_row_for_each_sample(run):
    output = run("recognize --problems examples/suite.jsonl --format jsonl")
    rows = list(map(json.loads, output.out.splitlines()))
    problems = list(map(json.loads, Path("examples/suite.jsonl").read_text().splitlines()))
    samples = [(problem["id"], t) for problem in problems for t, _, _ in problem["track"]]
    assert [(row["id"], row["t"]) for row in rows] == samples
    for row in rows:
        assert sum(row["probabilities"].values()) == pytest.approx(1)
        assert (row["planner_calls"], 0 <= row["none_of_these"] <= 1) == (3, True)
    assert {row["id"]: row["top"] for row in rows} == {p["id"]: p["truth"][0][1] for p in problems}


def test_methods_are_compared_in_a_table_and_a_plot(run):
    output = run("evaluate examples/suite.jsonl --methods both,bayes --plot accuracy.png")
    assert re.findall(r"^(\w+)(?: +[\d.]+ ± [\d.]+){6}$", output.out, re.M) == ["both", "bayes"]
    assert Image.open("accuracy.png").format == "PNG"


def test_a_bag_is_read_from_its_folder_into_the_goals_frame(run):
    from bag_writer import ODOMETRY, TF, record

    drive = [("/odom", ODOMETRY, t, "odom", t / 2, 0, 0) for t in range(1, 7)]
    bag = record(Path(), "mcap", [("/tf_static", TF, 0, "map>odom", 1, 0.5, math.pi / 2), *drive])
    bag.parent.rename("my_bag")
    command = "recognize my_bag/ --topic /odom --goals examples/goals.yaml --map examples/room.yaml"
    rows = list(map(json.loads, run(f"{command} --format jsonl").out.splitlines()))
    assert [(row["id"], row["t"]) for row in rows] == [("my_bag", t) for t in range(1, 7)]
    assert rows[-1]["top"] == "door"  # it drives along odom's x, which is the map's y


def test_bad_input_exits_with_2_and_one_message(run):
    output = run("recognize absent.csv --goals goals.yaml", status=2)
    assert (output.out, output.err.count("\n"), "absent.csv" in output.err) == ("", 1, True)


def test_without_ros_the_demo_says_so_and_ends_with_its_outcome(run, monkeypatch):
    def refuse():
        raise demo.RosUnavailableError("there is no compiler")

    monkeypatch.setattr(demo, "ensure_interfaces", refuse)
    first, *_, last = run("demo --json").out.splitlines()
    outcome = json.loads(last)
    assert "in one process" in first
    assert [outcome[key] for key in ("recognized", "arrived", "ros")] == ["goal_1", True, False]
    assert {"support", "seconds", "metres", "goals_sent"} <= outcome.keys()
