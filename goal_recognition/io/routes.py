"""Reads the lanes of a Nav2 route graph, an Open-RMF nav graph or building, or a LIF layout."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.core.geometry import lengths
from goal_recognition.core.routes import RouteGraph
from goal_recognition.io.places import lif, nav2, rmf
from goal_recognition.io.places.cursor import Cursor
from goal_recognition.io.places.description import leading_pair, point
from goal_recognition.io.reporting import FilePath, listing, quoted, suggest, warn
from goal_recognition.io.yaml_tree import read_yaml

FREE_SPEED = 1.0  # metres a second on a lane without a limit, unless some limit is higher
_FLOORS, _FLEETS = ("level", "map"), ("graph", "vehicle type")
_Point = tuple[float, ...]


class _Lane(NamedTuple):
    """`ends` are the nodes' entries. `share` is of the full speed, and a `cost` is fixed."""

    ends: tuple[Cursor, Cursor]
    points: tuple[_Point, _Point]
    parts: Mapping[str, str]
    limit: float = math.inf
    share: float = 1.0
    penalty: float = 0.0
    cost: float | None = None


def read_routes(path: FilePath, frame: str = "map", within: str | None = None) -> RouteGraph:
    """`within` names a level, a layout, a graph or a vehicle type, or several with commas."""
    top = Cursor(read_yaml(path))
    read = next((read for mark, read in _FORMATS.items() if any(top.all(mark))), None)
    if read is None:
        raise InputError(
            f"{path}: this is no Nav2 route graph, Open-RMF nav graph or building, or LIF layout; "
            "check the path"
        )
    lanes = _chosen(list(read(top)), within, str(path))
    for lane in lanes:
        if (own := lane.parts.get("frame") or frame) != frame:
            raise InputError(
                f"{path}: the lanes are in the frame {quoted(own)}, and the goals in "
                f"{quoted(frame)}; put both in one frame"
            )
    for offset in top.all("offset/0|offset/1|parameters/offset_x/1|parameters/offset_y/1"):
        if offset.node.number("the offset"):
            warn(f"{path}: the file has an offset, which is ignored; check the lanes in a plot")
            break
    return _graph(lanes, str(path))


def _chosen(lanes: Sequence[_Lane], within: str | None, path: str) -> Sequence[_Lane]:
    if not lanes:
        raise InputError(f"{path}: the file has no lanes; add some, or leave the file out")
    for word in filter(None, (word.strip() for word in (within or "").split(","))):
        known = {name: None for lane in lanes for name in lane.parts.values() if name}
        if word not in known:
            mend = suggest(word, known) if known else "it names none"
            raise InputError(f"{path}: no level, layout or fleet is named {quoted(word)}; {mend}")
        lanes = [lane for lane in lanes if word in lane.parts.values()]
    for part in (*_FLOORS, *_FLEETS):
        names = list(dict.fromkeys(filter(None, (lane.parts.get(part) for lane in lanes))))
        problem = f"{path}: the lanes belong to {len(names):,} {part}s ({listing(names)})"
        mend = "choose one with --routes-within, or the parameter routes_within"
        if len(names) > 1 and part in _FLOORS:
            raise InputError(f"{problem}; {mend}")
        if len(names) > 1:
            warn(f"{problem}, and all are used; {mend}")
    return lanes


def _graph(lanes: Sequence[_Lane], source: str) -> RouteGraph:
    """A lane costs the metres that the same time would cover at full speed, and its penalty."""
    points = {end: own[:2] for lane in lanes for end, own in zip(lane.ends, lane.points)}
    numbers = {end: number for number, end in enumerate(points)}
    nodes = np.array(list(points.values()))
    edges = np.array([[numbers[end] for end in lane.ends] for lane in lanes])
    limits = np.array([lane.limit for lane in lanes])
    full = max([FREE_SPEED, *limits[limits < math.inf]])
    metres = lengths(nodes[edges[:, 1]] - nodes[edges[:, 0]])
    costs = [
        lane.cost or length / min(lane.share, lane.limit / full) + lane.penalty
        for lane, length in zip(lanes, metres)
    ]
    return RouteGraph(nodes, edges, np.array(costs), limits, source)


def _amount(entry: Cursor, path: str) -> float:
    """The number at `path`, or 0 if there is none."""
    found = entry.get(path)
    value = found.node.number(quoted(path.partition("|")[0])) if found else 0.0
    if found and value < 0:
        raise found.node.mismatch(quoted(path.partition("|")[0]), "0 or more")
    return value


