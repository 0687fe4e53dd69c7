import numpy as np
import pytest

from goal_recognition.evaluation.calibration import calibration, reliability
from goal_recognition.evaluation.estimate import pooled_share
from goal_recognition.evaluation.measures import Scorer


def claims(*chances, none_of_these=None):
    """Of a problem in which the true goal, one of two, gets these probabilities."""
    scorer = Scorer()
    for chance in chances:
        scorer.add([chance, 1 - chance], 0, none_of_these)
    return scorer.claims()


def test_samples_are_pooled_without_the_initial_pose_and_nine_tenths_is_sure():
    shares = calibration([claims(0.0, 0.9, 0.95, 1.0, 0.89), claims(1.0, 0.02)])
    assert (shares["sure"].mean, shares["wrong_when_sure"].mean) == (80, 25)
    assert shares["none_of_these"] is None


def test_none_of_these_counts_only_over_a_half():
    problems = [claims(0.5, 0.5, none_of_these=0.51), claims(*[0.5] * 4, none_of_these=0.5)]
    assert calibration(problems)["none_of_these"].mean == 25


def test_reliability_compares_each_bins_probability_with_its_hits():
    bins = reliability([claims(0.5, 0.5, 0.72, 0.22), claims(0.5, 1.0)])
    rows = [(b.stated, b.right.mean, b.samples) for b in bins]
    assert np.allclose(rows, [(50, 50, 25), (75, 50, 50), (100, 100, 25)])


@pytest.mark.parametrize("length", [1, 500])
@pytest.mark.parametrize(
    ("hits", "ends"), [(0, (0, 16.84)), (5, (8.66, 49.10)), (20, (83.16, 100))]
)
def test_problems_that_hit_throughout_or_never_get_clopper_and_pearsons_interval(
    length, hits, ends
):
    share = pooled_share([length] * hits + [0] * (20 - hits), [length] * 20)
    assert (share.low, share.high) == pytest.approx(ends, abs=0.01)


@pytest.mark.parametrize("truth", [0.02, 0.15, 0.5])
def test_the_interval_covers_the_truth_when_a_problems_samples_go_together(truth):
    rng, covered, widths = np.random.default_rng(0), [], []
    for _ in range(400):
        sizes = rng.geometric(1 / 40, 60)
        share = pooled_share(rng.binomial(sizes, rng.beta(truth, 1 - truth, 60)), sizes)
        covered.append(share.low <= 100 * truth <= share.high)
        widths.append(share.high - share.low)
    assert np.mean(covered) >= 0.94
    assert np.mean(widths) < 30
