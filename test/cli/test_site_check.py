"""`evaluate` on recordings that nobody has labelled."""

import json

import numpy as np
import pytest
from errands import A, B, C, Errands

from goal_recognition.cli.main import main

BEYOND = (14.0, 2.0)  # the way to it from A passes B


@pytest.fixture
def evaluate(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    goals = {"A": A, "B": B, "C": C, "beyond": BEYOND}
    (tmp_path / "goals.yaml").write_text(json.dumps({"goals": goals}))

    def evaluate(tracks, *flags, status=0):
        tables = [
            np.column_stack([t.times, 0 * t.times + k, t.positions]) for k, t in enumerate(tracks)
        ]
        np.savetxt("day.csv", np.vstack(tables), header="t id x y")
        assert main(["evaluate", "day.csv", *(flags or ["--goals", "goals.yaml"])]) == status
        said = capsys.readouterr()
        return " ".join((said.err if status else said.out).split())

    return evaluate


def day(*stations):
    return Errands(speed=1.0).visit(*stations, seconds=6).track(2, 0.01)


def test_a_day_is_cut_into_trips_and_scored_in_plain_words(evaluate):
    track = day(*[BEYOND, C, A] * 8)
    words = evaluate([track])
    assert "24 trips ended at a goal" in words
    assert "too few" not in words
    assert 'On the 8 trips to "beyond", "B" leads for' in words
    assert "They help." in words
    assert "8 s ahead it misses by" in words
    found = json.loads(evaluate([track], "--goals", "goals.yaml", "--json"))
    plain, learnt = found["suites"][0]["methods"].values()
    assert (found["trips"], found["too_few_trips"]) == (24, False)
    assert (
        60 < plain["ranked_first"]["mean"] < 85
    )  # B leads for about two thirds of one trip in three
    gain = learnt["ranked_first"]["mean"] - plain["ranked_first"]["mean"]
    assert found["gain_from_habits"]["mean"] == pytest.approx(gain)


def test_no_trip_is_scored_with_habits_from_itself_or_from_one_that_had_not_ended(evaluate):
    found = json.loads(evaluate([day(BEYOND)] * 6, "--goals", "goals.yaml", "--json"))
    assert (found["trips"], found["gain_from_habits"]["mean"]) == (6, 0)


def test_few_trips_are_said_to_be_too_few(evaluate):
    assert "too few trips to tell" in evaluate([day(B)])


@pytest.mark.parametrize(
    ("stations", "flags", "message"),
    [
        ([(5, 5)], "--goals goals.yaml", "no trip ends at a goal"),
        ([B], "--json", "add --goals FILE"),
        ([B], "--goals goals.yaml --methods both", "leave out --methods"),
        ([B], "--goals goals.yaml --routes-within L1", "add --routes FILE"),
    ],
)
def test_bad_input_is_named(evaluate, stations, flags, message):
    assert message in evaluate([day(*stations)], *flags.split(), status=2)
