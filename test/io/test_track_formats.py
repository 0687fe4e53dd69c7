"""Files as tools write them give the walk that they hold, or a question that a keyword answers."""

import math
import re

import numpy as np
import pytest
import writers
from writers import table, walk

from goal_recognition.core.errors import GoalRecognitionWarning, InputError
from goal_recognition.io.tracks.reader import read_track, read_tracks

pytestmark = pytest.mark.filterwarnings("error")

WALK, OTHER = walk(), walk(x=6.0, y=3.0, yaw=-1.0)


@pytest.fixture
def save(tmp_path):
    def save(text):
        (tmp_path / "track.csv").write_text(text, encoding="utf-8")
        return tmp_path / "track.csv"

    return save


def assert_is(track, poses, timed=True, headed=True):
    expected = np.array([(p.x, p.y) for p in poses])
    assert track.positions[:, :2] == pytest.approx(expected, abs=1e-6)
    if timed:
        assert track.times - track.times[0] == pytest.approx([p.t for p in poses], abs=1e-5)
    if headed:
        assert track.headings == pytest.approx([p.yaw for p in poses], abs=1e-6)


def rows(header, row):
    return table(header, map(row, WALK))


def plain(header, *extra):
    return rows(header, lambda p: [p.t, p.x, p.y, p.yaw, *extra])


@pytest.mark.parametrize("write", writers.SELF_DESCRIBING)
def test_a_file_that_describes_itself_needs_no_keyword(save, write):
    assert_is(read_track(save(write(WALK))), WALK, timed=write is not writers.kitti)


