"""Who commands the supporter, on real Nav2: an operator, a killed coordinator, a late new goal.

The tests start the coordinator themselves and tell it what is ranked. It drives the launch's
teammate, which has no coordinator of its own.
"""

import math
import os
import signal
from types import SimpleNamespace

import stack

from harness import broadcast, ros_graph, until

import pytest
from ament_index_python import get_package_prefix
from commander import Operator
from geometry_msgs.msg import PoseStamped
from lifecycle_msgs.msg import Transition
from lifecycle_msgs.srv import ChangeState
from nav2_msgs.action import FollowWaypoints, NavigateThroughPoses
from nav2_msgs.msg import SpeedLimit
from nav_msgs.msg import Odometry
from scripted import ScriptedObserver
from std_srvs.srv import SetBool

from goal_recognition.ros.common.conversions import pose_stamped, to_pose
from goal_recognition.ros.common.health import ERROR
from goal_recognition.ros.common.qos import newest
from goal_recognition.task.processes import processes

pytestmark = [pytest.mark.timeout(600), stack.needs_simulator]

SUPPORT = {"goal_1": (1.0, 0.0), "goal_2": (-1.0, 0.0), "goal_3": (0.0, 2.5), "goal_4": (0.0, -2.5)}
NAVIGATOR = "/teammate/coordinator: navigator"


@stack.launch_fixture(scope="module")
def soccer(_own_domain):
    return stack.description(stack.include("soccer", goal="none", **stack.HEADLESS))


@pytest.fixture
def graph(_own_domain):
    with ros_graph() as graph:
        yield graph


@pytest.fixture
def robot(graph, tmp_path):
    goals = tmp_path / "goals.yaml"
    lines = [
        f"  {k}: {{position: [4, 2], support: [{x}, {y}, 0]}}" for k, (x, y) in SUPPORT.items()
    ]
    goals.write_text("\n".join(["goals:", *lines]))
    odometry = graph.record(Odometry, "/teammate/odom", newest())

    def start(**parameters):
        parameters |= {"goals_file": str(goals), "resume_after": 3}
        return nodes.start_node("goal_recognition.ros.coordinator", "/teammate", parameters)

    def gap(place):
        return math.dist(to_pose(odometry[-1].pose.pose)[:2], place) if odometry else math.inf

    with processes() as nodes:
        yield SimpleNamespace(
            start=start,
            gap=gap,
            far_goal=lambda: max(SUPPORT, key=lambda name: gap(SUPPORT[name])),
            source=ScriptedObserver(graph, "/teammate/ranked_goals"),
            enable=lambda data: graph.call(SetBool, "/teammate/coordinator/enable", data=data),
        )


def change_state(graph, node, transition):
    service = f"/teammate/{node}/change_state"
    assert graph.call(ChangeState, service, transition=Transition(id=transition)).success


def set_off(graph, robot):
    """Returns the operator, the coordinator's process, and its goal."""
    operator, process = Operator(graph, "/teammate/navigate_to_pose"), robot.start()
    graph.says(NAVIGATOR, "idle", stack.PATIENCE)
    name = robot.far_goal()
    before = robot.gap(SUPPORT[name])
    robot.source.favour(name)
    until(lambda: robot.gap(SUPPORT[name]) < before - 0.2, "it to set off", stack.PATIENCE)
    return operator, process, operator.live[0]


@stack.needs_replacing
@pytest.mark.launch(fixture=soccer)
def test_an_operators_goal_is_reached_and_then_support_resumes(graph, robot):
    operator, _, _ = set_off(graph, robot)
    goal = operator.send((-1.5, 0.5))
    graph.says(NAVIGATOR, "yielded")
    robot.source.favour("goal_1")
    assert robot.enable(False).success
    assert robot.enable(True).success
    assert operator.ending(goal) == "succeeded"
    assert robot.gap((-1.5, 0.5)) < 0.35
    graph.says(NAVIGATOR, "arrived", stack.PATIENCE)
    assert robot.gap(SUPPORT["goal_1"]) < 0.35


@pytest.mark.launch(fixture=soccer)
def test_a_disabled_coordinator_leaves_the_navigator_free_for_an_operator(graph, robot):
    operator, _, own = set_off(graph, robot)
    assert robot.enable(False).success
    goal = operator.send((0.5, 0.5))
    assert (operator.ending(own), operator.ending(goal)) == ("cancelled", "succeeded")
    assert robot.gap((0.5, 0.5)) < 0.35


