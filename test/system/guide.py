"""The commands of docs/deployment.md, so that the rehearsal runs what a reader would type."""

import re
import shlex
from pathlib import Path

TEXT = (Path(__file__).parents[2] / "docs/deployment.md").read_text(encoding="utf-8")
GOALS = re.search("```yaml\n(.*?)```", TEXT, re.DOTALL)[1]


def command(words):
    """The one command that has `words`, as its arguments."""
    lines = TEXT.replace("\\\n", "").splitlines()
    (line,) = (line for line in lines if line.startswith("    ") and words in line)
    return shlex.split(line)
