"""Other tools' files of places, read as they are."""

import json
import re

import pytest
import site_files as site
from site_files import SCENE

from goal_recognition.core.errors import GoalRecognitionWarning, InputError
from goal_recognition.io.goals import parse_goals

pytestmark = pytest.mark.filterwarnings("error")


def read(content):
    return parse_goals(content if isinstance(content, str) else json.dumps(content), "site")


def positions(content):
    return {goal.name: goal.position for goal in read(content).goals}


def drawing(level="", top=""):
    return f"{{{top} levels: {{L1: {{{level} vertices: [[0, 0, 0, ''], [10, 20, 0, a]]}}}}}}"


@pytest.mark.parametrize("write", site.WRITERS)
def test_each_format_gives_its_places_in_order_and_in_the_map(write):
    found = read(write(SCENE))
    assert [(goal.name, goal.position) for goal in found.goals] == list(SCENE.items())
    assert found.frame == "map"


@pytest.mark.parametrize(
    "text",
    [
        "Docks: {a: {POSE: [1.0,-2.0, 0.0]}}",
        "docks: {a: {pose: [1.0, -2.0,3.0], frame: ''}}",
        "{docks: [a], a: {pose: [1, -2, 3]}, unlisted: {pose: [0, 0, 0]}}",
        "/**: {ros__parameters: {dock_database: '', docks: [a], a.pose: [1, -2, 3]}}",
        "r1: {docking_server: {ros__parameters: {docks: {a: {pose: [1, -2, 3]}}}}}",
        "waypoints: {a: {pose: [1, -2, 0.002]}}",
        "waypoints: [{name: a, x: 1, y: -2, yaw: 3}]",
        "waypoints: [{name: a, pose: {position: {x: 1, y: -2, z: 0}}}]",
        "{units: Metres, waypoints: {a: [1, -2]}}",
        drawing("measurements: [[0, 1, {distance: [3, 2.23606797749979]}]],", "building_name: b,"),
        "{coordinate_system: cartesian_meters, levels: {L: {vertices: [[1, -2, 0, a]]}}}",
        "{offset: [0, 0], levels: {L0: {vertices: []}, L1: {vertices: [[1, -2, {name: a}]]}}}",
        "layouts: [{nodes: [{node_id: 7, node_position: {x: '1', y: -2}}],"
        " stations: [{station_id: a, station_name: null, interaction_node_ids: [7]}]}]",
        "layouts: [{stations: [{stationId: a, interactionNodeIds: [n]}]},"
        " {nodes: [{nodeId: n, nodePosition: {x: 1, y: -2}}]}]",
    ],
)
def test_other_spellings_give_the_same_place(text):
    assert positions(text) == {"a": pytest.approx((1, -2))}


@pytest.mark.parametrize(
    "text",
    [
        "docks: {a: {pose: [1, 2, 0], frame: /site}}",
        "s: {ros__parameters: {docks: [a], a.pose: [1, 2, 0], a.frame: site}}",
        "{frame_id: site, waypoints: [[1, 2]]}",
        "waypoints: [{header: {frame_id: site}, pose: {position: {x: 1, y: 2}}}]",
        "features: [{properties: {id: 0, frame: site}, geometry: {type: Point, coordinates: [1, 2]}"
        "}, {properties: {startid: 0}}]",
    ],
)
def test_a_frame_that_the_file_names_is_the_goals_frame(text):
    assert read(text).frame == "site"


def test_names_are_made_typable():
    content = site.route_graph({7.0: (1, 2), "cafe\u0301": (3, 4), "two\nlines": (5, 6)})
    assert list(positions(content)) == ["7", "caf\xe9", r"two\nlines"]


