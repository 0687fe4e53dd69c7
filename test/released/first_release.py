"""What the first release (commit 9c7694b) offered, and files that it read or wrote."""

from pathlib import Path

import yaml

HERE = Path(__file__).parent
FILES = HERE / "files"
SURFACE = yaml.safe_load((HERE / "surface.yaml").read_text(encoding="utf-8"))
UNPINNED = "..."
