import math

from harness import until

import pytest
from nav_msgs.msg import Path
from scene import LEFT
from std_msgs.msg import Float64
from visualization_msgs.msg import MarkerArray

from goal_recognition.ros.common.conversions import to_pose, to_seconds
from goal_recognition.ros.common.qos import latched


def test_the_forecast_is_a_stamped_path_to_the_goal_and_is_withdrawn_with_the_ranking(graph, stage):
    paths = graph.record(Path, "/robot1/forecast_path", latched(100))
    arrivals = graph.record(Float64, "/robot1/time_to_arrival", latched(100))
    markers = graph.record(MarkerArray, "/robot1/goal_markers")
    stage.start(pose_timeout=0.5).under_way().play(lambda script: script.drive(LEFT, 3.0, 0.3))
    path = next(p for p in paths if p.poses and to_pose(p.poses[0].pose).x > 1.8)
    first, third, last = (to_pose(path.poses[k].pose) for k in (0, 2, -1))
    assert to_seconds(path.poses[2].header.stamp) - to_seconds(path.header.stamp) == pytest.approx(
        2
    )
    assert math.dist(first[:2], third[:2]) == pytest.approx(2 * 0.3, abs=0.25)
    assert (path.header.frame_id, last) == ("map", pytest.approx((*LEFT, first.yaw), abs=0.05))
    assert any(3 < arrival.data < 10 for arrival in arrivals)
    assert any(m.text.startswith("arrives in") for array in markers for m in array.markers)
    stage.voice = lambda tick: []
    until(lambda: not paths[-1].poses and math.isnan(arrivals[-1].data))
