"""Reads the manual's code blocks, so that tests run what a reader would type."""

import re
import shlex
from pathlib import Path

ROOT = Path(__file__).parents[2]


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def blocks(name):
    """Each fenced block's language and text, in order."""
    return re.findall(r"^```(\w+)\n(.*?)^```", page(name), re.DOTALL | re.MULTILINE)


def commands(block):
    return [shlex.split(line) for line in block.replace("\\\n", "").splitlines()]
