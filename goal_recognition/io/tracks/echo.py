"""What `ros2 topic echo` and `rostopic echo` print, as a table with a row for each message."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator

import yaml

from goal_recognition.core.errors import InputError
from goal_recognition.io.reporting import FilePath
from goal_recognition.io.tracks.formats import PLAIN, Heads, Table
from goal_recognition.io.yaml_tree import MAX_YAML_DEPTH, line_of, yaml_events

MAX_FIELDS = 1_000

# What the tools print between messages, and a last line that Ctrl-C cut before its colon.
_CHATTER = re.compile(
    r"^(?:WARNING|A message was lost|\ttotal count|\[|\$ |\^C).*|^[^:\n]+\Z", re.M
)
_POSITION = re.compile(r"^( *)x: +\S+ *\n\1y: +\S+ *$|\w: \{x: [^\s,]+,\s+y: ", re.M | re.I)
_SAMPLE = re.compile(r'^"?[-+]?\d.*\n"?[-+]?\d', re.M)  # of a table, whose titles may look the same


def is_echo(content: str) -> bool:
    """Whether a field y follows a field x, on lines of their own or between braces."""
    return bool(_POSITION.search(content, 0, 8000)) and not _SAMPLE.search(content, 0, 8000)


def echo_table(content: str, path: FilePath) -> Table:
    messages = _messages(_CHATTER.sub("", content), path)
    first = next(messages, (1, {}))
    names = list(first[1])
    rows = (
        (line, [fields.get(name, "") for name in names] if len(fields) >= len(names) else [])
        for line, fields in itertools.chain([first], messages)
    )
    return Table(Heads(names), rows, first[0], PLAIN)


def _messages(content: str, path: FilePath) -> Iterator[tuple[int, dict[str, str]]]:
    """Each message's first line and its fields, such as "pose.position.x"."""
    with yaml_events(content, path, "mend or remove the message") as events:
        for event in events:
            if isinstance(event, yaml.MappingStartEvent):
                fields: dict[str, str] = {}
                yield from _flatten(events, fields, (), path)
                if fields:
                    yield line_of(event), fields


def _flatten(
    events: Iterator[yaml.Event], fields: dict[str, str], keys: tuple[str, ...], path: FilePath
) -> Iterator[tuple[int, dict[str, str]]]:
    """Fills in a mapping's `fields`. Yields a TF message's transforms, and skips other lists."""
    while isinstance(key := next(events), yaml.NodeEvent):
        place = f"{path}, line {line_of(key)}"
        if not isinstance(key, yaml.ScalarEvent) or len(key.value) > 200:
            raise InputError(f"{place}: a field has no name; mend or remove the message")
        if len(keys) >= MAX_YAML_DEPTH or len(fields) >= MAX_FIELDS:
            limits = f"{MAX_YAML_DEPTH} levels or {MAX_FIELDS:,} fields"
            raise InputError(f"{place}: the message is over the limit of {limits}")
        value, inner = next(events), (*keys, key.value)
        if isinstance(value, yaml.ScalarEvent):
            if (name := ".".join(inner)) in fields:
                raise InputError(f'{place}: a field comes twice; put "---" between the messages')
            fields[name] = "" if value.value == ".nan" else value.value
        elif isinstance(value, yaml.MappingStartEvent):
            yield from _flatten(events, fields, inner, path)
        elif isinstance(value, yaml.SequenceStartEvent):
            depth = 1
            while depth:
                item = next(events)
                if inner == ("transforms",) and isinstance(item, yaml.MappingStartEvent):
                    transform: dict[str, str] = {}
                    yield from _flatten(events, transform, inner, path)
                    yield line_of(item), transform
                    continue
                depth += isinstance(item, yaml.CollectionStartEvent)
                depth -= isinstance(item, yaml.CollectionEndEvent)
                if depth > MAX_YAML_DEPTH:
                    raise InputError(
                        f"{place}: nesting is deeper than the limit of {MAX_YAML_DEPTH}"
                    )
