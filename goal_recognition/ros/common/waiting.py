"""A node for scripts, which runs its callbacks while the script waits for something."""

from __future__ import annotations

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any, TypeVar

import rclpy
from rclpy.executors import SingleThreadedExecutor
from rclpy.signals import SignalHandlerOptions

from goal_recognition.core.errors import GoalRecognitionError
from goal_recognition.ros.common.runner import ClosingNode

PATIENCE = 120.0  # seconds on the wall that it waits for anything


class WaitingNode(ClosingNode):
    """`check` is called while waiting, and raises if waiting has become pointless."""

    def __init__(self, name: str, check: Callable[[], None], **options: Any) -> None:
        super().__init__(name, **options)
        self.interrupted = False
        self._callers: dict[str, Any] = {}
        self.every(0.1, check)
        self._spinner = SingleThreadedExecutor(context=self.context)
        self._spinner.add_node(self)

    def faults(self) -> list[str]:
        """What may explain a wait in vain."""
        return []

    def wait_for(self, condition: Callable[[], object], what: str) -> None:
        deadline = time.monotonic() + PATIENCE
        while not condition():
            if self.interrupted:
                raise KeyboardInterrupt
            if time.monotonic() > deadline:
                raise GoalRecognitionError(
                    "\n  ".join([f"gave up waiting for {what}", *self.faults()])
                )
            self._spinner.spin_once()

    def run_for(self, wall_seconds: float) -> None:
        end = time.monotonic() + wall_seconds
        self.wait_for(lambda: time.monotonic() > end, "time to pass")

    def call(self, kind: Any, service: str, **fields: object) -> Any:
        if service not in self._callers:
            self._callers[service] = self.create_client(kind, service)
        self.wait_for(self._callers[service].service_is_ready, service)
        future = self._callers[service].call_async(kind.Request(**fields))
        self.wait_for(future.done, f"an answer from {service}")
        return future.result()


N = TypeVar("N", bound=WaitingNode)


@contextmanager
def opened(make_node: Callable[..., N]) -> Iterator[N]:
    """The node that `make_node(context=...)` gives, in a context of its own."""
    context = rclpy.Context()
    rclpy.init(args=[], context=context, signal_handler_options=SignalHandlerOptions.NO)
    with ExitStack() as cleanup:
        cleanup.callback(context.shutdown)
        node = make_node(context=context)
        # Raised inside rclpy's C code, KeyboardInterrupt can turn into another error. So it waits.
        if threading.current_thread() is threading.main_thread():
            usual = signal.signal(signal.SIGINT, lambda *_: setattr(node, "interrupted", True))
            cleanup.callback(signal.signal, signal.SIGINT, usual)
        cleanup.callback(node.destroy_node)
        yield node
