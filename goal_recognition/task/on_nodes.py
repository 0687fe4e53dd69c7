"""One run on real nodes, each a process, against the stand-in."""

from __future__ import annotations

import json
from dataclasses import asdict
from pathlib import Path
from tempfile import TemporaryDirectory

from goal_recognition.io.maps import write_map
from goal_recognition.ros.standalone.isolation import private_domain
from goal_recognition.task.field import Field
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
    with private_domain(), processes() as nodes, referee(nodes.check) as judge:
        with TemporaryDirectory() as folder:  # the nodes read their files once, as they start
            map_file, goals_file = Path(folder, "map.yaml"), Path(folder, "goals.yaml")
            write_map(map_file, field.grid(), ".pgm")
            _write_goals(goals_file, field)
            nodes.start_node("goal_recognition.sim", "/", stage | {"map_file": str(map_file)})
            for name, settings in ("observer", setup.method), ("coordinator", setup.policy):
                parameters = {"goals_file": str(goals_file), **asdict(settings)}
                nodes.start_node(f"goal_recognition.ros.{name}", "/supporter", parameters)
            judge.wait_until_ready()
        return judge.play(trial, watch)


def _write_goals(path: Path, field: Field) -> None:
    entries = (
        f"  {g.name}: "
        + json.dumps({"position": g.position, "prior": g.prior, "support": g.supports})
        for g in field.goals
    )
    path.write_text("\n".join(["goals:", *entries, ""]), encoding="utf-8")
