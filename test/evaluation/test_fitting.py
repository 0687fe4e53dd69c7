import json
import re
from dataclasses import replace

import numpy as np
import pytest

from goal_recognition.core.errors import InputError
from goal_recognition.core.habits.memory import Habits
from goal_recognition.core.methods.bayes.model import Weights, fitted_weights
from goal_recognition.evaluation.fitting import likelihood
from goal_recognition.evaluation.fitting.__main__ import main
from goal_recognition.evaluation.fitting.drills import drills
from goal_recognition.evaluation.fitting.examples import replay
from goal_recognition.evaluation.fitting.fit import Suite, scores
from goal_recognition.evaluation.fitting.recordings import record
from goal_recognition.io.maps import write_map
from goal_recognition.io.suites import write_suite


@pytest.fixture(scope="module")
def unseen():
    """Simulated sites from another seed than the packaged weights have seen."""
    return Suite("unseen", [record(p, planner) for planner, legs in drills(3, 1) for p in legs])


def test_the_packaged_weights_are_seldom_sure_and_wrong_on_new_sites(unseen):
    figures = scores(unseen, fitted_weights(), learn=False)
    assert figures["ranked_first"].mean > 65
    assert figures["wrong_when_sure"].mean < 6 < 25 < figures["sure"].mean


def test_the_command_fits_weights_that_work_on_other_sites(tmp_path, capsys, monkeypatch, unseen):
    monkeypatch.setattr(likelihood, "ITERATIONS", 25)
    planner, legs = next(drills(1, 2))
    write_map(tmp_path / "site.yaml", planner.grid, ".pgm", "A test's.")
    write_suite(tmp_path / "site.jsonl", [replace(p, map=tmp_path / "site.yaml") for p in legs])
    out = tmp_path / "weights.json"
    main(
        [
            "--habits",
            str(tmp_path / "site.jsonl"),
            "--drills",
            "1",
            "--out",
            str(out),
            "--leave-out",
        ]
    )
    assert "left out, site, learning: ranked_first" in capsys.readouterr().out
    weights = Weights.from_json(json.loads(out.read_text()))
    assert scores(unseen, weights, learn=False)["ranked_first"].mean > 60  # chance is under 25
    *_, recognizer = replay(unseen.recordings[0], weights, Habits())
    assert np.isfinite(list(recognizer.ranking.probabilities.values())).all()


def test_motion_models_are_fitted_only_to_tracks_that_can_show_them(tmp_path, capsys):
    def fit(seconds, **more):
        track = [[t, 0.5 * t, 0] for t in range(seconds + 1)]
        problem = {"goals": {"a": [0.5 * seconds, 0], "b": [0, 9]}, "track": track, **more}
        suite.write_text("\n".join(json.dumps({"id": k, **problem}) for k in range(2)))
        main(["--manners", "--habits", str(suite), "--out", str(out), "--leave-out"])

    suite, out = tmp_path / "site.jsonl", tmp_path / "motion_models.json"
    with pytest.raises(InputError, match='no "truth"'):
        fit(8)
    with pytest.raises(InputError, match=r"site\.jsonl: .*nothing to fit"):
        fit(3, truth=[[0, "a"]])
    assert not out.exists()
    fit(8, truth=[[0, "a"]])
    assert (
        float(re.search(r"lateness .* or ([\d.]+) ± [\d.]+% more", capsys.readouterr().out)[1]) > 0
    )
