"""Node parameters made from `Settings` classes."""

from __future__ import annotations

import difflib
from collections.abc import Callable
from typing import TypeVar

from rcl_interfaces.msg import ParameterDescriptor, SetParametersResult
from rclpy.node import Node
from rclpy.parameter import Parameter

from goal_recognition.core.errors import InputError
from goal_recognition.core.settings import Settings
from goal_recognition.ros.settings import NODE_SETTINGS

S = TypeVar("S", bound=Settings)

_OWNERS = {name: node for node, kinds in NODE_SETTINGS.items() for k in kinds for name in k.specs()}


def declare(node: Node, kind: type[S], changeable: tuple[str, ...] = ()) -> S:
    """Declare a parameter for each setting of `kind`, and return their checked values."""
    values = {}
    for name, spec in kind.specs().items():
        descriptor = ParameterDescriptor(
            description=spec.description,
            additional_constraints=spec.allowed,
            read_only=name not in changeable,
            dynamic_typing=True,  # or rclpy would refuse 1 for 1.0, and with a traceback
        )
        default = list(spec.default) if isinstance(spec.default, tuple) else spec.default
        values[name] = node.declare_parameter(name, default, descriptor).value
    try:
        return kind(**values)
    except InputError as error:
        raise InputError(f"parameter {error}") from None


def refuse_misspelt(node: Node) -> None:
    """Call once all are declared. One file may serve several nodes, so only a near miss is refused,
    and never a name that the observer or the coordinator has.
    """
    declared = list(node.get_parameters_by_prefix(""))
    given = node._parameter_overrides  # rclpy has no public view of these
    for name in given:
        if name in declared or name.startswith("qos_overrides."):
            continue
        close = next(iter(difflib.get_close_matches(name, declared, 1, cutoff=0.8)), None)
        if name in _OWNERS:
            if close and close not in given:  # such as `teammate` alone, given to the observer
                node.get_logger().warning(
                    f'"{name}" is for the {_OWNERS[name]}, and "{close}" keeps its default'
                )
        elif close:
            raise InputError(f'there is no parameter "{name}"; did you mean "{close}"?')
        else:
            node.get_logger().warning(f'there is no parameter "{name}", so it is ignored')


def on_change(node: Node, name: str, apply: Callable[[str], None]) -> None:
    """Call `apply` whenever the text parameter `name` is set. Its InputError refuses the value."""

    def check(parameters: list[Parameter]) -> SetParametersResult:
        try:
            for parameter in parameters:
                if parameter.name == name:
                    if not isinstance(parameter.value, str):
                        raise InputError(f"{name} is {parameter.value!r}, but must be text")
                    apply(parameter.value)
        except InputError as error:
            return SetParametersResult(successful=False, reason=str(error))
        return SetParametersResult(successful=True)

    node.add_on_set_parameters_callback(check)
