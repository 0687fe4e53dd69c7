import shlex
import shutil

import pytest
from first_release import FILES

from goal_recognition.cli.main import main


@pytest.fixture
def files(tmp_path, monkeypatch):
    """Work in a copy of the release's files."""
    monkeypatch.chdir(shutil.copytree(FILES, tmp_path / "files"))


@pytest.fixture
def run(files, capsys):
    def run(command, status=0):
        assert main(shlex.split(command)) == status, capsys.readouterr().err
        return capsys.readouterr()

    return run
