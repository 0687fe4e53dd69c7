"""Someone who sends goals to the robot that a coordinator also commands."""

from harness import until

from action_msgs.msg import GoalStatusArray
from contracts import PATIENCE

from goal_recognition.core.support.own_goals import LIVE
from goal_recognition.ros.common.actions import ActionServices
from goal_recognition.ros.common.conversions import pose_stamped
from goal_recognition.ros.common.qos import latched
from goal_recognition.ros.coordinator.status_list import PHASES
from goal_recognition.ros.messages import NavigateToPose


class Operator:
    def __init__(self, graph, action="/navigate_to_pose", kind=NavigateToPose):
        self.action = ActionServices(graph.probe, kind, action)
        self._lists = graph.record(GoalStatusArray, f"{action}/_action/status", latched())
        until(lambda: self.action.ready, action, PATIENCE)

    @property
    def phases(self):
        """Of every client's goals, by the newest status list."""
        entries = self._lists[-1].status_list if self._lists else []
        return {bytes(e.goal_info.goal_id.uuid): PHASES[e.status] for e in entries}

    @property
    def live(self):
        return [goal_id for goal_id, phase in self.phases.items() if phase in LIVE]

    def send(self, place):
        return self.submit(NavigateToPose.Goal(pose=pose_stamped("map", place)))

    def submit(self, goal):
        goal_id = bytes(self.action.send(goal)[0].uuid)
        until(lambda: goal_id in self.phases, "the operator's goal to be listed")
        return goal_id

    def ending(self, goal_id):
        until(lambda: goal_id not in self.live, "the goal to end", PATIENCE)
        return self.phases[goal_id]
