"""No test, and no process that a test starts, can reach a real robot."""

import importlib.util
import os

import pytest

from goal_recognition.ros.standalone.isolation import private_domain

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(scope="session", autouse=True)
def _loopback_only():
    with private_domain():
        yield


def pytest_configure(config):
    if os.environ.get("CI") and importlib.util.find_spec("rclpy") is None:
        raise pytest.UsageError("rclpy is missing, and CI must not skip the tests of the nodes")
