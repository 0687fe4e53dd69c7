"""The launch arguments that several launch files share, and how any are declared and checked."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from launch import Action, LaunchContext, LaunchDescription
from launch.actions import DeclareLaunchArgument, OpaqueFunction

from goal_recognition.core.errors import InputError
from goal_recognition.core.inflation import Inflation
from goal_recognition.core.methods.by_name import MethodSettings
from goal_recognition.core.settings import Spec
from goal_recognition.core.support.keeping_clear import ClearanceSettings
from goal_recognition.core.support.policies import PolicySettings
from goal_recognition.ros.common.inputs import robot_name
from goal_recognition.ros.coordinator.settings import CoordinatorSettings
from goal_recognition.ros.observer.settings import ObserverSettings

_OBSERVER = ObserverSettings.specs()
SPECS = {
    "namespace": Spec("", "The namespace of the robot that observes."),
    "goals_file": Spec("", "The goals file."),
    "map": Spec("", "The shared map's YAML file. Only `planner:=straight` does without."),
    "teammates": Spec("teammate", "Namespaces of the robots to follow, separated by commas."),
    "params_file": Spec("", "Further parameters for the nodes. They override the arguments."),
    "use_sim_time": Spec(False, "Whether to follow /clock."),
    "rviz": Spec(False, "Whether to open RViz."),
    "method": MethodSettings.specs()["method"],
    "policy": PolicySettings.specs()["policy"],
    "enabled": CoordinatorSettings.specs()["enabled"],
    "keep_clear": ClearanceSettings.specs()["keep_clear"],
    "planner": _OBSERVER["planner"],
    "pose_source": _OBSERVER["pose_source"],
    "robot_radius": replace(
        _OBSERVER["robot_radius"], description="The teammate's radius in metres."
    ),
    "habits_file": _OBSERVER["habits_file"],
    "routes_file": _OBSERVER["routes_file"],
    "routes_within": _OBSERVER["routes_within"],
    **Inflation.specs(),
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

    @property
    def namespace(self) -> str:
        """As a prefix of topics: "/robot", or "" for the root."""
        return f"/{robot_name(self.text('namespace') or '/', 'namespace')}".rstrip("/")

    def but(self, **values: object) -> Arguments:
        return Arguments(**self._values | values)


def describe(
    names: Sequence[str],
    make_actions: Callable[[Arguments], list[Action]],
    own: Mapping[str, Spec] | None = None,
) -> LaunchDescription:
    """A launch file that offers the arguments `names`, and runs what `make_actions` gives.

    `own` describes those that only this file has, or that mean something else in it.
    """
    specs = {**SPECS, **(own or {})}

    def declare(name: str) -> DeclareLaunchArgument:
        spec, default = specs[name], specs[name].default
        return DeclareLaunchArgument(
            name,
            default_value=str(default).lower() if isinstance(default, bool) else str(default),
            description=spec.description,
            choices=list(spec.choices) or None,
        )

    def perform(context: LaunchContext) -> list[Action]:
        given = context.launch_configurations
        return make_actions(Arguments(**{n: parse(n, given[n], specs[n]) for n in names}))

    return LaunchDescription([*map(declare, names), OpaqueFunction(function=perform)])


def parse(name: str, text: str, spec: Spec) -> object:
    value: object = text
    if isinstance(spec.default, bool):
        value = {"true": True, "1": True, "false": False, "0": False}.get(text.lower(), text)
    elif isinstance(spec.default, float):
        with suppress(ValueError):
            value = float(text)
    return spec.checked(f"launch argument {name}", value)
