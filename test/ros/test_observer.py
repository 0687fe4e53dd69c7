"""The observer in good health: what it publishes, and how it is steered."""

import math

from harness import Teammate, until

import numpy as np
import pytest
from geometry_msgs.msg import PoseStamped
from nav_msgs.msg import OccupancyGrid
from rcl_interfaces.srv import SetParameters
from rclpy.parameter import Parameter
from scripted import ScriptedPlanner
from std_msgs.msg import Float64, String
from std_srvs.srv import Trigger
from visualization_msgs.msg import Marker, MarkerArray

from goal_recognition.core.errors import InputError
from goal_recognition.core.grid import Grid
from goal_recognition.ros.common.conversions import fill_pose
from goal_recognition.ros.common.qos import latched
from goal_recognition.sim.messages import map_message
from goal_recognition.task.soccer import soccer_field

UNIFORM = pytest.approx({f"goal_{k}": 0.25 for k in range(1, 5)})


def test_with_only_a_planner_up_it_publishes_the_papers_ratio(graph, observer, rankings):
    graph.start(ScriptedPlanner)
    observer(method="baseline")
    tops = graph.record(PoseStamped, "/top_goal", latched())
    teammate = Teammate(graph)
    rankings.sees(0, 0)
    teammate.walk(0.7, -0.4, rankings)

    scores = {
        goal.name: math.hypot(3.5, 2)
        / (math.hypot(0.7, 0.4) + math.dist((0.7, -0.4), goal.position))
        for goal in soccer_field().goals
    }
    expected = {name: score / sum(scores.values()) for name, score in scores.items()}
    assert rankings.chances() == pytest.approx(expected)
    assert list(rankings.chances()) == ["goal_2", "goal_1", "goal_3", "goal_4"]
    assert rankings.detection().id == "teammate"
    until(lambda: tops and (tops[-1].pose.position.x, tops[-1].pose.position.y) == (3.5, -2.0))


def test_a_parked_teammate_costs_no_planner_calls(graph, observer, rankings):
    planner = graph.start(ScriptedPlanner)
    observer(method="baseline")
    teammate = Teammate(graph)
    rankings.sees(0, 0)
    for place in (0.02, 0.01), (-0.03, 0.02), (0.01, -0.04):
        teammate.publish(place)
        rankings.sees(*place)
    assert len(planner.requests) == 4


def test_when_planning_lags_the_newest_pose_wins(graph, observer, rankings):
    planner = graph.start(ScriptedPlanner)
    observer(method="baseline", planner_timeout=60, pose_timeout=60)
    teammate = Teammate(graph)
    rankings.sees(0, 0)
    planner.delay = math.inf
    teammate.walk(2.5, 0.0)
    heard = len(rankings.messages)
    until(lambda: len(rankings.messages) > heard + 20, "callbacks to go on meanwhile")
    planner.delay = 0.0
    rankings.sees(2.5, 0.0)
    assert len(planner.requests) <= 4 * 4  # ideal plans, a step or two, and the last of twenty
    assert planner.most_open == 1


def test_teammates_share_the_planner_in_turn(graph, observer, rankings):
    planner = graph.start(ScriptedPlanner)
    observer(method="baseline", teammates=["a", "b"], planner_timeout=60)
    tops = graph.record(PoseStamped, "/top_goal/b", latched())
    busy, other = Teammate(graph, "a", at=(0.0, 1.0)), Teammate(graph, "b", at=(0.0, -1.0))
    rankings.sees(0, 1, "a")
    rankings.sees(0, -1, "b")
    planner.delay, planner.requests[:] = math.inf, []
    busy.walk(1.0, 1.3)
    until(lambda: planner.open)
    other.walk(-1.0, -1.3)
    busy.walk(2.0, 1.6)
    planner.delay = 0.0
    rankings.sees(2.0, 1.6, "a")
    rankings.sees(-1.0, -1.3, "b")
    rankings.leads("goal_1", "a")
    rankings.leads("goal_3", "b")
    assert [request.start.pose.position.y > 0 for request in planner.requests].count(False) == 4
    assert (len(planner.requests), planner.most_open) == (12, 1)
    until(lambda: tops and tops[-1].pose.position.x == -3.5)


def test_the_reset_service_starts_a_new_episode_where_the_teammate_is(graph, observer, rankings):
    observer(planner="straight", method="baseline")
    teammate = Teammate(graph)
    rankings.sees(0, 0)
    teammate.walk(1.0, 0.6, rankings)
    rankings.leads("goal_1")
    assert graph.call(Trigger, "/observer/reset").success
    until(lambda: rankings.chances() == UNIFORM)


def test_leaving_a_goal_after_a_rest_starts_a_new_episode(graph, observer, rankings):
    observer(planner="straight", method="both")
    teammate = Teammate(graph, at=(2.5, 1.4))
    rankings.sees(2.5, 1.4)
    teammate.walk(3.5, 2.0, rankings)
    assert rankings.chances()["goal_4"] == 0  # pruned, which only a new episode undoes
    teammate.publish(seconds=10.0)
    teammate.walk(2.0, 2.0, rankings)
    rankings.leads("goal_4")
    until(lambda: graph.value("teammate teammate", "episode") == "2")


def test_it_tells_when_the_teammate_heads_to_none_of_the_goals(graph, observer, rankings):
    observer(planner="straight")
    signal = graph.record(Float64, "/none_of_these", latched())
    teammate = Teammate(graph, at=(0.0, 3.0))
    rankings.sees(0, 3)
    until(lambda: signal and signal[-1].data < 0.5)
    teammate.walk(0.0, 8.0, rankings, step=0.25)
    until(lambda: signal[-1].data > 0.5)


