from harness import until

from goal_recognition.core.geometry import Path, Pose
from goal_recognition.core.goals import Goal
from goal_recognition.core.methods.by_name import MethodSettings
from goal_recognition.core.poses.sightings import Sighting
from goal_recognition.core.tracking import Tracker, TrackingSettings
from goal_recognition.ros.observer.team import Team


class LatePlanner:
    """Like Nav2's, it finds no path until it has its map."""

    has_map = False

    def plan(self, start, goal):
        return Path.through(start, goal) if self.has_map else None


def test_a_teammate_that_sent_one_pose_is_ranked_once_the_planner_has_its_map():
    planner, goals = LatePlanner(), [Goal("east", (4, 0)), Goal("north", (0, 4))]
    tracker = Tracker(goals, planner, MethodSettings(), TrackingSettings())
    team = Team(["parked"], lambda _: tracker, lambda: None)
    try:
        team.offer("parked", Sighting(1.0, Pose(0, 0)))
        assert until(lambda: team.estimate("parked")).ranking.nothing_reachable
        planner.has_map = True
        until(lambda: not team.estimate("parked").ranking.unreachable, "plans to both goals")
    finally:
        team.close()
