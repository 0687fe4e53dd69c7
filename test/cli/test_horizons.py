import csv
import json

import pytest

from goal_recognition.cli.main import main

TRACK = [[t, 0.5 * t, 0] for t in range(21)]


@pytest.fixture
def run(tmp_path, capsys):
    problem = {"goals": {"a": [10, 0], "b": [0, 10]}, "track": TRACK, "truth": [[0, "a"]]}
    lines = (json.dumps({"id": k, **problem}) for k in range(2))
    (tmp_path / "suite.jsonl").write_text("\n".join(lines))

    def run(words, code=0):
        assert main(words.replace("SUITE", str(tmp_path / "suite.jsonl")).split()) == code
        printed = capsys.readouterr()
        return (printed.err if code else printed.out).splitlines()

    return run


def test_every_format_has_the_forecast(run, tmp_path):
    command = "recognize --problems SUITE --horizons 4,8"
    first, *_, row = map(json.loads, run(f"{command} --format jsonl")[:7])
    assert (first["forecast"], first["eta"]) == ([[0, 0], [0, 0]], None)
    assert [x for x, _ in row["forecast"]] == pytest.approx([5, 7], abs=0.3)
    assert row["eta"] == pytest.approx(14, abs=1.2)
    cells = list(csv.DictReader(run(f"{command} --format csv")))[6]
    assert (float(cells["eta"]), float(cells["x(+8s)"])) == (row["eta"], row["forecast"][1][0])
    assert "arrives in (s)" in run(f"{command} --plot {tmp_path / 'plot.pdf'}")[1]


def test_evaluate_scores_the_forecast(run):
    command = "evaluate SUITE --methods bayes --horizons 4,25"
    figures = json.loads(run(f"{command} --json")[-1])["suites"][0]["methods"]["bayes"]
    assert figures["miss_4s"]["mean"] < 0.2
    assert figures["eta_error"]["mean"] < 10
    assert figures["miss_25s"] is None  # no track lasts that long
    assert any("ratio_4s" in line for line in run(command))


@pytest.mark.parametrize("horizons", ["4,40", "soon", "4,,8", "nan"])
def test_bad_horizons_are_named(run, horizons):
    assert (
        "must be from 0 to 30 s" in run(f"recognize --problems SUITE --horizons {horizons}", 2)[0]
    )
