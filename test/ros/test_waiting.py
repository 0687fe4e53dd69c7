"""A script's node leaves nothing behind, however it ends."""

import signal
from functools import partial

import harness  # noqa: F401  (skips without ROS)

import pytest

from goal_recognition.core.errors import InputError
from goal_recognition.ros.common.waiting import WaitingNode, opened


def test_the_context_is_shut_down_when_the_node_cannot_be_made():
    contexts = []

    def refuse(context):
        contexts.append(context)
        raise InputError("no")

    with pytest.raises(InputError), opened(refuse):
        pass
    assert not contexts[0].ok()


def test_ctrl_c_ends_a_wait_and_the_usual_handler_comes_back():
    usual = signal.getsignal(signal.SIGINT)
    with opened(partial(WaitingNode, "script", lambda: None)) as node:
        signal.raise_signal(signal.SIGINT)
        with pytest.raises(KeyboardInterrupt):
            node.wait_for(lambda: False, "nothing")
    assert signal.getsignal(signal.SIGINT) is usual
    assert not node.context.ok()
