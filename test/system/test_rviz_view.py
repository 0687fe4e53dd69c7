"""RViz opens with the whole map in view."""

from pathlib import Path

import stack  # noqa: F401 (skips where there is no ROS)

import pytest
import yaml

from goal_recognition.bringup.arguments import Arguments
from goal_recognition.bringup.recognition import RVIZ_VIEW_PIXELS, _rviz_config
from goal_recognition.io.share import share_path


def test_the_view_is_centred_on_the_depot_and_as_wide():
    config = Path(_rviz_config(Arguments(map=share_path("worlds/depot/depot.yaml"))))
    view = yaml.safe_load(config.read_text())["Visualization Manager"]["Views"]["Current"]
    width, height = 30.2, 15.35
    expected = [width / 2, height / 2, RVIZ_VIEW_PIXELS[0] / width]
    assert [view["X"], view["Y"], view["Scale"]] == pytest.approx(expected)
