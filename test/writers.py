"""One walk, written in the layout of each tool."""

import math
from typing import NamedTuple

import numpy as np
import yaml

EPOCH = 1_700_000_000
RATE = 5


class Pose(NamedTuple):
    number: int
    x: float
    y: float
    yaw: float

    @property
    def t(self):
        return self.number / RATE

    @property
    def stamp(self):
        return [EPOCH + self.number // RATE, self.number % RATE * 10**9 // RATE]

    @property
    def turn(self):
        return [0.0, 0.0, math.sin(self.yaw / 2), math.cos(self.yaw / 2)]

    @property
    def pose(self):
        return [self.x, self.y, 0.0, *self.turn]


def walk(count=12, x=1.0, y=-2.0, yaw=1.2):
    """An arc of radius 2 m, at 1 m/s."""
    yaws = (yaw + 0.1 * np.arange(count)).tolist()
    x, y = x - 2 * math.sin(yaw), y + 2 * math.cos(yaw)
    return [
        Pose(k, x + 2 * math.sin(a), y - 2 * math.cos(a), math.remainder(a, math.tau))
        for k, a in enumerate(yaws)
    ]


def table(header, rows, delimiter=","):
    lines = [delimiter.join(map(str, row)) for row in rows]
    return "\n".join([header, *lines] if header else lines) + "\n"


def fields(prefix, mark):
    parts = [f"position{mark}{a}" for a in "xyz"] + [f"orientation{mark}{a}" for a in "xyzw"]
    return [prefix + part for part in parts]


def sec_nanosec(poses):
    return table("sec,nanosec,x,y,yaw", ([*p.stamp, p.x, p.y, p.yaw] for p in poses))


def tum(poses):
    return table("", ([p.t, *p.pose] for p in poses), " ")


def echo_csv(poses, frames=("map",), zeros=0):
    return table("", ([*p.stamp, *frames, *p.pose, *[0.0] * zeros] for p in poses))


def echo_odometry(poses):
    return echo_csv(poses, ("map", "base_link"), 78)


def echo_yaml(poses, frame="map", flow=False):
    def message(p):
        pose = {
            "position": dict(zip("xyz", p.pose)),
            "orientation": dict(zip("xyzw", p.turn)),
        }
        header = {"stamp": dict(zip(["sec", "nanosec"], p.stamp)), "frame_id": frame}
        twist = {"linear": {"x": 1.0, "y": 0.0, "z": 0.0}}
        return {"header": header, "pose": {"pose": pose, "covariance": [0.0] * 2}, "twist": twist}

    dumper, style = getattr(yaml, "CDumper", yaml.Dumper), None if flow else False
    return "".join(
        yaml.dump(message(p), Dumper=dumper, sort_keys=False, default_flow_style=style) + "---\n"
        for p in poses
    )


def rosbag_to_csv(poses):
    names = "time,.header.seq,.header.stamp.secs,.header.stamp.nsecs,.header.frame_id,"
    rows = (["2024/05/31/14:30:00.050000", p.number, *p.stamp, "map", *p.pose] for p in poses)
    return table(names + ",".join(fields(".pose.", ".")), rows)


def bag2csv(poses):
    names = "rosbagTimestamp,header,seq,stamp,secs,nsecs,frame_id,child_frame_id,pose,pose,"
    names += "position,x,y,z,orientation,x,y,z,w,twist,twist,linear,x,y,z"
    rows = (
        f'7,,1,,{p.stamp[0]},{p.stamp[1]},"""map""","""base""",,,,{p.x},{p.y},0,,'
        f"0,0,{p.turn[2]},{p.turn[3]},,,,1,0,0"
        for p in poses
    )
    return table(names, ([row] for row in rows))


def plotjuggler(poses, topic="/robot/pose"):
    names = ["__time", "/imu/header/stamp/sec", "/imu/orientation/yaw"]
    names += [f"{topic}/header/stamp/{part}" for part in ("sec", "nanosec")]
    rows = []
    for p in poses:
        rows += [[p.number, "", "", *p.stamp, *p.pose], [p.number + 0.5, 7, 0.3, *[""] * 9]]
    return table(",".join(names + fields(f"{topic}/pose/", "/")), rows)


def foxglove(poses):
    rows = (
        [p.t, EPOCH + p.number, "{}.{:09}".format(*p.stamp), name, p.pose[index]]
        for index, name in enumerate(fields("/pose.pose.", "."))
        for p in poses
    )
    return table("elapsed time,receive time,header.stamp,topic,value", rows)


def euroc(poses):
    names = ["#timestamp [ns]", *(f"p_RS_R_{a} [m]" for a in "xyz")]
    names += [*(f"q_RS_{a} []" for a in "wxyz"), "v_RS_R_x [m s^-1]"]
    rows = ([round(p.t * 1e9), p.x, p.y, 0.3, p.turn[3], *p.turn[:3], 1] for p in poses)
    return table(", ".join(names), rows)


def kitti(poses):
    turns = ((math.cos(p.yaw), math.sin(p.yaw), p) for p in poses)
    return table("", ([c, -s, 0, p.x, s, c, 0, p.y, 0, 0, 1, 0] for c, s, p in turns), " ")


def kitti_camera(poses):
    turns = ((math.cos(p.yaw), math.sin(p.yaw), p) for p in poses)
    return table("", ([s, 0, c, p.x, 0, 1, 0, 0, -c, 0, s, p.y] for c, s, p in turns), " ")


def vicon(*walks):
    titles = "".join(f"Global Angle cart{k}:cart{k},,,,,," for k in range(len(walks)))
    header = f"Objects\n{RATE}\n,,{titles}\nFrame,Sub Frame" + ",RX,RY,RZ,TX,TY,TZ" * len(walks)
    header += "\n," + ",deg,deg,deg,mm,mm,mm" * len(walks)
    rows = (
        [poses[0].number + 1, 0]
        + [v for p in poses for v in (0, 0, math.degrees(p.yaw), p.x * 1e3, p.y * 1e3, 210)]
        for poses in zip(*walks)
    )
    return table(header, rows)


def motive(*walks, euler=False):
    def turn(p):
        if not euler:
            return [0, p.turn[2], 0, p.turn[3]]
        flipped = 180 * (abs(p.yaw) > math.pi / 2)  # the middle angle stays within a quarter turn
        return [flipped, math.degrees(math.asin(math.sin(p.yaw))), flipped]

    axes = "XYZ" if euler else "XYZW"
    own = [("Rotation", a) for a in axes] + [("Position", a) for a in "XYZ"]
    heads = [("", "", "", "", "Frame"), ("Type", "Name", "ID", "", "Time (Seconds)")]
    heads += [("Rigid Body", f"cart{k}", k, *head) for k in range(len(walks)) for head in own]
    heads += [("Rigid Body Marker", "cart0:Marker1", 9, "Position", a) for a in "XYZ"]
    title = f"Format Version,1.23,Rotation Type,{'XYZ' if euler else 'Quaternion'},"
    rows = (
        [poses[0].number, poses[0].t]
        + [v for p in poses for v in (*turn(p), p.x * 100, 21, -p.y * 100)]
        + [5, 6, 7]
        for poses in zip(*walks)
    )
    return table(title + "Length Units,Centimeters\n", [*zip(*heads), *rows])


def agents(*walks, header="t,id,x,y,yaw"):
    rows = ([p.t, k, p.x, p.y, p.yaw] for poses in zip(*walks) for k, p in enumerate(poses, 3))
    return table(header, rows)


SELF_DESCRIBING = [
    *(sec_nanosec, tum, echo_csv, echo_odometry, echo_yaml, rosbag_to_csv, bag2csv),
    *(plotjuggler, foxglove, euroc, kitti, vicon, motive, agents),
]
