"""The same places as each tool writes them. `places` maps a name to its (x, y) in metres."""

import json

import yaml

SCENE = {"shelf": (8.5, -5.0), "dock": (7.0, -1.5), "door": (2.5, -1.0)}


def docks(places):
    return {"docks": {n: {"type": "plate", "pose": [*at, 1.57]} for n, at in places.items()}}


def dock_parameters(places):
    parameters = {"fixed_frame": "odom", "docks": list(places), **docks(places)["docks"]}
    return {"docking_server": {"ros__parameters": parameters}}


def waypoints(places):
    upright = [1, 0, 0, 0]
    return {
        "waypoints": {n: {"pose": [*at, 0], "orientation": upright} for n, at in places.items()}
    }


def route_graph(places):
    def feature(kind, coordinates, **properties):
        return {"properties": properties, "geometry": {"type": kind, "coordinates": coordinates}}

    points = [feature("Point", list(at), id=name) for name, at in places.items()]
    edge = feature("MultiLineString", [[[0, 0], [1, 1]]], id=99, startid=0, endid=1)
    return {"type": "FeatureCollection", "features": [*points, edge]}


def nav_graph(places):
    vertices = [[0.0, 0.0, {"name": ""}], *([*at, {"name": n}] for n, at in places.items())]
    return {"building_name": "hall", "levels": {"L1": {"lanes": [], "vertices": vertices}}}


def building(places):
    """Drawn at 4 pixels to the metre."""
    pixels = [[4 * x, -4 * y, 0, name] for name, (x, y) in places.items()]
    level = {
        "measurements": [[0, 1, {"distance": [3, 12.5]}]],
        "vertices": [[0, 0, 0, ""], [30, 40, 0, ""], *pixels],
    }
    return {"name": "hall", "levels": {"L1": level}}


def layout(places, name="ground", on="map"):
    nodes = [
        {"nodeId": f"n{k}", "mapId": on, "nodePosition": {"x": x, "y": y}}
        for k, (x, y) in enumerate(places.values())
    ]
    stations = [
        {
            "stationId": f"s{k}",
            "stationName": station,
            "interactionNodeIds": [f"n{k}"],
            "stationPosition": {"x": 99, "y": 99},
        }
        for k, station in enumerate(places)
    ]
    return {"layoutId": name, "nodes": nodes, "stations": stations}


def lif_1(places):
    return {"metaInformation": {"lifVersion": "1.0.0"}, "layouts": [layout(places)]}


def lif_2(places):
    return {"origins": [{"originId": "hall", "layouts": [layout(places)]}]}


WRITERS = [docks, dock_parameters, waypoints, route_graph, nav_graph, building, lif_1, lif_2]
STYLES = {
    "block": lambda tree: yaml.safe_dump(tree, sort_keys=False, allow_unicode=True),
    "json": lambda tree: json.dumps(tree, indent="\t"),
    "minified": lambda tree: json.dumps(tree, separators=(",", ":")),
}
