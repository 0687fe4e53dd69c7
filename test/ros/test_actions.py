"""Nav2's errors in words."""

from types import SimpleNamespace

import harness  # noqa: F401  (skips without ROS)

import pytest

from goal_recognition.ros.common.actions import error_of
from goal_recognition.ros.messages import ComputePathToPose


@pytest.mark.parametrize(
    ("code", "message", "words"),
    [
        (0, "", ""),
        (0, "no tree", "no tree"),
        (105, "", "error 105 (controller FAILED_TO_MAKE_PROGRESS)"),
        (9002, "no\n pose", "error 9002 (navigator TF_ERROR): no pose"),
        (12345, "", "error 12345"),
    ],
)
def test_an_error_is_given_by_code_name_and_message(code, message, words):
    assert error_of(SimpleNamespace(error_code=code, error_msg=message)) == words


def test_a_result_of_humble_has_no_error():
    assert error_of(SimpleNamespace()) == ""


@pytest.mark.parametrize("name", ["UNKNOWN", "START_OCCUPIED", "TIMEOUT", "NO_VALID_PATH"])
def test_the_planners_codes_have_the_names_that_its_action_gives_them(name):
    result = ComputePathToPose.Result()
    if hasattr(result, "error_code"):  # Humble has none
        result.error_code = getattr(result, name)
    assert (f"(planner {name})" in error_of(result)) == hasattr(result, "error_code")
