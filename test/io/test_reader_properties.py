"""Whatever is written is read back, and whatever is damaged gives a result or an InputError."""

import csv
import io
import json
from pathlib import Path

import numpy as np
import pytest
import writers
import yaml

from goal_recognition.core.errors import InputError
from goal_recognition.io.goals import parse_goals, read_goals
from goal_recognition.io.maps import read_map
from goal_recognition.io.suites import read_suite
from goal_recognition.io.tracks.reader import read_track

pytest.importorskip("hypothesis", reason="property tests need the dev extra")
from hypothesis import given, settings
from hypothesis import strategies as st

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
seeded = settings(max_examples=60, derandomize=True, deadline=None, database=None)

EXAMPLES = Path(__file__).parents[2] / "examples"
NUMBERS = st.floats(-1e6, 1e6)
POINTS = st.lists(NUMBERS, min_size=2, max_size=2)
NAMES = st.text("01e.-no$=:#,'\"[é倉я", min_size=1, max_size=6)
SCRAPS = st.sampled_from([*"\"',;:-#&*[]{}\n\t\0 9", "1e999", "null", "<<: ", "\ufeff", "é", "(s)"])
EDITS = st.lists(st.tuples(st.floats(0, 1), st.integers(0, 6), SCRAPS | st.just("")), max_size=4)

DAMAGED = [
    *(writers.echo_csv, writers.echo_yaml, writers.bag2csv, writers.plotjuggler),
    *(writers.foxglove, writers.kitti, writers.vicon, writers.motive),
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("properties")
    (folder / "room.pgm").write_bytes((EXAMPLES / "room.pgm").read_bytes())
    return folder


@seeded
@given(st.dictionaries(NAMES, POINTS, min_size=1, max_size=4), st.booleans())
def test_any_goals_come_back_as_written(goals, flow):
    text = yaml.safe_dump({"goals": goals}, allow_unicode=True, default_flow_style=flow)
    assert {goal.name: list(goal.position) for goal in parse_goals(text, "topic").goals} == goals


@seeded
@given(
    points=st.lists(POINTS, min_size=1, max_size=5),
    order=st.permutations(["t", "x", "y", "note"]),
    marks=st.sampled_from([",.", ";.", ";,", "\t."]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    note=NAMES.filter(lambda note: not note.startswith("#")),
)
def test_any_track_comes_back_as_written(folder, points, order, marks, encoding, note):
    text = io.StringIO()
    writer = csv.DictWriter(text, order, delimiter=marks[0])
    writer.writeheader()
    for second, point in enumerate(points):
        x, y = (repr(value).replace(".", marks[1]) for value in point)
        writer.writerow({"t": second, "x": x, "y": y, "note": note})
    (folder / "track.csv").write_bytes(text.getvalue().encode(encoding))
    assert read_track(folder / "track.csv").positions.tolist() == points


@pytest.mark.parametrize("write", writers.SELF_DESCRIBING)
@settings(seeded, max_examples=10)
@given(
    count=st.integers(2, 30),
    start=POINTS,
    yaw=st.floats(-3, 3),
    end=st.sampled_from(["\n", "\r\n"]),
)
def test_any_walk_comes_back_from_any_tools_file(folder, write, count, start, yaw, end):
    poses = writers.walk(count, *start, yaw)
    (folder / "walk").write_bytes(write(poses).replace("\n", end).encode())
    track = read_track(folder / "walk")
    assert track.positions[:, :2] == pytest.approx(np.array([(p.x, p.y) for p in poses]))
    assert np.cos(track.headings - [p.yaw for p in poses]) == pytest.approx(1)


@pytest.mark.parametrize(
    ("reader", "clean"),
    [
        (read_goals, "goals:\n  a: &p [1, 2]\n  b: {position: *p, prior: 2, support: [a, [0, 1]]}"),
        (read_map, (EXAMPLES / "room.yaml").read_text()),
        (read_track, 'time,x (m),y,yaw,note\n10:00:00,1.5,2,0.1,"a"\n10:00:01,2.5,3,0.2,b\n'),
        (read_track, "# t x y z qx qy qz qw\n0 1 2 3 0 0 0 1\n1 1 2 3 0 0 1 0\n"),
        (
            read_suite,
            json.dumps({"id": 1, "goals": {"a": [1, 2]}, "truth": [[0, "a"]], "track": [[0] * 3]}),
        ),
        *((read_track, write(writers.walk(2))) for write in DAMAGED),
    ],
    ids=["goals", "map", "csv", "tum", "suite", *(write.__name__ for write in DAMAGED)],
)
@seeded
@given(edits=EDITS)
def test_a_damaged_file_is_read_or_refused_in_one_line_that_names_it(folder, reader, clean, edits):
    text, path = clean, folder / "damaged"
    for share, length, scrap in edits:
        start = int(share * len(text))
        text = text[:start] + scrap + text[start + length :]
    path.write_text(text, encoding="utf-8")
    refusal = None
    try:
        reader(path)
    except InputError as error:
        refusal = str(error)
    assert refusal is None or (edits and refusal.startswith(str(path)) and "\n" not in refusal)
