import numpy as np
import pytest

from goal_recognition.evaluation.estimate import estimate, median_interval, ratio
from goal_recognition.evaluation.foresight import Foresight, foresight

MARGIN = 2.776 * 0.5**0.5  # of the mean of 1 to 5, as t is 2.776 with 4 degrees of freedom


def test_the_interval_is_students():
    assert estimate([1, 2, 3, 4, 5]).interval == pytest.approx([3 - MARGIN, 3 + MARGIN], abs=1e-3)
    assert estimate([1]).interval is None


def test_a_ratio_is_uncertain_only_as_far_as_its_pairs_disagree():
    values = np.arange(1.0, 6.0)
    assert ratio(values, 2 * values).interval == pytest.approx([0.5, 0.5])
    assert ratio(values, np.full(5, -2.0)).margin == pytest.approx(MARGIN / 2, abs=1e-3)
    assert ratio(values, np.zeros(5)) is None


@pytest.mark.parametrize(("count", "ends"), [(5, None), (6, [1, 6]), (20, [6, 15])])
def test_a_medians_interval_is_that_of_the_sign_test(count, ends):
    assert median_interval(range(count, 0, -1)) == ends


def test_a_forecasts_interval_counts_problems_and_not_samples():
    """Each of five problems misses by its own amount, at all of its thousand samples."""
    sums = (1000 * np.array([[miss], [10], [1]]) for miss in range(1, 6))
    figures = foresight([Foresight(own, np.zeros(0)) for own in sums], [4])
    assert figures["miss_4s"].mean == 3
    assert figures["miss_4s"].margin == pytest.approx(MARGIN, rel=0.15)
    assert figures["ratio_4s"].margin == pytest.approx(MARGIN / 10, rel=0.15)
    assert figures["eta_error"] is None
