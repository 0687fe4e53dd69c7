"""The machine under random orders of wishes, results, others' goals, outages and restarts.

Safety is checked at every request and every step, against what the model navigator really has.
Liveness is checked once the trouble is over. A failure names its seed, and repeats with it.
"""

import math
import os

import pytest
from model_nav2 import THROUGH, TICK, WAYPOINTS, World

from goal_recognition.core.geometry import Pose
from goal_recognition.core.support.own_goals import OVERDUE_SECONDS
from goal_recognition.core.support.right_of_way import NAVIGATE

RUNS = int(os.environ.get("GOAL_RECOGNITION_TEST_RUNS", "150"))
PLACES = [Pose(20, 0), Pose(0, 20), Pose(-20, 0)]
DELAY = 0.2


class Trial(World):
    def __init__(self, seed):
        self.wanted, self.may_start = None, True
        self.failures, self.operator_cancels = 0, 0
        self.others = []  # each of their goals, with the time by which its list must have come
        super().__init__(
            seed,
            DELAY,
            resume_after=[5.0, 0.0, -1.0][seed % 3],
            max_retries=[0, 2][seed % 2],
            retry_delay=[1.0, 0.0, 1.0, 0.0, 3.0][seed % 5],
        )

    # Safety

    def send(self, pose):
        assert pose == self.wanted
        assert self.may_start
        assert not self.plainly_live(), "sent over someone else's goal"
        wait = self.settings.resume_after if self.settings.resume_after >= 0 else math.inf
        for goal, known_at in self.others:
            if goal.began > self.waits_from and known_at < self.now and goal.phase != "unknown":
                assert self.now - goal.ended >= wait - 1e-6, "resumed too soon"
        return super().send(pose)

    def cancel(self, goal_id):
        assert self.is_own(goal_id)
        assert NAVIGATE not in self.plainly_live(), "cancelled beside someone else's goal"
        super().cancel(goal_id)

    def plainly_live(self):
        return [goal.action for goal, known_at in self.others if goal.live and known_at < self.now]

    def result_heard(self, goal):
        """However late the list is, this result warns that the goal may have been replaced."""
        for entry in self.others:
            if goal and goal.phase == "aborted" and goal.replaced_by is entry[0]:
                self.warned_of = entry[0]

    def run(self, seconds):
        for _ in range(round(seconds / TICK)):
            had_arrived, sent = self.machine.arrived, len(self.sent)
            super().run(TICK)
            machine = self.machine
            if machine.informed and self.waits_from == math.inf:
                self.waits_from = self.now
            if self.warned_of and self.warned_of.live:
                assert len(self.sent) == sent, "took the robot back before the list had come"
            if machine.arrived and not had_arrived and not self.may_have_been_moved():
                assert self.robot == self.wanted, "believed a false arrival"
            if not machine.unfinished:
                assert not self.on_its_way, "sure of having stopped with a goal on its way"
                assert not any(goal.own for goal in self.live()), "sure of having stopped"
            if machine.gave_up.startswith("gave up"):
                assert self.failures > self.settings.max_retries, "gave up with no cause"
            elif machine.gave_up:
                assert self.operator_cancels, "took its own cancellation for someone else's"

    def may_have_been_moved(self):
        return any(known_at >= self.now for _, known_at in self.others)

    def end(self, goal, phase, error=""):
        failed = phase == "aborted" and goal.phase == "running" and not goal.replaced_by
        self.failures += goal.own and (failed or (phase == "succeeded" and self.robot != goal.pose))
        super().end(goal, phase, error)

    # What happens

    def operate(self, action=NAVIGATE):
        goal = super().operate(action)
        self.others.append([goal, max(self.now, self.held_until[action]) + DELAY + TICK])
        return goal

    def reconnect(self, restarted=False):
        super().reconnect(restarted)
        self.warned_of = None

    def restart_coordinator(self):
        self.held_until.clear()
        super().restart_coordinator()
        self.warned_of = None
        self.waits_from = math.inf  # goals that ended before it had listened are history
        self.machine.want(self.wanted, self.may_start)

    def restart_navigator(self):
        """The goals that no list had told of are lost with it."""
        self.others = [entry for entry in self.others if self.reachable and entry[1] < self.now]
        super().restart_navigator()

    def wish(self, pose, may_start=True):
        self.wanted, self.may_start = pose, may_start
        self.machine.want(pose, may_start)

    def enable(self):
        self.machine.resume()
        self.waits_from = max(self.waits_from, self.now)

    def preempt_with_the_list_late(self):
        if self.reachable and self.machine.informed:
            self.held_until[NAVIGATE] = self.now + 3
            self.operate()
            self.run(3 + DELAY)

    def end_other_actions(self):
        for goal in self.running(THROUGH) + self.running(WAYPOINTS):
            self.end(goal, "succeeded")

    def cancel_by_hand(self):
        self.operator_cancels += bool(self.current and self.current.own)
        self.request_cancel(self.current)

    def outage(self):
        self.cut_off() if self.reachable else self.reconnect()

    def troubles(self):
        choice = self.random.choice
        return [
            lambda: self.wish(None),
            lambda: self.wish(self.wanted, may_start=False),
            lambda: self.finish("aborted"),
            lambda: self.finish(moves=False),
            self.operate,
            lambda: self.operate(choice([THROUGH, WAYPOINTS])),
            self.preempt_with_the_list_late,
            self.cancel_by_hand,
            self.enable,
            self.outage,
            self.restart_navigator,
            self.restart_coordinator,
            lambda: setattr(self, "loss", choice([0.0, 0.3, 1.0])),
            lambda: setattr(self, "active", choice([True, True, False])),
        ]

    def stir(self):
        """Each run has only some kinds of trouble, so that one kind does not hide another."""
        usual = [lambda: self.wish(self.random.choice(PLACES)), self.finish, self.end_other_actions]
        events = 2 * usual + self.random.sample(self.troubles(), self.random.randint(1, 6))
        for _ in range(40):
            self.random.choice(events)()
            self.run(self.random.choice([0, 0.05, 0.1, 0.3, 0.5, 1.5, 3]))

    def calm_down(self):
        self.loss, self.active = 0.0, True
        if not self.reachable:
            self.reconnect()
        self.end_other_actions()
        self.run(1)
        if self.current and not self.current.own:
            self.finish()
        self.run(1)

    def serve(self, done, seconds):
        """Every goal now succeeds."""
        for _ in range(seconds):
            self.run(1)
            if done():
                return
            self.finish()
        pytest.fail(f"still {self.machine.state} after {seconds} s")


