"""Launch arguments reach the nodes that they are for, and bad input stops with one message."""

import sys

import stack

from harness import ros_graph, until

import pytest
import yaml
from launch import LaunchContext
from rcl_interfaces.srv import GetParameters
from rclpy.parameter import Parameter

from goal_recognition.bringup.arguments import Arguments
from goal_recognition.bringup.nav2 import share_of
from goal_recognition.bringup.recognition import rviz
from goal_recognition.bringup.stock_nav2 import stock_nav2
from goal_recognition.io.share import share_path
from goal_recognition.ros.standalone.isolation import private_domain
from goal_recognition.task.processes import launch_command, processes

COSTMAP = "/observer_planner/global_costmap/global_costmap"
SHAPE = ["robot_radius", "inflation_layer.inflation_radius", "inflation_layer.cost_scaling_factor"]


def launch(name, arguments):
    return launch_command(name, {k: v for k, v in (stack.FILES | arguments).items() if v})


@pytest.fixture
def graph():
    with private_domain(), ros_graph() as graph:
        yield graph


@pytest.fixture
def terminal(graph):
    with processes() as group:
        yield group
        print(group.output)


def parameters(graph, node, names):
    """A costmap's layers declare theirs only when it is configured."""

    def values():
        answer = graph.call(GetParameters, f"{node}/get_parameters", names=names).values
        return all(value.type for value in answer) and answer

    kinds = {
        Parameter.Type.DOUBLE.value: "double_value",
        Parameter.Type.STRING.value: "string_value",
    }
    return [getattr(value, kinds[value.type]) for value in until(values, node, stack.PATIENCE)]


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("observer", {"goals_file": ""}, "launch argument goals_file is needed"),
        ("observer", {"map": "/absent.yaml"}, "launch argument map: /absent.yaml is not a file"),
        ("observer", {"goals_file": "far.yaml"}, '"left_wing" at (12.0, 3.0) is outside the map'),
        ("observer", {"robot_radius": "wide"}, "robot_radius is 'wide', but must be a number"),
        ("observer", {"params_file": "typo.yaml"}, 'did you mean "prune_angle"'),
        ("turtlebot", {"robot_radius": "-1"}, "robot_radius is -1.0, but must be from 0 to 10"),
        ("nav2", {"params_file": "typo.yaml"}, 'typo.yaml: there is no "controller_server"'),
    ],
)
def test_bad_input_is_named(tmp_path, monkeypatch, name, arguments, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "far.yaml").write_text("goals: {left_wing: [12, 3]}")
    (tmp_path / "typo.yaml").write_text("/**/observer: {ros__parameters: {prune_angel: 90}}")
    said = stack.run(*launch(name, arguments))
    assert message in said
    assert "Traceback" not in said


@pytest.mark.parametrize(
    ("name", "arguments", "expected"),
    [
        ("turtlebot", {"model": "waffle"}, [0.22, 0.55, 5.0]),
        (
            "turtlebot",
            {"model": "waffle", "robot_radius": 0.3, "inflation_radius": 1},
            [0.3, 1.0, 5.0],
        ),
        ("observer", {"inflation_radius": 0.7, "cost_scaling_factor": 3}, [0.11, 0.7, 3.0]),
        ("planner", {"robot_radius": 0.2, "cost_scaling_factor": 4}, [0.2, 0.55, 4.0]),
    ],
)
def test_radius_and_inflation_reach_the_costmap(graph, terminal, name, arguments, expected):
    terminal.start(launch(name, arguments))
    assert parameters(graph, COSTMAP, SHAPE) == expected


def test_one_file_serves_both_nodes_and_overrides_the_arguments(graph, terminal, tmp_path):
    shared = "/**: {ros__parameters: {teammates: [a, b], teammate: b, method: baseline}}"
    (tmp_path / "both.yaml").write_text(shared)
    arguments = {"params_file": tmp_path / "both.yaml", "planner": "straight", "method": "bayes"}
    terminal.start(launch("turtlebot", arguments))
    graph.says("observer: teammate b", "/b/odom", stack.PATIENCE)
    graph.says("coordinator: support", '"b"', stack.PATIENCE)
    assert parameters(graph, "/observer", ["method"]) == ["baseline"]


@pytest.mark.parametrize("source", ["y", "/mocap/{teammate}/pose,tf:tag"])
def test_a_pose_source_stays_text(graph, terminal, source):
    arguments = {"teammates": "a,b", "planner": "straight", "pose_source": source}
    terminal.start(launch("observer", arguments))
    graph.says("observer: teammate b", "", stack.PATIENCE)
    assert parameters(graph, "/observer", ["pose_source"]) == [source]


@pytest.mark.parametrize(("teammates", "topic"), [("a/b,c", "/a/b/goal_pose"), ("/", "/goal_pose")])
def test_rvizs_goal_tool_sends_the_first_teammate(teammates, topic):
    config = yaml.safe_load(share_path("config/goal_recognition.rviz").read_text())
    (tool,) = (t for t in config["Visualization Manager"]["Tools"] if "SetGoal" in t["Class"])
    (node,) = rviz(Arguments(namespace="robot1", teammates=teammates, rviz=True))
    node._perform_substitutions(LaunchContext())  # to start it would need a display
    assert dict(node.expanded_remapping_rules)[tool["Topic"]["Value"]] == topic


@pytest.mark.parametrize(
    ("own_file", "given", "expected"),
    [
        (False, {}, ["False", "False"]),
        (False, {"keepout_mask": "stairs.yaml"}, ["True", "False"]),
        (False, {"use_speed_zones": "true"}, ["False", "true"]),
        (True, {}, [None, None]),
    ],
)
def test_stock_nav2_gets_only_the_zones_that_are_asked_for(own_file, given, expected):
    file = share_of("nav2_bringup") / "params/nav2_params.yaml" if own_file else ""
    context = LaunchContext()
    context.launch_configurations.update(given)
    *defaults, _bringup = stock_nav2(Arguments(map=stack.FILES["map"], params_file=file))
    for action in defaults:
        action.execute(context)
    zones = map(context.launch_configurations.get, ["use_keepout_zones", "use_speed_zones"])
    assert list(zones) == expected


@pytest.mark.parametrize("name", ["turtlebot", "observer", "planner", "nav2", "soccer"])
def test_only_the_soccer_launch_loads_the_simulation(name):
    script = (
        "import runpy, sys; runpy.run_path(sys.argv[1])['generate_launch_description']();"
        "print(*sorted({'goal_recognition.task', 'xacro'} & set(sys.modules)), end='')"
    )
    loaded = stack.run(sys.executable, "-c", script, str(share_path(f"launch/{name}.launch.py")))
    assert loaded == ("goal_recognition.task xacro" if name == "soccer" else "")
