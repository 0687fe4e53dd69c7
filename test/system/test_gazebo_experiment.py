"""Runs of the experiment share one Gazebo, whose robots are put back between them."""

import stack

import pytest

from goal_recognition.core.methods.by_name import MethodSettings
from goal_recognition.core.support.policies import PolicySettings
from goal_recognition.task.in_gazebo import gazebo_player
from goal_recognition.task.soccer import soccer_field
from goal_recognition.task.trial import Setup, Trial

pytestmark = [
    pytest.mark.timeout(600),
    pytest.mark.skipif(stack.SIMULATOR != "gazebo", reason="only Gazebo can put robots back"),
    stack.needs_simulator,
]


def test_mirrored_runs_each_start_from_their_own_place():
    field = soccer_field()
    with gazebo_player(Setup(MethodSettings(), PolicySettings())) as play:
        left = play(Trial(field, "goal_3", "start_1"))
        right = play(Trial(field, "goal_4", "start_2"))
    assert (left.recognized, left.support, left.arrived) == ("goal_3", "goal_4", True)
    assert (right.recognized, right.support, right.arrived) == ("goal_4", "goal_3", True)
    # 2 m from start to support, less the 0.25 m by which Nav2 stops short. Not put back, the
    # second run would drive 4 m.
    assert (left.metres, right.metres) == pytest.approx((1.9, 1.9), abs=0.5)
