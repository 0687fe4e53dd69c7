"""Finds values in another tool's YAML or JSON by their paths.

A path is steps between slashes. A step is a key in any letter case, with or without underscores; a
list's index; `*` for every child; `**` for this mapping and all those below it; `.` or `..`; `#`
for the key that this value stands under; or `^key` for the nearest such key here or further up.
`a|b` is what `a` finds, followed by what `b` finds.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import Any, TypeVar

from goal_recognition.io.reporting import quoted
from goal_recognition.io.yaml_tree import Node

T = TypeVar("T")


class Cursor:
    """A value that knows its key and its parent."""

    def __init__(self, node: Node, key: str = "", parent: Cursor | None = None) -> None:
        self.node, self.key, self.parent = node, key, parent
        self._worked_out: dict[object, Any] = {}

    def all(self, path: str) -> Iterator[Cursor]:
        for way in path.split("|") if path else ():
            yield from self._follow(way.split("/"))

    def get(self, path: str) -> Cursor | None:
        """The first value at `path` that is not null or empty."""
        return next((found for found in self.all(path) if not found._is_empty), None)

    def need(self, path: str, what: str) -> Cursor:
        found = self.get(path)
        if found is None:
            raise self.node.error(f'{what} has no "{path.partition("|")[0]}"; add it')
        return found

    def text(self, path: str) -> str:
        """The name at `path`, or "" if there is none."""
        found = self.get(path)
        return found.node.text(quoted(found.key)) if found else ""

    def once(self, work: Callable[[Cursor], T]) -> T:
        """`work(self)`, remembered, so that places can share an index and reading stays linear."""
        if work not in self._worked_out:
            self._worked_out[work] = work(self)
        return self._worked_out[work]

    @cached_property
    def children(self) -> list[Cursor]:
        value = self.node.value
        if isinstance(value, dict):
            return [Cursor(node, key, self) for key, node in value.items()]
        if isinstance(value, list):
            return [Cursor(node, str(index), self) for index, node in enumerate(value)]
        return []

    @property
    def _is_empty(self) -> bool:
        return not self.node.value or (self.node.value in ("null", "~") and not self.node.in_quotes)

    @cached_property
    def _by_key(self) -> dict[str, list[Cursor]]:
        index: dict[str, list[Cursor]] = {}
        for child in self.children:
            index.setdefault(_folded(child.key), []).append(child)
        return index

    def _follow(self, steps: Sequence[str]) -> Iterator[Cursor]:
        if not steps:
            yield self
            return
        for found in self._step(steps[0]):
            yield from found._follow(steps[1:])

    def _step(self, step: str) -> Sequence[Cursor]:
        if step == "*":
            if isinstance(self.node.value, str) and not self._is_empty:
                raise self.node.mismatch(quoted(self.key), "a list or a mapping")
            return self.children
        if step == "**":
            below = (child for child in self.children if isinstance(child.node.value, dict))
            return [self, *(found for child in below for found in child._step(step))]
        if step == ".":
            return [self]
        if step == "..":
            return [self.parent] if self.parent else []
        if step == "#":
            return [Cursor(Node(self.key, self.node.place, in_quotes=True), self.key, self)]
        if step.startswith("^"):
            # The parent is skipped: its keys are other places' names, and one may be "frame".
            above = self.parent.parent if self.parent else None
            return self._step(step[1:]) or (above._nearest(step[1:]) if above else [])
        found = self._by_key.get(_folded(step), [])
        if len(found) > 1:
            raise found[1].node.error(f"the key {quoted(step)} stands twice; keep one")
        return found

    def _nearest(self, key: str) -> Sequence[Cursor]:
        return self._step(key) or (self.parent._nearest(key) if self.parent else [])


@lru_cache(maxsize=256)
def _folded(key: str) -> str:
    return key.lower().replace("_", "")
