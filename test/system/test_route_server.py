"""Route graphs beside Nav2's real route server, and a teammate that Nav2 drives along one."""

import json
from functools import partial
from itertools import permutations

import stack

from harness import Rankings, until

import numpy as np
import pytest
from ament_index_python import get_packages_with_prefixes
from commander import Operator
from lanes import nav2_graph
from lifecycle_msgs.msg import Transition
from lifecycle_msgs.srv import ChangeState, GetState
from nav2_msgs import action as actions

import goal_recognition as gr
from goal_recognition.ros.common.actions import ActionServices
from goal_recognition.ros.common.conversions import to_pose
from goal_recognition.ros.observer.node import Observer
from goal_recognition.task.processes import processes

PREFIX = get_packages_with_prefixes().get("nav2_route")
pytestmark = [
    pytest.mark.timeout(600),
    pytest.mark.skipif(not PREFIX, reason="needs nav2_route, which Nav2 has from 1.1.19 on"),
]


@pytest.fixture
def serve(graph, tmp_path):
    """Starts a route server on a graph, and gives the file and a function that asks for a route."""

    def serve(lanes):
        (path := tmp_path / "lanes.geojson").write_text(json.dumps(lanes))
        server = [f"{PREFIX}/lib/nav2_route/route_server", "--ros-args"]
        parameters = [
            f"graph_filepath:={path}",
            "edge_cost_functions:=[DistanceScorer,PenaltyScorer]",
            "DistanceScorer.plugin:=nav2_route::DistanceScorer",
            "PenaltyScorer.plugin:=nav2_route::PenaltyScorer",
        ]
        children.start([*server, *(word for own in parameters for word in ("-p", own))])
        for step in Transition.TRANSITION_CONFIGURE, Transition.TRANSITION_ACTIVATE:
            change = Transition(id=step)
            assert graph.call(ChangeState, "/route_server/change_state", transition=change).success
        action = ActionServices(graph.probe, actions.ComputeRoute, "/compute_route")
        until(lambda: action.ready, "compute_route")

        def route(start, goal):
            goal_id, accepted = action.send(actions.ComputeRoute.Goal(start_id=start, goal_id=goal))
            until(lambda: accepted.response)
            answer = action.result(goal_id)
            return until(lambda: answer.response).result

        return path, route

    with processes() as children:
        yield serve


def test_the_routes_are_those_of_nav2s_route_server(serve):
    """On a lattice with one-way lanes, speed limits, penalties and fixed costs."""
    rng, cells = np.random.default_rng(0), [(x, y) for x in range(4) for y in range(3)]
    nodes = (5 * np.array(cells) + rng.uniform(-1, 1, (len(cells), 2))).tolist()
    pairs = list(permutations(range(len(cells)), 2))
    edges = [(a, b) for a, b in pairs if np.abs(np.subtract(cells[a], cells[b])).sum() == 1]
    edges = [edge for edge in edges if rng.random() < 0.85]
    limits = {edge: {"speed_limit": float(rng.choice([1, 1, 0.6, 0.3]))} for edge in edges}
    extras = {
        edge: {"metadata": {**limits[edge], "penalty": 4.0 * (rng.random() < 0.2)}}
        for edge in edges
    }
    extras |= {edge: {"cost": 12.0, "overridable": False} for edge in edges[::7]}
    path, route = serve(nav2_graph(nodes, edges, extras))
    planner, compared = gr.make_planner(routes=path), 0
    for start, goal in pairs:
        if theirs := [nodes[node.nodeid] for node in route(start, goal).route.nodes]:
            ours = planner.plan(np.array(nodes[start]), np.array(nodes[goal]))
            assert ours.length == pytest.approx(gr.Path.through(*theirs).length), (start, goal)
            compared += 1
    assert compared > 100


@stack.launch_fixture(scope="module")
def soccer(_own_domain):
    return stack.description(stack.include("soccer", goal="none", **stack.HEADLESS))


@stack.needs_simulator
@pytest.mark.launch(fixture=soccer)
def test_an_observer_follows_a_teammate_that_nav2_drives_along_the_lanes(graph, serve, tmp_path):
    """The only way to `back` sets out away from it, and the one to `front` forks off halfway."""
    nodes = [(0.0, 0.0), (2.0, 0.0), (2.0, 1.5), (-2.0, 1.5), (3.5, 0.0)]
    path, route = serve(nav2_graph(nodes, [(0, 1), (1, 2), (2, 3), (1, 4)]))
    goals = tmp_path / "goals.yaml"
    goals.write_text(json.dumps({"goals": {"back": nodes[3], "front": nodes[4]}}))
    parameters = {"goals_file": str(goals), "routes_file": str(path), "use_sim_time": True}
    graph.start(Observer, "/watcher", **parameters)
    rankings = Rankings(graph, "/watcher/ranked_goals")
    controller = Operator(graph, "/teammate/follow_path", actions.FollowPath)
    until(rankings.chances, "a ranking", stack.PATIENCE)
    state = partial(graph.call, GetState, "/teammate/controller_server/get_state")
    until(lambda: state().current_state.label == "active", "the controller", stack.PATIENCE)
    way = route(0, 3).path
    way.header.frame_id = "map"
    controller.submit(actions.FollowPath.Goal(path=way))
    until(
        lambda: graph.value("/watcher/observer: teammate teammate", "at") == "back", "the stay", 400
    )
    seen = [
        (to_pose(own.bbox.center), {r.hypothesis.class_id: r.hypothesis.score for r in own.results})
        for message in rankings.messages
        for own in message.detections
    ]
    assert (
        min(chances["back"] for pose, chances in seen if 0.5 < pose.x < 1.5 and pose.y < 0.5) > 0.1
    )
    assert min(chances["back"] for pose, chances in seen if pose.y > 1) > 0.8
