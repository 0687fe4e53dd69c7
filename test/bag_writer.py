"""Writes small bags. Importing it skips a test where rosbags is missing."""

import math

import numpy as np
import pytest

pytest.importorskip("rosbags", reason="reading bags needs the bags extra")
from rosbags import rosbag1, rosbag2, typesys

ODOMETRY, POSE = "nav_msgs/msg/Odometry", "geometry_msgs/msg/PoseStamped"
TF = "tf2_msgs/msg/TFMessage"
STORES = {
    1: typesys.get_typestore(typesys.Stores.ROS1_NOETIC),
    2: typesys.get_typestore(typesys.Stores.ROS2_HUMBLE),
}
STORES[1].register(typesys.get_types_from_msg("geometry_msgs/TransformStamped[] transforms", TF))


def blank(store, kind):
    values = {}
    for name, (node, detail) in store.fielddefs[kind][1]:
        if node.name == "BASE":
            values[name] = "" if detail[0] == "string" else 0
        elif node.name == "NAME":
            values[name] = blank(store, detail)
        else:
            values[name] = np.zeros(detail[1]) if node.name == "ARRAY" else []
    return store.types[kind](**values)


def message(store, kind, stamp, frame, x, y, yaw):
    outer = blank(store, kind)
    if kind == TF:
        stamped = blank(store, "geometry_msgs/msg/TransformStamped")
        outer.transforms.append(stamped)
        frame, stamped.child_frame_id = frame.split(">")
        position, turn = stamped.transform.translation, stamped.transform.rotation
    else:
        stamped, pose = outer, getattr(outer.pose, "pose", outer.pose)
        position, turn = pose.position, pose.orientation
    stamped.header.frame_id = frame
    stamped.header.stamp.sec, stamped.header.stamp.nanosec = divmod(round(stamp * 1e9), 10**9)
    position.x, position.y, turn.z, turn.w = x, y, math.sin(yaw / 2), math.cos(yaw / 2)
    return outer


def record(folder, storage, events):
    """Write events (topic, type, stamp, frame, x, y, yaw) a second apart. Returns the data file."""
    store = STORES[1 if storage == "bag" else 2]
    if storage == "bag":
        writer, serialize = rosbag1.Writer(folder / "run.bag"), store.serialize_ros1
    else:
        plugin = rosbag2.StoragePlugin.SQLITE3 if storage == "db3" else rosbag2.StoragePlugin.MCAP
        writer = rosbag2.Writer(folder / "run", version=9, storage_plugin=plugin)
        serialize = store.serialize_cdr
    if storage == "zstd.mcap":
        writer.set_compression(rosbag2.CompressionMode.STORAGE, rosbag2.CompressionFormat.ZSTD)
    with writer:
        connections = {}
        for second, (topic, kind, *values) in enumerate(events, start=100):
            if topic not in connections:
                connections[topic] = writer.add_connection(topic, kind, typestore=store)
            data = serialize(message(store, kind, *values), kind)
            writer.write(connections[topic], second * 10**9, data)
    return next(folder.rglob("*." + storage.split(".")[-1]))
