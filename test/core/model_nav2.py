"""A model of Nav2's navigator, and of the network between it and a `StateMachine`.

As in Nav2, a new goal waits for the next turn of the loop, and then the running one is aborted. A
cancellation ends the waiting goal too. While one of `navigate_to_pose` and `navigate_through_poses`
runs, a goal for the other is accepted and aborted.
"""

import math
import random
from collections import defaultdict, deque
from dataclasses import dataclass

from goal_recognition.core.geometry import Pose
from goal_recognition.core.support.own_goals import LIVE
from goal_recognition.core.support.right_of_way import NAVIGATE
from goal_recognition.core.support.state_machine import NavigationSettings, StateMachine

TICK = 0.05
THROUGH, WAYPOINTS = "through", "waypoints"
ACTIONS = (NAVIGATE, THROUGH, WAYPOINTS)
HOME, ELSEWHERE = Pose(0, 0), Pose(-50, 50)


@dataclass
class ModelGoal:
    id: bytes
    action: str
    pose: Pose
    began: float
    phase: str = "running"
    error: str = ""
    ended: float = math.inf
    replaced_by: "ModelGoal | None" = None

    @property
    def own(self):
        return self.id.startswith(b"own")

    @property
    def live(self):
        return self.phase in LIVE


class World:
    """It is the machine's link. Messages take up to `delay`, and calls are lost with `loss`."""

    def __init__(self, seed=0, delay=0.0, **settings):
        self.random, self.delay, self.loss = random.Random(seed), delay, 0.0
        self.settings = NavigationSettings(**settings)
        self.now, self.robot, self.active, self.reachable = 0.0, HOME, True, True
        self.obeys_cancels = self.gives_feedback = self.replaces_goals = True
        self.goals, self.current, self.pending = {}, None, None
        self.sent, self.cancelled = [], []
        self.held_until = defaultdict(float)  # by channel
        self._count, self._asked, self._newest_ask = 0, {}, {}
        self._outward, self._inward = defaultdict(deque), defaultdict(deque)
        self.restart_coordinator()

    # The link

    def is_own(self, goal_id):
        return goal_id.startswith(b"own")

    def send(self, pose):
        goal_id = self._new_id("own")
        self.sent.append(pose)

        def arrive():
            has_room = self.replaces_goals or not self.running(NAVIGATE)
            accepted = self.active and has_room and bool(self._admit(goal_id, NAVIGATE, pose))
            self._post(self._inward, "answer", lambda: self.machine.hear_answer(goal_id, accepted))

        self._post(self._outward, "send", arrive)
        return goal_id

    def cancel(self, goal_id):
        self.cancelled.append(goal_id)
        self._post(self._outward, "cancel", lambda: self.request_cancel(self.goals.get(goal_id)))

    def ask(self, goal_id):
        token = self._newest_ask[goal_id] = object()
        self._post(self._outward, "ask", lambda: self._asked.update({goal_id: token}))

    # What can happen

    def operate(self, action=NAVIGATE):
        """Someone else sends a goal."""
        return self._admit(self._new_id("other"), action, ELSEWHERE)

    def request_cancel(self, goal):
        if goal and goal.phase == "running" and self.obeys_cancels:
            goal.phase = "cancelling"
            self._publish(goal.action)

    def finish(self, phase="succeeded", moves=True, error=""):
        """End the running goal. Unless it `moves`, a success is false."""
        if goal := self.current:
            self.robot = goal.pose if phase == "succeeded" and moves else self.robot
            self._give_feedback()
            self.current = None
            self.end(goal, phase, error)

    def end(self, goal, phase, error=""):
        goal.phase = "cancelled" if goal.phase == "cancelling" and phase == "aborted" else phase
        goal.ended, goal.error = self.now, error
        self._publish(goal.action)

    def restart_coordinator(self):
        self.machine = StateMachine(self, self.settings, lambda: self.now)
        self._inward.clear()
        self._newest_ask.clear()
        if self.reachable:
            self.reconnect(restarted=True)

    def restart_navigator(self):
        for goal in self.live():
            goal.phase, goal.ended = "unknown", self.now
        self.goals, self.current, self.pending, self._asked = {}, None, None, {}
        self.cut_off()
        self.reconnect(restarted=True)

    def cut_off(self):
        self.reachable = False
        self._outward.clear()
        self._inward.clear()
        self.machine.disconnect()
        for action in ACTIONS:
            self.machine.lose_list(action)

    def reconnect(self, restarted=False):
        self.reachable = True
        self.machine.connect(restarted)
        self._give_feedback()
        for action in sorted({goal.action for goal in self.goals.values()}):
            self._publish(action)

    def run(self, seconds):
        for _ in range(round(seconds / TICK)):
            self.now += TICK
            self._deliver(self._outward)
            self._loop()
            self._deliver(self._inward)
            self.machine.step()

    def live(self):
        return [goal for goal in self.goals.values() if goal.live]

    def running(self, action):
        return [goal for goal in self.live() if goal.action == action]

    @property
    def on_its_way(self):
        return bool(self._outward["send"])

    def result_heard(self, goal):
        """For subclasses."""

    # The navigator

    def _new_id(self, owner):
        self._count += 1
        return f"{owner} {self._count}".encode()

    def _admit(self, goal_id, action, pose):
        refused = {NAVIGATE: self.running(THROUGH), THROUGH: self.running(NAVIGATE)}.get(action)
        goal = self.goals[goal_id] = ModelGoal(goal_id, action, pose, self.now)
        self._publish(action)
        if refused:
            self.end(goal, "aborted")
        elif action == NAVIGATE:
            self._replace(self.pending, goal)
            self.pending = goal
        return goal

    def _replace(self, old, new):
        if old:
            old.replaced_by = new
            self.end(old, "aborted")

    def _loop(self):
        if (self.current or self.pending) and "cancelling" in (
            goal.phase for goal in self.running(NAVIGATE)
        ):
            for goal in self.running(NAVIGATE):
                self.end(goal, "aborted")
            self.current = self.pending = None
        if self.pending:
            self._replace(self.current, self.pending)
            self.current, self.pending = self.pending, None
        if self.current:
            self._give_feedback()
        for goal_id, token in list(self._asked.items()):
            goal = self.goals.get(goal_id)
            if not (goal and goal.live):
                del self._asked[goal_id]
                self._give_result(goal_id, goal, token)

    def _give_result(self, goal_id, goal, token):
        def arrive():
            if self._newest_ask.get(goal_id) is token:
                self.machine.hear_result(
                    goal_id, *(goal.phase, goal.error) if goal else ["unknown"]
                )
                self.result_heard(goal)

        self._post(self._inward, "result", arrive)

    def _give_feedback(self):
        if self.gives_feedback:
            place = self.robot[:2]
            self._post(self._inward, "feedback", lambda: self.machine.hear_position(place), True)

    def _publish(self, action):
        phases = {goal.id: goal.phase for goal in self.goals.values() if goal.action == action}
        self._post(self._inward, action, lambda: self.machine.hear_list(action, phases), True)

    # The network

    def _post(self, queues, channel, arrive, sure=False):
        if self.reachable and (sure or self.random.random() >= self.loss):
            start = max(self.now, self.held_until[channel])
            queues[channel].append((start + self.random.uniform(0, self.delay), arrive))

    def _deliver(self, queues):
        """Each channel keeps its own order, and none keeps order with another."""
        for channel in self.random.sample(sorted(queues), len(queues)):
            while queues[channel] and queues[channel][0][0] <= self.now:
                queues[channel].popleft()[1]()
