"""The commands of docs/reference/robots.md, for the rehearsal to run as a reader would."""

import re
import shlex
from pathlib import Path

TEXT = (Path(__file__).parents[2] / "docs/reference/robots.md").read_text(encoding="utf-8")
GOALS = re.search("```yaml\n(.*?)```", TEXT, re.DOTALL)[1]


def command(words):
    """The one command that has `words`, as its arguments."""
    lines = TEXT.replace("\\\n", "").splitlines()
    (line,) = (line for line in lines if line.startswith("ros2 ") and words in line)
    return shlex.split(line)
