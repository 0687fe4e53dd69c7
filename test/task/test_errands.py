"""The scenario `errands`, and what it needs of a run: detours, habits and a comparison of arms."""

import json
import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from goal_recognition.cli.main import main
from goal_recognition.core.geometry import Pose
from goal_recognition.core.methods.by_name import MethodSettings
from goal_recognition.core.support.policies import PolicySettings
from goal_recognition.task import comparison
from goal_recognition.task.in_process import play
from goal_recognition.task.scenarios import errands
from goal_recognition.task.scenarios.errands import ERRANDS
from goal_recognition.task.soccer import soccer_field
from goal_recognition.task.trial import Outcome, Setup, Trial

DEFAULTS = Setup(MethodSettings(), PolicySettings(), pose_noise=0.02)
SOCCER = soccer_field()


def test_each_leg_starts_where_the_last_ended_and_the_routine_is_far_from_certain():
    legs = ERRANDS.trials(200, np.random.default_rng(0))
    pairs = list(zip(legs, legs[1:]))
    assert all(b.field.teammate[:2] == a.field.goal(a.goal).position for a, b in pairs)
    trips = Counter((a.goal, b.goal) for a, b in pairs)
    assert len(trips) == 8 * 7
    favourites = sum(trips[name, nexts[0]] for name, nexts in errands.FAVOURITES.items())
    assert 0.4 < favourites / len(pairs) < 0.475  # the upper end is that of `fleet-depot`
    assert len({(leg.start, leg.goal) for leg in legs}) == 8 * 8


def test_a_detour_is_passed_without_a_stop():
    moments, trial = [], Trial(SOCCER, "goal_1", "start_3", detour=Pose(2.5, -1.0))
    play(trial, SOCCER.planner(), DEFAULTS, np.random.default_rng(0), moments.append)
    assert 0.3 < min(math.dist(m.teammate[:2], (2.5, -1.0)) for m in moments) < 0.6
    assert math.dist(moments[-1].teammate[:2], (3.5, 2.0)) < 0.3


def test_the_online_arm_alone_learns_and_does_so_from_where_the_leg_ends():
    setups = ERRANDS.setups(DEFAULTS)
    assert [arm for arm, setup in setups.items() if setup.habits] == ["ogr"]
    # From here the supporter arrives first, so the run is over before the teammate has rested.
    trial = Trial(SOCCER, "goal_3", "start_1")
    play(trial, SOCCER.planner(), setups["ogr"], np.random.default_rng(0))
    ends = {name: ended for name, (ended, _) in setups["ogr"].habits.counts["any"].items() if ended}
    assert ends == {"goal_3": 1}
    assert ERRANDS.setups(replace(DEFAULTS, method=MethodSettings("both")))["ogr"].habits is None


def test_arms_are_compared_run_by_run():
    """Every gap is 20 s. Online loses 0 or 8 s of it, and the rival always 2 s more."""
    runs = [
        (Trial(SOCCER, "goal_1", "start_1", arm), Outcome(None, None, True, drive + lost, 0, 0, 1))
        for drive, late in zip(range(100), [0, 8] * 50)
        for arm, lost in {"fk": 0, "ogr": late, "zk": 20, "rival": late + 2}.items()
    ]
    runs[-1] = runs[-1][0], replace(runs[-1][1], arrived=False)
    result = comparison.summary(runs)
    assert (result["not_arrived"], result["rivals"]["rival"]["not_arrived"]) == (0, 1)
    margin = 1.96 * 0.2 / math.sqrt(100)
    assert result["gap_closed"] == pytest.approx(0.8)
    assert result["gap_closed_interval"] == pytest.approx([0.8 - margin, 0.8 + margin], abs=0.005)
    assert result["rivals"]["rival"]["gap_closed"] == pytest.approx(0.7)
    assert result["rivals"]["rival"]["behind_interval"] == pytest.approx([0.1, 0.1])
    sizes = {name: part["runs"] for name, part in result["parts"].items()}
    halves = {"first_half": 50, "second_half": 50}
    assert sizes == {**halves, "without_a_detour": 100, "all_arms_arrived": 99}
    arrived = result["parts"]["all_arms_arrived"]
    assert arrived["gap_closed"] == pytest.approx(1 - 49 * 8 / (99 * 20))


def test_the_experiment_runs_on_the_depot_and_reports_its_rivals(capsys, monkeypatch):
    monkeypatch.setattr(errands, "LEGS_A_ROUND", 2)
    assert main(["experiment", "--scenario", "errands", "--runs", "1", "--json"]) == 0
    *table, last = capsys.readouterr().out.splitlines()
    result = json.loads(last)
    assert result["gap_closed"] > 0.5
    assert set(result["rivals"]) == {"baseline", "bayes_without_habits"}
    assert result["runs"] == 2
    closed = f"{100 * result['gap_closed']:.1f} ± "
    assert any(row.startswith("online") and closed in row for row in table)
