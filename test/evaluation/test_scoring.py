import pytest

import goal_recognition as gr
from goal_recognition.evaluation import batch, scoring
from goal_recognition.evaluation.estimate import Estimate
from goal_recognition.evaluation.following import Following
from goal_recognition.io.suites import Problem

GOALS = (gr.Goal("east", (4, 0)), gr.Goal("north", (0, 4)))


@pytest.mark.parametrize(("window", "planners"), [(1000, 2), (8, 4)])
def test_problems_with_one_map_and_robot_share_a_planner_and_keep_their_order(
    monkeypatch, window, planners
):
    monkeypatch.setattr(batch, "WINDOW_PROBABILITIES", window)
    problems = [Problem(str(k), GOALS, gr.Track.of([(0, 0)]), None, k % 2) for k in range(8)]
    results = list(batch.Runner().run(lambda problem, planner: (problem, planner), problems))
    assert [problem for problem, _ in results] == problems
    assert len({planner for _, planner in results}) == planners


def test_deterioration_turns_the_papers_table_1_into_its_table_2():
    names = ("planning_time", "planner_calls", "convergence", "ranked_first")
    easy, hard = (
        {name: Estimate(mean, None) for name, mean in zip(names, row)}
        for row in [(105.02, 265.05, 21.82, 20.24), (194.65, 516.57, 16.37, 19.54)]
    )
    worse = scoring.deterioration(easy, hard)
    assert [worse[n].mean for n in names] == pytest.approx([85.35, 94.90, 24.98, 3.46], abs=0.01)


def test_calls_that_find_no_path_are_counted():
    class NeverNorth:
        def plan(self, start, goal):
            return None if goal[1] else gr.Path.through(start, goal)

    problem = Problem("p", GOALS, gr.Track.of([(0, 0), (1, 0)]), truth=((0, "east"),))
    (outcome,) = scoring.scores(
        Following(gr.MethodSettings(method="baseline")), problem, NeverNorth()
    )
    assert (outcome.planner_calls, outcome.failed_calls, outcome.unreachable) == (4, 2, {"north"})