def test_a_place_may_have_the_name_of_a_key():
    places = {"frame": (1, 2), "units": (3, 4), "transform": (5, 6), "null": (7, 8), "🚪": (9, 9)}
    for write in site.WRITERS:
        assert positions(write(places)) == places


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("docks: {a: {pose: [1, 2], frame: odom}, b: {pose: [3, 4]}}", '2 frames ("odom", "map")'),
        (
            {"r1": site.dock_parameters(SCENE), "r2": site.dock_parameters(SCENE)},
            '2 servers ("r1/docking_server", "r2/docking_server")',
        ),
        (
            "levels: {A: {vertices: [[1, 2, {name: a}]]}, B: {vertices: [[1, 2, {name: b}]]}}",
            '2 levels ("A", "B")',
        ),
        ({"layouts": [site.layout(SCENE), site.layout(SCENE, "up")]}, '2 layouts ("ground", "up")'),
        (
            {"origins": [{"originId": o, "layouts": [site.layout(SCENE)]} for o in "AB"]},
            '2 origins ("A", "B")',
        ),
        (json.dumps(site.lif_1(SCENE)).replace('"map"', '"m2"', 1), '2 maps ("m2", "map")'),
        ("waypoints: {a: {pose: [1, 2, 0]}, b: {pose: [1, 2, 3.1]}}", "from 0 to 3.1, so they are"),
        ("docks: {a: {pose: [1, 2], floor: 1}, b: {pose: [1, 2], floor: 2}}", "2 levels"),
        ("waypoints: [{x: 1, y: 2, map: a}, {x: 1, y: 2, map: b}]", "2 maps"),
        ("{units: mm, waypoints: {a: [1, 2]}}", 'waypoint "a" comes with "units"'),
        ("waypoints: [{latitude: 38.1, longitude: -122.4}]", 'comes with "latitude"'),
        ({"origins": [{"transform": [1], "layouts": [site.layout(SCENE)]}]}, 'with "transform"'),
        ({**site.nav_graph(SCENE), "offset": [20, -3]}, "transform: [-20.0, 3.0, 0]"),
        (
            drawing(top="coordinate_system: cartesian_meters, parameters: {offset_y: [3, 5]},"),
            "the offset (0.0, 5.0)",
        ),
        (drawing(top="coordinate_system: wgs84,"), '"wgs84", and only'),
        (drawing(top="reference_level_name: L9,"), "must be the name of a level"),
        (drawing(), "no measurement gives its scale"),
        (drawing("measurements: [[1, 1, {distance: [3, 1]}]],"), "two vertices that lie apart"),
        (drawing("measurements: [[0, 7, {distance: [3, 1]}]],"), "two vertices that lie apart"),
        (drawing("measurements: [[0, 1, {distance: [3, -1]}]],"), "a distance above 0"),
        ("s: {ros__parameters: {dock_database: d.yaml, docks: [a]}}", 'database "d.yaml"; use'),
        ("s: {ros__parameters: {docks: [a]}}", '"a" is listed, but has no "pose"'),
        ("amcl: {ros__parameters: {alpha1: 0.2}}", "has no dock"),
        ("docks: {a: {pose: [1, 2, 0]}, b: }", 'dock "b" has no "pose"'),
        ("docks: {a: {pose: [1,5, 2]}}", "with decimal points"),
        ("docks: {a: {pose: [1, 2], Pose: [3, 4]}}", '"pose" stands twice'),
        ("features: [{geometry: {type: Point, coordinates: [8, 47]}}]", 'needs its "id"'),
        ("features: [{geometry: {type: MultiPoint}}]", 'neither an edge nor a "Point"'),
        ("layouts: [{stations: [{stationId: a, interactionNodeIds: [n]}]}]", "no nodes have that"),
        ("layouts: [{stations: none}]", '"stations" is "none", but must be a list'),
        ("{image: room.pgm, resolution: 0.05}", "is none of Nav2's waypoints"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_what_is_ambiguous_or_wrong_is_refused_with_its_cause(content, message):
    with pytest.raises(InputError, match=f"^site.*{re.escape(message)}"):
        read(content)


def test_a_buildings_scale_is_the_mean_of_its_measurements():
    content = site.building({"a": (1, -2)})
    content["levels"]["L1"]["measurements"].append([1, 0, {"distance": [3, 37.5]}])
    assert positions(content) == {"a": (2, -4)}


def two_levels(**upper):
    """The upper drawing is turned a quarter, shifted, and has twice the pixels to a metre."""
    content = site.building({})
    content["levels"]["L1"]["fiducials"] = [[0, 0, "p"], [40, 0, "q"], [40, 8, "r"]]
    upper = {"vertices": [[100 - 16, 50 + 8, 0, "a"], [84, 0, 0, ""]], **upper}
    return {"reference_level_name": "L1", "levels": {"L2": upper, **content["levels"]}}


def test_another_level_is_laid_over_the_reference_level_by_their_fiducials():
    content = two_levels(fiducials=[[84, 130, "r"], [100, 50, "p"], [100, 130, "q"], [1, 1, "own"]])
    assert positions(content) == {"a": pytest.approx((1, -2))}


def test_a_level_without_fiducials_needs_its_own_scale_and_is_questioned():
    with pytest.raises(InputError, match='"L2" lacks two fiducials of level "L1"'):
        read(two_levels())
    with pytest.warns(GoalRecognitionWarning, match="counts from its own corner"):
        found = positions(two_levels(measurements=[[0, 1, {"distance": [3, 29]}]]))
    assert found == {"a": (42, -29)}


def test_what_hints_at_another_frame_gives_a_warning():
    layered, bare = site.building(SCENE), site.route_graph(SCENE)
    layered["levels"]["L1"]["layers"] = {"scan": {"transform": {"yaw": 1}}}
    bare["features"].pop()
    named = {"layouts": [site.layout(SCENE, on="hall_2")]}
    for content, hint in [(layered, 'layer "scan"'), (bare, "in degrees"), (named, '"hall_2"')]:
        with pytest.warns(GoalRecognitionWarning, match=f'{hint}.* in the frame "map"'):
            assert positions(content) == SCENE


def test_a_station_with_nodes_apart_lies_at_the_first_with_a_warning():
    content = site.lif_1(SCENE)
    content["layouts"][0]["stations"][0]["interactionNodeIds"] = ["n2", "n0"]
    with pytest.warns(GoalRecognitionWarning, match='"shelf" has interaction nodes in several'):
        assert positions(content)["shelf"] == SCENE["door"]


def test_places_that_share_a_name_go_by_their_ids_or_get_numbers():
    stations = json.dumps(site.lif_1(SCENE)).replace("door", "dock")
    with pytest.warns(GoalRecognitionWarning, match='"dock" shares its name, so this goal is "s1"'):
        assert list(positions(stations)) == ["shelf", "s1", "s2"]
    vertices = [[k, 0, {"name": name}] for k, name in enumerate(["a", "a", "a_2", "a"])]
    with pytest.warns(GoalRecognitionWarning, match="2 such cases"):
        found = positions({"levels": {"L1": {"vertices": vertices}}})
    assert found == {"a": (0, 0), "a_3": (1, 0), "a_2": (2, 0), "a_4": (3, 0)}
