import errno
import json
import multiprocessing
import os
import signal
import stat
from pathlib import Path

import numpy as np
import pytest

import goal_recognition as gr
from goal_recognition.core.grid import OCCUPIED, UNKNOWN, Grid
from goal_recognition.core.habits.memory import TripSummary
from goal_recognition.io import habits as module
from goal_recognition.io.habits import SiteIdentity, add_trips, read_habits_file

GOALS = [gr.Goal("dock", (1, 1)), gr.Goal("door", (7, 3))]
PLACES = {goal.name: goal.position for goal in GOALS}
SUMMARY = TripSummary("door", PLACES, 0.2, {"any": {"dock": 0.5, "door": 0.5}}, "m", (0.1, -0.1))


def room(wall=40, grown=0):
    cells = np.zeros((80, 160), np.int8)
    cells[[0, -1]] = cells[:, [0, -1]] = cells[:60, wall] = OCCUPIED
    cells[20:, 2 * wall] = OCCUPIED
    cells = np.pad(cells, grown, constant_values=UNKNOWN)
    return Grid(cells, 0.05, (-0.05 * grown, -0.05 * grown))


SITE = SiteIdentity(GOALS, "map", room())


@pytest.fixture
def path(tmp_path):
    add_trips(tmp_path / "habits.json", SITE, {"a": [SUMMARY]})
    return tmp_path / "habits.json"


def test_summaries_add_up_for_each_teammate(path):
    add_trips(path, SITE, {"a": [SUMMARY], "b": [SUMMARY]})
    assert gr.read_habits(path, "/a").counts["any"]["door"] == pytest.approx((1.97, 0.985))
    assert gr.read_habits(path, "b").legs == 1
    with pytest.raises(gr.InputError, match='those of "a", "b"; choose one with --teammate'):
        gr.read_habits(path)


def test_a_teammate_without_habits_of_its_own_starts_from_anyones(tmp_path):
    add_trips(tmp_path / "h", SITE, {"": [SUMMARY]})
    stored = add_trips(tmp_path / "h", SITE, {"a": [SUMMARY]})
    assert (stored.of("").legs, stored.of("a").legs) == (1, 2)


@pytest.mark.parametrize(("version", "marks"), [(1, []), (2, [12345])])
def test_a_file_of_each_version_opens_whole_and_takes_more(version, marks, path):
    path.write_bytes(Path(__file__).with_name(f"habits_version_{version}.json").read_bytes())
    habits = gr.read_habits(path)
    assert list(habits.marks) == marks
    assert [(goal, path.length) for goal, path in habits.routes] == [("door", 6)] * (version > 1)
    assert habits.calibration.trips == (version > 1)
    assert (habits.legs, habits.square, habits.places) == (1, 0.2, PLACES)
    assert habits.counts == {"any": {"door": (1, 0.5), "dock": (0, 0.5)}}
    assert habits.leanings == {"m": (0.05, -0.05)}
    add_trips(path, SiteIdentity(), {"": [SUMMARY]})
    assert gr.read_habits(path, "").legs == 2


def test_an_empty_file_may_be_filled_but_is_not_taken_for_habits(path):
    path.write_text("")
    with pytest.raises(gr.InputError, match="damaged"):
        gr.read_habits(path)
    teach(path, 1)
    assert gr.read_habits(path).legs == 1


def teach(path, times):
    for _ in range(times):
        add_trips(path, SITE, {"a": [SUMMARY]})


def in_processes(*jobs):
    running = [multiprocessing.get_context("fork").Process(target=job) for job in jobs]
    for process in running:
        process.start()
    for process in running:
        process.join()
    return [process.exitcode for process in running]


def test_writers_at_the_same_time_lose_no_summary(path):
    assert in_processes(*[lambda: teach(path, 15)] * 3) == [0] * 3
    assert gr.read_habits(path).legs == 46


@pytest.mark.parametrize("step", ["fsync", "replace"])
def test_a_kill_during_a_write_loses_nothing_and_blocks_nobody(path, step):
    def die_in_writing():
        setattr(os, step, lambda *_: os.kill(os.getpid(), signal.SIGKILL))
        teach(path, 1)

    assert in_processes(die_in_writing) == [-signal.SIGKILL]
    assert gr.read_habits(path).legs == 1
    teach(path, 1)
    assert gr.read_habits(path).legs == 2


def test_a_folder_that_cannot_be_synced_does_not_undo_a_saved_summary(path, monkeypatch):
    def files_only(descriptor):
        if stat.S_ISDIR(os.fstat(descriptor).st_mode):
            raise OSError(errno.EINVAL, os.strerror(errno.EINVAL))

    monkeypatch.setattr(os, "fsync", files_only)
    teach(path, 1)
    assert gr.read_habits(path).legs == 2


def test_a_full_disk_is_named_and_loses_nothing(path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    before = path.read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(gr.InputError, match="No space left"):
        teach(path, 1)
    assert path.read_bytes() == before
    assert not list(path.parent.glob("*.new"))


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[: len(text) // 2], "damaged"),
        (lambda text: "goals: {dock: [1, 1]}", "no habits file"),
        (lambda text: "[]", "damaged"),
        (lambda text: text.replace("[1.0,0.5]", "[-3.0,0.5]"), "damaged"),
        (lambda text: text.replace("[1.0,0.5]", "[NaN,0.5]"), "damaged"),
        (lambda text: text.replace('"square":0.2', '"square":0'), "damaged"),
        (lambda text: text.replace('"version":2', '"version":3'), 'version "3".*upgrade'),
    ],
)
def test_a_damaged_or_newer_file_is_named_and_never_overwritten(path, damage, message):
    path.write_text(text := damage(path.read_text()))
    with pytest.raises(gr.InputError, match=message):
        teach(path, 1)
    assert path.read_text() == text


@pytest.mark.parametrize(
    ("site", "message"),
    [
        (SiteIdentity(GOALS, "map", room(wall=60)), "learnt on another map"),
        (SiteIdentity(GOALS, "map", Grid(room().cells, 0.05, (50, 0))), "learnt on another map"),
        (SiteIdentity(GOALS, "hall", room()), 'in the frame "map", and the goals are in "hall"'),
        (SiteIdentity([gr.Goal("dock", (30, 30))]), "know none of these goals"),
    ],
)
def test_a_file_from_another_site_is_named_and_never_overwritten(path, site, message):
    before = path.read_bytes()
    with pytest.raises(gr.InputError, match=message):
        add_trips(path, site, {"a": [SUMMARY]})
    assert path.read_bytes() == before


def test_a_map_that_has_grown_or_gained_a_box_is_the_same_map(path):
    grid = room(grown=23)
    grid.cells[50:56, 140:146] = OCCUPIED
    assert read_habits_file(path, SiteIdentity(GOALS, "map", grid)).of("a").legs == 1


def test_the_teammates_share_one_bound_on_the_files_size(path, monkeypatch):
    monkeypatch.setattr(module, "MAX_SITUATIONS", 100)
    long = TripSummary("door", PLACES, 0.2, {f"square at {k}": {} for k in range(500)}, "m", (0, 0))
    add_trips(path, SITE, {"a": [long], "b": [long]})
    assert [len(own["counts"]) for own in json.loads(path.read_text())["teammates"].values()] == [
        50,
        50,
    ]
