import subprocess
import sys

import pytest

import goal_recognition as gr

GOALS = (gr.Goal("east", (4, 0)), gr.Goal("north", (0, 4)))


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
