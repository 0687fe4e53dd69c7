"""Narrows a file's entries down to those of one floor and frame, and gives each its own name."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from goal_recognition.core.errors import InputError
from goal_recognition.io.places.cursor import Cursor
from goal_recognition.io.places.description import PARTS
from goal_recognition.io.reporting import listing, quoted, suggest
from goal_recognition.io.yaml_tree import Node


@dataclass(frozen=True)
class Entry:
    cursor: Cursor
    site: Cursor
    names: tuple[str, ...]
    parts: Mapping[str, str]  # "" where the file does not say
    name: str = ""  # as a goal, which `choose` settles


def how_to_state(source: str, key: str, value: str) -> str:
    """The mend that settles an open question about a file of places."""
    file = quoted(source.rpartition("/")[2])
    return f"a goals file that holds {{version: 2, places: {{file: {file}, {key}: {value}}}}}"


def choose(
    entries: Sequence[Entry], options: Mapping[str, Node], source: str
) -> tuple[dict[str, Entry], dict[str, Entry]]:
    """By name, the entries that are to be goals, and all that share their floor and frame."""
    for part in PARTS:
        if part in options:
            entries = _in_part(entries, part, options[part], source)
    if "within" in options:
        part = _part_named(entries, options["within"])
        entries = _in_part(entries, part, options["within"], source)
        options = {**options, part: options["within"]}
    entries = _with_own_names(entries)
    chosen = _listed(entries, options["only"], source) if "only" in options else entries
    for part in PARTS:
        values = list(dict.fromkeys(e.parts[part] for e in chosen if e.parts[part]))
        if part == "layout" and ("layout" in options or "level" in options):
            continue  # a floor may be cut into several layouts
        if len(values) > 1:
            flag = "" if "within" in options else f"--within {quoted(values[0])}, or with "
            raise InputError(
                f"{source}: the places belong to {len(values):,} {part}s ({listing(values)}); "
                f"choose one with {flag}{how_to_state(source, part, quoted(values[0]))}"
            )
        entries = [e for e in entries if not values or e.parts[part] in ("", *values)]
    goals: dict[str, Entry] = {}
    for entry in chosen:
        if goals.setdefault(entry.name, entry) is not entry:  # only some name their level or map
            raise entry.cursor.node.error(f"two places are named {quoted(entry.name)}; rename one")
    return goals, {**{entry.name: entry for entry in entries}, **goals}


def _words(node: Node, what: str) -> dict[str, Node]:
    items = node.value if isinstance(node.value, list) and node.value else [node]
    return {item.text(what): item for item in items}


def _part_named(entries: Sequence[Entry], wish: Node) -> str:
    """The widest part that has this name, and if possible has others to choose it from."""
    word = wish.text("--within").lstrip("/")
    known = {part: dict.fromkeys(e.parts[part] for e in entries if e.parts[part]) for part in PARTS}
    if fitting := [part for part in PARTS if word in known[part]]:
        return min(fitting, key=lambda part: len(known[part]) == 1)
    names = {name: None for values in known.values() for name in values}
    mend = suggest(word, names) if names else "leave out --within"
    raise wish.error(f"no level, layout or frame with places is named {quoted(word)}; {mend}")


def _in_part(entries: Sequence[Entry], part: str, wish: Node, source: str) -> list[Entry]:
    what = f"the {part}"
    words = _words(wish, what) if part == "layout" else {wish.text(what): wish}
    if part in ("frame", "server"):
        words = {word.lstrip("/"): node for word, node in words.items()}
    known = {entry.parts[part]: None for entry in entries if entry.parts[part]}
    for word, node in words.items():
        if word not in known:
            mend = suggest(word, known) if known else f'it names none, so remove "{part}"'
            raise node.error(f"{source} has no places in the {part} {quoted(word)}; {mend}")
    return [entry for entry in entries if entry.parts[part] in words]


def _listed(entries: Sequence[Entry], only: Node, source: str) -> list[Entry]:
    words = _words(only, 'a name in "only"')
    known = dict.fromkeys(name for entry in entries for name in (entry.name, *entry.names))
    for word, node in words.items():
        if word not in known:
            mend = suggest(word, known)
            raise node.error(f"{quoted(word)} is not among the places from {source}; {mend}")
    # A name goes before an id, or the station named "2" would bring in the one with that id.
    ids = words.keys() - {entry.name for entry in entries}
    return [e for e in entries if e.name in words or not ids.isdisjoint(e.names)]


def _with_own_names(entries: Sequence[Entry]) -> list[Entry]:
    """Of those that share a name on a floor, each goes by its id, or else gets a number."""
    floors = [tuple(e.parts[part] for part in PARTS if part != "layout") for e in entries]
    shared = Counter((floor, e.names[0]) for floor, e in zip(floors, entries))
    wished = [
        (f, e.names[0 if shared[f, e.names[0]] == 1 else -1]) for f, e in zip(floors, entries)
    ]
    taken, named = set(wished), []
    numbers: dict[object, int] = {}
    for (floor, wish), entry in zip(wished, entries):
        name, again = wish, (floor, wish) in numbers
        numbers.setdefault((floor, wish), 1)
        while again and (floor, name) in taken:
            numbers[floor, wish] += 1
            name = f"{wish}_{numbers[floor, wish]}"
        taken.add((floor, name))
        named.append(replace(entry, name=name))
    return named
