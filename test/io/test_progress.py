import io
import sys
import threading

import pytest

import goal_recognition as gr
from goal_recognition.io import progress as module
from goal_recognition.io.progress import Progress, print_above, progress


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self._written = threading.Condition()

    def isatty(self):
        return True

    def write(self, text):
        with self._written:
            self._written.notify_all()
            return super().write(text)

    def shows(self, words):
        with self._written:
            return self._written.wait_for(lambda: words in self.getvalue(), timeout=30)

    def lines(self):
        """What is left on the screen, where each return goes back over a line."""
        return [
            line.rstrip("\r").rpartition("\r")[2].strip() for line in self.getvalue().split("\n")
        ]


@pytest.fixture
def terminal(monkeypatch):
    """Call it in the test, since pytest sets standard error anew after the fixtures."""
    monkeypatch.setattr(module, "QUIET_SECONDS", 0)

    def attach():
        monkeypatch.setattr(sys, "stderr", Terminal())
        return sys.stderr

    return attach


def test_a_bar_is_drawn_while_a_step_runs_and_leaves_only_the_warnings(terminal):
    screen = terminal()
    for done in progress(range(2), 2, "leg", "learning"):
        assert screen.shows(f"{done}/2")
        print_above(f"warning {done}")
    assert screen.lines() == ["warning 0", "warning 1", ""]


def test_work_without_steps_shows_its_time(terminal):
    screen = terminal()
    with Progress("finding places"):
        assert screen.shows("finding places: 00:")


def test_a_pipe_gets_nothing(terminal, capsys):
    before = threading.active_count()
    assert [threading.active_count() for _ in progress("ab", 2, "leg")] == [before] * 2
    assert capsys.readouterr() == ("", "")


def test_a_table_and_a_bag_are_counted_to_their_ends(tmp_path, monkeypatch):
    from bag_writer import POSE, record

    def noted(bar, *error, end=Progress.__exit__):
        counts.append((bar._done, bar._total))
        end(bar, *error)

    counts = []
    monkeypatch.setattr(Progress, "__exit__", noted)
    (tmp_path / "track.csv").write_text("t,x,y\n0,0,0\n1,1,0")
    gr.read_track(tmp_path / "track.csv")
    gr.read_track(record(tmp_path, "mcap", [("/p", POSE, t, "map", t, 0, 0) for t in (1, 2)]))
    assert counts == [(3, 3), (0, None), (2, 2)]
