"""Reads a bag from its start, for as long as it makes sense.

A recorder that is killed never writes the index that the rosbags library starts from. It also
leaves its last chunk unfinished, and that may be the only one.
"""

from __future__ import annotations

import bz2
import importlib
import io
import shutil
import sqlite3
import struct
import tempfile
from collections.abc import Collection, Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

_MCAP_MAGIC = b"\x89MCAP0\r\n"
_MCAP_FOOTER, _MCAP_SCHEMA, _MCAP_CHANNEL, _MCAP_MESSAGE, _MCAP_CHUNK = 2, 3, 4, 5, 6
_ROS1_MAGIC = b"#ROSBAG V2.0\n"
_ROS1_MESSAGE, _ROS1_CHUNK, _ROS1_CONNECTION = b"\x02", b"\x05", b"\x07"
_MAX_RECORD_BYTES = 1 << 30


class Record(NamedTuple):
    topic: str
    type: str
    nanoseconds: int
    data: bytes


def salvage(path: Path, types: Collection[str]) -> tuple[list[Record], bool]:
    """The records of `types` that can be read, and whether the file turned out to be whole."""
    records: list[Record] = []
    with open(path, "rb") as file:
        magic = file.read(len(_ROS1_MAGIC))
        if magic.startswith(_MCAP_MAGIC):
            file.seek(len(_MCAP_MAGIC))
            found = _mcap(file, {}, {})
        else:
            found = _ros1(file, {}) if magic == _ROS1_MAGIC else _sqlite(path)
        try:
            for record in found:
                if record.type in types:
                    records.append(record)
        except Exception:  # garbage can fail in any way, also inside a decompressor
            return records, False
    return records, magic != _ROS1_MAGIC  # a whole ROS 1 bag would not have come here


def _exactly(file: BinaryIO, size: int) -> bytes:
    data = file.read(min(size, _MAX_RECORD_BYTES))
    if len(data) < size:
        raise EOFError
    return data


def _sized(file: BinaryIO) -> bytes:
    return _exactly(file, int.from_bytes(_exactly(file, 4), "little"))


def _unpacked(data: bytes, compression: str) -> BinaryIO:
    """As much as a chunk gives, even if its end is missing."""
    if compression in ("", "none"):
        return io.BytesIO(data)
    return io.BytesIO(_decompressor(compression).decompress(data))


def _decompressor(compression: str) -> Any:
    if compression == "bz2":
        return bz2.BZ2Decompressor()
    if compression == "lz4":
        return importlib.import_module("lz4.frame").LZ4FrameDecompressor()
    for name in ("compression.zstd", "backports.zstd"):  # rosbags brings one of these three
        with suppress(ImportError):
            return importlib.import_module(name).ZstdDecompressor()
    return importlib.import_module("zstandard").ZstdDecompressor().decompressobj()


def _mcap(
    file: BinaryIO,
    schemas: dict[int, str],
    channels: dict[int, tuple[str, str]],
    in_chunk: bool = False,
) -> Iterator[Record]:
    while (opcode := file.read(1)) or not in_chunk:
        size = int.from_bytes(_exactly(file, 8), "little")
        if opcode[0] == _MCAP_FOOTER:
            return
        if opcode[0] == _MCAP_CHUNK and not in_chunk:
            body = io.BytesIO(file.read(min(size, _MAX_RECORD_BYTES)))
            body.seek(28)  # past its times, size and checksum
            compression = _sized(body).decode()
            yield from _mcap(_unpacked(body.read()[8:], compression), schemas, channels, True)
            continue
        if not opcode[0]:  # the zeros that a power cut leaves
            raise EOFError
        body = io.BytesIO(_exactly(file, size))
        key = int.from_bytes(body.read(2), "little")
        if opcode[0] == _MCAP_SCHEMA:
            schemas[key] = _sized(body).decode()
        elif opcode[0] == _MCAP_CHANNEL:
            kind = schemas.get(int.from_bytes(body.read(2), "little"), "")
            channels[key] = _sized(body).decode(), kind
        elif opcode[0] == _MCAP_MESSAGE:
            _, logged, _ = struct.unpack("<IQQ", body.read(20))
            yield Record(*channels[key], logged, body.read())


def _ros1(file: BinaryIO, connections: dict[bytes, tuple[str, str]]) -> Iterator[Record]:
    while length := file.read(4):
        header = _ros1_fields(_exactly(file, int.from_bytes(length, "little")))
        if header["op"] == _ROS1_CHUNK:
            # The size is filled in when the chunk is finished, and is 0 until then.
            size = int.from_bytes(_exactly(file, 4), "little") or _MAX_RECORD_BYTES
            data = file.read(min(size, _MAX_RECORD_BYTES))
            yield from _ros1(_unpacked(data, header["compression"].decode()), connections)
            continue
        data = _sized(file)
        if header["op"] == _ROS1_CONNECTION:
            kind = _ros1_fields(data)["type"].decode().replace("/", "/msg/")
            connections[header["conn"]] = header["topic"].decode(), kind
        elif header["op"] == _ROS1_MESSAGE:
            seconds, nanoseconds = struct.unpack("<II", header["time"])
            yield Record(*connections[header["conn"]], seconds * 10**9 + nanoseconds, data)


def _ros1_fields(data: bytes) -> dict[str, bytes]:
    file, fields = io.BytesIO(data), {}
    while file.tell() < len(data):
        name, _, value = _sized(file).partition(b"=")
        fields[name.decode()] = value
    return fields


def _sqlite(path: Path) -> Iterator[Record]:
    with tempfile.TemporaryDirectory() as folder:
        address = path.resolve().as_uri() + "?immutable=1"
        if Path(f"{path}-wal").is_file():  # applying the log writes, so it is done to a copy
            for suffix in ("", "-wal"):
                shutil.copyfile(f"{path}{suffix}", Path(folder, f"bag{suffix}"))
            address = Path(folder, "bag").as_uri()
        with closing(sqlite3.connect(address, uri=True)) as database:
            database.execute("PRAGMA writable_schema = ON")  # or a short file is refused whole
            rows = database.execute("SELECT id, name, type FROM topics")
            topics = {key: (name, kind) for key, name, kind in rows}
            query = "SELECT topic_id, timestamp, data FROM messages ORDER BY id"
            for key, nanoseconds, data in database.execute(query):
                yield Record(*topics[key], nanoseconds, data)
