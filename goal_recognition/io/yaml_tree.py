"""YAML as a tree of text that remembers its lines.

PyYAML's own loaders keep only the last of two equal keys, and turn the names `no` and `007` into
False and 7. Here a value gets its type from the reader that asks for it.
"""

from __future__ import annotations

import json
import re
import unicodedata
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import yaml

from goal_recognition.core.errors import InputError
from goal_recognition.core.track import MAX_COORDINATE
from goal_recognition.io.keys import is_misspelt, match_keys, unknown_key
from goal_recognition.io.numbers import may_be_thousands, to_number
from goal_recognition.io.reporting import FilePath, quoted, warn
from goal_recognition.io.text import Text, read_text, tidy, warn_of_code_page

MAX_YAML_BYTES = 5_000_000
MAX_YAML_DEPTH = 20
MAX_YAML_VALUES = 1_000_000

_VALUE_LENGTH = 100  # longer text counts as several values, since each alias has it read again
_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_INDENT = re.compile("(?:^|(?<=[:,-]))[ \t\xa0\u3000]+", re.MULTILINE)
_SURROGATES = re.compile(r"\\\\|\\ud[89ab][0-9a-f]{2}\\ud[c-f][0-9a-f]{2}", re.IGNORECASE)


@dataclass(frozen=True)
class Node:
    """A value and where it stands. `written` is a one-line list as it was typed."""

    value: str | list[Node] | dict[str, Node]
    place: str
    size: int = 1
    written: str = ""
    in_quotes: bool = False

    def error(self, message: str) -> InputError:
        return InputError(f"{self.place}: {message}")

    def mismatch(self, what: str, wanted: str) -> InputError:
        if isinstance(self.value, str):
            found = quoted(self.value) if self.value else "empty"
        elif isinstance(self.value, list):
            found = quoted(self.written) if self.written else f"a list of {len(self.value)}"
        else:
            found = "a mapping"
        return self.error(f"{what} is {found}, but must be {wanted}")

    def text(self, what: str) -> str:
        if not isinstance(self.value, str) or not self.value:
            raise self.mismatch(what, "a name")
        return self.value

    def number(self, what: str) -> float:
        if isinstance(self.value, str) and may_be_thousands(self.value):
            raise self.mismatch(what, "written with a decimal point and no thousands mark")
        value = to_number(self.value) if isinstance(self.value, str) else None
        if value is None:
            raise self.mismatch(what, "a finite number")
        if abs(value) > MAX_COORDINATE:
            raise self.mismatch(what, f"no larger than {MAX_COORDINATE:g}")
        return value

    def numbers(self, what: str, counts: Collection[int], form: str) -> tuple[float, ...]:
        # YAML takes [1,5, 2] for three numbers, which its author hardly meant.
        uneven = re.search(r"\d,\d", self.written) and re.search(r"\d,\s|;", self.written)
        if uneven and not all("." in word for word in self.written.split(",")):
            raise self.mismatch(what, f"{form} with decimal points, and a space after each comma")
        if not isinstance(self.value, list) or len(self.value) not in counts:
            raise self.mismatch(what, form)
        return tuple(item.number(f"a value in {what}") for item in self.value)

    def fields(
        self, what: str, required: Collection[str], optional: Collection[str], strict: bool = True
    ) -> dict[str, Node]:
        """The entries by lower-case key. Unless `strict`, a key like no known one only warns."""
        known = [*required, *optional]
        if not isinstance(self.value, dict):
            raise self.mismatch(what, f"a mapping with the keys {', '.join(known)}")
        fields: dict[str, Node] = {}
        keys = match_keys(self.value, known)
        absent = set(known) - set(keys.values())
        for written, node in self.value.items():
            key = keys[written]
            if key is None and (strict or is_misspelt(written, absent)):
                raise node.error(f"in {what}, {unknown_key(written, known)}")
            if key is None:
                warn(
                    f"{node.place}: {what} has the unknown key {quoted(written)}, which is ignored"
                )
            elif key in fields:
                raise node.error(f"{what} has the key {quoted(key)} twice; keep one")
            else:
                fields[key] = node
        for key in required:
            if key not in fields:
                raise self.error(f'{what} has no "{key}"; add it')
        return fields


def read_yaml(path: FilePath) -> Node:
    return parse_yaml(read_text(path, MAX_YAML_BYTES), str(path))


