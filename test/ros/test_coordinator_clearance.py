"""The forecast's way to the costmap, and who takes the cost away again."""

from harness import Teammate, until

import numpy as np
import pytest
from nav_msgs.msg import OccupancyGrid
from sensor_msgs.msg import PointCloud2
from std_srvs.srv import SetBool

from goal_recognition.core.support.trajectories import SECONDS, Trajectories
from goal_recognition.io.share import share_path
from goal_recognition.ros.common.qos import latched, reliable
from goal_recognition.ros.common.trajectory_cloud import read_trajectories, trajectories_message
from goal_recognition.ros.messages import CostmapFilterInfo
from goal_recognition.sim.messages import map_message
from goal_recognition.task.processes import processes
from goal_recognition.task.soccer import GOALS_FILE, soccer_field

pytestmark = pytest.mark.usefixtures("brief_listening")
SUPPORT = (3.5, -2)  # of goal_1
ACROSS = Trajectories((np.array([0.9, -2.9]) + SECONDS[:, None] * (0, 0.22))[None], np.ones(1))


class Filter:
    """Listens as Nav2's keepout filter does."""

    def __init__(self, graph):
        self.infos = graph.record(CostmapFilterInfo, "/forecast_filter_info", latched())
        self.masks = graph.record(OccupancyGrid, "/forecast_mask", latched())
        self.map = map_message(soccer_field().grid())
        graph.probe.create_publisher(OccupancyGrid, "/map", latched()).publish(self.map)

    def has_cost(self):
        until(lambda: self.masks and max(self.masks[-1].data) > 0, "a cost")

    def is_blank(self):
        until(lambda: self.masks and set(self.masks[-1].data) == {-1}, "a blank mask")
        info, wanted = self.masks[-1].info, self.map.info
        assert (info.width, info.height, info.origin) == (
            wanted.width,
            wanted.height,
            wanted.origin,
        )
        assert until(lambda: self.infos)[-1].filter_mask_topic == "/forecast_mask"


@pytest.fixture
def costmap(graph, monkeypatch):
    monkeypatch.setattr("goal_recognition.ros.observer.mask_sweeper.SILENCE_SECONDS", 1.0)
    return Filter(graph)


@pytest.fixture
def forecasts(graph, navigator, source):
    """The last of this list is published, while there is one. The supporter is at (0, -2)."""
    navigator.position, expected = (0.0, -2.0), []
    source.favour("goal_1")
    publisher = graph.probe.create_publisher(PointCloud2, "/forecast_courses", reliable())
    graph.probe.every(
        0.1, lambda: [publisher.publish(trajectories_message(o, "map")) for o in expected]
    )
    return expected


def test_it_waits_and_costs_until_the_forecast_is_stale(
    graph, coordinator, navigator, costmap, forecasts
):
    coordinator(keep_clear=True, stale_after=1.0)
    until(lambda: navigator.heading_for == SUPPORT)
    forecasts.append(ACROSS)
    graph.says("clearance", "waiting for a teammate")
    until(lambda: navigator.cancels == 1)
    costmap.has_cost()
    forecasts.clear()
    costmap.is_blank()
    until(lambda: navigator.places == [SUPPORT, SUPPORT])
    graph.says("clearance", "no fresh forecast on /forecast_courses")


def test_an_operator_gets_a_costmap_without_the_cost(graph, coordinator, costmap, forecasts):
    forecasts.append(ACROSS)
    coordinator(keep_clear=True)
    costmap.has_cost()
    graph.call(SetBool, "/coordinator/enable", data=False)
    costmap.is_blank()


def test_the_observer_sweeps_up_after_a_killed_coordinator(observer, costmap, forecasts):
    forecasts.append(ACROSS)
    parameters = {"goals_file": str(share_path(GOALS_FILE)), "keep_clear": True}
    with processes() as nodes:
        coordinator = nodes.start_node("goal_recognition.ros.coordinator", "/", parameters)
        costmap.has_cost()
        observer(planner="straight")  # which has no map of its own
        count = len(costmap.masks)
        until(lambda: len(costmap.masks) > count + 2)
        costmap.has_cost()
        coordinator.kill()
        costmap.is_blank()


def test_a_new_observer_sweeps_in_case_both_were_killed(observer, costmap):
    observer(planner="field")
    costmap.is_blank()


def test_the_observer_gives_a_course_to_each_likely_goal(graph, observer, rankings):
    clouds = graph.record(PointCloud2, "/forecast_courses", reliable())
    observer(planner="straight")
    teammate = Teammate(graph)
    rankings.sees(0, 0)

    def eastward():
        count = len(clouds)
        teammate.walk(teammate.place[0] + 0.125, 0, rankings)
        until(lambda: len(clouds) > count)
        seen = read_trajectories(clouds[-1], "map")
        return seen if seen and (seen.points[:2, -1, 0] > 3).all() else None

    seen = until(eastward)
    assert sorted(seen.points[:2, -1, 1]) == pytest.approx([-2, 2], abs=0.5)
    assert seen.chances[0] == pytest.approx(seen.chances[1])
    assert seen.chances.sum() == pytest.approx(1)


def test_an_unsound_cloud_is_no_forecast():
    assert read_trajectories(trajectories_message(ACROSS, "map"), "map").points == pytest.approx(
        ACROSS.points, abs=1e-6
    )
    short = trajectories_message(ACROSS, "map")
    short.height = 2
    for cloud in [
        short,
        PointCloud2(),
        trajectories_message(ACROSS, "odom"),
        trajectories_message(Trajectories.of([]), "map"),
        trajectories_message(Trajectories(ACROSS.points * np.nan, ACROSS.chances), "map"),
        trajectories_message(Trajectories(ACROSS.points, -ACROSS.chances), "map"),
    ]:
        assert read_trajectories(cloud, "map") is None
