"""The TurtleBot guide as a new user follows it: stock Burgers, nav2_bringup and its parameters."""

import math
import os
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import stack

from harness import Rankings, until

import guide
import psutil
import pytest
from ament_index_python.packages import get_packages_with_prefixes
from nav_msgs.msg import Odometry
from rosgraph_msgs.msg import Clock

from goal_recognition.io.maps import read_map, write_map
from goal_recognition.ros.common.conversions import to_pose, to_seconds
from goal_recognition.ros.common.distro import is_humble
from goal_recognition.ros.common.health import OK, WARN
from goal_recognition.ros.common.qos import newest
from goal_recognition.ros.common.runner import ClosingNode
from goal_recognition.ros.coordinator.costmap_watch import CostmapWatch
from goal_recognition.task.processes import processes

MISSING = {"nav2_bringup", "turtlebot3_gazebo"} - set(get_packages_with_prefixes())
pytestmark = [
    pytest.mark.timeout(900),
    pytest.mark.skipif(stack.SIMULATOR != "gazebo", reason="the stock model needs Gazebo"),
    pytest.mark.skipif(bool(MISSING), reason=f"needs {' and '.join(sorted(MISSING))}"),
    stack.needs_simulator,
]

START, DOCK, SUPPORT = (-3.1, 1.6), (-3.3, 0.0), (-3.1, -1.6)  # as in the guide
NEAR = 0.45  # Nav2 stops 0.25 m short of where AMCL believes the goal to be
TOUCHING = 0.22  # between the centres of two Burgers
SIM_TIME = "use_sim_time:=true"
# A race in bondcpp 3.0 now and then aborts Nav2's bringup with this. A user would start it again.
BOND_RACE = "transition invoked while in transition"


def true_tracks(graph):
    """Each robot's positions as Gazebo has them, in lists that grow."""
    tracks = {"robot1": [], "robot2": []}

    def note(robot, pose):
        tracks.get(robot, []).append(to_pose(pose)[:2])

    subscribe = graph.probe.create_subscription
    if is_humble():
        from gazebo_msgs.msg import ModelStates

        subscribe(ModelStates, "/gazebo/model_states", lambda m: [*map(note, m.name, m.pose)], 10)
    else:
        for robot in tracks:
            subscribe(Odometry, f"/{robot}/truth", lambda m, r=robot: note(r, m.pose.pose), 10)
    return tracks


def guides_nav2(robot):
    return guide.command(f"goal_recognition nav2.launch.py namespace:={robot}")


class Terminal(ExitStack):
    """Runs one command. Closing it is Ctrl-C, and leaves its output for a failure's report."""

    def __init__(self, command):
        super().__init__()
        self.group = self.enter_context(processes())
        self.callback(lambda: print("$", *command, "\n", self.group.output))
        self.process = psutil.Process(self.group.start(command).pid)


class Lab:
    """The user's terminals, and where the robots really are."""

    def __init__(self, graph, cleanup):
        self.graph, self._cleanup = graph, cleanup
        self.rankings = Rankings(graph, "/robot1/ranked_goals")
        self.tracks = true_tracks(graph)
        self._ticks = graph.record(Clock, "/clock", newest())

    def terminal(self, *command):
        return self._cleanup.enter_context(Terminal(command))

    def nav2(self, robot, command, x=None):
        """Start Nav2 and give it the guide's initial pose, or for the teammate one at `x`."""
        pose = guide.command(f"/{robot}/initialpose")
        if x is not None:
            pose[-1] = pose[-1].replace("x: -1.4", f"x: {x:.2f}")
        ask = [word.replace("robot1", robot) for word in guide.command("ros2 lifecycle get")]

        def settled():
            state = stack.run(*ask, "--no-daemon", "--spin-time", "2")
            return state.startswith("active") or BOND_RACE in terminal.group.output

        while True:
            terminal = self.terminal(*command, SIM_TIME)
            stack.run(*pose)
            until(settled, f"{robot}'s Nav2 to be active", stack.PATIENCE)
            if BOND_RACE not in terminal.group.output:
                return terminal
            terminal.close()

    def place(self, robot):
        return until(lambda: self.tracks[robot], f"{robot} in Gazebo", stack.PATIENCE)[-1]

    def now(self):
        return to_seconds(until(lambda: self._ticks, "the clock")[-1].clock)

    def wait(self, simulated_seconds):
        end = self.now() + simulated_seconds
        until(lambda: self.now() >= end, "simulated time to pass", stack.PATIENCE)

    def sees_the_teammate(self):
        def there():
            found = self.rankings.detection("robot2")
            return found and math.dist(to_pose(found.bbox.center)[:2], self.place("robot2")) < 0.25

        until(there, lambda: f"a ranking at {self.place('robot2')}", stack.PATIENCE)


