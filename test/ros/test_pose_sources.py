"""Any common source of poses: three types of topic at either durability, or a TF frame."""

from harness import until

import pytest
from geometry_msgs.msg import PoseStamped, PoseWithCovarianceStamped
from nav_msgs.msg import Odometry
from stage import as_localiser, as_nav2_robot, pose_message, tf_message
from std_msgs.msg import String

from goal_recognition.core.errors import InputError
from goal_recognition.core.geometry import Pose
from goal_recognition.ros.common.qos import latched, newest
from goal_recognition.ros.messages import TFMessage


def as_frame(topic, frame):
    return lambda tick: [(topic, tf_message("map", frame, tick.time, tick.pose))]


@pytest.mark.parametrize(
    ("source", "voice"),
    [
        ("amcl_pose", as_localiser("/robot2/amcl_pose")),
        ("/vrpn/{teammate}/pose", as_localiser("/vrpn/robot2/pose", PoseStamped)),
        ("odometry/global", as_localiser("/robot2/odometry/global", Odometry)),
        ("tf:base_link", as_nav2_robot),
        ("tf:{teammate}", as_frame("/tf", "robot2")),
        ("tf:tag36h11:5", as_frame("/robot1/tf", "tag36h11:5")),
    ],
)
def test_the_teammate_is_followed_until_its_source_falls_silent(graph, stage, source, voice):
    stage.start(voice, pose_source=source, pose_timeout=0.5).under_way()
    stage.rankings.sees(1.2, 0.9)
    stage.voice = lambda tick: []
    stage.rankings.withheld()
    graph.says("teammate robot2", "no pose on")


def test_teammates_differ_in_source_and_a_latched_pose_waits_for_its_transform(
    graph, observer, rankings
):
    for topic, kind, frame, x in [
        ("/a/amcl_pose", PoseWithCovarianceStamped, "map", 1.0),
        ("/b/place", PoseStamped, "hall", 2.0),
        ("/c/odom", Odometry, "map", 3.0),
    ]:
        publisher = graph.probe.create_publisher(kind, topic, latched())
        publisher.publish(pose_message(kind, frame, 5.0, Pose(x, 0)))
    sources = ["amcl_pose", "place", "odom"]
    observer(planner="straight", teammates=["a", "b", "c"], pose_source=sources, pose_timeout=60)
    rankings.sees(1, 0, "a")
    rankings.sees(3, 0, "c")
    graph.says("teammate b", 'no transform from "hall" to "map" on /b/tf or /tf')
    graph.publisher(TFMessage, "/tf_static", latched()).publish(
        tf_message("map", "hall", 0.0, Pose(0, 1))
    )
    rankings.sees(2, 1, "b")


def test_a_source_that_speaks_only_of_news_may_be_silent_though_volatile(graph, observer, rankings):
    observer(planner="straight", pose_source="pose", pose_timeout=0.1)
    publisher = graph.publisher(PoseWithCovarianceStamped, "/teammate/pose", newest())

    def is_heard():
        publisher.publish(pose_message(PoseWithCovarianceStamped, "map", 5.0, Pose(1, 0)))
        return rankings.detection()

    until(is_heard)
    heard = len(rankings.messages)
    until(lambda: len(rankings.messages) > heard + 25)
    assert rankings.detection()


def test_a_bare_base_link_on_the_shared_tf_is_not_taken_for_the_teammates(graph, stage):
    stage.start(as_frame("/tf", "base_link"), pose_source="tf:base_link")
    stage.play(lambda script: script.move(3))
    graph.says("teammate robot2", 'no transform from "base_link" to "map" on /robot2/tf')
    assert not stage.rankings.detection()


def test_a_topic_of_another_type_is_named(graph, observer):
    graph.probe.create_publisher(String, "/teammate/name", newest())
    observer(planner="straight", pose_source="name")
    graph.says("teammate teammate", "it holds std_msgs/msg/String, but must hold one of Odometry")


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("odom,pose", "names 2 sources for 1 teammates"),
        ("my pose", '"my pose", but must be the name of a topic, or tf:FRAME'),
        ("tf:", '"tf:", but must be'),
    ],
)
def test_a_bad_source_is_refused(observer, source, message):
    with pytest.raises(InputError, match=message):
        observer(pose_source=source)
