"""What the demo prints and draws, in one process."""

import math
import re
from unittest.mock import Mock

import numpy as np
import pytest
from PIL import Image

from goal_recognition.cli import demo
from goal_recognition.cli.main import main
from goal_recognition.ros.standalone.interfaces import RosUnavailableError


@pytest.fixture(autouse=True)
def without_ros(monkeypatch):
    monkeypatch.setattr(demo, "ensure_interfaces", Mock(side_effect=RosUnavailableError("test")))


def test_it_tells_of_the_arrival_and_the_supporters_progress_until_the_end(capsys):
    assert main(["demo", "--goal", "goal_2"]) == 0
    out = capsys.readouterr().out
    assert all(line.isprintable() and len(line) <= 80 for line in out.splitlines())
    lines = {float(m[1]): m[2] for m in re.finditer(r"^ *([\d.]+) s (.*)", out, re.MULTILINE)}
    times = list(lines)
    assert max(np.diff(times)) < 2.2
    assert times[-1] == pytest.approx(float(re.search(r"after ([\d.]+) s", out)[1]), abs=0.11)
    assert lines[0].endswith("waiting")
    assert re.search(r"there +ready for goal_2", lines[times[-1]])

    early, late = [time for time in times if 6 < time < 14][::2][:2]
    news = r"goal_2 #+ .* there in (\d+) s +([\d.]+) m, for goal_2"
    (eta, far), (_, near) = (map(float, re.search(news, lines[t]).groups()) for t in (early, late))
    assert early + eta == pytest.approx((math.hypot(3.5, 2) - 0.25) / 0.22, abs=3)
    assert far - near == pytest.approx(0.22 * (late - early), abs=0.15)


def test_an_animation_shows_the_tracks_growing_and_the_forecast_on_the_way(tmp_path, monkeypatch):
    monkeypatch.setattr(demo, "MOST_FRAMES", 5)
    main(["demo", "--scenario", "shared-route", "--plot", str(tmp_path / "run.GIF")])
    with Image.open(tmp_path / "run.GIF") as animation:

        def pixels(frame, colour):
            animation.seek(frame)
            return (abs(np.asarray(animation.convert("RGB")) - colour).max(axis=2) < 30).sum()

        assert animation.n_frames == 5
        supporter, forecast = np.array([0xC2, 0x18, 0x5B]), np.array([0x2F, 0xBF, 0x71])
        assert pixels(0, supporter) < pixels(2, supporter) < pixels(4, supporter)
        assert pixels(1, forecast) > pixels(4, forecast) + 300


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--goal", "goal_5"], "one of goal_1, goal_2, goal_3, goal_4"),
        (["--scenario", "errands", "--start", "start_1"], "one of aisle, charger"),
        (["--plot", "run.mp4"], ".gif"),
    ],
)
def test_a_wrong_name_is_refused_with_the_right_ones(capsys, arguments, words):
    assert main(["demo", *arguments]) == 2
    assert words in capsys.readouterr().err