@stack.needs_replacing
@pytest.mark.launch(fixture=soccer)
def test_a_goal_from_rviz_is_reached(graph, robot):
    operator, _, own = set_off(graph, robot)
    graph.publisher(PoseStamped, "/teammate/goal_pose").publish(pose_stamped("map", (0.0, 1.0)))
    assert operator.ending(own) == "aborted"
    assert operator.ending(operator.live[0]) == "succeeded"
    assert robot.gap((0.0, 1.0)) < 0.35


@pytest.mark.launch(fixture=soccer)
def test_a_route_through_poses_has_the_robot_by_the_second_try(graph, robot):
    # Humble's tree for this action has `base_link` written into it.
    broadcast(graph, "/teammate/tf_static", "base_footprint", "base_link", 0.0, 0.0, 0.0)
    operator, _, own = set_off(graph, robot)
    through = Operator(graph, "/teammate/navigate_through_poses", NavigateThroughPoses)
    route = NavigateThroughPoses.Goal()
    poses = getattr(route.poses, "goals", route.poses)  # a message of its own after Jazzy
    poses.extend(pose_stamped("map", (x, 0.5)) for x in (0.5, 1.5))
    displaces = os.environ["ROS_DISTRO"] >= "lyrical"
    if not displaces:
        assert through.ending(through.submit(route)) == "aborted"
        assert operator.ending(own) == "cancelled"
    assert through.ending(through.submit(route)) == "succeeded"
    assert operator.ending(own) == ("aborted" if displaces else "cancelled")
    assert graph.value(NAVIGATOR, "goals_sent") == "1"


@stack.needs_replacing
@pytest.mark.launch(fixture=soccer)
def test_a_waypoint_follower_keeps_the_robot_while_it_pauses(graph, robot):
    package = "nav2_waypoint_follower"
    command = [f"{get_package_prefix(package)}/lib/{package}/waypoint_follower", "--ros-args"]
    command += ["-r", "__ns:=/teammate", "-p", "wait_at_waypoint.waypoint_pause_duration:=5000"]
    with processes() as follower:
        follower.start(command)
        for transition in Transition.TRANSITION_CONFIGURE, Transition.TRANSITION_ACTIVATE:
            change_state(graph, "waypoint_follower", transition)
        set_off(graph, robot)
        waypoints = Operator(graph, "/teammate/follow_waypoints", FollowWaypoints)
        route = FollowWaypoints.Goal(poses=[pose_stamped("map", (x, 0.0)) for x in (0.5, 0.0)])
        assert waypoints.ending(waypoints.submit(route)) == "succeeded"
        assert graph.value(NAVIGATOR, "goals_sent") == "1"
        assert robot.gap((0.0, 0.0)) < 0.35


@pytest.fixture
def slow_down(graph):
    """Or on a busy machine the robot would arrive before a new process has started."""
    limits = graph.publisher(SpeedLimit, "/teammate/speed_limit")
    yield lambda: limits.publish(SpeedLimit(percentage=True, speed_limit=20.0))
    limits.publish(SpeedLimit())  # no limit
    limits.wait_for_all_acked()


@pytest.mark.launch(fixture=soccer)
def test_a_killed_coordinator_that_restarts_disabled_stops_the_robot(graph, robot, slow_down):
    operator, process, own = set_off(graph, robot)
    slow_down()
    process.send_signal(signal.SIGKILL)
    robot.start(enabled=False)
    assert operator.ending(own) == "cancelled"
    until(lambda: graph.probe.count_publishers("/teammate/support_target") == 1, patience=60)
    assert robot.enable(False).success


@pytest.mark.launch(fixture=soccer)
def test_a_change_of_goal_just_before_arrival_is_still_driven(graph, robot):
    robot.start()
    graph.says(NAVIGATOR, "idle", stack.PATIENCE)
    for margin in 0.30, 0.27, 0.33:
        robot.source.favour("goal_1")
        until(lambda m=margin: robot.gap(SUPPORT["goal_1"]) < m, "goal_1", stack.PATIENCE)
        robot.source.favour("goal_2")
        until(lambda: robot.gap(SUPPORT["goal_2"]) < 0.35, "goal_2", 60)
        graph.says(NAVIGATOR, "arrived", stack.PATIENCE)


@pytest.mark.launch(fixture=soccer)
def test_an_inactive_navigator_is_an_error(graph, robot):
    robot.start()
    graph.says(NAVIGATOR, "idle", stack.PATIENCE)
    change_state(graph, "bt_navigator", Transition.TRANSITION_DEACTIVATE)
    assert graph.says(NAVIGATOR, "/teammate/bt_navigator is inactive").level == ERROR
    change_state(graph, "bt_navigator", Transition.TRANSITION_ACTIVATE)
    graph.says(NAVIGATOR, "idle")
