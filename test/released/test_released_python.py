"""Programs that were written against the first release."""

import inspect
import math
import re
from operator import attrgetter
from pathlib import Path

import pytest
from first_release import SURFACE

import goal_recognition as gr


def test_its_examples_print_what_they_said(files, capsys):
    programs = re.findall(r"```python\n(.*?)```", Path("programs.md").read_text(), re.DOTALL)
    names = {}
    for program in programs:
        exec(program, names)
    assert capsys.readouterr().out.splitlines() == [
        "dock",
        "door",
        "north-west north-east",
        "['north-west']",
    ]


@pytest.mark.parametrize(("name", "written"), SURFACE["signatures"].items())
def test_each_argument_keeps_its_name_place_and_default(name, written):
    old = inspect.signature(eval(f"lambda {written[1:-1]}: None")).parameters
    new = inspect.signature(attrgetter(name)(gr)).parameters
    assert name.partition(".")[0] in gr.__all__
    for place, was in enumerate(old.values()):
        if was.kind is was.VAR_KEYWORD:
            assert list(new.values())[-1].kind is was.kind
            continue
        now = list(new.values())[place]
        assert (now.name, now.kind) == (was.name, was.kind)
        assert now.default is not now.empty if was.default is ... else now.default == was.default
    assert all(now.default is not now.empty for key, now in new.items() if key not in old)


def test_results_have_the_documented_attributes():
    path = gr.Path.through((0, 0), (3, 4))
    assert (path.points.tolist(), path.length, path.distance_to((0, -2))) == (
        [[0, 0], [3, 4]],
        5,
        2,
    )
    goals = [gr.Goal("east", (4, 0)), gr.Goal("north", (0, 4))]
    settings = gr.MethodSettings(method="baseline")
    recognizer = gr.make_recognizer(goals, gr.Observation.of((0, 0)), gr.make_planner(), settings)
    ranking = recognizer.observe(gr.Observation.of([(1, 0), (3, 0)]))
    assert (recognizer.ranking, set(recognizer.plans())) == (ranking, {"east", "north"})
    assert ranking.probabilities == pytest.approx({"east": 2 / 3, "north": 1 / 3})  # 4/4, 4/(3+5)
    assert (ranking.top, [name for name, _ in ranking.ranked]) == ("east", ["east", "north"])
    assert (ranking.pruned, ranking.unreachable, ranking.none_of_these) == (set(), set(), None)
    assert (ranking.planner_calls, ranking.planning_time > 0) == (4, True)


def test_errors_and_warnings_keep_their_classes():
    class Walled:
        def plan(self, start, goal):
            return None

    with pytest.raises(gr.InputError, match=r"absent\.yaml") as raised:
        gr.read_goals("absent.yaml")
    assert {ValueError, gr.GoalRecognitionError} < set(type(raised.value).__mro__)
    with pytest.warns(gr.GoalRecognitionWarning, match='"cell"'):
        gr.recognize([(0, 0)], [gr.Goal("cell", (1, 1))], Walled())


def test_make_planner_takes_ompls_settings(files):
    pytest.importorskip("ompl", reason="needs the ompl extra")
    settings = {"time_limit": 5, "seed": 1, "shorten": False, "robot_mesh": ""}
    path = gr.make_planner("examples/room.yaml", "trrt", 0.2, **settings).plan((1, 1), (1, 4))
    assert path.length >= 3


@pytest.mark.filterwarnings("ignore:.*third number")
def test_goals_in_3d_stay_so_beside_a_level_track():
    goals = [gr.Goal("high", (4, 0, 3)), gr.Goal("low", (4, 0, 0))]
    last = gr.recognize([(0, 0, 0), (2, 0, 0)], goals, method="baseline")[-1].probabilities
    assert last["high"] / last["low"] == pytest.approx(5 / (2 + math.hypot(2, 3)))
