"""The messages in a bag, through the rosbags library, or salvaged where it refuses the file."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from goal_recognition.core.errors import InputError
from goal_recognition.io.progress import Progress
from goal_recognition.io.reporting import file_errors, warn
from goal_recognition.io.tracks.bags.salvage import Record, salvage

BAG_SUFFIXES = (".bag", ".active", ".mcap", ".db3")
TF_TYPES = ("tf2_msgs/msg/TFMessage", "tf/msg/tfMessage")

_ROS1_SUFFIXES = (".bag", ".active")


class Message(NamedTuple):
    topic: str
    received: float
    content: Any


class Recording:
    """A bag's messages of the given types. `topics` has the type of each topic with any."""

    def __init__(self, path: Path, types: Collection[str]) -> None:
        with file_errors(path):
            path.stat()
        self._path = path.parent if path.name == "metadata.yaml" else path
        self._files = _storage_files(self._path)
        self._ros1 = self._files[0].suffix.lower() in _ROS1_SUFFIXES
        self._decode = _decoder(self._ros1, path)
        self._salvaged: list[Record] | None = None
        self.topics: dict[str, str] = {}
        self._counts: Counter[str] = Counter()
        with Progress(self._path.name):
            try:
                self._read_index(types)
            except Exception:  # a damaged file fails anywhere in the library, and in any way
                self._salvage(types)

    @contextmanager
    def messages(self, topics: Collection[str]) -> Iterator[Iterator[Message]]:
        """The messages on `topics`, in the order of recording."""
        total = sum(self._counts[topic] for topic in topics)
        with Progress(self._path.name, total, "message") as bar:
            yield self._decoded(bar.counting(self._records(topics)))

    def _decoded(self, records: Iterable[Record]) -> Iterator[Message]:
        undecoded = 0
        for record in records:
            try:
                content = self._decode(record.data, record.type)
            except Exception:
                undecoded += 1
            else:
                yield Message(record.topic, record.nanoseconds / 1e9, content)
        if undecoded:
            warn(f"{self._path}: damaged messages are left out ({undecoded:,} in all)")

    def _read_index(self, types: Collection[str]) -> None:
        logs = [Path(f"{file}-wal") for file in self._files]
        if any(log.is_file() and log.stat().st_size for log in logs):
            raise EOFError("rosbags would skip the write-ahead log of a recorder that was killed")
        with self._reader() as reader:
            connections = [c for c in reader.connections if c.msgtype in types and c.msgcount]
        for connection in connections:
            self.topics[connection.topic] = connection.msgtype
            self._counts[connection.topic] += connection.msgcount

    def _salvage(self, types: Collection[str]) -> None:
        self._salvaged, damaged = [], []
        for file in self._files:
            with file_errors(file):
                records, whole = salvage(file, types)
            self._salvaged += records
            damaged += [] if whole else [file]
        if damaged and not self._salvaged:
            raise InputError(f"{damaged[0]}: cut short, damaged or no bag, and no pose is readable")
        for file in damaged:
            warn(f"{file}: the bag is cut short or damaged; what can be read of it is used")
        self._salvaged.sort(key=lambda record: record.nanoseconds)
        self.topics = {record.topic: record.type for record in self._salvaged}
        self._counts = Counter(record.topic for record in self._salvaged)

    def _records(self, topics: Collection[str]) -> Iterator[Record]:
        if self._salvaged is not None:
            yield from (record for record in self._salvaged if record.topic in topics)
            return
        try:
            with self._reader() as reader:
                wanted = [
                    c
                    for c in reader.connections
                    if c.topic in topics and c.msgtype == self.topics[c.topic]
                ]
                for connection, nanoseconds, data in reader.messages(wanted):
                    yield Record(connection.topic, connection.msgtype, nanoseconds, data)
        except Exception as error:
            warn(f"{self._path}: the bag is damaged ({error}); it is read up to the damage")

    @contextmanager
    def _reader(self) -> Iterator[Any]:
        from rosbags import rosbag1, rosbag2

        with (rosbag1 if self._ros1 else rosbag2).Reader(self._path) as reader:
            yield reader


def _storage_files(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    with file_errors(path):
        files = [file for file in path.iterdir() if file.suffix in (".mcap", ".db3", ".zstd")]
    if not files:
        raise InputError(f"{path}: the folder holds no .mcap or .db3 file; give a track or a bag")
    if len({re.sub(r"_\d+$", "", file.name.split(".")[0]) for file in files}) > 1:
        raise InputError(f"{path}: the folder holds several bags; give one of its files")
    return sorted(files)


def _decoder(ros1: bool, path: Path) -> Any:
    """Standard types are the same in every distro, so a bag's own definitions are not needed."""
    try:
        from rosbags.typesys import Stores, get_types_from_msg, get_typestore
    except ImportError:
        raise InputError(
            f"{path}: reading a bag needs rosbags; install it with "
            "PIP_BREAK_SYSTEM_PACKAGES=1 python3 -m pip install --user rosbags "
            "(in a virtual environment, without --user)"
        ) from None
    store = get_typestore(Stores.ROS1_NOETIC if ros1 else Stores.ROS2_HUMBLE)
    for name in TF_TYPES:
        if name not in store.types:
            store.register(get_types_from_msg("geometry_msgs/TransformStamped[] transforms", name))
    return store.deserialize_ros1 if ros1 else store.deserialize_cdr
