import math
import re

import numpy as np
import pytest

from goal_recognition.core.errors import GoalRecognitionWarning, InputError
from goal_recognition.io.tracks.reader import read_track

pytestmark = pytest.mark.filterwarnings("error")

CLEAN = "t,x,y\n0,1.5,-2\n0.5,1200.25,3\n"
POSITIONS = [[1.5, -2], [1200.25, 3]]


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "track.csv").write_bytes(text.encode(encoding))
        return read_track(tmp_path / "track.csv")

    return read


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "   "),
        CLEAN.replace(",", " , ").upper(),
        CLEAN.replace("-", "\u2212"),
        CLEAN + "\0" * 500,
        "sep=;\nt;x;y\n0;1,5;-2\n0,5;1200,25;3",
        "t;x;y\n0;1,5;-2\n0,5;1.200,25;3",
        't,x,y\n0,1.5,-2\n0.5,"1,200.25",3',
        '"t","x","y"\n"0","1,5","-2"\n"0,5","1200,25","3"',
        "Run 3: x y of the robot,,\n,,\n" + CLEAN.replace("-2\n", "-2\n\n,,\n# a pause\n"),
        'note,Y,Time,X,\n"two\nlines, 5"" wide",-2,0,1.5,\n3" nail,3,0.5,1200.25,',
        "t,x,y,x',note\n0,1.5,-2,7,new x y origin\n0.5,1200.25,3,7,",
        "# t x y\n0,1.5,-2\n0.5,1200.25,3",
        "#\xa0t x y\n0 1.5 -2\n0.5 1200.25 3",
        "time_ms,x (mm),pos_y [cm]\n0,1500,-200\n500,1200250,300",
        "t,x,y\n23:00:00,1.5,-2\n23:00:00.5,1200.25,3",
        "t,x,y\n2024-03-01T00:30:00+01:00,1.5,-2\n2024-02-29 23:30:00.5Z,1200.25,3",
        "t;x;y\n29.02.2024 23:59:59,5;1,5;-2\n01.03.2024 00:00:00;1200,25;3",
        "timestamp,x,y\n1700000000000,1.5,-2\n1700000000500,1200.25,3",
        "%time,field.header.stamp,field.pose.position.x,field.pose.position.y,field.linear.x\n"
        "7,1000000000,1.5,-2,9\n8,1500000000,1200.25,3,9",
    ],
    ids=lambda text: repr(text[:30]),
)
def test_ways_of_saving_give_the_clean_result(read, text):
    track = read(text)
    assert track.positions == pytest.approx(np.array(POSITIONS))
    assert (np.diff(track.times), track.headings) == (pytest.approx([0.5]), None)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1251", "shift_jis"])
def test_the_encoding_does_not_matter_to_numbers(read, encoding):
    text = "Трек\nt,x,y,имя\n0,1.5,-2,а\n0.5,1200.25,3,б\n"
    assert read(text, encoding).positions.tolist() == POSITIONS


@pytest.mark.parametrize(
    "text",
    [
        f"t,x,y,yaw\n0,0,0,{math.pi / 2}",
        "t,x,y,Heading (°)\n0,0,0,90",
        "t,x,y,qw,qz\n0,0,0,0.5,0.5",
        "# ground truth\n0 0 0 0 0 0 0.7071 0.7071",
        "# timestamp tx ty tz qx qy qz qw\n0 0 0 0 0 0 0.7071 0.7071",
    ],
)
def test_a_quarter_turn_is_read_as_the_heading(read, text):
    assert next(read(text).observations()).heading == pytest.approx(math.pi / 2)


def test_an_orientation_that_was_never_set_is_no_heading(read):
    track = read("0 1 2 3 0 0 0 1\n1 1 5 3 0 0 0 1")
    assert (track.positions.tolist(), track.headings) == ([[1, 2, 3], [1, 5, 3]], None)


def test_a_track_without_times_tells_the_recognizer_none(read):
    track = read("x,y\n1,2\n3,4")
    assert [seen.time for seen in track.observations()] == [None, None]
    assert track.clock.tolist() == [0, 1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN + "1,,\n2,NaN,4", r"line 4: the time or position is missing.*\(2 in all\)"),
        (CLEAN + "#1,2,3", 'line 4: a sample starts with "#"'),
        (CLEAN[6:], "read as t, x, y"),
        (CLEAN.replace("t,", "tiem,"), 'no column is named "t"'),
        ("t,x,y,z\n0,1.5,-2,\n0.5,1200.25,3,1", "read as 2D"),
    ],
)
def test_what_is_left_out_or_assumed_gets_a_warning(read, text, message):
    with pytest.warns(GoalRecognitionWarning, match=message):
        assert read(text).positions.tolist() == POSITIONS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no line names the columns"),
        ("t,x,y\n", "no line below the header"),
        ("t,east,north\n0,1,2", '"t,east,north" names no columns x and y'),
        ("0,1,2,3", "what the 4 columns are"),
        ("t,x,X,y\n0,1,2,3", 'line 1: "x" and "X" could both be x'),
        ("t,x (px),y\n0,1,2", '"x (px)" has an unknown unit; give --units'),
        (CLEAN + "1,2,5,3,5", "line 4: there are 5 values for 3 columns"),
        (CLEAN + "1,2", 'line 4: the line ends before "y"'),
        (CLEAN + "1,inf,2", 'line 4: "x" is "inf"'),
        (CLEAN + "#DIV/0!,1,2", 'line 4: "t" is "#DIV/0!"'),
        (CLEAN + "0.4,1,2", "line 4: the time goes back"),
        (CLEAN + "1,1e200,2", "sample 2 of the track lies beyond"),
        (CLEAN + '1,"1,250",2', 'line 4: the comma in "1,250" may mark decimals or thousands'),
        ("t;x;y\n0;1,5;2\n1;1.250;2", 'line 3: "1.250" has another decimal mark'),
        ('t,x,y,note\n0,1,2,"open\n1,2,3,b\n', "line 2: a quotation mark is never closed"),
        ("t,x,y\n01/02/2024 10:00:00,1,2", "like 2024-05-31 14:30:00"),
        ("t,x,y\n45352.416667,1,2\n45352.416678,1,2", "give --units days or --units s"),
        ("t,x,y,yaw\n0,1,2,90", "give --units deg or --units rad"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_named(read, text, message):
    with pytest.raises(InputError, match=rf"track\.csv.*{re.escape(message)}"):
        read(text)
