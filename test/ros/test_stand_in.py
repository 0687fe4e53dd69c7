"""What the stand-in's navigator does where the contracts with real Nav2 do not reach."""

import harness

from contracts import ABORTED, ending, start

from goal_recognition.core.geometry import Pose
from goal_recognition.planners.straight import StraightLinePlanner
from goal_recognition.ros.common.actions import ActionServices
from goal_recognition.ros.common.conversions import pose_stamped
from goal_recognition.ros.common.runner import ClosingNode
from goal_recognition.ros.messages import NavigateToPose
from goal_recognition.sim.robot import Robot
from goal_recognition.sim.servers import NavigatorServer


class NoWay:
    def plan(self, start, goal):
        return None


class CutOff(ClosingNode):
    """Its robot's way closes as soon as it has set off."""

    def __init__(self, **options):
        super().__init__("cut_off", **options)
        self._robot = Robot(Pose(0.0, 0.0), StraightLinePlanner())
        self._server = NavigatorServer(self, "navigate", self._robot)
        self.every(0.01, self._step)

    def _step(self):
        if self._robot.goal:
            self._robot.replan(NoWay())
        self._server.step(with_feedback=False)


def test_a_goal_whose_path_is_lost_on_the_way_is_aborted(graph):
    graph.start(CutOff)
    action = ActionServices(graph.probe, NavigateToPose, "navigate")
    harness.until(lambda: action.ready)
    goal_id = start(action, NavigateToPose.Goal(pose=pose_stamped("map", (3, 0))))
    assert ending(action, goal_id).status == ABORTED
