"""A small route graph, as each tool writes it.

3 <------------ 2        The ring runs one way. The spur from 1 to 4 runs both ways.
|               ^
v               |
0 ------------> 1 <----> 4
"""

NODES = [(0.0, 0.0), (10.0, 0.0), (10.0, 6.0), (0.0, 6.0), (14.0, 0.0)]
EDGES = [(0, 1), (1, 2), (2, 3), (3, 0), (1, 4), (4, 1)]


def nav2_graph(nodes=NODES, edges=EDGES, extras=None, **own):
    """`extras` has further properties by edge, and `own` those of every node."""

    def feature(kind, coordinates, **properties):
        geometry = {"type": kind, "coordinates": coordinates}
        return {"type": "Feature", "properties": properties, "geometry": geometry}

    features = [feature("Point", list(at), id=k, **own) for k, at in enumerate(nodes)]
    for k, (a, b) in enumerate(edges, start=1000):
        ends = {"id": k, "startid": a, "endid": b, **(extras or {}).get((a, b), {})}
        features.append(feature("MultiLineString", [[[7, 7], [8, 8]]], **ends))
    return {"type": "FeatureCollection", "features": features}


def rmf_graph(limit=0.0):
    lanes = [[a, b, {"speed_limit": limit * (a == 0)}] for a, b in EDGES]
    return {"levels": {"L1": {"lanes": lanes, "vertices": [[*at, {"name": ""}] for at in NODES]}}}


def rmf_building(limit=0.0):
    """Drawn at 4 pixels to the metre."""
    lanes = [
        [
            a,
            b,
            {
                "bidirectional": [4, b == 4],
                "graph_idx": [2, 0],
                "speed_limit": [3, limit * (a == 0)],
            },
        ]
        for a, b in EDGES[:-1]
    ]
    vertices = [[4 * x, -4 * y, 0, ""] for x, y in NODES]
    measurements = [[0, 1, {"distance": [3, 10]}]]
    return {"levels": {"L1": {"lanes": lanes, "vertices": vertices, "measurements": measurements}}}


def lif_layout(limit=0.0):
    nodes = [
        {"nodeId": f"n{k}", "nodePosition": {"x": x, "y": y}} for k, (x, y) in enumerate(NODES)
    ]
    edges = [
        {
            "startNodeId": f"n{a}",
            "endNodeId": f"n{b}",
            "vehicleTypeEdgeProperties": [{"vehicleTypeId": "cart", "maxSpeed": limit * (a == 0)}],
        }
        for a, b in EDGES
    ]
    return {"layouts": [{"layoutId": "hall", "nodes": nodes, "edges": edges}]}