def _end(nodes: Mapping[str, Sequence[Cursor]], edge: Cursor, path: str) -> Cursor:
    name = edge.need(path, "a lane").node.text("a lane's end")
    found = nodes.get(name) or nodes.get(name.removesuffix(".0"), ())
    if len(found) != 1:
        raise edge.node.error(
            f"a lane ends at the node {quoted(name)}, but {len(found) or 'no'} nodes have that id; "
            "correct the lane or the ids"
        )
    return found[0]


def _nav2(top: Cursor) -> Iterator[_Lane]:
    """An edge's own coordinates are for drawing, and Nav2 ignores them too."""
    nodes: dict[str, list[Cursor]] = {}
    for node in nav2.route_nodes(top):
        nodes.setdefault(node.text("properties/id|id").removesuffix(".0"), []).append(node)
    edges = [own for own in top.all("features/*/properties") if own.get("startid|endid")]
    shares = [_amount(edge, "metadata/speed_limit") for edge in edges]
    full = 100 if max(shares, default=0) > 1 else 1  # some files have percent, and some fractions
    position = point("geometry/coordinates")
    for edge, share in zip(edges, shares):
        start, end = (_end(nodes, edge, key) for key in ("startid", "endid"))
        frames = (own.text("properties/frame|properties/frame_id|^frame") for own in (start, end))
        is_fixed = edge.text("overridable").lower() == "false"
        if is_fixed and not _amount(edge, "cost"):
            raise edge.node.error('an edge that is not "overridable" needs a "cost" above 0')
        for frame in {frame.lstrip("/") for frame in frames}:
            yield _Lane(
                (start, end),
                (position(start, "a node"), position(end, "a node")),
                {"frame": frame, "level": start.text(nav2.LEVEL)},
                _amount(edge, "metadata/abs_speed_limit") or math.inf,
                share / full or 1.0,
                _amount(edge, "metadata/penalty"),
                _amount(edge, "cost") if is_fixed else None,
            )


def _rmf(top: Cursor) -> Iterator[_Lane]:
    """A building gives each option as a pair of its type and its value."""
    is_building = any(top.all(rmf.BUILDING))
    position, value = (rmf.in_metres, "/1") if is_building else (leading_pair, "")
    for level in top.all("levels/*"):
        vertices = {vertex.key: [vertex] for vertex in level.all("vertices/*")}
        for lane in level.all("lanes/*"):
            start, end = (_end(vertices, lane, key) for key in "01")
            points = position(start, "a vertex"), position(end, "a vertex")
            parts = {"level": level.key, "graph": lane.text("2/graph_idx/1") if value else ""}
            limit = _amount(lane, f"2/speed_limit{value}") or math.inf
            yield _Lane((start, end), points, parts, limit)
            if lane.text(f"2/bidirectional{value}").lower() == "true":
                yield _Lane((end, start), (points[1], points[0]), parts, limit)


def _lif(top: Cursor) -> Iterator[_Lane]:
    lifts = []
    for layout in top.all("layouts/*|origins/*/layouts/*"):
        nodes = {**layout.need("..", "a layout").once(lif.nodes), **layout.once(lif.nodes)}
        for edge in layout.all("edges/*"):
            start, end = (_end(nodes, edge, key) for key in ("startNodeId", "endNodeId"))
            if len({(own.text("^layoutLevelId"), own.text(lif.MAP)) for own in (start, end)}) > 1:
                lifts.append(edge)
                continue
            points = lif.POSITION(start, "a node"), lif.POSITION(end, "a node")
            parts = {
                "layout": layout.text("layoutId"),
                "level": layout.text("layoutLevelId"),
                "map": start.text(lif.MAP),
            }
            for kind in list(edge.all("vehicleTypeEdgeProperties/*")) or [edge]:
                own = {**parts, "vehicle type": kind.text("vehicleTypeId")}
                yield _Lane((start, end), points, own, _amount(kind, "maxSpeed") or math.inf)
    if lifts:
        warn(
            f"{lifts[0].node.place}: edges between two maps or levels are left out ({len(lifts):,})"
        )


_FORMATS: dict[str, Callable[[Cursor], Iterator[_Lane]]] = {
    "features": _nav2,
    "levels/*/vertices": _rmf,
    "layouts|origins": _lif,
}