SPELLINGS = {
    "stamp_ns": writers.sec_nanosec(WALK).replace("sec,nanosec", "stamp_sec,stamp_ns"),
    "time and nsecs": writers.sec_nanosec(WALK).replace("sec,nanosec", "Time,nsecs"),
    "microseconds": rows(
        "tv_sec,tv_usec,x,y,yaw", lambda p: [p.stamp[0], p.stamp[1] // 1000, p.x, p.y, p.yaw]
    ),
    "whole time twice": rows(
        "time_s,time_ms,x,y,yaw", lambda p: [int(p.t), p.t * 1000, p.x, p.y, p.yaw]
    ),
    "time and ns": writers.sec_nanosec(WALK).replace("sec,nanosec", "time,ns"),
    "last gap": writers.echo_csv(WALK).replace("\n", ",\n"),
    "capitals": writers.plotjuggler(WALK).upper(),
    "bare comma": rows(
        "__time,/p/covariance[0,0],/p/x,/p/y,/p/yaw", lambda p: [p.t, 9, p.x, p.y, p.yaw]
    ),
    "namespace": plain("t,x,y,yaw,ns", "robot1"),
    "covariance": writers.echo_csv(WALK, zeros=36),
    "transform": writers.echo_csv(WALK, ("/map", "base_link")),
    "warning above": "WARNING: topic [/p] does not appear\n" + writers.echo_csv(WALK),
    "flow style": writers.echo_yaml(WALK, flow=True),
    "rostopic": writers.echo_yaml(WALK, '"map"')
    .replace("nanosec", "nsec")
    .replace("sec:", "secs:"),
    "lost message": writers.echo_yaml(WALK).replace(
        "---\n", "---\nA message was lost!!!\n\ttotal count change:1\n\ttotal count: 1---\n", 1
    ),
    "euler": writers.motive(WALK, euler=True),
    "motive with semicolons": writers.motive(WALK).replace(",", ";").replace(".", ","),
    "motive with parents": writers.motive(WALK).replace("\n,,Rot", "\n,Parent,Root\n,,Rot"),
    "vicon with tabs": writers.vicon(WALK).replace(",", "\t"),
    "vicon quaternion": rows(
        "Segments\n5,,\n,,a:b\nFrame,Sub Frame,RX,RY,RZ,RW,TX,TY,TZ\n,,,,,,m,m,m",
        lambda p: [p.number, 0, *p.turn, p.x, p.y, 0],
    ),
    "units below": rows(
        "t,x,y,yaw\n[ms],[cm],[cm],-", lambda p: [p.t * 1e3, p.x * 100, p.y * 100, p.yaw]
    ),
    "units above": rows(
        "# units: ms, cm\nt,x,y,yaw", lambda p: [p.t * 1e3, p.x * 100, p.y * 100, p.yaw]
    ),
    "units beside": rows("t,x,y,yaw,unit", lambda p: [p.t, p.x * 100, p.y * 100, p.yaw, "cm"]),
    "yaw twice": rows("t,x,y,yaw,yaw_deg", lambda p: [p.t, p.x, p.y, p.yaw, math.degrees(p.yaw)]),
    "numbered rows": rows("id,t,x,y,yaw,robot", lambda p: [p.number, p.t, p.x, p.y, p.yaw, "a"]),
    "numbered images": rows("frame_id,t,x,y,yaw", lambda p: [p.number, p.t, p.x, p.y, p.yaw]),
    "named stretches": rows("name,t,x,y,yaw", lambda p: [p.number // 4 % 2, p.t, p.x, p.y, p.yaw]),
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_other_versions_and_spellings_give_the_same_walk(save, name):
    assert_is(read_track(save(SPELLINGS[name])), WALK)


TWO_TOPICS = (
    rows(
        "__time," + ",".join(f"/{t}/{f}" for t in ("a", "b") for f in ("x", "y", "theta")),
        lambda p: [p.t, 0, 0, 0, p.x, p.y, p.yaw],
    )
    .replace("theta", "yaw")
    .replace("/x", "/position/x")
    .replace("/y,", "/position/y,")
)
ATC = table(
    "",
    (
        [p.t, k, p.x * 1e3, p.y * 1e3, 1642, 1000, 0, p.yaw]
        for pair in zip(OTHER, WALK)
        for k, p in enumerate(pair)
    ),
)
QUESTIONS = {
    "agents": (writers.agents(OTHER, WALK), '"id" names 2 agents, "3", "4".*--agent', {"agent": 4}),
    "objects": (writers.vicon(OTHER, WALK), '"cart0", "cart1".*--agent', {"agent": "cart1"}),
    "bodies": (writers.motive(WALK, OTHER), '"cart0", "cart1".*--agent', {"agent": "cart0"}),
    "unnamed agents": (
        writers.agents(OTHER, WALK, header="t,who,x,y,yaw"),
        "several agents.*--columns agent=NAME",
        {"columns": "agent=who", "agent": "4"},
    ),
    "frame": (
        plain("t,x,y,yaw,frame_id", "odom"),
        '"odom".*"map".*--track-frame',
        {"frame": "odom"},
    ),
    "same frame": (writers.echo_yaml(WALK, "world"), '"world".*"map"', {"track_frame": "world"}),
    "frame above": (plain("# frame: odom\nt,x,y,yaw"), '"odom".*"map"', {"track_frame": "odom"}),
    "frame in a name": (
        plain(
            "__time"
            + "".join(
                f",/tf/odom/base/{f}" for f in ("translation/x", "translation/y", "rotation/yaw")
            )
        ),
        '"odom".*"map"',
        {"track_frame": "odom"},
    ),
    "chain": (
        table(
            "",
            (
                [*p.stamp, "map", "odom", *OTHER[0].pose, *p.stamp, "odom", "base", *p.pose]
                for p in WALK
            ),
        ),
        'through "odom".*--agent',
        {"agent": "base", "frame": "odom"},
    ),
    "topics": (TWO_TOPICS, '--topic: "/a", "/b"', {"topic": "b"}),
    "atc": (
        ATC,
        "8 columns.*no unit quaternion.*--columns",
        {"columns": "t,id,x,y,z,_,_,yaw", "units": "mm", "agent": 1},
    ),
    "w first": (
        rows("", lambda p: [p.t, p.x, p.y, 0, p.turn[3], *p.turn[:3]]),
        "w first.*--columns",
        {"columns": "t,x,y,z,qw,qx,qy,qz"},
    ),
    "text among numbers": (plain("Run 3 of 4", "a"), "--columns", {"columns": "t,x,y,yaw"}),
    "twelve numbers": (plain("", *[2] * 8), "no rotation matrix", {"columns": "t=1,x=2,y=3,yaw=4"}),
    "own names": (
        rows(
            "when,Along,across (ft),turn",
            lambda p: [p.number, p.x / 0.3048, p.y / 0.3048, math.degrees(p.yaw)],
        ),
        "--columns.*--units",
        {"columns": "t=when,x=along,y=across,yaw=4", "units": "5hz,ft,deg"},
    ),
    "own names with units": (
        rows("when_ms,a (cm),b (cm),c", lambda p: [p.t * 1e3, p.x * 100, p.y * 100, p.yaw]),
        "--columns",
        {"columns": "t,x,y,yaw"},
    ),
    "two poses": (
        rows(
            "t,a_pos_x,a_pos_y,a_yaw,b_pos_x,b_pos_y,b_yaw",
            lambda p: [p.t, 0, 0, 0, p.x, p.y, p.yaw],
        ),
        "--columns x=2",
        {"columns": "x=b_pos_x"},
    ),
    "nanoseconds": (
        rows("t,x,y,yaw", lambda p: [round(p.t * 1e9), p.x, p.y, p.yaw]),
        "--units ns",
        {"units": "ns"},
    ),
    "no unit": (writers.motive(WALK).partition("\n")[2], "no unit; give --units", {"units": "cm"}),
    "no rate": (writers.vicon(WALK).replace("\n5\n", "\n"), "--units.*hz", {"units": "5hz"}),
}


@pytest.mark.parametrize("name", QUESTIONS)
def test_an_ambiguous_file_asks_and_a_keyword_answers(save, name):
    text, question, answer = QUESTIONS[name]
    with pytest.raises(InputError, match=rf"track\.csv.*{question}"):
        read_track(save(text), frame="map")
    assert_is(read_track(save(text), **answer), WALK)


def test_a_column_that_is_no_fraction_can_be_left_out_as_the_refusal_says(save):
    path = save("t,nsec,x,y\n1,7e9,0,0\n2,5e9,1,0")
    with pytest.raises(InputError, match="--columns t=NAME,nanosec="):
        read_track(path)
    assert read_track(path, columns="t=t,nanosec=").times.tolist() == [1, 2]


def test_an_agent_who_comes_in_later_where_another_left_is_another(save):
    path = save("t,person,x,y\n0,a,0,0\n1,a,1,0\n2,a,2,0\n60,b,2,0\n61,b,1,0\n62,b,0,0")
    assert list(read_tracks(path)) == ["a", "b"]


def test_a_cameras_poses_ask_which_way_is_up_and_look_along_z(save):
    path = save(writers.kitti_camera(WALK))
    with pytest.raises(InputError, match=r"every turn is about y.*--up -y"):
        read_track(path)
    assert_is(read_track(path, up="-y"), WALK, timed=False)


@pytest.mark.parametrize("up", ["z", "-z", "y", "-y", "x", "-x"])
def test_any_axis_may_be_up_and_the_floor_is_never_mirrored(save, up):
    turned = read_track(save("x,y,z\n1,0,0\n0,1,0\n0,0,1"), up=up).positions
    assert np.linalg.det(turned) == pytest.approx(1)
    assert turned["xyz".index(up[-1]), 2] == (-1 if "-" in up else 1)


@pytest.mark.parametrize("write", [writers.agents, writers.vicon, writers.motive])
def test_all_agents_are_read_at_once(save, write):
    first, second = read_tracks(save(write(WALK, OTHER))).values()
    assert_is(first, WALK)
    assert_is(second, OTHER)


def test_of_samples_in_two_frames_those_in_one_are_kept(save):
    path = save(writers.echo_csv(WALK[:8]) + writers.echo_csv(OTHER[8:], ["odom"]))
    with pytest.raises(InputError, match=r'several frames, "map", "odom".*--track-frame'):
        read_track(path)
    with pytest.warns(GoalRecognitionWarning, match=r"other frames are left out \(4 in all"):
        assert_is(read_track(path, track_frame="map"), WALK[:8])


@pytest.mark.parametrize(
    ("text", "message", "kept"),
    [
        (
            writers.tum([*WALK[:4], WALK[5], WALK[4], *WALK[6:]]),
            "line 6: .* after a later",
            WALK[:4] + WALK[5:],
        ),
        (writers.echo_yaml(WALK).rpartition("orientation")[0] + "ori", "missing", WALK[:-1]),
        (writers.vicon(WALK) + "13,0\n", "missing", WALK),
        ("0 1 ? 0 0 0 0 1\n" + writers.tum(WALK), "line 1: the sample is damaged", WALK),
        (writers.vicon(WALK) + "\nTrajectories\n5\n1,0,9,9,9,9,9,9", "another section", WALK),
        (
            rows("t,x,y,yaw,track_id", lambda p: [p.t, *p[1:], p.number // 5]) + ",0,0,0,2",
            "missing",
            WALK,
        ),
        (writers.plotjuggler(WALK, "/odom"), "names no frame", WALK),
        (plain("# all in mm\nt,x,y,yaw"), "mention mm", WALK),
        (rows("header.stamp,x,y,yaw,time", lambda p: [0, p.x, p.y, p.yaw, p.t]), "unset", WALK),
    ],
    ids=["late", "cut", "hidden", "first", "section", "untimed", "odom", "remark", "unstamped"],
)
def test_what_is_left_out_or_doubted_gets_a_warning(save, text, message, kept):
    with pytest.warns(GoalRecognitionWarning, match=message):
        assert_is(read_track(save(text)), kept)


@pytest.mark.parametrize(
    ("text", "flag"),
    [
        (rows("t,x,y", lambda p: [p.t, p.x * 1e3, p.y * 1e3]), "--units mm"),
        (rows("t,x,y", lambda p: [p.number * 200, p.x, p.y]), "--units ms"),
        (rows("t,x,y,z", lambda p: [p.t, p.x, 0.2, p.y]), "--up y"),
        (rows("# z down\nt,x,y,z", lambda p: [p.t, p.x, p.y, 0]), "--up -z"),
    ],
    ids=["mm", "ms", "y up", "z down"],
)
def test_samples_that_belie_the_defaults_get_a_warning_with_the_flag(save, text, flag):
    with pytest.warns(GoalRecognitionWarning, match=flag):
        read_track(save(text))


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"columns": "x=east"}, 'no column is named "east"'),
        ({"columns": "x=2,y=2"}, "one column two meanings"),
        ({"columns": "nanosec=1,nanosec=4"}, "nanosec needs one column"),
        ({"columns": "yav=4"}, 'did you mean "yaw"'),
        ({"columns": "t,x,y,z,yaw"}, "names 5 columns, but there are 4"),
        ({"columns": ["t", "x"]}, "--columns must be some text"),
        ({"units": "mm,cm"}, '"cm" is a second unit'),
        ({"units": "0hz"}, '"0hz" is unknown'),
        ({"up": "w"}, "use one of z, y"),
        ({"up": "y"}, "a z is needed"),
        ({"agent": 7}, "no column names agents"),
        ({"topic": "/odom"}, "leave the topic out"),
    ],
)
def test_a_keyword_that_does_not_fit_is_explained(save, keywords, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read_track(save(plain("t,x,y,yaw")), **keywords)


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("x,y" + ",a" * 10_000, "10,000"),
        ("x: 1\ny: 2\nz: " + "[" * 30 + "]" * 30, "20"),
        ("x: 1\ny: 2\nz: " + "{a: " * 30 + "}" * 30, "20 levels"),
        (table("t,topic,value", ([0, f"/{k}.pose.x", 1] for k in range(201))), "200"),
    ],
    ids=["columns", "lists", "mappings", "series"],
)
def test_a_file_past_a_limit_is_refused(save, text, limit):
    with pytest.raises(InputError, match=f"limit of {limit}"):
        read_track(save(text))
