"""The first release's launch arguments, executables and extras."""

import ast
import runpy

import pytest
from first_release import HERE, SURFACE

ROOT = HERE.parents[1]


def words_in(path):
    nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    return [n.value for n in nodes if isinstance(n, ast.Constant) and isinstance(n.value, str)]


@pytest.mark.parametrize("name", SURFACE["launch"])
def test_a_launch_file_lists_its_arguments(name):
    """Told from its text, since `launch` comes only with a ROS installation."""
    lists = [set(text.split()) for text in words_in(ROOT / f"launch/{name}.launch.py")]
    assert not min((SURFACE["launch"][name].keys() - words for words in lists), key=len)


@pytest.mark.parametrize("name", SURFACE["launch"])
def test_each_launch_argument_keeps_its_default_and_its_choices(name):
    pytest.importorskip("launch_ros", reason="needs a ROS installation")
    file = runpy.run_path(str(ROOT / f"launch/{name}.launch.py"))
    declared = {a.name: a for a in file["generate_launch_description"]().get_launch_arguments()}
    for key, values in SURFACE["launch"][name].items():
        assert "".join(part.text for part in declared[key].default_value) == values[0], key
        assert set(values) <= set(declared[key].choices or values), key


def test_the_executables_and_the_extras_are_still_offered():
    words = words_in(ROOT / "setup.py")
    assert set(SURFACE["executables"]) <= {w.partition(" = ")[0] for w in words if " = " in w}
    assert set(SURFACE["extras"]) <= set(words)
