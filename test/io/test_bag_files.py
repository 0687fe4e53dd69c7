import math
import shutil
import sqlite3
from contextlib import closing

import numpy as np
import pytest
from bag_writer import ODOMETRY, POSE, TF, record
from scene import GOALS, LEFT, RIGHT, Script

from goal_recognition import recognize
from goal_recognition.core.errors import GoalRecognitionWarning, InputError
from goal_recognition.io.tracks.reader import read_track, read_tracks

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def drive(count, topic="/odom"):
    return [(topic, ODOMETRY, k + 1, "odom", k, 0, 0) for k in range(count)]


# The odom frame lies at (10, 20) in the map, turned left; so its x axis is the map's y axis.
LOCALISED = ("/tf", TF, 0, "map>odom", 10, 20, math.pi / 2)


@pytest.mark.parametrize("storage", ["mcap", "db3", "bag"])
def test_odometry_is_taken_into_the_goals_frame_from_file_or_folder(tmp_path, storage):
    file = record(tmp_path, storage, [LOCALISED, *drive(3)])
    for path in [file] if storage == "bag" else [file, file.parent, file.parent / "metadata.yaml"]:
        track = read_track(path)
        assert track.positions == pytest.approx(np.array([[10, 20 + k, 0] for k in range(3)]))
        assert track.headings == pytest.approx([math.pi / 2] * 3)
        assert track.times.tolist() == [1, 2, 3]
    assert read_track(file, frame="odom").positions[:, 0].tolist() == [0, 1, 2]


@pytest.mark.parametrize("storage", ["mcap", "db3"])
def test_a_folder_that_lost_its_metadata_is_read_whole(tmp_path, storage):
    folder = record(tmp_path, storage, [LOCALISED, *drive(3)]).parent
    (folder / "metadata.yaml").unlink()
    assert read_track(folder).positions[:, 1] == pytest.approx([20, 21, 22])


def test_a_pose_takes_the_latest_transform_and_early_ones_take_the_first(tmp_path):
    first, second, third = drive(3)
    static = ("/tf_static", TF, 0, "map>floor", 100, 0, 0)
    fix, correction = (("/tf", TF, 0, "floor>odom", 0, y, 0) for y in (5, 7))
    file = record(tmp_path, "mcap", [first, fix, static, second, correction, third])
    assert read_track(file).positions[:, :2].tolist() == [[100, 5], [101, 5], [102, 7]]


def test_a_namespaced_robot_uses_its_own_tf_or_else_the_global_one(tmp_path):
    own = ("/a/tf", TF, 0, "map>odom", -1, -2, 0)
    file = record(tmp_path, "mcap", [own, LOCALISED, *drive(1, "/a/odom"), *drive(1, "/b/odom")])
    assert read_track(file, "a/odom").positions.tolist() == [[-1, -2, 0]]
    assert read_track(file, "/b/odom").positions.tolist() == [[10, 20, 0]]


@pytest.mark.parametrize(
    ("topic", "cause"),
    [
        (None, r"several topics .* /odom \(Odometry\), /pose \(PoseStamped\)"),
        ("/odum", 'no poses on "/odum".* /odom'),
        ("/odom", 'frame "odom", and the recorded TF does not join it to the goals\' frame "map"'),
    ],
)
def test_a_topic_that_is_unclear_or_unusable_is_explained(tmp_path, topic, cause):
    file = record(tmp_path, "db3", [*drive(1), ("/pose", POSE, 1, "map", 0, 0, 0)])
    with pytest.raises(InputError, match=cause):
        read_track(file, topic)


@pytest.mark.parametrize(
    ("poses", "cause", "times"),
    [
        ([(1, "map", 0), (2, "map", math.nan), (3, "map", 1)], "NaN", [1, 3]),
        ([(0, "map", 0), (0, "map", 1)], "times of recording", [100, 101]),
        ([(9, "map", 0), (2, "map", 1)], "times of recording", [100, 101]),
        ([(1, "", 0), (2, "", 1)], "name no frame", [1, 2]),
    ],
)
def test_faulty_poses_get_a_warning(tmp_path, poses, cause, times):
    file = record(tmp_path, "mcap", [("/pose", POSE, *pose, 0, 0) for pose in poses])
    with pytest.warns(GoalRecognitionWarning, match=cause):
        track = read_track(file)
    assert (track.positions[:, 0].tolist(), track.times.tolist()) == ([0, 1], times)


