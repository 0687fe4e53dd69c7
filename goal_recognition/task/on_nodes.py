"""One run of the soccer task on real nodes, each a process, against the embedded field."""

from __future__ import annotations

from dataclasses import asdict

from goal_recognition.io.share import share_path
from goal_recognition.ros.standalone.isolation import private_domain
from goal_recognition.task.processes import processes
from goal_recognition.task.referee import referee
from goal_recognition.task.soccer import GOALS_FILE
from goal_recognition.task.trial import Outcome, Setup, Trial, Watcher


def play_on_nodes(trial: Trial, setup: Setup, speed: float, watch: Watcher) -> Outcome:
    field = {"start": trial.start, "speed": speed, "pose_noise": setup.pose_noise}
    goals = {"goals_file": str(share_path(GOALS_FILE))}
    with private_domain(), processes() as nodes:
        nodes.start_node("goal_recognition.task.embedded_field", "/", field)
        for name, settings in ("observer", setup.method), ("coordinator", setup.policy):
            nodes.start_node(f"goal_recognition.ros.{name}", "/supporter", goals | asdict(settings))
        with referee(nodes.check) as judge:
            judge.wait_until_ready()
            return judge.play(trial, watch)
