from harness import until

from goal_recognition.core.estimation.estimator import Estimator
from goal_recognition.core.geometry import Path, Pose
from goal_recognition.core.goals import Goal
from goal_recognition.core.methods.by_name import MethodSettings
from goal_recognition.core.site import Site
from goal_recognition.core.track import Measurement
from goal_recognition.ros.observer.team import Team


class LatePlanner:
    """Like Nav2's, it finds no path until it has its map."""

    has_map = False

    def plan(self, start, goal):
        return Path.through(start, goal) if self.has_map else None


def test_a_teammate_that_sent_one_pose_is_ranked_once_the_planner_has_its_map():
    planner, goals = LatePlanner(), [Goal("east", (4, 0)), Goal("north", (0, 4))]
    estimator = Estimator(Site(goals, planner), MethodSettings())
    team = Team(["parked"], lambda _: estimator, lambda: None, print)
    try:
        team.offer("parked", Measurement.at(1.0, Pose(0, 0)))
        assert until(lambda: team.snapshot("parked")).belief.ranking.nothing_reachable
        planner.has_map = True
        until(lambda: not team.snapshot("parked").belief.ranking.unreachable, "plans to both goals")
    finally:
        team.close()
