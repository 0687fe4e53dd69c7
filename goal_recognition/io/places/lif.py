"""Finds the nodes at which a vehicle serves a station of the Layout Interchange Format."""

from __future__ import annotations

from goal_recognition.io.places.cursor import Cursor
from goal_recognition.io.places.description import point
from goal_recognition.io.reporting import quoted

POSITION = point("nodePosition")
MAP = "mapId|nodePosition/mapId"  # the second is where VDA 5050's own messages have it


def first_node(station: Cursor) -> Cursor:
    return _interaction_nodes(station)[0]


def other_nodes(station: Cursor) -> str:
    own = _interaction_nodes(station)
    if len({(POSITION(node, "a node"), node.text(MAP)) for node in own}) == 1:
        return ""
    return "has interaction nodes in several spots, and is put at the first"


def named_map(node: Cursor) -> str:
    name = node.text(MAP)
    return "" if name in ("", "map") else f"the stations are on the map {quoted(name)}"


def _interaction_nodes(station: Cursor) -> list[Cursor]:
    what = f"station {quoted(station.text('stationName|stationId'))}"
    listed, layout = station.need("interactionNodeIds", what), station.need("../..", what)
    # Ids should be unique in a file, but editors number each layout's nodes anew.
    own, everywhere = layout.once(nodes), layout.need("..", what).once(nodes)
    served = []
    for item in listed.children or [listed]:
        name = item.node.text(f"an interaction node of {what}")
        found = own.get(name) or everywhere.get(name, [])
        if len(found) != 1:
            raise item.node.error(
                f"{what} lies at the node {quoted(name)}, but {len(found) or 'no'} nodes have "
                'that id; correct "interactionNodeIds" or the ids'
            )
        served += found
    return served


def nodes(within: Cursor) -> dict[str, list[Cursor]]:
    """By id, the nodes of one layout or of a list of layouts."""
    index: dict[str, list[Cursor]] = {}
    for node in within.all("*/nodes/*" if isinstance(within.node.value, list) else "nodes/*"):
        index.setdefault(node.text("nodeId"), []).append(node)
    return index