def test_goals_and_priors_are_replaced_while_it_runs(graph, observer, rankings, tmp_path):
    observer(planner="straight", method="baseline")
    Teammate(graph)
    until(lambda: rankings.chances() == UNIFORM)
    goals = graph.publisher(String, "/observer/goals")
    goals.publish(String(data="goals: {a: {position: [1, 0], prior: 3}, b: [0, 1]}"))
    until(lambda: rankings.chances() == pytest.approx({"a": 0.75, "b": 0.25}))

    goals.publish(String(data="goals: {a: [1, north]}"))
    graph.says("goals", "the old goals stay: /observer/goals")
    assert set(rankings.chances()) == {"a", "b"}

    (tmp_path / "docks.yaml").write_text("docks: {d: {pose: [1, 0, 3.14]}}")
    goals.publish(String(data=f"{{version: 2, places: {tmp_path / 'docks.yaml'}}}"))
    graph.says("goals", "only a goals file on disk may name another file")
    goals.publish(String(data=(tmp_path / "docks.yaml").read_text()))
    until(lambda: rankings.chances() == {"d": 1.0})

    def set_file(path):
        parameters = [Parameter("goals_file", value=str(path)).to_parameter_msg()]
        return graph.call(SetParameters, "/observer/set_parameters", parameters=parameters).results[
            0
        ]

    assert "absent.yaml" in set_file(tmp_path / "absent.yaml").reason
    (tmp_path / "new.yaml").write_text("goals: {c: [1, 1]}")
    assert set_file(tmp_path / "new.yaml").successful
    until(lambda: rankings.chances() == {"c": 1.0})


def test_markers_follow_five_goals_down_to_three(graph, observer, rankings):
    observer(planner="straight", method="prune")
    arrays = graph.record(MarkerArray, "/goal_markers")
    teammate, goals = Teammate(graph), graph.publisher(String, "/observer/goals")

    def shown(group):
        """What RViz would have on screen after every array so far."""
        screen = {}
        for array in list(arrays):
            keys = [(marker.ns, marker.id) for marker in array.markers]
            assert len(set(keys)) == len(keys)
            for key, marker in zip(keys, array.markers):
                if marker.action == Marker.DELETEALL:
                    screen = {k: m for k, m in screen.items() if marker.ns not in ("", m.ns)}
                else:
                    screen[key] = marker
        return [marker for marker in screen.values() if marker.ns == group]

    goals.publish(String(data="goals: {a: [1, 0], b: [2, 0], c: [3, 0], d: [4, 0], e: [5, 0]}"))
    until(lambda: len(shown("goals")) == len(shown("plans")) == 5)
    goals.publish(String(data="goals: {left wing: [2, 0], '007': [0, 2], back: [-2, 0]}"))
    until(lambda: len(rankings.chances()) == 3)
    teammate.walk(0.25, 0.0, rankings)
    # 007 scores 2 / (0.25 + hypot(0.25, 2)) = 0.883, against 1.
    labels = ["left wing\n53%", "007\n47%", "back\npruned"]
    until(lambda: [marker.text for marker in shown("labels")] == labels, lambda: shown("labels"))
    until(lambda: len(shown("plans")) == 2)
    assert len(shown("goals")) == 3
    assert shown("tracks")[0].points[-1].x == 0.25


def walled_map():
    """A wall north of the centre, open at the west end only."""
    cells = np.zeros((60, 90), np.int8)
    cells[39:41, 15:] = 100
    return map_message(Grid(cells, 0.1, (-4.5, -3.0)))


def test_fields_on_the_map_topic_know_the_way_round_a_wall(graph, observer, rankings):
    observer(planner="field", method="cost-difference")
    teammate = Teammate(graph)
    graph.says("planner", "waiting for a map on /map")
    graph.publisher(OccupancyGrid, "/map", latched()).publish(walled_map())
    rankings.sees(0, 0)
    teammate.walk(-1.5, 0.3, rankings)
    assert rankings.chances()["goal_1"] > 2 * rankings.chances()["goal_2"]


def test_a_map_whose_origin_has_a_yaw_gets_a_warning(graph, observer):
    observer(planner="field")
    message = walled_map()
    fill_pose(message.info.origin, (-4.5, -3.0), yaw=0.5)
    graph.publisher(OccupancyGrid, "/map", latched()).publish(message)
    graph.says("planner", "origin yaw of 0.50, ignored")


def test_an_integer_serves_for_a_float_parameter(graph, observer, rankings):
    observer(planner="straight", method="baseline", observation_distance=1, prune_angle=90)
    teammate = Teammate(graph)
    rankings.sees(0, 0)
    teammate.walk(0.75, 0.25, rankings)
    assert rankings.chances() == UNIFORM
    teammate.walk(1.25, 0.5, rankings)
    rankings.leads("goal_1")


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"prune_angle": 200}, "parameter prune_angle is 200.0, but must be from 0 to 180"),
        ({"prune_angle": "wide"}, "parameter prune_angle is 'wide', but must be a number"),
        ({"method": "best"}, "parameter method is 'best', but must be one of baseline"),
        ({"prune_angel": 90}, 'no parameter "prune_angel"; did you mean "prune_angle"'),
        ({"teammates": ["robot-2"]}, '"robot-2", which is not a ROS namespace'),
        ({"teammates": ["a", "/a/"]}, "each once"),
        ({"goals_file": ""}, "parameter goals_file is not set"),
    ],
)
def test_a_bad_parameter_is_named_with_its_cause(observer, parameters, message):
    with pytest.raises(InputError, match=message):
        observer(**parameters)
