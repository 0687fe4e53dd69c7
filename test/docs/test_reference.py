"""The reference's examples work as they are written."""

import re
import sys

import pytest
from pages import ROOT, blocks, commands, page
from PIL import Image

import goal_recognition as gr


def test_the_python_examples_print_what_they_say(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    examples, names = [text for _, text in blocks("reference/python-api.md")], {}
    assert len(examples[0].splitlines()) == 5
    for text in examples:
        exec(text, names)
        assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*\)  # (.*)", text)


def test_every_public_name_is_documented():
    text = page("reference/python-api.md")
    assert all(f"`{name}" in text and getattr(gr, name) for name in gr.__all__)


def test_the_commands_on_the_examples_run(run):
    listed = [line for _, text in blocks("reference/commands.md") for line in commands(text)]
    runnable = [line for line in listed if "examples/" in " ".join(line)]
    assert len(runnable) >= 3
    assert all(map(run, runnable))
    assert [Image.open(name).format for name in ("track.png", "accuracy.png")] == ["PNG"] * 2


def test_without_rosbags_the_message_has_the_guides_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "rosbags.typesys", None)
    (command,) = re.findall(".*--user rosbags", page("reference/robots.md"))
    with pytest.raises(gr.InputError, match=re.escape(command)):
        gr.read_track(ROOT / "examples/depot/trip")