def check_that_it_stops(trial):
    trial.wish(None)
    trial.run(trial.settings.navigator_timeout + 3)
    assert not trial.live()
    trial.serve(lambda: not trial.machine.unfinished, round(OVERDUE_SECONDS))


def check_that_it_arrives(trial):
    trial.wish(trial.wanted or PLACES[0])
    if trial.settings.resume_after < 0:
        trial.enable()
    trial.serve(lambda: trial.machine.state in ("arrived", "given up"), 20)
    if trial.machine.gave_up:  # `run` has checked that it had cause
        trial.enable()
        trial.serve(lambda: trial.machine.state == "arrived", 20)
    sent = len(trial.sent)
    trial.run(6)
    assert (trial.robot, len(trial.sent), trial.live()) == (trial.wanted, sent, [])


@pytest.mark.parametrize("check", [check_that_it_stops, check_that_it_arrives])
def test_it_is_safe_throughout_and_recovers_afterwards(check):
    first = RUNS * (check is check_that_it_arrives)
    for seed in range(first, first + RUNS):
        trial = Trial(seed)
        try:
            trial.stir()
            trial.calm_down()
            check(trial)
        except (AssertionError, pytest.fail.Exception) as error:
            raise AssertionError(f"seed {seed}, at {trial.now:.2f} s: {error}") from error
