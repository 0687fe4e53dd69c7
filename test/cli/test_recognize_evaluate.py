import csv
import json
import re
import shlex
import shutil
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

from goal_recognition.api.replay import Replay
from goal_recognition.cli.main import main
from goal_recognition.core.recognizer import Ranking

ROOT = Path(__file__).parents[2]
NAMES = ["=A1", "007", "$x$", "_倉庫"]
TRACK = "recognize track.csv --goals goals.yaml"


def problem(name, truth="east", end=(3, 0), **more):
    goals = {"east": [4, 0], "north": [0, 4]}
    track = [[0, 0, 0], [1, *end]]
    return {"id": name, "goals": goals, "truth": [[0, truth]], "track": track, **more}


def save_suite(name, *problems):
    Path(name).write_text("".join(json.dumps(problem) + "\n" for problem in problems))


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command in a folder with a track that heads for the first of four goals."""
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "examples", "examples")
    places = [[4, 0], [0, 4], [0, -4], [-4, 0]]
    Path("goals.yaml").write_text(json.dumps({"goals": dict(zip(NAMES, places))}))
    Path("track.csv").write_text("t,x,y,z\n10,0,0,1\n11,3,0,2\n")
    save_suite("suite.jsonl", problem("a"), problem("b", truth="north"))

    def run(command, status=0):
        assert main(shlex.split(command)) == status
        return capsys.readouterr()

    return run


def rows(output):
    return [json.loads(line) for line in output.out.splitlines()]


def test_jsonl_has_a_row_for_each_sample_with_the_papers_ratio(run):
    first, second = rows(run(f"{TRACK} --method baseline --format jsonl"))
    uniform = dict.fromkeys(NAMES, 0.25)
    assert first == {
        **{"id": "track.csv", "t": 10, "top": "=A1"},
        **{"probabilities": uniform, "planner_calls": 4, "at": None, "next": None},
    }
    ratios = np.array([4 / 4, 4 / 8, 4 / 8, 4 / 10])
    assert second["probabilities"] == pytest.approx(dict(zip(NAMES, ratios / ratios.sum())))
    assert (second["t"], second["planner_calls"]) == (11, 8)


def test_none_of_these_is_printed_when_the_method_gives_it(run, monkeypatch):
    ranking = Ranking(dict.fromkeys(NAMES, 0.25), none_of_these=0.125)
    monkeypatch.setattr(Replay, "rankings", lambda *_: [ranking] * 2)
    assert rows(run(f"{TRACK} --format jsonl"))[-1]["none_of_these"] == 0.125
    assert re.search(r"none of these\n.* 12\.5%\n", run(TRACK).out)


def test_names_stay_text_in_csv_table_and_plot(run):
    header, _, last = csv.reader(run(f"{TRACK} --format csv").out.splitlines())
    assert header[5:] == [*(f"p({n})" for n in NAMES), "at", *(f"next({n})" for n in NAMES)]
    assert last[2] == "'=A1"
    table = run(f"{TRACK} --method baseline --plot plot.svg").out
    assert re.search(r"11\.00 +41\.7% =A1 +20\.8% 007 +20\.8% \$x\$", table)
    texts = [(node.text or "").strip() for node in ElementTree.parse("plot.svg").iter()]
    assert [texts.count(name) for name in NAMES] == [2] * 4  # on the map and in the legend


def test_csv_leaves_another_problems_goals_empty(run):
    save_suite("two.jsonl", problem("a"), problem("b", "up", goals={"up": [0, 9]}))
    last = list(csv.DictReader(run("recognize --problems two.jsonl --format csv").out.split()))[-1]
    assert (last["id"], last["p(east)"], last["p(up)"]) == ("b", "", "1.0")


def test_a_suite_gets_a_page_for_each_problem(run):
    run("recognize --problems suite.jsonl --plot pages.pdf")
    assert b"/Count 2" in Path("pages.pdf").read_bytes()


def test_a_walled_in_goal_gets_no_probability_and_a_warning_with_its_name(run):
    pixels = np.full((25, 40), 255, np.uint8)
    pixels[:, 28:31] = 0
    Image.fromarray(pixels).save("examples/room.pgm")
    Path("track.csv").write_text("t,x,y\n0,1,1\n1,2,1\n2,-1,1")
    output = run(
        "recognize track.csv --goals examples/goals.yaml --map examples/room.yaml --format jsonl"
    )
    assert rows(output)[-1]["probabilities"] == {"dock": 0, "shelf": 0, "door": 1}
    assert 'no path was found to goals "dock", "shelf"' in output.err
    assert "1 of 3 samples are outside the map" in output.err


def test_several_jobs_print_what_one_does(run):
    save_suite("many.jsonl", *(problem(str(k), end=(k, 1), robot_radius=k % 3) for k in range(9)))
    command = "recognize --problems many.jsonl --format jsonl"
    alone = rows(run(command))
    assert [row["id"] for row in alone[::2]] == list("012345678")
    assert rows(run(f"{command} --jobs 2")) == alone


def test_evaluate_gives_means_intervals_and_deterioration(run):
    save_suite("easy.jsonl", problem("a"), problem("b"))
    command = "evaluate easy.jsonl suite.jsonl --methods baseline,no-recompute"
    (report,) = rows(run(f"{command} --json"))
    baseline = report["suites"][1]["methods"]["baseline"]
    assert baseline["ranked_first"] == pytest.approx({"mean": 50, "margin": 12.706 * 50}, rel=1e-4)
    assert [row["brier"] for row in baseline["problems"]] == pytest.approx([2 / 9, 8 / 9])
    assert report["deterioration"]["baseline"]["convergence"]["mean"] == 50
    tables = run(command).out
    assert re.search(r"no-recompute +2\.0 ± 0\.0", tables)
    assert re.search(r"Deterioration.*\n.*\nbaseline +0\.0 ± 0\.0 .* 50\.0 ± 635\.3", tables)


def test_evaluate_reports_calibration_and_draws_its_reliability(run, monkeypatch):
    def follow(_, track, horizons):
        sure = Ranking({"east": 0.95, "north": 0.05}, none_of_these=0.6)
        return [sure, Ranking({"east": 0.7, "north": 0.3}, none_of_these=0.1), sure][-len(track) :]

    monkeypatch.setattr(Replay, "rankings", follow)
    save_suite("two.jsonl", problem("a", track=[[0, 0, 0]] * 3), problem("b", truth="north"))
    (report,) = rows(run("evaluate two.jsonl --methods bayes --json"))
    figures = report["suites"][0]["methods"]["bayes"]
    means = [figures[name]["mean"] for name in ("sure", "wrong_when_sure", "none_of_these")]
    assert means == pytest.approx([200 / 3, 50, 200 / 3])
    tables = run("evaluate two.jsonl --methods bayes --plot plot.svg").out
    assert re.search(r"wrong when sure.*\nbayes +66\.7 .* 50\.0 \(1\.3 to 98\.7\) +66\.7", tables)
    assert "the leader is right" in Path("plot.svg").read_text(encoding="utf-8")


def test_a_method_that_is_never_sure_and_has_no_none_of_these_gets_dashes(run):
    assert re.search(r"baseline +0\.0 \(.*\) +- +-\n", run("evaluate suite.jsonl").out)


def test_evaluate_follows_a_change_of_goal(run):
    track = [[0, 0, 0], [1, 1, 0], [2, 2, 0], [3, 3, 0], [4, 3.5, 0]]
    save_suite("turn.jsonl", {**problem("a", track=track), "truth": [[0, "east"], [4, "north"]]})
    (report,) = rows(run("evaluate turn.jsonl --methods baseline --json"))
    assert report["suites"][0]["methods"]["baseline"]["ranked_first"]["mean"] == 75


def test_a_sample_depends_on_the_seed_alone(run):
    save_suite("many.jsonl", *(problem(str(k)) for k in range(30)))

    def drawn(seed):
        (report,) = rows(run(f"evaluate many.jsonl --methods both --sample 5 --seed {seed} --json"))
        return [row["id"] for row in report["suites"][0]["methods"]["both"]["problems"]]

    assert drawn(1) == drawn(1) != drawn(2)
    assert len(set(drawn(1))) == 5


def test_ompl_is_chosen_by_name_and_plans_round_the_partition(run):
    pytest.importorskip("ompl", reason="needs the ompl extra")
    output = run(
        "recognize examples/track.csv --goals examples/goals.yaml --map examples/room.yaml "
        "--planner trrt --time-limit 5 --method no-recompute --format jsonl"
    )
    assert rows(output)[8]["probabilities"]["dock"] > rows(output)[8]["probabilities"]["door"]


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("recognize track.csv", "give a TRACK and --goals"),
        ("recognize absent.csv --goals goals.yaml", "absent.csv: No such file"),
        ("recognize examples --goals goals.yaml", "holds no .mcap or .db3"),
        (f"{TRACK} --map examples/room.yaml", 'goals.yaml: goal "$x$" at (0.0, -4.0) is outside'),
        (f"{TRACK} --topic /odom", "only a bag has topics"),
        (f"{TRACK} --plot plot.txt", "must end in"),
        (f"{TRACK} --plot absent/plot.png", "does not exist"),
        (f"{TRACK} --robot-radius -1", "at least 0"),
        (f"{TRACK} --time-limit 2", "--time-limit is for OMPL"),
        (f"{TRACK} --jobs 2", "--jobs has no effect"),
        ("recognize --problems suite.jsonl --map m.yaml", "--map has no effect"),
        ("recognize --problems suite.jsonl --jobs 0", "from 1 to"),
        ("recognize --problems mesh.jsonl --format csv", "with --mesh FILE"),
        ("evaluate blind.jsonl", 'problem "a" has no "truth"'),
        ("evaluate suite.jsonl --methods bays", 'did you mean "bayes"'),
        ("evaluate suite.jsonl --sample 0", "at least 1"),
    ],
)
def test_bad_input_exits_with_2_and_one_message(run, command, message):
    save_suite("mesh.jsonl", problem("a"), problem("b", map="world.dae"))
    save_suite("blind.jsonl", {**problem("a"), "truth": []})
    output = run(command, status=2)
    assert (output.out, output.err.count("\n")) == ("", 1)
    assert message in output.err
