"""A scripted `gz` stands in for Harmonic's, whose lost requests cannot be had on demand."""

import os

import pytest

from goal_recognition.core.errors import GoalRecognitionError
from goal_recognition.core.geometry import Pose
from goal_recognition.task.in_gazebo import _set_pose_in_harmonic


@pytest.fixture
def gz(tmp_path, monkeypatch):
    def answering_from(call):
        (tmp_path / "gz").write_text(
            f"#!/bin/sh\necho >> {tmp_path}/calls\n"
            f'if [ $(wc -l < {tmp_path}/calls) -ge {call} ]; then echo "data: true"\n'
            'else echo "Service call timed out" >&2; fi\n'
        )
        (tmp_path / "gz").chmod(0o755)
        return tmp_path / "calls"

    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    return answering_from


def test_a_lost_request_is_made_again(gz):
    calls = gz(3)
    _set_pose_in_harmonic("teammate", Pose(1, 2))
    assert calls.read_text().count("\n") == 3


def test_a_gazebo_that_never_answers_is_named(gz):
    gz(1000)
    with pytest.raises(GoalRecognitionError, match="put the teammate back: Service call timed out"):
        _set_pose_in_harmonic("teammate", Pose(1, 2))
