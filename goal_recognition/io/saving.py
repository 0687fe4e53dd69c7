"""Saves a file so that no reader ever finds half of it."""

from __future__ import annotations

import os
import shutil
from contextlib import suppress
from pathlib import Path

from goal_recognition.core.errors import InputError
from goal_recognition.io.reporting import FilePath, file_errors


def check_folder(path: FilePath) -> None:
    """Refuse, before any long work, a path that nothing could be saved to."""
    folder = Path(path).parent
    if not os.path.isdir(folder):
        raise InputError(f"{path}: the folder {folder} does not exist; make it first")


def replace_file(path: FilePath, data: bytes) -> None:
    """A kill or a full disk leaves the last version. A link is followed, and the mode is kept."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name}.new")
    with file_errors(path):
        try:
            with open(draft, "wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    with suppress(OSError):  # some shared folders cannot be synced, and the file is saved by now
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
