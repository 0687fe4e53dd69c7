"""Goals files that draw on a file of places."""

import json
import math
import os
import re

import pytest
import site_files as site
from site_files import SCENE

from goal_recognition.cli.main import main
from goal_recognition.core.errors import InputError
from goal_recognition.core.geometry import Pose
from goal_recognition.core.goals import Goal
from goal_recognition.io.goals import GoalsFile, parse_goals, read_goals
from goal_recognition.io.places import reader
from goal_recognition.ros.common.inputs import load_goals

pytestmark = pytest.mark.filterwarnings("error")

UPSTAIRS = {"dock": (1.0, 1.0), "desk": (2.0, 2.0)}
LEVELS = {
    "levels": {
        "L1": site.nav_graph(SCENE)["levels"]["L1"],
        "L2": site.nav_graph(UPSTAIRS)["levels"]["L1"],
    }
}
IN_ODOM = {"docks": {"a": {"pose": [1, 2, 0], "frame": "odom"}}}


@pytest.fixture
def draw(tmp_path):
    def read(content, options="", rest=""):
        (tmp_path / "site.json").write_text(json.dumps(content))
        text = f"version: 2\nplaces: {{file: site.json, {options}}}\n{rest}"
        (tmp_path / "goals.yaml").write_text(text)
        return read_goals(tmp_path / "goals.yaml")

    return read


def positions(found):
    return {goal.name: goal.position for goal in found.goals}


@pytest.mark.parametrize("head", ["", "version: 1\n", "version: 2\n"])
def test_a_file_of_version_1_opens_unchanged(head):
    text = "frame: site\ngoals:\n  places: [1, 2]\n  docks: {position: [4, 2], support: places}\n"
    goals = (Goal("places", (1, 2)), Goal("docks", (4, 2), 1, (Pose(1, 2, 0),)))
    assert parse_goals(head + text, "old") == GoalsFile(goals, "site")


def test_priors_and_supports_are_added_by_name_and_a_support_need_not_be_a_goal(draw):
    rest = "goals: {dock: {prior: 3, support: door}, shelf: [9, -5], new: [0, 0]}"
    assert draw(LEVELS, "level: L1, only: [dock, shelf]", rest).goals == (
        Goal("shelf", (9, -5)),
        Goal("dock", (7, -1.5), 3, (Pose(2.5, -1, math.atan2(-0.5, 4.5)),)),
        Goal("new", (0, 0)),
    )


def test_a_subset_on_one_level_settles_the_level_for_its_supports_too(draw):
    (desk,) = draw(LEVELS, "only: desk", "goals: {desk: {support: dock}}").goals
    assert desk.supports[0][:2] == UPSTAIRS["dock"]


def test_layouts_are_chosen_singly_together_or_by_their_level(draw):
    layouts = [
        {**site.layout(SCENE, "east"), "layoutLevelId": "0"},
        {**site.layout({"gate": (0, 0)}, "west"), "layoutLevelId": "0"},
        {**site.layout(UPSTAIRS, "loft"), "layoutLevelId": "1"},
    ]
    assert positions(draw({"layouts": layouts}, "layout: loft")) == UPSTAIRS
    for options in ["layout: [east, west]", "level: 0"]:
        assert positions(draw({"layouts": layouts}, options)) == {**SCENE, "gate": (0, 0)}
    with pytest.raises(InputError, match="2 levels"):
        draw({"layouts": layouts}, "layout: [west, loft]")


@pytest.mark.parametrize(
    ("content", "frame", "expected"),
    [
        (LEVELS, "map", SCENE),
        ({"docks": {**IN_ODOM["docks"], "b": {"pose": [3, 4, 0]}}}, "odom", {"a": (1, 2)}),
        (
            {"r1": site.dock_parameters(UPSTAIRS), "r2": site.dock_parameters(SCENE)},
            "map",
            UPSTAIRS,
        ),
        ({"waypoints": {"a": [1, 2, 0], "b": [3, 4, 3]}}, "map", {"a": (1, 2), "b": (3, 4)}),
        ({**site.nav_graph({"a": (21, 32)}), "offset": [20, 30]}, "map", {"a": (1, 2)}),
    ],
)
def test_the_goals_file_that_a_refusal_proposes_settles_it(tmp_path, content, frame, expected):
    (tmp_path / "site.json").write_text(json.dumps(content))
    with pytest.raises(InputError) as refusal:
        read_goals(tmp_path / "site.json")
    (tmp_path / "goals.yaml").write_text(re.search("{version.*}", str(refusal.value))[0])
    found = read_goals(tmp_path / "goals.yaml")
    assert (found.frame, positions(found)) == (frame, expected)


def test_within_names_a_part_of_any_kind(draw, tmp_path):
    layouts = [site.layout(SCENE, "1"), site.layout(UPSTAIRS, "2")]
    draw({"origins": [{"originId": "1", "layouts": layouts}]}, "layout: [1, 2], only: desk")
    assert positions(read_goals(tmp_path / "site.json", "1")) == SCENE
    with pytest.raises(InputError, match='is named "3"; use one of 1, 2, map'):
        read_goals(tmp_path / "site.json", "3")
    with pytest.raises(InputError, match='"desk" is not among the places'):
        read_goals(tmp_path / "goals.yaml", "1")
    (tmp_path / "goals.yaml").write_text("goals: {a: [1, 2]}")
    with pytest.raises(InputError, match="leave out --within"):
        read_goals(tmp_path / "goals.yaml", "1")


