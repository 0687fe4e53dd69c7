"""The client of Nav2's planner tells a goal with no path from a planner that cannot plan.

The replies are those of planner_server's source in Humble, Jazzy and Lyrical.
"""

from harness import until

import numpy as np
import pytest
from action_msgs.msg import GoalStatus
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.task import Future

from goal_recognition.core.errors import PlannerUnavailableError
from goal_recognition.ros.common.conversions import to_pose
from goal_recognition.ros.common.runner import ClosingNode
from goal_recognition.ros.messages import ComputePathToPose
from goal_recognition.ros.observer.nav2_planner import Nav2Planner
from goal_recognition.ros.observer.settings import ObserverSettings

START, GOAL = np.zeros(2), np.array([3.0, 4.0])
ABORTED, CANCELED, LOST = "STATUS_ABORTED", "STATUS_CANCELED", "STATUS_UNKNOWN"
has_codes = pytest.mark.skipif(
    not hasattr(ComputePathToPose.Result, "TIMEOUT"), reason="Humble has no error codes"
)


class Replier(ClosingNode):
    """The action's bare services. Each goal gets the next of `replies`, and then all get paths.

    A reply is "path", "rejected", a status such as `ABORTED`, or the name of an error code.
    """

    def __init__(self, **options):
        super().__init__("replier", **options)
        self.replies, self.goals, self.questions, self._reply = [], [], [], None
        self.answers_only = None  # the one question for a result that counts, once two have come
        self._open = 0
        self.every(0.01, self._answer_late)
        kinds, group = ComputePathToPose.Impl, ReentrantCallbackGroup()
        for kind, name, serve in [
            (kinds.SendGoalService, "send_goal", self._admit),
            (kinds.GetResultService, "get_result", self._result),
            (kinds.CancelGoalService, "cancel_goal", lambda _, response: response),
        ]:
            self.create_service(kind, f"plan/_action/{name}", serve, callback_group=group)

    def close(self, executor):
        """Humble's executor would wait for ever for the questions that are still open."""
        for question in self.questions:
            if not question.done():
                question.set_result(None)
        while self._open:
            executor.spin_once(timeout_sec=0.05)

    def _admit(self, request, response):
        self.goals.append(request.goal)
        self._reply = self.replies.pop(0) if self.replies else "path"
        response.accepted = self._reply != "rejected"
        return response

    async def _result(self, _, response):
        if self.answers_only is not None:
            self.questions.append(Future(executor=self.executor))
            self._open += 1
            await self.questions[-1]
            self._open -= 1
        if self._reply == "path":
            response.status = GoalStatus.STATUS_SUCCEEDED
            response.result.path.poses = [self.goals[-1].start, self.goals[-1].goal]
        elif hasattr(response.result, self._reply):
            response.status = GoalStatus.STATUS_ABORTED
            response.result.error_code = getattr(response.result, self._reply)
        else:
            response.status = getattr(GoalStatus, self._reply)
        return response

    def _answer_late(self):
        if len(self.questions) > 1 and not self.questions[self.answers_only].done():
            self.questions[self.answers_only].set_result(None)


@pytest.fixture
def server(graph):
    return graph.start(Replier)


@pytest.fixture
def client(graph, server):
    settings = ObserverSettings(planner_action="plan", planner_id="Smac", planner_timeout=20)
    client = Nav2Planner(graph.probe, settings)
    until(lambda: client.ready)
    yield client
    client.close()


def kept(client):
    """The requests that rclpy holds on to. It drops the latest when it next spins."""
    return sum(len(service._pending_requests) for service in client._node.clients)


def cases(*rows):
    """Those whose first reply is an error code need a distribution that has them."""
    plain = ABORTED, CANCELED, LOST, "rejected"
    return [
        pytest.param(*row, id="-".join(row[0]), marks=() if row[0][0] in plain else has_codes)
        for row in rows
    ]


def test_a_path_needs_one_request_and_leaves_nothing_behind(client, server):
    for _ in range(20):
        assert client.plan(START, GOAL).length == 5
    assert len(server.goals) == 20
    assert kept(client) <= 1
    assert not list(client._node.subscriptions)  # the status list grows with every goal


@pytest.mark.parametrize(
    ("replies", "words"),
    cases(
        ([ABORTED, ABORTED], "no path (aborted) from (0.00, 0.00) to (3.00, 4.00)"),
        (["NO_VALID_PATH"], "error 208"),
        (["START_OUTSIDE_MAP"], "error 203"),
        (["GOAL_OUTSIDE_MAP"], "error 204"),
        (["START_OCCUPIED"], "error 205"),
        (["GOAL_OCCUPIED"], "error 206"),
        (["UNKNOWN", "UNKNOWN"], "error 200"),  # a plugin's own exception
        (["TIMEOUT", "path", "TIMEOUT", "path"], "error 207"),  # a search that gave up
    ),
)
def test_a_failure_that_is_about_the_places_gives_no_path(client, server, replies, words):
    server.replies = list(replies)
    assert client.plan(START, GOAL) is None
    assert len(server.goals) == len(replies)
    assert words in client.fault.message


@pytest.mark.parametrize(
    ("replies", "words"),
    cases(
        (["rejected"], 'rejects goals; is it active? Is planner_id "Smac" right?'),
        ([ABORTED, "rejected"], "rejects goals"),  # deactivated while it planned
        ([CANCELED], "had a request cancelled"),
        ([LOST], "lost a goal"),
        (["INVALID_PLANNER"], "cannot plan: error 201"),
        (["TF_ERROR"], "cannot plan: error 202"),
        (["TIMEOUT", "TIMEOUT"], "cannot plan: error 207"),  # its costmap has no map yet
    ),
)
def test_a_failure_that_is_about_the_planner_says_so_and_passes(client, server, replies, words):
    server.replies = list(replies)
    with pytest.raises(PlannerUnavailableError, match="the planner at /plan") as raised:
        client.plan(START, GOAL)
    assert words in str(raised.value)
    assert client.fault.message == str(raised.value)
    assert client.plan(START, GOAL).length == 5


@has_codes
def test_a_timeout_is_checked_with_a_request_that_needs_no_search(client, server):
    server.replies = ["TIMEOUT"]
    assert client.plan(START, GOAL).length == 5
    assert [to_pose(goal.goal.pose)[:2] for goal in server.goals] == [(3, 4), (0, 0), (3, 4)]


def test_a_request_that_was_overtaken_is_put_again(client, server):
    server.replies = [ABORTED]
    assert client.plan(START, GOAL).length == 5


def test_failures_with_no_code_cast_doubt_on_the_planner_until_it_has_given_a_path(client, server):
    server.replies = [ABORTED, ABORTED, "path", ABORTED, ABORTED]
    assert client.plan(START, GOAL) is None
    assert "check planner_id" in client.fault.message
    assert client.plan(START, GOAL)
    assert client.plan(START, GOAL) is None
    assert "planner_id" not in client.fault.message


@pytest.mark.parametrize("answered", [0, 1], ids=["the first, late", "the second"])
def test_an_answer_to_any_question_for_the_result_counts(client, server, answered):
    server.answers_only = answered
    assert client.plan(START, GOAL).length == 5
    assert kept(client) <= 1
