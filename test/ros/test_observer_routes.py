"""The observer on lanes, and its record of being right."""

import json

from harness import Teammate, until

import pytest
from lanes import EDGES, nav2_graph
from visualization_msgs.msg import MarkerArray

import goal_recognition as gr
from goal_recognition.ros.common.qos import latched


@pytest.fixture
def files(tmp_path):
    def files(goals, **own):
        (tmp_path / "goals.yaml").write_text(json.dumps({"goals": goals}))
        (tmp_path / "lanes.json").write_text(json.dumps(nav2_graph(**own)))
        return {
            "goals_file": str(tmp_path / "goals.yaml"),
            "routes_file": str(tmp_path / "lanes.json"),
        }

    return files


def test_it_ranks_along_the_lanes_draws_them_and_names_a_goal_off_them(
    graph, observer, rankings, files
):
    drawn = graph.record(MarkerArray, "/lane_markers", latched())
    observer(**files({"up": [0, 6], "spur": [14, 0], "yard": [-20, -20]}))
    graph.says("planner", 'no lane leads to within 3 m of "yard"')
    teammate = Teammate(graph, at=(7.0, 0.0))
    rankings.sees(7, 0)
    teammate.walk(10, 0, rankings, step=0.25)
    assert rankings.chances()["up"] > 0.1  # in free space, it would be moving away from that
    teammate.walk(10, 2, rankings, step=0.25)
    assert rankings.chances()["up"] > 0.8
    assert len(until(lambda: drawn)[-1].markers[1].points) == 2 * (len(EDGES) + 2 * 4)


def test_lanes_in_another_frame_are_refused(observer, files):
    with pytest.raises(gr.InputError, match='lanes are in the frame "site"'):
        observer(**files({"up": [0, 6]}, frame="site"))


def test_diagnostics_show_the_record_and_warn_when_it_is_poor(graph, observer, rankings, files):
    goals_file = files({"home": [0, 0], "dock": [0, 4], "lure": [12, 0]})["goals_file"]
    observer(goals_file=goals_file, planner="straight")
    teammate = Teammate(graph)
    rankings.sees(0, 0)
    for corner in (8, 0), (8, 4), (0, 4):
        teammate.walk(*corner, rankings, step=0.25)
    graph.says("teammate teammate", "sure answers have lately been wrong")
    assert graph.value("teammate teammate", "trips_scored") == "1"
