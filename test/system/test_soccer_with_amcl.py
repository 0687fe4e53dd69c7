"""The soccer robots with encoder odometry that starts at zero and AMCL, seen by two observers."""

import math

import stack

from harness import Rankings, until

import pytest
from contracts import SUCCEEDED, connect, ending, start
from geometry_msgs.msg import PoseWithCovarianceStamped
from launch.actions import OpaqueFunction
from nav_msgs.msg import Odometry

from goal_recognition.bringup.arguments import Arguments
from goal_recognition.bringup.soccer import navigating_robots
from goal_recognition.core.geometry import Pose
from goal_recognition.ros.common.conversions import pose_stamped, to_pose
from goal_recognition.ros.common.qos import latched, newest
from goal_recognition.ros.messages import NavigateToPose

pytestmark = [pytest.mark.timeout(600), stack.needs_simulator]

# Read as map coordinates, this teammate's odometry would point at goal_1 or goal_2.
ROBOTS = {"teammate": Pose(-1.6, 0.0, math.pi / 2), "supporter": Pose(-1.0, -1.5, math.pi)}


def is_near(pose, place):
    """Nav2 stops 0.25 m short, and AMCL's last word may be another 0.25 m behind."""
    return math.dist(to_pose(pose)[:2], place) < 0.6


@stack.launch_fixture(scope="module")
def team(_own_domain):
    robots = Arguments(localization="amcl", **stack.HEADLESS)
    shared = {"teammates": "/teammate/", "use_sim_time": True, **stack.FILES}
    return stack.description(
        OpaqueFunction(function=lambda _: navigating_robots(ROBOTS, robots)),
        stack.include("turtlebot", namespace="supporter", model="burger", **shared),
        stack.include(
            "observer", namespace="coach", pose_source="amcl_pose", planner="field", **shared
        ),
    )


@pytest.mark.launch(fixture=team)
def test_the_teammate_is_placed_by_its_transforms_or_its_amcl_pose(graph):
    by_tf, by_amcl = (Rankings(graph, f"/{ns}/ranked_goals") for ns in ("supporter", "coach"))
    odometry = graph.record(Odometry, "/teammate/odom", newest())
    supporter = graph.record(PoseWithCovarianceStamped, "/supporter/amcl_pose", latched())
    until(
        lambda: odometry and by_tf.detection() and by_amcl.detection(), "rankings", stack.PATIENCE
    )
    assert to_pose(odometry[-1].pose.pose) == pytest.approx((0, 0, 0), abs=0.05)
    for rankings in by_tf, by_amcl:
        assert to_pose(rankings.detection().bbox.center) == pytest.approx(
            ROBOTS["teammate"], abs=0.2
        )

    stay = NavigateToPose.Goal(pose=pose_stamped("map", (-1.6, 0.0), math.pi / 2))
    navigator = connect(graph, NavigateToPose, "/teammate/navigate_to_pose", stay)
    goal = NavigateToPose.Goal(pose=pose_stamped("map", (-3.5, 2.0), 2.3))
    assert ending(navigator, start(navigator, goal)).status == SUCCEEDED
    for rankings in by_tf, by_amcl:
        until(lambda r=rankings: r.detection() and is_near(r.detection().bbox.center, (-3.5, 2.0)))
        rankings.leads("goal_4")
    graph.says("coordinator: support", 'supporting "goal_4"')
    graph.says("coordinator: navigator", "arrived", stack.PATIENCE)
    until(lambda: is_near(supporter[-1].pose.pose, (-3.5, -2.0)))
