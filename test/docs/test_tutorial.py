"""The tutorial's steps that need no ROS, with the output that the page shows."""

import re
import shlex
from pathlib import Path

import pytest
from pages import blocks, commands
from PIL import Image

pytest.importorskip("rosbags", reason="reading bags needs the bags extra")

NUMBER = re.compile(r"\d+\.\d+%?")


def agree(shown, printed):
    """Words and counts are equal, percentages within 5 points, and decimals within 0.3 or 3%."""
    if NUMBER.sub("#", shown).split() != NUMBER.sub("#", printed).split():
        return False
    return all(
        float(b.rstrip("%")) == pytest.approx(float(a.rstrip("%")), 0.03, 5 if "%" in a else 0.3)
        for a, b in zip(NUMBER.findall(shown), NUMBER.findall(printed))
    )


def missing_lines(shown, printed):
    rest = iter(printed.splitlines())  # so that the lines have to come in order
    lines = [line for line in shown.splitlines() if line != "..."]
    return [line for line in lines if not any(agree(line, other) for other in rest)]


def replace_goal(line):
    name, path = line.partition(":")[0], Path("goals.yaml")
    text, count = re.subn(f"^{name}:.*\n", line, path.read_text(), flags=re.MULTILINE)
    assert count == 1
    path.write_text(text)


def test_each_step_prints_what_the_page_shows(run):
    steps, outputs, launches = blocks("tutorial.md"), [], []
    for (language, text), (_, shown) in zip(steps, steps[1:]):
        if text.startswith("goal-recognition"):
            outputs.append(run(*commands(text)))
            assert not missing_lines(shown, outputs[-1]), outputs[-1]
        elif language == "yaml":
            replace_goal(text)
        elif text.startswith("ros2 launch"):
            launches += commands(text)
    _, _, habits, _, _ = outputs
    assert shlex.split(habits.splitlines()[-1]) in launches
    assert [Image.open(name).format for name in ("places.png", "trip.png")] == ["PNG"] * 2


@pytest.mark.parametrize(
    "printed", ["9.50 60.0% place_5", "9.50 70.2% place_3", "14.00 70.2% place_5", ""]
)
def test_another_probability_goal_or_time_is_noticed(printed):
    assert not missing_lines("...\n9.50  70.2% place_5", "first\n9.50 68.0% place_5")
    assert missing_lines("...\n9.50  70.2% place_5", printed)
