"""One run on real nodes, each a process, against the stand-in."""

from __future__ import annotations

from dataclasses import asdict
from pathlib import Path
from tempfile import TemporaryDirectory

from goal_recognition.ros.standalone.isolation import private_domain
from goal_recognition.task.field_files import write_field
from goal_recognition.task.processes import processes
from goal_recognition.task.referee import referee
from goal_recognition.task.trial import Outcome, Setup, Trial, Watcher


def play_on_nodes(trial: Trial, setup: Setup, speed: float, watch: Watcher) -> Outcome:
    field = trial.field
    stage = {
        **{name: [float(v) for v in pose] for name, pose in field.robots(trial.start).items()},
        "top_speed": field.top_speed,
        "robot_radius": field.robot_radius,
        "speed": speed,
        "pose_noise": setup.pose_noise,
    }
    clear = {"keep_clear": trial.keeps_clear(setup), "cruise_speed": field.top_speed}
    support = asdict(setup.policy) | clear
    with private_domain(), processes() as nodes, referee(nodes.check) as judge:
        with TemporaryDirectory() as folder:  # the nodes read their files once, as they start
            map_file, goals_file = write_field(Path(folder), field)
            nodes.start_node("goal_recognition.sim", "/", stage | {"map_file": map_file})
            for name, settings in ("observer", asdict(setup.method)), ("coordinator", support):
                parameters = {"goals_file": goals_file, **settings}
                nodes.start_node(f"goal_recognition.ros.{name}", "/supporter", parameters)
            judge.wait_until_ready()
        return judge.play(trial, watch)
