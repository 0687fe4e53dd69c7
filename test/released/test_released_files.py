"""Files that the first release read rightly, or wrote."""

import csv
import json
import math
from pathlib import Path

import numpy as np
import pytest
from writers import table

import goal_recognition as gr
from goal_recognition.io.suites import read_suite

pytestmark = pytest.mark.usefixtures("files")

ROWS = "recognize t.csv --goals goals.yaml --method baseline --format jsonl"
EAST = [(k, k / 2, 0) for k in range(12)]  # t, x, y


def rows(text):
    return [json.loads(line) for line in text.splitlines()]


def assert_holds(new, old, compared=lambda key: True, key=""):
    """`new` has all that `old` has, with the same values under the keys that are `compared`."""
    if isinstance(old, dict):
        for name, value in old.items():
            assert_holds(new[name], value, compared, f"{key}/{name}")
    elif isinstance(old, list):
        assert len(new) == len(old), key
        for pair in zip(new, old):
            assert_holds(*pair, compared, key)
    elif compared(key):
        assert new == pytest.approx(old), key


def test_a_goals_file_opens_whole():
    read = gr.read_goals("goals.yaml")
    assert read.frame == "map"
    assert [(g.name, g.position, g.prior, list(map(tuple, g.supports))) for g in read.goals] == [
        ("dock", (1, 2), 1, []),
        ("left", (3.5, 2), 2, [(3.5, -2, math.pi / 2)]),
        ("right", (3.5, -2), 1, [(3.5, 2, -math.pi / 2), (0, 0, 1.57)]),
    ]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("suite", ["open.jsonl", "examples/suite.jsonl"])
def test_a_suite_opens_whole(suite):
    read = [
        {
            "id": problem.id,
            "map": problem.map and problem.map.name,
            "robot_radius": problem.robot_radius,
            "goals": {goal.name: list(goal.position) for goal in problem.goals},
            "truth": list(map(list, problem.truth)),
            "track": np.column_stack([problem.track.times, problem.track.positions]).tolist(),
        }
        for problem in read_suite(suite)
    ]
    assert read == [
        {"map": None, "robot_radius": 0, **row} for row in rows(Path(suite).read_text())
    ]


@pytest.mark.parametrize("key", ["heading", "readings"])
def test_a_suite_may_have_keys_of_its_own(key):
    first = rows(Path("open.jsonl").read_text())[0]
    Path("own.jsonl").write_text(json.dumps({**first, key: "east"}))
    with pytest.warns(gr.GoalRecognitionWarning, match=f'ignored: "{key}"'):
        assert [problem.id for problem in read_suite("own.jsonl")] == ["straight"]


def test_rows_are_written_as_they_were(run):
    command = "recognize --problems open.jsonl --method both --format"
    assert_holds(rows(run(f"{command} jsonl").out), rows(Path("results/rows.jsonl").read_text()))
    new, old = (
        list(csv.reader(text.splitlines(), quoting=csv.QUOTE_NONNUMERIC))
        for text in (run(f"{command} csv").out, Path("results/rows.csv").read_text())
    )
    assert_holds([row[: len(old[0])] for row in new], old)  # new columns come last


def test_an_evaluation_holds_all_that_it_did(run):
    new = rows(run("evaluate open.jsonl open.jsonl --methods baseline --json").out)
    old = rows(Path("results/evaluation.json").read_text())
    assert_holds(new, old, lambda key: "_time" not in key)


def test_an_experiment_holds_all_that_it_did(run):
    new = json.loads(run("experiment --runs 1 --json").out.splitlines()[-1])
    old = json.loads(Path("results/experiment.json").read_text())
    assert_holds(new, old, lambda key: key.endswith(("start", "goal", "runs", "not_arrived")))
    assert new["fk"] < new["ogr"] < new["zk"]
    assert new["gap_closed"] == pytest.approx((new["zk"] - new["ogr"]) / (new["zk"] - new["fk"]))


def with_column(name, cell):
    return table(f"t,x,y,{name}", ([*row, cell(row[0])] for row in EAST))


PATROL = [(k, (0, 1, 2, 1)[k % 4], 0) for k in range(24)]
TRACKS = {
    "a climb": (with_column("z", lambda k: k / 2), EAST),
    "images' names": (with_column("frame", lambda k: f"img_{k:04}.png"), EAST),
    "a tag for each stretch": (with_column("tag", lambda k: "ab"[k > 5]), EAST),
    "an id that the tracker lost": (with_column("track_id", lambda k: k // 4), EAST),
    "a patrol": (table("t,x,y", PATROL), PATROL),
    **{
        title: (table(f"{title}\nt,x,y", EAST), EAST)
        for title in [
            "# one row per frame: t, x and y",
            "# frame: right-handed",
            "# frame: ENU",
            "# origin: {x: 0, y: 0}",
            "x: east\ny: north",
        ]
    },
}


@pytest.mark.parametrize("name", TRACKS)
def test_other_columns_and_titles_are_passed_over(run, name):
    text, samples = TRACKS[name]
    Path("t.csv").write_text(text)
    read = rows(run(ROWS).out)
    assert [(row["id"], row["t"]) for row in read] == [("t.csv", t) for t, _, _ in samples]
    start, goals = (0, 0), gr.read_goals("goals.yaml").goals
    travel = sum(math.dist(a[1:], b[1:]) for a, b in zip(samples, samples[1:]))
    ratios = [
        g.prior * math.dist(start, g.position) / (travel + math.dist(samples[-1][1:], g.position))
        for g in goals
    ]
    assert list(read[-1]["probabilities"].values()) == pytest.approx(np.divide(ratios, sum(ratios)))


def test_a_program_reads_a_track_in_its_goals_frame_without_naming_that():
    Path("t.csv").write_text(with_column("frame_id", lambda _: "odom"))
    with pytest.warns(gr.GoalRecognitionWarning, match='frame="odom"'):
        assert gr.read_track("t.csv").positions.tolist() == [[x, y] for _, x, y in EAST]


@pytest.mark.parametrize(("level", "height"), [(2, 5), (0, 12)], ids=["flight", "drive"])
def test_a_level_track_leaves_goals_their_heights(run, level, height):
    Path("goals.yaml").write_text(f"goals: {{high: [4, 0, {height}], low: [4, 0, 0]}}")
    Path("t.csv").write_text(f"t,x,y,z\n0,0,0,{level}\n1,2,0,{level}")
    last = rows(run(ROWS).out)[-1]["probabilities"]
    high, low = (math.hypot(4, z - level) / (2 + math.hypot(2, z - level)) for z in (height, 0))
    assert last["high"] / last["low"] == pytest.approx(high / low)
