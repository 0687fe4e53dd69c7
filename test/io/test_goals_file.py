import math
import re
from pathlib import Path

import numpy as np
import pytest

from goal_recognition.core.errors import GoalRecognitionWarning, InputError
from goal_recognition.core.goals import MAX_GOALS, Goal
from goal_recognition.core.grid import Grid
from goal_recognition.io.goals import GoalsFile, check_on_map, parse_goals, read_goals
from goal_recognition.io.yaml_tree import MAX_YAML_BYTES

pytestmark = pytest.mark.filterwarnings("error")

CLEAN = "frame: site\ngoals:\n  café: [1.0, -2.0]\n  b: {position: [3.0, 4.5], prior: 0.5}\n"
EXPECTED = GoalsFile((Goal("café", (1, -2)), Goal("b", (3, 4.5), 0.5)), "site")


def read(tmp_path, data):
    (tmp_path / "goals.yaml").write_bytes(data)
    return read_goals(tmp_path / "goals.yaml")


def supports_of(support):
    text = f"goals:\n  a: {{position: [0, 0], support: {support}}}\n  b: [2, 0]\n  c: [0, 3]\n"
    return np.array(parse_goals(text, "topic").goals[0].supports)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends_give_the_clean_result(tmp_path, encoding, newline):
    assert read(tmp_path, CLEAN.replace("\n", newline).encode(encoding)) == EXPECTED


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("  ", "\t"),
        (": ", ":\xa0"),
        ("1.0, -2.0", "1,-2"),
        ("-2.0", "\u22122e0"),
        ("0.5", '"0,5"'),
        ("position", "Position"),
        ("goals", "GOALS"),
        ("site", "/site"),
        ("frame", "---\n# Title\n\nframe"),
        ("prior: 0.5", "<<: &usual {prior: 0.5}"),
    ],
)
def test_ways_of_typing_give_the_clean_result(old, new):
    assert parse_goals(CLEAN.replace(old, new), "topic") == EXPECTED


def test_a_code_page_is_a_warning_only_where_it_changes_a_name(tmp_path):
    with pytest.warns(GoalRecognitionWarning, match='line 3: .*Windows-1252 gives "café"'):
        assert read(tmp_path, CLEAN.encode("cp1252")) == EXPECTED
    assert read(tmp_path, "# café\ngoals: {a: [1, 2]}".encode("cp1252")).goals[0].name == "a"


def test_a_file_of_version_3_opens_whole():
    dock, bench, cell = read_goals(Path(__file__).with_name("goals_version_3.yaml")).goals
    assert (dock, bench) == (Goal("dock", (1, 2)), Goal("bench", (6, 2), radius=1.5))
    assert cell == Goal("cell", (3, 7), polygon=((2, 6), (5, 6), (5, 8), (2, 8)))


@pytest.mark.parametrize(
    ("extent", "message"),
    [
        ("radius: 0", "needs more than 0 metres"),
        ("radius: wide", "radius"),
        ("polygon: [[0, 0], [1, 0]]", "3 to 1,000 corners"),
        ("polygon: [[0, 0], [2, 2], [2, 0], [0, 2]]", "crosses itself"),
        ("polygon: [[5, 5], [6, 5], [6, 6]]", "outside its polygon"),
        ("radius: 1, polygon: [[0, 0], [2, 0], [2, 2]]", "keep one"),
    ],
)
def test_a_bad_extent_is_named(extent, message):
    with pytest.raises(InputError, match=f"topic.*{message}"):
        parse_goals(f"goals:\n  a: {{position: [1, 1], {extent}}}", "topic")


def test_names_stay_text_and_the_frame_defaults_to_map():
    names = ["007", "7", "1e3", "no", "null", "$x$", "倉庫", "=A1", "12:30", "2024-01-01"]
    read = parse_goals("goals:\n" + "".join(f"  {name}: [0, 0]\n" for name in names), "topic")
    assert ([goal.name for goal in read.goals], read.frame) == (names, "map")


@pytest.mark.parametrize(
    ("support", "poses"),
    [
        ("b", [[2, 0, math.pi]]),
        ("[1, 1]", [[1, 1, -0.75 * math.pi]]),
        ("[1, 1, 0]", [[1, 1, 0]]),
        ("[c, b]", [[0, 3, -math.pi / 2], [2, 0, math.pi]]),
        ("[[-1, 0], b]", [[-1, 0, 0], [2, 0, math.pi]]),
    ],
)
def test_a_support_without_a_yaw_faces_the_goal(support, poses):
    assert supports_of(support) == pytest.approx(np.array(poses))


