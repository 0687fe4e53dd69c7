"""Every launch argument, once."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from launch import Action, LaunchContext, LaunchDescription
from launch.actions import DeclareLaunchArgument, OpaqueFunction

from goal_recognition.core.errors import InputError
from goal_recognition.core.methods.by_name import MethodSettings
from goal_recognition.core.settings import Spec
from goal_recognition.core.support.policies import PolicySettings
from goal_recognition.ros.coordinator.settings import CoordinatorSettings
from goal_recognition.ros.observer.settings import ObserverSettings
from goal_recognition.sim.soccer import soccer_field

ROBOT_RADII = {"burger": 0.11, "waffle": 0.22, "waffle_pi": 0.22, "turtlebot4": 0.175}

_OBSERVER, _FIELD = ObserverSettings.specs(), soccer_field()
SPECS = {
    "namespace": Spec("", "The namespace of the robot that observes."),
    "goals_file": Spec("", "The goals file."),
    "map": Spec("", "The shared map's YAML file. Only `planner:=straight` does without."),
    "teammates": Spec("teammate", "Namespaces of the robots to follow, separated by commas."),
    "model": Spec("burger", "The teammate's model, for its radius.", choices=tuple(ROBOT_RADII)),
    "params_file": Spec("", "Further parameters for the nodes. They override the arguments."),
    "use_sim_time": Spec(False, "Whether to follow /clock."),
    "rviz": Spec(False, "Whether to open RViz."),
    "gui": Spec(True, "Whether to open Gazebo's window."),
    "goal": Spec(
        "goal_1",
        "Where the teammate goes. With `none`, send it yourself.",
        choices=(*(goal.name for goal in _FIELD.goals), "none"),
    ),
    "start": Spec("start_1", "Where the supporter starts.", choices=tuple(_FIELD.starts)),
    "simulator": Spec(
        "gazebo",
        "`embedded` stands in for Gazebo and Nav2; `embedded-nav2` for Gazebo alone.",
        choices=("gazebo", "embedded", "embedded-nav2"),
    ),
    "localization": Spec(
        "exact",
        "`amcl` gives each robot encoder odometry that starts at zero, and AMCL.",
        choices=("exact", "amcl"),
    ),
    "speed": Spec(1.0, "Simulated seconds a second, at most.", 0.1, 10),
    "method": MethodSettings.specs()["method"],
    "policy": PolicySettings.specs()["policy"],
    "enabled": CoordinatorSettings.specs()["enabled"],
    **{name: _OBSERVER[name] for name in ("planner", "pose_source", "robot_radius")},
}


class Arguments:
    """Checked values. One that a launch file does not offer has its default."""

    def __init__(self, **values: object) -> None:
        self._values = {name: spec.default for name, spec in SPECS.items()} | values

    def __getitem__(self, name: str) -> object:
        return self._values[name]

    def text(self, name: str) -> str:
        return str(self._values[name])

    def path(self, name: str) -> str:
        """The absolute path of a file that has to be given."""
        if not self[name]:
            raise InputError(f"launch argument {name} is needed: {SPECS[name].description}")
        path = Path(self.text(name)).expanduser().absolute()
        if not path.is_file():
            raise InputError(f"launch argument {name}: {path} is not a file")
        return str(path)

    def but(self, **values: object) -> Arguments:
        return Arguments(**self._values | values)


def describe(
    names: Sequence[str],
    make_actions: Callable[[Arguments], list[Action]],
    defaults: Mapping[str, object] | None = None,
) -> LaunchDescription:
    """A launch file that offers the arguments `names`, and runs what `make_actions` gives."""

    def declare(name: str) -> DeclareLaunchArgument:
        spec = SPECS[name]
        default = (defaults or {}).get(name, spec.default)
        return DeclareLaunchArgument(
            name,
            default_value=str(default).lower() if isinstance(default, bool) else str(default),
            description=spec.description,
            choices=list(spec.choices) or None,
        )

    def perform(context: LaunchContext) -> list[Action]:
        given = context.launch_configurations
        return make_actions(Arguments(**{name: _parse(name, given[name]) for name in names}))

    return LaunchDescription([*map(declare, names), OpaqueFunction(function=perform)])


def _parse(name: str, text: str) -> object:
    spec = SPECS[name]
    value: object = text
    if isinstance(spec.default, bool):
        value = {"true": True, "1": True, "false": False, "0": False}.get(text.lower(), text)
    elif isinstance(spec.default, float):
        with suppress(ValueError):
            value = float(text)
    return spec.checked(f"launch argument {name}", value)
