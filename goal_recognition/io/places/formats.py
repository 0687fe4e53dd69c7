"""The formats of places. A file is of the first one whose mark it has."""

from __future__ import annotations

from goal_recognition.io.places import lif, nav2, rmf
from goal_recognition.io.places.description import PlaceFormat, leading_pair, point

_FLOORS = {"level": "level|floor", "map": "map|map_name"}  # which sites add to Nav2's files

FORMATS = (
    PlaceFormat(
        title="Nav2's waypoints",
        noun="waypoint",
        mark="waypoints",
        entries="waypoints/*",
        name="name|#",
        position=point("pose/pose/position|pose/position|pose|position|."),
        parts={
            "frame": "pose/header/frame_id|pose/frame_id|^header/frame_id|^frame_id|^frame",
            **_FLOORS,
        },
    ),
    PlaceFormat(
        title="Nav2's docks",
        noun="dock",
        mark="docks|**/ros__parameters",
        entries=nav2.docks,
        name="#",
        position=point("pose", third="yaw"),
        parts={"server": "server", "frame": "^frame|^frame_id", **_FLOORS},
    ),
    PlaceFormat(
        title="Nav2's route graph",
        noun="point",
        mark="features",
        entries=nav2.route_nodes,
        name="properties/id|id",
        position=point("geometry/coordinates"),
        parts={
            "level": nav2.LEVEL,
            "frame": "properties/frame|properties/frame_id|^frame",
        },
        frame_doubt=nav2.lack_of_edges,
    ),
    PlaceFormat(
        title="Open-RMF's building",
        noun="named vertex",
        mark=rmf.BUILDING,
        entries="levels/*/vertices/*",
        name="3",
        named_only=True,
        position=rmf.in_metres,
        parts={"level": "../../#"},
        offset=("parameters/offset_x/1", "parameters/offset_y/1"),
        frame_doubt=rmf.other_frames,
    ),
    PlaceFormat(
        title="Open-RMF's nav graph",
        noun="named vertex",
        mark="levels/*/vertices",
        entries="levels/*/vertices/*",
        name="2/name",
        named_only=True,
        position=leading_pair,
        parts={"level": "../../#"},
        offset=("offset/0", "offset/1"),
    ),
    PlaceFormat(
        title="LIF",
        noun="station",
        mark="layouts|origins",
        entries="layouts/*/stations/*|origins/*/layouts/*/stations/*",
        name="stationName|stationId",
        site=lif.first_node,
        position=lif.POSITION,
        parts={
            "origin": "^originId",
            "layout": "^layoutId|../../#",
            "level": "^layoutLevelId",
            "map": lif.MAP,
        },
        doubt=lif.other_nodes,
        frame_doubt=lif.named_map,
    ),
)
