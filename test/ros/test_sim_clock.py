import time

from harness import until

import pytest
from rclpy.clock import JumpThreshold
from rclpy.duration import Duration
from rosgraph_msgs.msg import Clock

from goal_recognition.ros.common.conversions import to_stamp
from goal_recognition.ros.common.sim_clock import TICK_SECONDS


@pytest.mark.parametrize("kind", ["observer", "coordinator"])
def test_a_node_skips_most_ticks_of_a_fast_clock_but_takes_the_last(graph, request, kind):
    clock = request.getfixturevalue(kind)(use_sim_time=True).get_clock()
    publisher, taken = graph.publisher(Clock, "/clock"), []
    any_step = JumpThreshold(min_forward=Duration(nanoseconds=1), min_backward=None)
    watch = clock.create_jump_callback(any_step, post_callback=taken.append)
    began = time.monotonic()
    for tick in range(1, 301):
        publisher.publish(Clock(clock=to_stamp(tick)))
        time.sleep(0.002)
    until(lambda: clock.now().nanoseconds == 300 * 10**9, "the last tick")
    watch.unregister()
    assert 1 <= len(taken) <= 1 + (time.monotonic() - began) / TICK_SECONDS
