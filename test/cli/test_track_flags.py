"""`recognize` and `learn` on files that need a flag, or that hold several agents."""

import json
import shlex
from pathlib import Path

import pytest
import writers
from errands import rounds
from writers import table, walk

import goal_recognition as gr
from goal_recognition.cli.main import main

WALK, OTHER = walk(), walk(x=6.0, y=3.0, yaw=-1.0)
PLACES = {"west": [-3, 1], "east": [9, 1], "south": [1, -6]}
ROWS = "--goals goals.yaml --format jsonl"


def save_goals(*thirds):
    thirds = [[third] for third in thirds] or [[]] * 3
    goals = {name: place + third for (name, place), third in zip(PLACES.items(), thirds)}
    Path("goals.yaml").write_text(json.dumps({"goals": goals}))


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command on the text of a track, which it knows as `t`."""
    monkeypatch.chdir(tmp_path)
    save_goals()

    def run(text, command, status=0):
        Path("t").write_text(text)
        assert main(shlex.split(command)) == status
        return capsys.readouterr()

    return run


def rows(output):
    return [json.loads(line) for line in output.out.splitlines()]


def beliefs(output):
    return [p for row in rows(output) for p in row["probabilities"].values()]


def level(height):
    return table("t,x,y,z,yaw", ([p.t, p.x, p.y, height, p.yaw] for p in WALK))


def test_each_agent_is_ranked_as_if_it_were_alone(run):
    both = run(writers.agents(WALK, OTHER), f"recognize t {ROWS}")
    assert 'the column "id" names 2 agents, "3", "4"' in both.err
    assert {row["id"]: row["top"] for row in rows(both)} == {"t:3": "west", "t:4": "east"}
    alone = run(writers.agents(WALK, OTHER), f"recognize t {ROWS} --agent 4")
    assert beliefs(alone) == pytest.approx(beliefs(both)[3 * len(WALK) :])


def test_with_learn_an_agent_teaches_those_after_it_and_not_those_beside_it(run):
    text = table("t,id,x,y", ([10 * n + k, n, 1 - k, 1] for n in range(4) for k in range(5)))
    taught = rows(run(text, f"recognize t {ROWS} --learn"))
    assert taught[15]["probabilities"]["west"] > taught[0]["probabilities"]["west"] + 0.1
    text = table("t,id,x,y", ([k, n, 1 - k, 1] for n in range(4) for k in range(5)))
    together = rows(run(text, f"recognize t {ROWS} --learn"))
    assert together[15]["probabilities"] == together[0]["probabilities"]


def test_learn_finds_the_places_that_no_agent_visits_often_enough_alone(run):
    track = rounds(2).track(2, 0.02)
    samples = list(zip(track.times, track.positions * 1000))
    text = table("", ([t, agent, *point] for t, point in samples for agent in "abcd"))
    learn = "learn t --columns t,agent,x,y --units mm --min-visits 5 --find-goals"
    run(text, f"{learn} one.yaml --agent a", 2)
    run(text, f"{learn} all.yaml")
    assert len(gr.read_goals("all.yaml").goals) == 3


def test_the_flag_that_a_refusal_names_settles_it(run):
    clean = run(table("x,y,yaw", (p[1:] for p in WALK)), f"recognize t {ROWS}")
    assert "--up -y" in run(writers.kitti_camera(WALK), f"recognize t {ROWS}", 2).err
    settled = run(writers.kitti_camera(WALK), f"recognize t {ROWS} --up -y")
    assert beliefs(settled) == pytest.approx(beliefs(clean))


def test_poses_that_all_turn_about_y_are_refused_for_goals_on_a_floor(run):
    turned = table("", ([p.t, p.x, 0, p.y, 0, p.turn[2], 0, p.turn[3]] for p in WALK))
    assert "every turn is about y" in run(turned, f"recognize t {ROWS}", 2).err


def test_a_climb_is_questioned_only_for_goals_on_a_floor(run):
    climb = table("t,x,y,z", ([k, k, 0, k] for k in range(4)))
    assert "--up y" in run(climb, f"recognize t {ROWS}").err
    save_goals(0, 5, 1)
    assert not run(climb, f"recognize t {ROWS}").err


@pytest.mark.parametrize("text", [writers.agents(WALK), level(0.2)], ids=["2D", "level"])
def test_a_goals_yaw_is_no_height(run, text):
    clean = run(text, f"recognize t {ROWS}")
    save_goals(3.14, 0, -1.57)
    with_yaws = run(text, f"recognize t {ROWS}")
    assert (beliefs(with_yaws), "taken for a yaw" in with_yaws.err) == (beliefs(clean), True)
    goals = gr.read_goals("goals.yaml").goals
    last = gr.recognize(gr.read_track("t"), goals, third_number="yaw")[-1]
    assert list(last.probabilities.values()) == pytest.approx(beliefs(clean)[-3:])


@pytest.mark.parametrize(("height", "thirds"), [(2, (3, 0, -1)), (0, (180, 0, 90))])
def test_a_third_number_that_may_be_either_is_asked_about(run, height, thirds):
    clean = run(level(height), f"recognize t {ROWS}")
    save_goals(*thirds)
    assert "--third-number" in run(level(height), f"recognize t {ROWS}", 2).err
    assert beliefs(run(level(height), f"recognize t {ROWS} --third-number yaw")) == beliefs(clean)
    in_space = run(level(height), f"recognize t {ROWS} --third-number height")
    assert beliefs(in_space) != pytest.approx(beliefs(clean))


def test_a_track_far_from_all_goals_gets_a_warning(run):
    text = table("a,b,c", ([p.t * 1e3, p.x * 1e3, p.y * 1e3] for p in WALK))
    assert "give --units" in run(text, f"recognize t {ROWS} --columns t,x,y").err
