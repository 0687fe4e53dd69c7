import json
import math

import numpy as np
import pytest
from errands import A, B, C, Errands

import goal_recognition as gr
from goal_recognition.cli.main import main

PLACES = {"home": [0, 0], "north": [10, 3], "south": [10, -3]}


def trip(corners, began=0.0):
    points = np.vstack([np.linspace(a, b, 25) for a, b in zip(corners, corners[1:])])
    return np.column_stack([began + np.arange(len(points)) / 2, points])


OUT = [PLACES["home"], (5, 0), PLACES["south"]]


def rows(capsys, *words):
    capsys.readouterr()
    assert main(["recognize", *map(str, words), "--format", "jsonl"]) == 0
    return [json.loads(line) for line in capsys.readouterr().out.splitlines()]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "goals.yaml").write_text(json.dumps({"goals": PLACES}))
    day = np.vstack([trip(OUT[:: (-1) ** k], 60.0 * k) for k in range(16)])
    for name, table in ("day", day), ("next", day + np.array([86_400, 0, 0])), ("run", trip(OUT)):
        np.savetxt(f"{name}.csv", table, delimiter=",", header="t,x,y", comments="")
    return tmp_path


def test_habits_from_a_day_are_used_and_only_another_day_adds_to_them(folder, capsys):
    for day, total in ("day.csv", 16), ("next.csv", 32), ("day.csv", 32):
        assert main(["learn", day, "--goals", "goals.yaml", "--habits", "h.json"]) == 0
        assert f"legs so far: {total}" in capsys.readouterr().out
    plain = rows(capsys, "run.csv", "--goals", "goals.yaml")
    used = rows(capsys, "run.csv", "--goals", "goals.yaml", "--habits", "h.json")
    assert plain[20]["probabilities"]["south"] < 0.6 < 0.8 < used[20]["probabilities"]["south"]


def test_goals_and_habits_are_found_in_one_go(folder, capsys):
    assert main(["learn", "day.csv", "--find-goals", "found.yaml", "--habits", "h.json"]) == 0
    assert "goals_file:=found.yaml habits_file:=h.json" in capsys.readouterr().out
    assert rows(capsys, "run.csv", "--goals", "found.yaml", "--habits", "h.json")


def test_with_learn_a_day_teaches_its_own_later_trips_only(folder, capsys):
    plain, learnt = (
        [
            row["probabilities"]["south"]
            for row in rows(capsys, "day.csv", "--goals", "goals.yaml", *flags)
        ]
        for flags in ([], ["--learn"])
    )
    assert learnt[:50] == pytest.approx(plain[:50])
    assert plain[14 * 50 + 20] < 0.6 < 0.8 < learnt[14 * 50 + 20]


@pytest.mark.parametrize("second", ["found.yaml", "other.yaml"])
def test_a_second_day_keeps_the_places_names_and_habits(folder, second):
    def learn(errands, goals):
        track = errands.track(2, 0.02)
        np.savetxt("d.csv", np.column_stack([track.times, track.positions]), header="t x y")
        assert main(["learn", "d.csv", "--find-goals", goals, "--habits", "h.json"]) == 0
        return {goal.name: goal.position for goal in gr.read_goals(goals).goals}

    first, new = learn(Errands().visit(*[B, C, A] * 4), "found.yaml"), (2.0, 9.0)
    both = learn(Errands(new).visit(*[C, B, new] * 4, scatter=0.05), second)  # never at A
    assert both.keys() - first.keys() == {"place_4"}
    assert max(math.dist(both[name], first[name]) for name in first) < 0.2
    habits = gr.read_habits("h.json")
    assert habits.legs == 24
    assert habits.counts["from 'place_1'"]["place_2"][0] > 3.5


def test_a_suite_teaches_only_later_problems_with_the_same_goal_names_and_never_by_truth(
    folder, capsys
):
    goals = [PLACES] * 8 + [{**PLACES, "far": [-40, 0]}]
    problems = [
        {"id": k, "goals": own, "track": trip(OUT).tolist(), "truth": [[0, "north"]]}
        for k, own in enumerate(goals)
    ]
    (folder / "suite.jsonl").write_text("\n".join(map(json.dumps, problems)))
    plain, learnt = (
        [row["probabilities"]["south"] for row in rows(capsys, "--problems", "suite.jsonl", *flags)]
        for flags in ([], ["--learn"])
    )
    assert learnt[:50] + learnt[-50:] == pytest.approx(plain[:50] + plain[-50:])
    assert learnt[7 * 50 + 20] > 0.8


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("recognize run.csv --goals goals.yaml --habits day.csv", "is no habits file"),
        ("recognize run.csv --goals goals.yaml --habits absent.json", "No such file"),
        ("recognize --problems s --learn --method both", "both has no use for habits"),
        ("learn day.csv --goals goals.yaml --habits run.csv", "is no habits file"),
        ("learn day.csv --goals far.yaml --habits h.json", "nothing to learn"),
    ],
)
def test_bad_input_is_named(folder, capsys, words, message):
    (folder / "far.yaml").write_text("goals: {a: [50, 50], b: [60, 50]}")
    assert main(words.split()) == 2
    assert message in capsys.readouterr().err