def test_supports_that_could_be_names_or_a_position_need_quotes_or_points():
    text = "goals:\n  1: [5, 5]\n  2: [6, 6]\n  3: {{position: [0, 0], support: {}}}"
    with pytest.raises(InputError, match=r"line 4: .* may be a position or goals' names"):
        parse_goals(text.format("[1, 2]"), "topic")
    for support, places in [('["1", "2"]', [(5, 5), (6, 6)]), ("[1.0, 2.0]", [(1, 2)])]:
        supports = parse_goals(text.format(support), "topic").goals[2].supports
        assert [pose[:2] for pose in supports] == places


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("倉庫倉庫: [3, 4]", '"倉庫倉庫" already stands on line 2'),
        ("b: {position: [1, 2], suport: a}", '"suport" is unknown; did you mean "support"?'),
        ("b: {position: [1, 2], colour: red}", '"colour" is unknown'),
        ("b: {position: [1, 2], Position: [1, 2]}", '"position" twice'),
        ("b: {prior: 1}", 'goal "b" has no "position"'),
        ("b: {position: [1, 2], prior: -1}", "has prior -1.0"),
        ('b: {position: [1, 2], prior: "1,500"}', "no thousands mark"),
        ("b: {position: [1, 2], support: c}", '"c", which is not a goal'),
        ("b: [1,5, 2]", '"[1,5, 2]", but must be [x, y] or [x, y, z] with decimal points'),
        ("b: [1,5; 2,5]", "with decimal points"),
        ("b: [1]", "must be [x, y] or [x, y, z]"),
        ("b: [1, .nan]", "a finite number"),
        ("b: [1, 1e200]", "no larger than 1e+12"),
        ("b:", "is empty"),
        ("b: [1, 2]]", "not valid YAML"),
        ("b: " + "[" * 19 + "]" * 19, "deeper than the limit of 20"),
    ],
    ids=lambda value: value[:40],
)
def test_an_error_names_source_line_and_cause(entry, message):
    with pytest.raises(InputError, match=f"^topic, line 3: .*{re.escape(message)}"):
        parse_goals(f"goals:\n  倉庫倉庫: [1, 2]\n  {entry}", "topic")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("goal:\n  a: [1, 2]", 'did you mean "goals"'),
        ("goals: {}", "there are 0 goals"),
        ("goals:\n  - a: [1, 2]", "indented lines such as"),
        ("goals: {a: [1, 2], b: [1, 2, 3]}", '"b" is 3D'),
        ("goals: {a: [1, 2]}\n---\ngoals: {b: [1, 2]}", "second YAML document"),
    ],
)
def test_a_wrong_file_is_refused_whole(text, message):
    with pytest.raises(InputError, match=f"^topic.*{message}"):
        parse_goals(text, "topic")


def test_limits_hold_on_goals_size_and_aliases(tmp_path):
    lines = ["goals:", *(f"  g{k}: [0, {k}]" for k in range(MAX_GOALS + 1))]
    assert len(parse_goals("\n".join(lines[:-1]), "topic").goals) == MAX_GOALS
    with pytest.raises(InputError, match="10,001 goals"):
        parse_goals("\n".join(lines), "topic")
    with pytest.raises(InputError, match="limit of 5 MB"):
        read(tmp_path, b"#" * (MAX_YAML_BYTES + 1))
    doubling = "k0: &k0 [1]\n" + "".join(f"k{n + 1}: &k{n + 1} [*k{n}, *k{n}]\n" for n in range(60))
    with pytest.raises(InputError, match="more values than the limit"):
        parse_goals(doubling, "topic")
    for long in ["0" * 200_000, "[0," + " " * 200_000 + "0]"]:
        with pytest.raises(InputError, match="more values than the limit"):
            parse_goals(f"[&long {long}{', *long' * 501}]", "topic")


def test_a_missing_or_binary_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"absent\.yaml: No such file"):
        read_goals(tmp_path / "absent.yaml")
    with pytest.raises(InputError, match="not a text file"):
        read(tmp_path, bytes(range(256)))


def test_a_goal_or_support_off_the_map_is_named_with_the_range():
    grid = Grid(np.zeros((6, 9), np.int8), 1.0, (-4.5, -3.0))
    check_on_map([Goal("a", (4.4, -3))], grid, "goals.yaml")
    with pytest.raises(InputError) as error:
        check_on_map([Goal("left_wing", (12, 3))], grid, "goals.yaml")
    assert str(error.value) == (
        'goals.yaml: goal "left_wing" at (12.0, 3.0) is outside the map (x from -4.5 to 4.5)'
    )
    goals = parse_goals("goals: {a: {position: [0, 0], support: [0, 7]}}", "topic").goals
    with pytest.raises(InputError, match=r'support of "a" .*\(y from -3 to 3\)'):
        check_on_map(goals, grid, "topic")
