"""A planner that fails in every way. The observer names the cause, and resumes by itself."""

import math
import signal

from harness import Teammate, until

import numpy as np
import pytest
from scripted import ScriptedPlanner, straight

from goal_recognition.task.processes import processes

ACTION = "/observer_planner/compute_path_to_pose"
GOAL_1 = (3.5, 2.0)


def only_for_goal_1(answer):
    return lambda start, goal: (answer if tuple(goal) == GOAL_1 else straight)(start, goal)


def test_an_absent_planner_is_waited_for(graph, observer, rankings):
    observer()
    Teammate(graph)
    graph.says("planner", f"waiting for the planner at {ACTION}")
    rankings.withheld()
    graph.start(ScriptedPlanner)
    rankings.sees(0, 0)


def test_an_inactive_planner_is_waited_for(graph, observer, rankings):
    planner = graph.start(ScriptedPlanner)
    planner.active = False
    observer()
    Teammate(graph)
    graph.says("teammate teammate", "rejects goals")
    planner.active = True
    rankings.sees(0, 0)


def test_a_slow_planner_is_never_sent_a_second_request(graph, observer, rankings):
    planner = graph.start(ScriptedPlanner)
    observer(method="baseline", planner_timeout=0.3)
    teammate = Teammate(graph)
    rankings.sees(0, 0)
    planner.delay = math.inf
    teammate.walk(0.7, 0.4)
    graph.says("teammate teammate", "gave no answer in 0.3 s")
    rankings.withheld()
    teammate.walk(1.4, 0.8)
    planner.delay = 0.0
    rankings.leads("goal_1")
    assert planner.most_open == 1


def test_a_planner_that_answers_late_is_named_while_ranking_goes_on(graph, observer, rankings):
    planner = graph.start(ScriptedPlanner)
    observer(method="baseline", planner_timeout=30)
    teammate = Teammate(graph)
    rankings.sees(0, 0)
    planner.delay = 0.3
    teammate.publish((0.35, 0.2), seconds=2.0)
    graph.says("teammate teammate", "planning is slow")
    rankings.leads("goal_1")


def test_it_leaves_the_growing_status_list_unread(graph, observer, rankings):
    graph.start(ScriptedPlanner)
    observer()
    Teammate(graph)
    rankings.sees(0, 0)
    status = f"{ACTION}/_action/status"
    assert (graph.probe.count_publishers(status), graph.probe.count_subscribers(status)) == (1, 0)


def test_history_outlives_a_planner_that_is_killed_and_restarted(graph, observer, rankings):
    action = "/supporter" + ACTION
    observer(method="baseline", teammates=["walker"], planner_action=action, planner_timeout=0.5)
    teammate = Teammate(graph, "walker")
    with processes() as nodes:
        first = nodes.start_node("goal_recognition.task.embedded_field", "/", {})
        rankings.sees(0, 0)
        teammate.walk(0.7, 0.4, rankings)
        first.send_signal(signal.SIGKILL)
        teammate.walk(0.85, 0.5)
        graph.says("teammate walker", f"the planner at {action}")
        rankings.withheld()
        nodes.start_node("goal_recognition.task.embedded_field", "/", {})
        until(rankings.chances, "the restarted planner", patience=60)
        rankings.leads("goal_1")
        until(lambda: graph.value("teammate walker", "episode") == "1")


@pytest.mark.parametrize("method", ["baseline", "both", "cost-difference", "bayes"])
def test_a_goal_that_fails_once_recovers_though_nothing_moves(graph, observer, rankings, method):
    planner = graph.start(ScriptedPlanner)
    planner.answer = only_for_goal_1(lambda start, goal: None)
    observer(method=method)
    Teammate(graph)
    rankings.sees(0, 0)
    assert rankings.chances()["goal_1"] == 0
    graph.says("teammate teammate", 'no path leads there: "goal_1"')
    planner.answer = straight
    until(lambda: rankings.chances()["goal_1"] == pytest.approx(0.25))


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (lambda start, goal: None, "no path (aborted)"),
        (lambda start, goal: [], "an empty path"),
        (lambda start, goal: straight(start, -goal), "ends 8.06 m from where it should"),
        (lambda start, goal: straight(start + 1, goal), "starts 1.41 m from where it should"),
        (lambda start, goal: [start, (np.nan, 0.0), goal], "holds NaN"),
    ],
    ids=["aborted", "empty", "another goal's", "another start's", "NaN"],
)
def test_a_bad_path_is_discarded_and_named(graph, observer, rankings, answer, cause):
    planner = graph.start(ScriptedPlanner)
    planner.answer = only_for_goal_1(answer)
    observer(method="baseline")
    Teammate(graph)
    graph.says("planner", cause)
    rankings.sees(0, 0)
    assert sorted(rankings.chances().values()) == pytest.approx([0, 1 / 3, 1 / 3, 1 / 3])


@pytest.mark.parametrize("method", ["baseline", "cost-difference", "bayes"])
def test_in_the_inflation_round_a_wall_the_ranking_holds(graph, observer, rankings, method):
    planner = graph.start(ScriptedPlanner)
    planner.answer = lambda start, goal: None if start[0] > 0.75 else straight(start, goal)
    observer(method=method)
    teammate = Teammate(graph)
    rankings.sees(0, 0)
    teammate.walk(0.7, 0.4, rankings)
    teammate.walk(1.3, 0.4, rankings)
    teammate.walk(1.3, 1.2, rankings)
    graph.says("teammate teammate", "may be in or beside an obstacle; holding")
    rankings.leads("goal_1")
    assert sum(rankings.chances().values()) == pytest.approx(1)


@pytest.mark.parametrize("method", ["baseline", "cost-difference", "bayes"])
def test_a_teammate_that_starts_blocked_is_ranked_once_it_is_free(
    graph, observer, rankings, method
):
    planner = graph.start(ScriptedPlanner)
    planner.answer = lambda start, goal: None if start[0] < 0.2 else straight(start, goal)
    observer(method=method)
    teammate = Teammate(graph)
    graph.says("teammate teammate", "no ranking: no path from (0.00, 0.00)")
    teammate.walk(0.35, 0.2)
    rankings.sees(0.35, 0.2)
    teammate.walk(1.05, 0.6, rankings)
    rankings.leads("goal_1")
