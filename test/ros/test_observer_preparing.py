"""While fields are being solved, the observer says so and goes on answering."""

import threading

from harness import PATIENCE, Teammate

import numpy as np
from nav_msgs.msg import OccupancyGrid

from goal_recognition.core.grid import Grid
from goal_recognition.planners.fields import ground
from goal_recognition.ros.common.qos import latched
from goal_recognition.sim.messages import map_message


def test_it_counts_the_fields_that_are_done(graph, observer, rankings, monkeypatch):
    turns, solve = threading.Semaphore(0), ground.Ground.solve
    monkeypatch.setattr(ground, "BATCH_NODES", 1)
    monkeypatch.setattr(
        ground.Ground, "solve", lambda *given: turns.acquire(timeout=PATIENCE) and solve(*given)
    )
    observer(planner="field")
    Teammate(graph)
    grid = Grid(np.zeros((60, 90), np.int8), 0.1, (-4.5, -3.0))
    graph.publisher(OccupancyGrid, "/map", latched()).publish(map_message(grid))
    for done in (0, 4):  # two fields for each of four goals
        graph.says("planner", f"preparing fields on /map: {done} of 8 done")
        turns.release()
    rankings.sees(0, 0)
    graph.says("planner", "using fields on /map")