def parse_yaml(text: Text, source: str) -> Node:
    if len(text.content) > MAX_YAML_BYTES:
        raise InputError(f"{source}: the text is over the limit of {MAX_YAML_BYTES:,} characters")
    # Editors and web pages lay out with tabs and no-break spaces, which YAML does not allow.
    content = _INDENT.sub(lambda m: " " * len(m[0].expandtabs()), tidy(text.content))
    if content.lstrip().startswith("{"):  # JSON writes a rare character as a pair; YAML does not
        content = _SURROGATES.sub(_joined, content)
    with yaml_events(content, source, "check indentation, brackets and quotes") as events:
        return _Builder(events, content, source, text.guessed).document()


@contextmanager
def yaml_events(content: str, source: FilePath, mend: str) -> Iterator[Iterator[yaml.Event]]:
    """The parser's events. A fault that it meets in the block becomes one message."""
    try:
        yield yaml.parse(content, Loader=_Loader)
    except (yaml.YAMLError, UnicodeError) as error:
        mark = getattr(error, "problem_mark", None)
        place = f"{source}, line {mark.line + 1}" if mark else source
        problem = getattr(error, "problem", None) or getattr(error, "reason", error)
        raise InputError(f"{place}: not valid YAML ({problem}); {mend}") from None


def line_of(event: yaml.Event) -> int:
    return event.start_mark.line + 1 if event.start_mark else 0


def _joined(match: re.Match[str]) -> str:
    return match[0] if match[0] == "\\\\" else json.loads(f'"{match[0].lower()}"')


class _Builder:
    def __init__(
        self, events: Iterator[yaml.Event], content: str, source: str, guessed: bool
    ) -> None:
        self._events, self._content, self._source, self._guessed = events, content, source, guessed
        self._anchors: dict[str, Node] = {}

    def document(self) -> Node:
        nodes = (self._node(e, 1) for e in self._events if isinstance(e, yaml.NodeEvent))
        documents = (node for node in nodes if node.value != "")  # as after a closing "---"
        first, second = next(documents, None), next(documents, None)
        if second is not None:
            raise second.error('a second YAML document starts here; remove the "---" before it')
        return first or Node("", self._source)

    def _node(self, event: yaml.NodeEvent, depth: int) -> Node:
        place = f"{self._source}, line {line_of(event)}"
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise InputError(f"{place}: *{event.anchor} has no anchor; put a name in quotes")
            return self._anchors[event.anchor]
        if depth > MAX_YAML_DEPTH:
            raise InputError(f"{place}: nesting is deeper than the limit of {MAX_YAML_DEPTH}")
        if isinstance(event, yaml.ScalarEvent):
            node = self._scalar(event.value, place, bool(event.style))
        else:
            node = self._collection(event, place, depth)
        if event.anchor:
            self._anchors[event.anchor] = node
        return node

    def _scalar(self, word: str, place: str, in_quotes: bool) -> Node:
        if self._guessed and not word.isascii():  # in a comment, the guess would not matter
            self._guessed = False
            warn_of_code_page(place, word)
        return Node(word.strip(), place, 1 + len(word) // _VALUE_LENGTH, in_quotes=in_quotes)

    def _collection(self, start: yaml.NodeEvent, place: str, depth: int) -> Node:
        items, size = [], 1
        while isinstance(event := next(self._events), yaml.NodeEvent):
            items.append(self._node(event, depth + 1))
            size += items[-1].size  # aliases count in full, or a few lines could stand for billions
            if size > MAX_YAML_VALUES:
                raise InputError(f"{place}: more values than the limit of {MAX_YAML_VALUES:,}")
        if isinstance(start, yaml.MappingStartEvent):
            return Node(_mapping(items), place, size)
        first, last = start.start_mark, event.end_mark
        on_one_line = first and last and first.line == last.line
        written = self._content[first.index : last.index] if on_one_line else ""  # type: ignore[union-attr]
        return Node(items, place, max(size, len(written) // _VALUE_LENGTH), written)


def _mapping(items: list[Node]) -> dict[str, Node]:
    entries: dict[str, Node] = {}
    merged: dict[str, Node] = {}
    seen: dict[str, str] = {}
    for key, node in zip(items[::2], items[1::2]):
        name = key.text("a key")
        if name == "<<":
            for part in node.value if isinstance(node.value, list) else [node]:
                if not isinstance(part.value, dict):
                    raise part.mismatch('what "<<" merges', "a mapping")
                merged.update((k, v) for k, v in part.value.items() if k not in merged)
            continue
        same = unicodedata.normalize("NFC", name)
        if same in seen:
            raise key.error(f"{quoted(name)} already stands on {seen[same]}; rename or remove one")
        seen[same] = key.place.rpartition(", ")[2]
        entries[name] = Node(node.value, key.place, node.size, node.written, node.in_quotes)
    return {**merged, **entries}
