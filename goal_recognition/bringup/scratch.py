"""Files that a launch makes for the programs that it starts."""

from __future__ import annotations

import atexit
import shutil
import tempfile
from pathlib import Path


def scratch_folder() -> Path:
    """A new folder, which lasts until the launch ends."""
    folder = Path(tempfile.mkdtemp(prefix="goal_recognition_"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def scratch_file(name: str, content: str) -> str:
    path = scratch_folder() / name
    path.write_text(content, encoding="utf-8")
    return str(path)
