import json
import re

import pytest

from goal_recognition.core.errors import GoalRecognitionWarning, InputError
from goal_recognition.io.suites import read_suite, write_suite

PROBLEM = {
    "id": "p",
    "map": "maps/room.yaml",
    "robot_radius": 0.2,
    "goals": {"007": [1, 2], "倉庫": [3, 4]},
    "truth": [[0, "007"], [1, "倉庫"]],
    "track": [[0, 0, 0], [0.5, 1, 1]],
}


def saved(tmp_path, *lines, encoding="utf-8"):
    text = "\r\n".join(line if isinstance(line, str) else json.dumps(line) for line in lines)
    (tmp_path / "suite.jsonl").write_bytes(text.encode(encoding))
    return tmp_path / "suite.jsonl"


def test_a_suite_written_elsewhere_is_the_same_and_still_finds_its_map(tmp_path):
    (tmp_path / "copy").mkdir()
    copy = tmp_path / "copy" / "suite.jsonl"
    write_suite(copy, read_suite(saved(tmp_path, "", PROBLEM, "", encoding="utf-16")))
    assert json.loads(copy.read_bytes()) == {**PROBLEM, "map": "../maps/room.yaml"}


def test_a_suite_of_the_first_version_opens_unchanged(tmp_path):
    line = (
        '{"id":"run-1","map":null,"robot_radius":0.2,"goals":{"dock":[7.0,1.0],"door":[1.0,4.0]},'
        '"truth":[[0,"dock"]],"track":[[0.0,1.0,1.0],[2.0,1.4,1.3]]}\n'
    )
    (problem,) = read_suite(saved(tmp_path, line))
    assert problem.track.headings is None
    write_suite(tmp_path / "copy.jsonl", [problem])
    assert (tmp_path / "copy.jsonl").read_text() == line


def test_headings_reach_the_observations_and_are_written_back(tmp_path):
    (problem,) = read_suite(saved(tmp_path, {**PROBLEM, "headings": [None, -1.5]}))
    assert [seen.heading for seen in problem.track.observations()] == [None, -1.5]
    write_suite(tmp_path / "copy.jsonl", [problem])
    assert json.loads((tmp_path / "copy.jsonl").read_bytes())["headings"] == [None, -1.5]


def test_the_mesh_option_replaces_meshes_only(tmp_path):
    lines = [{**PROBLEM, "id": str(name), "map": name} for name in ("a.dae", "b.yaml", None)]
    problems = read_suite(saved(tmp_path, *lines), mesh=tmp_path / "own.stl")
    assert [p.map for p in problems] == [tmp_path / "own.stl", tmp_path / "b.yaml", None]


def test_an_extra_key_gets_a_warning(tmp_path):
    with pytest.warns(GoalRecognitionWarning, match="weather"):
        assert len(read_suite(saved(tmp_path, {**PROBLEM, "weather": "dry"}))) == 1


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"id": "p"}, "already on line 1"),
        ({"robot_radius": None}, "a number from 0"),
        ({"goals": {"a": ["1", 2]}}, 'goal "a" is'),
        ({"goals": {"a": [1, 2, 3]}}, "the track is 2D, but the goals are 3D"),
        ({"track": [[0, 0, 0], [1, 1]]}, "sample 1 of the track"),
        ({"track": [[0, 0, 0], [1, 1, float("nan")]]}, "sample 1 of the track"),
        ({"track": [[1, 0, 0], [0, 1, 1]]}, "goes back in time"),
        ({"headings": 0}, '"headings" must be a list'),
        ({"headings": [0]}, '"headings" has a length of 1, but "track" of 2'),
        ({"headings": [0, "north"]}, 'heading 1 is "north"'),
        ({"headings": [float("inf"), 0]}, 'heading 0 is "inf"'),
        ({"truth": [[1, "007"]]}, "rise from 0"),
        ({"truth": [[0, "007"], [0, "007"]]}, "rise from 0"),
        ({"truth": [[0, 7]]}, '"7", which is not among the goals'),
        ({"truth": [[0, "007"], [2, "007"]]}, "the last is 1"),
        ('{"id": "q", "goals": {"a": [0, 0], "a": [1, 1]}}', '"a" stands twice'),
        ('{"id": "q", "mpa": "room.yaml", "trak": []}', "did you mean"),
        ('{"id": "q"}', 'no "goals"'),
        ('{"id": "q"', "not valid JSON"),
        ("[" * 100_000, "not valid JSON"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_an_error_names_the_line_and_the_cause(tmp_path, change, message):
    line = change if isinstance(change, str) else {**PROBLEM, "id": "q", **change}
    with pytest.raises(InputError, match=rf"suite\.jsonl, line 2: .*{re.escape(message)}"):
        read_suite(saved(tmp_path, PROBLEM, line))
