"""What the nodes assume of Nav2. The embedded servers and the real ones both have to pass it.

A subclass supplies the fixture `graph`, with the soccer field's servers running in it.
"""

import math

from harness import until

import numpy as np
import pytest
from action_msgs.msg import GoalStatus
from nav_msgs.msg import Odometry

from goal_recognition.core.geometry import Path
from goal_recognition.ros.common.actions import ActionServices
from goal_recognition.ros.common.conversions import pose_stamped, to_pose
from goal_recognition.ros.common.qos import newest
from goal_recognition.ros.messages import ComputePathToPose, NavigateToPose

PATIENCE = 120
SUCCEEDED, CANCELED, ABORTED = (
    GoalStatus.STATUS_SUCCEEDED,
    GoalStatus.STATUS_CANCELED,
    GoalStatus.STATUS_ABORTED,
)


def connect(graph, kind, name, trial):
    """Wait until `trial` succeeds: an active planner still aborts until it has its map."""
    action = ActionServices(graph.probe, kind, name)
    until(lambda: action.ready, name, PATIENCE)

    def succeeds():
        goal_id, call = action.send(trial)
        accepted = until(lambda: call.response, patience=PATIENCE).accepted
        return accepted and ending(action, goal_id).status == SUCCEEDED

    until(succeeds, f"{name} to work", PATIENCE)
    return action


def start(action, goal):
    goal_id, call = action.send(goal)
    assert until(lambda: call.response).accepted
    return goal_id


def ending(action, goal_id):
    """Asks again each second, as the nodes do, since Nav2 now and then drops the question."""
    calls = [action.result(goal_id)]

    def answer():
        if calls[-1].age > 1:
            calls.append(action.result(goal_id))
        return next((call.response for call in calls if call.response), None)

    return until(answer, "the goal to end", PATIENCE)


def request(start, goal):
    return ComputePathToPose.Goal(
        start=pose_stamped("map", start), goal=pose_stamped("map", goal), use_start=True
    )


def path_of(response):
    return Path(np.array([to_pose(p.pose)[:2] for p in response.result.path.poses]))


class PlannerContract:
    @pytest.fixture
    def planner(self, graph):
        name = "/supporter/observer_planner/compute_path_to_pose"
        return connect(graph, ComputePathToPose, name, request((0, 0), (1, 0)))

    @pytest.fixture
    def plan(self, planner):
        return lambda here, there: ending(planner, start(planner, request(here, there)))

    @pytest.mark.parametrize("goal", [(3.5, 2.0), (-3.5, -2.0), (0.3, -1.7)])
    def test_in_free_space_a_path_is_nearly_the_straight_line(self, plan, goal):
        response = plan((0.01, 0.02), goal)
        path = path_of(response)
        assert response.status == SUCCEEDED
        assert response.result.path.header.frame_id == "map"
        assert math.dist(path.start, (0.01, 0.02)) < 0.1
        assert path.end == pytest.approx(goal)
        assert -0.05 < path.length - math.dist((0.01, 0.02), goal) < 0.15

    def test_a_path_goes_round_a_goal_post(self, plan):
        path = path_of(plan((4.2, 0.0), (4.2, 1.5)))
        assert path.points[:, 0].min() < 3.9  # the post reaches from x = 4.0 to the boards
        assert path.length > 1.6

    @pytest.mark.parametrize(
        ("here", "there", "code"),
        [
            ((20.0, 0.0), (0.0, 0.0), "START_OUTSIDE_MAP"),
            ((0.0, 0.0), (20.0, 0.0), "GOAL_OUTSIDE_MAP"),
            ((4.3, 0.76), (0.0, 0.0), "NO_VALID_PATH"),
        ],
    )
    def test_a_hopeless_request_is_aborted_with_an_empty_path(self, plan, here, there, code):
        response = plan(here, there)
        assert (response.status, list(response.result.path.poses)) == (ABORTED, [])
        if hasattr(response.result, "error_code"):  # Humble has none
            assert response.result.error_code == getattr(response.result, code)

    def test_a_goal_in_an_obstacle_succeeds_but_ends_short(self, plan):
        response = plan((0.0, 0.0), (4.02, 0.75))
        assert response.status == SUCCEEDED
        assert 0.05 < math.dist(path_of(response).end, (4.02, 0.75)) < 0.3

    def test_a_start_at_the_goal_gives_one_pose(self, plan):
        response = plan((1.0, 1.0), (1.0, 1.0))
        assert (response.status, len(response.result.path.poses)) == (SUCCEEDED, 1)

    def test_overlapping_requests_spoil_each_other(self, planner):
        goals = [(3.5, 2.0), (3.5, -2.0), (-3.5, -2.0), (-3.5, 2.0)]

        def one_is_spoilt():
            sent = [planner.send(goal) for goal in [request((0, 0), goal) for goal in goals]]
            until(lambda: all(call.response for _, call in sent))
            responses = [ending(planner, goal_id) for goal_id, _ in sent]
            return any(
                r.status == ABORTED or math.dist(path_of(r).end, goal) > 1
                for r, goal in zip(responses, goals)
            )

        assert any(one_is_spoilt() for _ in range(50))


class NavigatorContract:
    """Drives the teammate about, whose odometry has to be in map coordinates."""

    replaces_goals = True

    @pytest.fixture
    def here(self, graph):
        odometry = graph.record(Odometry, "/teammate/odom", newest())
        until(lambda: odometry, "odometry", PATIENCE)
        return lambda: to_pose(odometry[-1].pose.pose)

    @pytest.fixture
    def navigator(self, graph, here):
        stay = NavigateToPose.Goal(pose=pose_stamped("map", here()[:2], here().yaw))
        return connect(graph, NavigateToPose, "/teammate/navigate_to_pose", stay)

    @staticmethod
    def inward(pose, metres):
        """An earlier test may have left the robot beside the boards."""
        return pose.x - math.copysign(metres, pose.x - 1), pose.y

    @staticmethod
    def send(navigator, x, y):
        return start(navigator, NavigateToPose.Goal(pose=pose_stamped("map", (x, y))))

    def test_the_robot_stops_a_little_short_of_its_goal(self, navigator, here):
        goal = self.inward(here(), 0.7)
        assert ending(navigator, self.send(navigator, *goal)).status == SUCCEEDED
        assert 0.1 < math.dist(here()[:2], goal) < 0.3

    def test_a_replaced_goal_ends_aborted(self, navigator, here):
        before = here()
        first = self.send(navigator, 3.5, 2.0)
        until(lambda: math.dist(here()[:2], before[:2]) > 0.05, "motion", PATIENCE)
        goal = NavigateToPose.Goal(pose=pose_stamped("map", self.inward(before, 0.5)))
        second, call = navigator.send(goal)
        assert until(lambda: call.response).accepted == self.replaces_goals
        assert ending(navigator, first).status == ABORTED
        if not self.replaces_goals:
            second = start(navigator, goal)
        assert ending(navigator, second).status == SUCCEEDED

    def test_a_cancelled_goal_ends_cancelled(self, navigator):
        goal_id = self.send(navigator, -3.5, 2.0)
        navigator.cancel(goal_id)
        assert ending(navigator, goal_id).status == CANCELED

    def test_a_goal_that_it_never_had_has_an_unknown_status(self, navigator):
        goal_id = self.send(navigator, -3.5, 2.0)
        navigator.cancel(goal_id)
        ending(navigator, goal_id)
        goal_id.uuid[0] ^= 1
        assert ending(navigator, goal_id).status == GoalStatus.STATUS_UNKNOWN
