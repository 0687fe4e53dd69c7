"""Runs one node as a process: one message for bad input, and an orderly end on a signal."""

from __future__ import annotations

import signal
import sys
import warnings
from collections.abc import Callable
from typing import Any

import rclpy
from rclpy.clock import Clock, ClockType
from rclpy.exceptions import InvalidServiceNameException, InvalidTopicNameException
from rclpy.executors import Executor, SingleThreadedExecutor
from rclpy.node import Node
from rclpy.signals import SignalHandlerOptions
from rclpy.timer import Timer

from goal_recognition.core.errors import InputError
from goal_recognition.ros.common.sim_clock import skip_fast_ticks

STOP_SIGNALS = signal.SIGINT, signal.SIGTERM, signal.SIGHUP


class ClosingNode(Node):
    """A node that may have last things to do while it can still talk."""

    def __init__(self, name: str, **options: Any) -> None:
        super().__init__(name, **options)
        skip_fast_ticks(self)

    def every(self, seconds: float, callback: Callable[[], None]) -> Timer:
        """A timer on the steady clock, which runs on if simulated time stops or restarts."""
        return self.create_timer(seconds, callback, clock=Clock(clock_type=ClockType.STEADY_TIME))

    def close(self, executor: Executor) -> None:
        """Called once spinning has stopped. It may spin `executor` for a short while."""


def run_node(make_node: Callable[[], ClosingNode]) -> int:
    stops: list[Any] = []
    # rclpy's own handlers would shut the context down before a goal could be cancelled.
    for number in STOP_SIGNALS:
        signal.signal(number, lambda *arguments: stops.append(arguments))
    try:
        rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    except RuntimeError as error:
        print(f"error: bad ROS arguments: {error}", file=sys.stderr)
        return 2
    logger = rclpy.logging.get_logger("goal_recognition")
    warnings.showwarning = lambda message, *_: logger.warning(str(message))
    try:
        node = make_node()
    except (InputError, InvalidServiceNameException, InvalidTopicNameException) as error:
        print(f"error: {error}", file=sys.stderr)
        rclpy.shutdown()
        return 2
    executor = SingleThreadedExecutor()
    executor.add_node(node)
    node.every(0.2, lambda: None)  # wakes the loop; a timeout would build a timer at each spin
    try:
        while not stops:
            executor.spin_once()
    finally:
        node.close(executor)
        executor.shutdown()
        node.destroy_node()
        rclpy.shutdown()
        for number in STOP_SIGNALS:  # Python resets handlers while it exits
            signal.signal(number, signal.SIG_IGN)
    return 0