@pytest.fixture
def lab(graph, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_map(tmp_path / "lab.yaml", read_map(stack.FILES["map"]), ".pgm")
    (tmp_path / "goals.yaml").write_text(guide.GOALS)
    with ExitStack() as cleanup:
        lab = Lab(graph, cleanup)
        lab.terminal("ros2", "launch", str(Path(__file__).with_name("burgers.launch.py")))
        lab.place("robot1")
        yield lab


def test_the_guide_leads_to_a_supporter_that_helps_and_hits_nobody(lab):
    """One story, since Gazebo and two Nav2s take long to start."""
    lab.terminal(*guide.command("turtlebot.launch.py"), SIM_TIME, "rviz:=false")
    if os.environ["ROS_DISTRO"] <= "jazzy":  # later ones put the scan in the namespace themselves
        nav2_without_the_guide_is_said_to_be_blind(lab)
    # The teammate's Nav2 is not composed, so that its AMCL can die alone.
    teammates_nav2 = lab.nav2("robot2", [*guides_nav2("robot2"), "use_composition:=False"])
    lab.nav2("robot1", guides_nav2("robot1"))
    both_robots_costmaps_see(lab)
    the_teammate_is_recognised_while_the_supporter_waits(lab)
    assert "Filter mask was not received" not in teammates_nav2.group.output
    assert "success=True" in stack.run(*guide.command("coordinator/enable"))
    until(lambda: math.dist(lab.place("robot1"), START) > 0.1, "a start", stack.PATIENCE)
    the_supporter_holds_while_the_teammates_amcl_is_dead(lab, teammates_nav2)
    the_supporter_drives_round_the_parked_teammate(lab)


def nav2_without_the_guide_is_said_to_be_blind(lab):
    command = ["ros2", "launch", "nav2_bringup", "bringup_launch.py", "use_namespace:=true"]
    nav2 = lab.nav2(
        "robot1", [*command, "namespace:=robot1", f"map:={Path('lab.yaml').absolute()}"]
    )
    blind = "nobody publishes /scan, which leaves global_costmap and local_costmap blind"
    status = lab.graph.says("coordinator: costmaps", blind, stack.PATIENCE)
    assert status.level == WARN
    assert "/robot1/scan" in status.message
    nav2.close()


def both_robots_costmaps_see(lab):
    status = lab.graph.says("coordinator: costmaps", "listening on /robot1/scan", stack.PATIENCE)
    assert status.level == OK
    uncomposed = CostmapWatch(lab.graph.start(partial(ClosingNode, "watcher"), "/robot2"))
    until(lambda: uncomposed.status.message == "listening on /robot2/scan")


def the_teammate_is_recognised_while_the_supporter_waits(lab):
    lab.sees_the_teammate()  # 1.4 m from its odometry's zero
    assert "SUCCEEDED" in stack.run(*guide.command("/robot2/navigate_to_pose"))
    assert math.dist(lab.place("robot2"), DOCK) < NEAR
    lab.sees_the_teammate()
    lab.rankings.leads("dock")
    assert math.dist(lab.place("robot1"), START) < 0.1


def the_supporter_holds_while_the_teammates_amcl_is_dead(lab, nav2):
    next(child for child in nav2.process.children() if child.name() == "amcl").kill()
    status = lab.graph.says("teammate robot2", "old", stack.PATIENCE)
    assert status.level != OK
    assert "transform" in status.message
    lab.rankings.withheld()
    lab.wait(5.0)  # for the ranking to go stale, and the robot to brake
    held = lab.place("robot1")
    assert math.dist(held, SUPPORT) > 1.0
    nav2.close()
    lab.wait(3.0)
    assert math.dist(lab.place("robot1"), held) < 0.05
    lab.nav2("robot2", guides_nav2("robot2"), x=lab.place("robot2")[0])
    lab.sees_the_teammate()


def the_supporter_drives_round_the_parked_teammate(lab):
    lab.graph.says("coordinator: support", 'supporting "dock"', stack.PATIENCE)
    lab.graph.says("coordinator: navigator", "arrived", stack.PATIENCE)
    assert math.dist(lab.place("robot1"), SUPPORT) < NEAR
    parked = lab.place("robot2")
    assert abs(parked[0] - START[0]) < TOUCHING  # so the straight way would have hit it
    closest = min(math.dist(place, parked) for place in lab.tracks["robot1"][:])
    print(f"The supporter passed {closest:.2f} m from the teammate at {parked}.")
    assert closest > TOUCHING + 0.05