@pytest.mark.parametrize(("command", "said"), [("recognize", "desk"), ("learn", "to desk (1)")])
def test_the_flag_that_a_refusal_names_settles_it(tmp_path, monkeypatch, capsys, command, said):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "site.json").write_text(json.dumps(LEVELS))
    rows = "".join(f"{k},{7 - k / 4},2\n" for k in range(21))
    (tmp_path / "track.csv").write_text("t,x,y\n" + rows)
    words = [command, "track.csv", "--goals", "site.json"]
    assert main(words) == 2
    assert '2 levels ("L1", "L2"); choose one with --within "L1"' in capsys.readouterr().err
    assert main([*words, "--within", "L2", *["--habits", "out.json"] * (command == "learn")]) == 0
    assert said in capsys.readouterr().out


def test_a_transform_takes_places_into_the_stated_frame(draw):
    found = draw(IN_ODOM, f"transform: [10, 20, {math.pi / 2}]", "frame: map")
    assert (found.frame, positions(found)) == ("map", {"a": pytest.approx((8, 21))})


def test_heights_are_kept_on_request(draw):
    assert positions(draw({"waypoints": {"a": [1, 2, 3]}}, "dimensions: 3")) == {"a": (1, 2, 3)}


def test_a_stated_frame_and_position_leave_nothing_to_warn_of(draw):
    content = {"layouts": [site.layout(SCENE, on="hall_2")]}
    content["layouts"][0]["stations"][0]["interactionNodeIds"] = ["n2", "n0"]
    found = draw(content, rest="frame: hall\ngoals: {shelf: [8.5, -5]}")
    assert (found.frame, positions(found)) == ("hall", SCENE)


@pytest.mark.parametrize(
    ("content", "options", "rest", "message"),
    [
        (LEVELS, "level: L11", "", 'no places in the level "L11"; did you mean "L1"?'),
        (LEVELS, "layout: a", "", 'it names none, so remove "layout"'),
        (LEVELS, "levl: L1", "", 'did you mean "level"?'),
        (LEVELS, "level: L1, only: [desk]", "", '"desk" is not among the places'),
        (LEVELS, "level: L1", "goals: {dok: {prior: 2}}", 'did you mean "dock"?'),
        (LEVELS, "only: shelf", "goals: {door: {prior: 2}}", 'add it to "only"'),
        (LEVELS, "level: L1", "goals: {dock: {support: desk}}", '"desk", which is not a goal'),
        (IN_ODOM, "", "frame: map", 'are in "odom"; remove this line'),
        (IN_ODOM, "transform: [0, 0, 90]", "", "the yaw in radians"),
        (IN_ODOM, "transform: [1e12, 0, 0]", "", "lies beyond 1e+12 m"),
        (IN_ODOM, "dimensions: 4", "", "must be 2 or 3"),
        ({"version": 2, "places": "goals.yaml"}, "", "", "site.json is none of"),
    ],
)
def test_a_wrong_wish_is_refused_with_its_line(draw, content, options, rest, message):
    with pytest.raises(InputError, match=f", line [123]: .*{re.escape(message)}"):
        draw(content, options, rest)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("places: site.json", 'add the line "version: 2"'),
        ("{version: 4, goals: {}, zones: {}}", "needs a later release"),
        ("{version: 2, places: absent.json}", "absent.json is not a file"),
        ("{version: 2, places: pipe}", "pipe is not a file"),
    ],
)
def test_the_version_and_the_named_file_are_checked(tmp_path, text, message):
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "goals.yaml").write_text(text)
    with pytest.raises(InputError, match=message):
        read_goals(tmp_path / "goals.yaml")


def test_a_subset_brings_a_large_file_under_the_limit(draw, monkeypatch):
    monkeypatch.setattr(reader, "MAX_GOALS", 2)
    with pytest.raises(InputError, match=r"3 places are more than the limit of 2 goals.*only"):
        draw(site.docks(SCENE))
    assert len(draw(site.docks(SCENE), "only: [dock, door]").goals) == 2
    monkeypatch.setattr(reader, "MAX_PLACES", 2)
    with pytest.raises(InputError, match="more places than the limit of 2;"):
        draw(site.docks(SCENE), "only: [dock, door]")


def test_text_from_a_topic_opens_no_file_and_tells_nothing_of_one(draw, tmp_path):
    assert positions(draw(site.docks(SCENE))) == SCENE
    refusals = set()
    for name in ["site.json", "absent.json"]:
        with pytest.raises(InputError, match="only a goals file on disk") as refusal:
            parse_goals(f"{{version: 2, places: {tmp_path / name}}}", "topic")
        refusals.add(str(refusal.value))
    assert len(refusals) == 1


def test_the_nodes_take_docks_and_explain_a_yaw_in_a_goals_file(tmp_path):
    (tmp_path / "goals.yaml").write_text(json.dumps(site.docks(SCENE)))
    assert positions(load_goals(str(tmp_path / "goals.yaml"))) == SCENE
    (tmp_path / "goals.yaml").write_text("goals: {dock: [7, -1.5, 1.57]}")
    with pytest.raises(InputError, match=r"If 1.57 is a yaw.* here \[7.0, -1.5\]"):
        load_goals(str(tmp_path / "goals.yaml"))
