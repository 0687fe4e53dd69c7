import re
import subprocess
import sys
from pathlib import Path

import pytest

import goal_recognition as gr
from goal_recognition.api import batch, evaluation
from goal_recognition.core.estimate import Estimate
from goal_recognition.io.suites import Problem

ROOT = Path(__file__).parents[2]
GOALS = (gr.Goal("east", (4, 0)), gr.Goal("north", (0, 4)))


def test_the_documented_examples_print_what_they_say(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    text = (ROOT / "docs/python-api.md").read_text(encoding="utf-8")
    blocks, names = re.findall(r"```python\n(.*?)```", text, re.DOTALL), {}
    assert len(blocks[0].splitlines()) == 5
    for block in blocks:
        exec(block, names)
        assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*\)  # (.*)", block)
    assert all(f"`{name}" in text and getattr(gr, name) for name in gr.__all__)


def test_importing_the_package_loads_no_library():
    code = "import sys, goal_recognition; print({'numpy', 'yaml', 'PIL'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_plain_points_give_the_papers_ratio_and_lose_their_z():
    _, ranking = gr.recognize([(0, 0, 9), (3, 0, 7)], GOALS, method="baseline")
    assert ranking.probabilities == pytest.approx({"east": 2 / 3, "north": 1 / 3})  # 4/4, 4/(3+5)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: gr.recognize([], GOALS), "one or more 2D or 3D points"),
        (lambda: gr.recognize([(0, 0)], []), "0 goals"),
        (lambda: gr.recognize([(0, 0)], GOALS, method="best"), "must be one of"),
        (lambda: gr.Track.of([(0, 0)], times=[0, 1]), "one time for each"),
        (lambda: gr.make_planner(planner="trrt"), "needs a map or a mesh"),
        (lambda: gr.make_planner(time_limit=2), "no setting time_limit"),
    ],
)
def test_bad_arguments_are_input_errors(call, message):
    with pytest.raises(gr.InputError, match=message):
        call()


@pytest.mark.parametrize(("window", "planners"), [(1000, 2), (8, 4)])
def test_problems_with_one_map_and_robot_share_a_planner_and_keep_their_order(
    monkeypatch, window, planners
):
    monkeypatch.setattr(batch, "WINDOW_PROBABILITIES", window)
    problems = [Problem(str(k), GOALS, gr.Track.of([(0, 0)]), None, k % 2) for k in range(8)]
    results = list(batch.Runner().run(lambda problem, planner: (problem, planner), problems))
    assert [problem for problem, _ in results] == problems
    assert len({planner for _, planner in results}) == planners


def test_the_interval_is_students():
    estimate = evaluation.estimate([1, 2, 3, 4, 5])  # t = 2.776 with 4 degrees of freedom
    assert (estimate.mean, estimate.margin) == pytest.approx((3, 2.776 * 0.5**0.5), abs=1e-3)


def test_deterioration_turns_the_papers_table_1_into_its_table_2():
    names = ("planning_time", "planner_calls", "convergence", "ranked_first")
    easy, hard = (
        {name: Estimate(mean, None) for name, mean in zip(names, row)}
        for row in [(105.02, 265.05, 21.82, 20.24), (194.65, 516.57, 16.37, 19.54)]
    )
    worse = evaluation.deterioration(easy, hard)
    assert [worse[n].mean for n in names] == pytest.approx([85.35, 94.90, 24.98, 3.46], abs=0.01)


def test_calls_that_find_no_path_are_counted():
    class NeverNorth:
        def plan(self, start, goal):
            return None if goal[1] else gr.Path.through(start, goal)

    problem = Problem("p", GOALS, gr.Track.of([(0, 0), (1, 0)]), truth=((0, "east"),))
    outcome = evaluation.score(gr.MethodSettings(method="baseline"), problem, NeverNorth())
    assert (outcome.planner_calls, outcome.failed_calls, outcome.unreachable) == (4, 2, {"north"})
