import pytest
from pages import ROOT

from goal_recognition.cli.main import main


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Gives a command's output, from a folder like a clone's. It must succeed without a warning."""
    monkeypatch.chdir(tmp_path)
    for folder in "examples", "worlds":
        (tmp_path / folder).symlink_to(ROOT / folder)

    def run(command):
        status, output = main(command[1:]), capsys.readouterr()
        assert (status, output.err) == (0, "")
        return output.out

    return run