@pytest.mark.parametrize("storage", ["mcap", "zstd.mcap", "db3", "bag"])
def test_a_truncated_bag_gives_its_beginning_with_a_warning(tmp_path, storage):
    noise = np.random.default_rng(0).random((1000, 2))  # or compression would leave only the index
    events = [("/odom", ODOMETRY, k + 1, "map", k, *noise[k]) for k in range(1000)]
    file = record(tmp_path, storage, events)
    file.write_bytes(file.read_bytes()[: file.stat().st_size // 2])
    with pytest.warns(GoalRecognitionWarning, match="cut short"):
        xs = read_track(file if storage == "bag" else file.parent).positions[:, 0]
    assert 300 < len(xs) < 1000
    assert xs.tolist() == list(range(len(xs)))


def test_messages_still_in_sqlites_write_ahead_log_are_read(tmp_path):
    file, killed = record(tmp_path, "db3", drive(2)), tmp_path / "killed.db3"
    with closing(sqlite3.connect(file)) as database:
        database.executescript(
            "PRAGMA journal_mode = WAL; INSERT INTO messages (topic_id, timestamp, data) "
            "SELECT topic_id, timestamp + 1, data FROM messages WHERE id = 2"
        )
        for suffix in ("", "-wal"):
            shutil.copy(f"{file}{suffix}", f"{killed}{suffix}")
    assert read_track(killed, frame="odom").positions[:, 0].tolist() == [0, 1, 1]


def test_a_namespaced_robots_missing_transforms_are_asked_for_by_their_own_topic(tmp_path):
    with pytest.raises(InputError, match="record /robot2/tf and /robot2/tf_static"):
        read_track(record(tmp_path, "mcap", drive(2, "/robot2/odom")))


def left_then_right(tmp_path, script, events_of):
    """Checks the rankings of a bag in which `script` is followed by a drive to `right`."""
    calm = script.take()
    ticks = calm + script.drive(RIGHT, 1.0).take()
    track = read_track(record(tmp_path, "mcap", [e for tick in ticks for e in events_of(tick)]))
    tops = [ranking.top for ranking in recognize(track, GOALS)]
    assert set(tops[60 : len(calm)]) == {"left"}
    assert tops[-1] == "right"
    return track


def by_odometry(tick):
    transforms = [("/tf", TF, tick.time + 1, "map>odom", *tick.anchor)] * tick.localised
    return [*transforms, ("/odom", ODOMETRY, tick.time, "odom", *tick.odometry)]


@pytest.mark.parametrize(
    "events_of", [by_odometry, lambda tick: [("/pose", POSE, tick.time, "map", *tick.pose)]]
)
def test_corrections_and_recoveries_in_a_bag_are_not_motion(tmp_path, events_of):
    script = Script(rate=20).under_way().correct(0, -0.25).move(1).recover().drive(LEFT, 0.5)
    track = left_then_right(tmp_path, script, events_of)
    assert track.positions[-1, :2] == pytest.approx(script.truth[:2])


def test_noise_while_parked_in_a_bag_is_not_motion(tmp_path):
    rng, ticks = np.random.default_rng(0), Script().move(20).take()
    events = [("/pose", POSE, t.time, "map", *rng.normal(0, 0.05, 2), t.pose.yaw) for t in ticks]
    rankings = recognize(read_track(record(tmp_path, "mcap", events)), GOALS)
    assert max(ranking.ranked[0][1] for ranking in rankings) < 0.5


def test_poses_on_a_transform_that_has_stopped_get_a_warning_and_are_not_motion(tmp_path):
    script = Script().under_way().lose_localisation().move(30, 0.08, drift_rate=-0.05)
    with pytest.warns(GoalRecognitionWarning, match="a transform is too old for 5.. poses"):
        left_then_right(tmp_path, script.localise().move(1), by_odometry)


@pytest.mark.parametrize("name", ["a.mcap", "a.db3", "a.bag"])
@pytest.mark.parametrize("content", [b"", b"t,x,y\n0,1,2\n" * 20])
def test_a_file_that_is_no_bag_is_named(tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=f"{name}: cut short, damaged or no bag"):
        read_track(tmp_path / name)


def moves(link, count=3, topic="/tf", y=0):
    return [(topic, TF, k + 1, link, k, y, 0) for k in range(count)]


def test_a_bag_of_only_tf_follows_the_base_and_not_its_parts_or_its_odometry(tmp_path):
    mounted = ("/tf_static", TF, 0, "base_footprint>base_link", 0, 0, 0)
    driven, spun = moves("odom>base_footprint"), moves("base_link>wheel")
    corrected = ("/tf", TF, 2.5, "map>odom", 11, 20, math.pi / 2)
    events = [mounted, driven[0], LOCALISED, *spun, driven[1], corrected, driven[2]]
    track = read_track(record(tmp_path, "mcap", events))
    assert track.positions[:, :2] == pytest.approx(np.array([[10, 20], [10, 21], [11, 22]]))
    assert track.times.tolist() == [1, 2, 3]
    assert track.drifts[-1, 0] == pytest.approx(1)  # the correction is no travel


@pytest.mark.parametrize(
    ("events", "names"),
    [
        (moves("map>a") + moves("map>b", y=5), ["a", "b"]),
        (
            moves("map>base_link", topic="/a/tf") + moves("map>base_link", topic="/b/tf", y=5),
            ["a/base_link", "b/base_link"],
        ),
    ],
)
def test_each_robot_in_tf_is_an_agent(tmp_path, events, names):
    file = record(tmp_path, "mcap", events)
    assert list(read_tracks(file)) == names
    with pytest.raises(InputError, match=f'"{names[0]}", "{names[1]}".*--agent'):
        read_track(file)
    assert read_track(file, agent=names[1]).positions.tolist() == [[k, 5, 0] for k in range(3)]


def test_tf_that_does_not_reach_the_goals_frame_asks(tmp_path):
    file = record(tmp_path, "mcap", [*moves("odom>base_link"), ("/goal", POSE, 1, "map", 9, 9, 0)])
    with pytest.raises(InputError, match=r'"odom".*"map".*--track-frame'):
        read_track(file, "/tf")
    assert read_track(file, "/tf", track_frame="odom").positions[:, 0].tolist() == [0, 1, 2]
