import numpy as np
import pytest

from goal_recognition.core.errors import InputError
from goal_recognition.evaluation.estimate import Estimate
from goal_recognition.evaluation.measures import Scorer

RIGHT, WRONG, TIED = [0.8, 0.2], [0.4, 0.6], [0.5, 0.5]


def accuracy(beliefs, xs=None):
    scorer = Scorer()
    for belief in beliefs:
        scorer.add(belief, 0)
    return scorer.accuracy(np.array([[x, 0.0] for x in xs or range(len(beliefs))]))


def test_the_initial_pose_does_not_count_and_a_tie_counts_half_but_is_not_convergence():
    result = accuracy([WRONG, RIGHT, WRONG, TIED, RIGHT])
    assert (result.ranked_first, result.convergence) == (62.5, 25)
    assert result.brier == pytest.approx((0.08 + 0.72 + 0.5 + 0.08) / 4)


def test_convergence_is_full_from_the_first_observation_and_nil_after_a_final_miss():
    assert accuracy([TIED, RIGHT, RIGHT]).convergence == 100
    assert accuracy([RIGHT, RIGHT, WRONG]).convergence == 0


def test_ppv_looks_at_six_evenly_spaced_samples():
    beliefs = [RIGHT if index in (2, 4, 6, 8, 10) else WRONG for index in range(14)]
    assert accuracy(beliefs).ppv == pytest.approx(100 * 5 / 6)


def test_the_curve_follows_the_length_of_the_path_and_not_the_count_of_samples():
    curve = accuracy([TIED, WRONG, RIGHT, RIGHT], xs=[0, 1.2, 8.8, 10]).curve
    assert curve == (50,) * 3 + (0,) * 15 + (100,) * 3


def test_an_initial_pose_alone_cannot_be_scored():
    with pytest.raises(InputError, match="nothing to score"):
        accuracy([RIGHT])


def test_a_rise_adds_relative_margins_in_quadrature():
    rise = Estimate(20, 0.8).rise_from(Estimate(10, 0.3))  # 4% and 3% make 5% of the ratio 2
    assert (rise.mean, rise.margin) == pytest.approx((100, 10))
    assert Estimate(1, 0).rise_from(Estimate(0, 0)) is None
