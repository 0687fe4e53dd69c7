"""Imports point toward `core`, as CONTRIBUTING.md has it."""

import ast
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "goal_recognition"
LAYERS = ["core", "io", "planners", "api", "evaluation", "ros", "sim", "task", "bringup", "cli"]


def imports(layer):
    """Every module that a layer imports, also inside functions, with a file that does so."""
    found = {}
    for path in (PACKAGE / layer).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                found[node.module] = path.name
            elif isinstance(node, ast.Import):
                found.update((alias.name, path.name) for alias in node.names)
    assert found
    return found


@pytest.mark.parametrize("layer", LAYERS[:-1])
def test_a_layer_imports_none_of_those_after_it(layer):
    later = tuple(f"goal_recognition.{name}" for name in LAYERS[LAYERS.index(layer) + 1 :])
    assert not {name: file for name, file in imports(layer).items() if name.startswith(later)}


def test_the_core_needs_only_libraries_of_maths_and_opens_nothing():
    plain = "bisect cmath collections contextlib dataclasses functools itertools math time typing"
    plain += " json pkgutil zlib"  # for the fitted weights, which come with the code
    tops = {name.partition(".")[0] for name in imports("core")}
    assert tops <= {*plain.split(), "__future__", "goal_recognition", "numpy", "scipy", "shapely"}
