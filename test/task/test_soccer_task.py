"""The task in one process, and the experiments made of it."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest

from goal_recognition.cli.main import main
from goal_recognition.core.geometry import Pose
from goal_recognition.core.methods.by_name import METHODS, MethodSettings
from goal_recognition.core.support.policies import POLICIES, PolicySettings
from goal_recognition.sim.planner import GridPlanner
from goal_recognition.task.in_process import play
from goal_recognition.task.soccer import soccer_field
from goal_recognition.task.trial import Feint, Setup, Trial

FIELD = soccer_field()
PAIRS = {"goal_1": "goal_2", "goal_2": "goal_1", "goal_3": "goal_4", "goal_4": "goal_3"}
DEFAULTS = Setup(MethodSettings(), PolicySettings(), pose_noise=0.02)


@pytest.fixture(scope="module")
def run():
    planner = GridPlanner(FIELD.grid())
    return lambda trial, setup=DEFAULTS: play(trial, planner, setup, np.random.default_rng(0))


@pytest.mark.parametrize("start", FIELD.starts)
@pytest.mark.parametrize("goal", PAIRS)
def test_the_supporter_reaches_the_other_wing(run, goal, start):
    outcome = run(Trial(FIELD, goal, start))
    assert (outcome.recognized, outcome.support, outcome.arrived) == (goal, PAIRS[goal], True)


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize("method", METHODS)
def test_every_method_serves_every_policy(run, method, policy):
    setup = Setup(MethodSettings(method), PolicySettings(policy))
    assert run(Trial(FIELD, "goal_3", "start_3"), setup).support == "goal_4"


def test_a_feint_is_seen_through(run):
    outcome = run(Trial(FIELD, "goal_4", "start_2", feint=Feint("goal_2", 2.0)))
    assert (outcome.recognized, outcome.support) == ("goal_4", "goal_3")


def test_full_knowledge_takes_the_drive_and_zero_knowledge_the_teammates_too(run):
    own, teammates = (math.hypot(5.1, 0.5) - 0.25) / 0.22, (math.hypot(3.5, 2) - 0.25) / 0.22
    full, zero = (run(Trial(FIELD, "goal_2", "start_1", arm)).seconds for arm in ("fk", "zk"))
    assert own < full < own + 2.5  # the rest is turning
    assert zero - full == pytest.approx(teammates, abs=0.5)


def test_the_closest_approach_is_between_the_robots_centres(run):
    """The supporter waits 1 m to the side of the teammate's straight way, and then drives off."""
    field = replace(FIELD, starts={"aside": Pose(1.75 + 2 / 4.031, 1 - 3.5 / 4.031)})
    assert run(Trial(field, "goal_1", "aside", "zk")).closest == pytest.approx(1.0, abs=0.1)


@pytest.mark.parametrize("scenario", ["paper", "shared-route", "feint"])
def test_the_experiment_orders_the_arms(capsys, scenario):
    assert main(["experiment", "--scenario", scenario, "--runs", "1", "--json"]) == 0
    result = json.loads(capsys.readouterr().out.splitlines()[-1])
    fk, ogr, zk = result["fk"], result["ogr"], result["zk"]
    assert fk < ogr < zk
    assert result["gap_closed"] == pytest.approx((zk - ogr) / (zk - fk))
    low, high = result["gap_closed_interval"]
    assert 0 < low < result["gap_closed"] < high < 1
    assert result["closest"] == min(cell["closest"] for cell in result["cells"])
    assert (result["runs"], len(result["cells"]), result["not_arrived"]) == (12, 12, 0)
    assert result["gap_closed"] > (0.9 if scenario == "paper" else 0.25)


def test_the_experiment_repeats_with_its_seed(capsys):
    def output(seed):
        main(["experiment", "--runs", "1", "--seed", seed, "--json"])
        return capsys.readouterr().out

    assert output("1") == output("1") != output("2")
