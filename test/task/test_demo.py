"""The demo as a user runs it."""

import json
import os
import re
import signal
import subprocess
import sys

import psutil
import pytest
from PIL import Image

from goal_recognition.task.processes import node_command

DEMO = [sys.executable, "-m", "goal_recognition", "demo"]


@pytest.fixture
def until():
    """Asking for it skips the test where there is no ROS."""
    from harness import until

    return until


def under_way(**environment):
    demo = psutil.Popen(
        DEMO,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | environment,
    )
    assert any("%" in line for line in demo.stdout), demo.stderr.read()
    return demo, demo.children(recursive=True)


@pytest.mark.usefixtures("until")
def test_it_runs_the_task_on_nodes_and_draws_it(tmp_path):
    arguments = ["--goal", "goal_3", "--start", "start_1", "--json", "--plot", tmp_path / "run.png"]
    done = subprocess.run([*DEMO, *arguments], capture_output=True, text=True, check=True)
    outcome = json.loads(done.stdout.splitlines()[-1])
    expected = {"recognized": "goal_3", "support": "goal_4", "arrived": True, "ros": True}
    assert {key: outcome[key] for key in expected} == expected
    assert re.search(r"goal_3 #+ .* there in \d+ s .* m, for goal_3", done.stdout)
    assert len(Image.open(tmp_path / "run.png").getcolors(10**6)) > 100


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_it_stays_on_loopback_and_leaves_no_process_behind(until, number):
    demo, nodes = under_way(ROS_DOMAIN_ID="62", ROS_AUTOMATIC_DISCOVERY_RANGE="SUBNET")
    assert len(nodes) == 3
    domains = {node.environ()["ROS_DOMAIN_ID"] for node in nodes}
    assert len(domains) == 1
    assert domains != {"62"}
    listing = "net_connections" if hasattr(demo, "net_connections") else "connections"
    sockets = [socket for process in [demo, *nodes] for socket in getattr(process, listing)()]
    addresses = {socket.laddr.ip for socket in sockets}
    if any("libddsc" in mapping.path for mapping in demo.memory_maps()):
        addresses.remove("0.0.0.0")  # Cyclone DDS listens there, but sends from its interface
    assert addresses == {"127.0.0.1"}

    demo.send_signal(number)
    assert "Traceback" not in demo.communicate(timeout=60)[1]

    def gone(node):
        try:
            return node.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    until(lambda: all(map(gone, nodes)), "the nodes to end")


def test_without_ros_it_runs_in_one_process_and_says_so():
    script = (
        "import sys; sys.modules['rclpy'] = None;"
        "from goal_recognition.cli.main import main; main(['demo', '--goal', 'goal_2', '--json'])"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    first, *_, last = done.stdout.splitlines()
    assert first.startswith("Running in one process, without ROS: rclpy is not installed")
    assert (json.loads(last)["support"], json.loads(last)["ros"]) == ("goal_1", False)


@pytest.mark.usefixtures("until")
@pytest.mark.parametrize(
    ("module", "parameter", "text", "words"),
    [
        (
            "ros.observer",
            "goals_file",
            "goals:\n  a: [1, north]\n",
            ["bad.yaml", "line 2", "north"],
        ),
        ("ros.coordinator", "max_retries", "", ["max_retries", "whole number"]),
        ("task.embedded_field", "map_file", "image: field.pgm\n", ["bad.yaml", "resolution"]),
    ],
)
def test_a_node_given_bad_input_exits_with_one_message(tmp_path, module, parameter, text, words):
    (tmp_path / "bad.yaml").write_text(text)
    command = node_command(f"goal_recognition.{module}", "/", {parameter: f"{tmp_path}/bad.yaml"})
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 1), done.stderr
    assert all(word in done.stderr for word in words), done.stderr
