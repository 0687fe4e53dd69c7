"""The interfaces in use, generated or installed, are the same types as upstream Jazzy's."""

import importlib
import json
import os
from pathlib import Path

import harness  # noqa: F401  (skips without ROS)

import pytest

from goal_recognition.ros.standalone.definitions import DEFINITIONS

# RIHS01 hashes of the definitions in Nav2 1.3.13, vision_msgs 4.1.1 and geometry2's Jazzy branch.
HASHES = {
    "nav2_msgs/action/ComputePathToPose": (
        "b11d50c914791956069419b8f4ad441e3c66fcfbd9461f8e87110b77dc6febe9"
    ),
    "nav2_msgs/action/NavigateToPose": (
        "a56dba8a3234a1215e610180dc703ae25bbf406dded8b54887891c9732857eab"
    ),
    "nav2_msgs/msg/CostmapFilterInfo": (
        "61ce391bf7690f76a331c01c9d5ce8ca71e6c99273b9fb75e48380f05c6dfdc8"
    ),
    "vision_msgs/msg/BoundingBox3D": (
        "bbb73a65c163d7f9bb29009c7bde9f7faa576bd2d23299c4511d19230dab4698"
    ),
    "vision_msgs/msg/ObjectHypothesis": (
        "51da43cec11c01957a64d1e05a24acd18aae7745ec30b74348ad5f6d634f7f90"
    ),
    "vision_msgs/msg/ObjectHypothesisWithPose": (
        "41c12344c0396c48b81df12467c192d99b2a0eb1463c5c37194e4223251c80bc"
    ),
    "vision_msgs/msg/Detection3D": (
        "ddd703be132ab0b69d33121f1bb034132bfbb3b0ac5f9fb1516005ba1c8a265b"
    ),
    "vision_msgs/msg/Detection3DArray": (
        "793f5eab9595ac1c0da07873cc859db42eae51f0ee76056db8562515d830e018"
    ),
    "tf2_msgs/msg/TFMessage": ("e369d0f05a23ae52508854b66f6aa0437f3449d652e8cbf22d5abe85d020f087"),
}


@pytest.mark.skipif(
    os.environ.get("ROS_DISTRO", "jazzy") != "jazzy", reason="Nav2's actions differ by distro"
)
@pytest.mark.parametrize(
    "name",
    [f"{package}/{file.split('.')[0]}" for package, files in DEFINITIONS.items() for file in files],
)
def test_a_type_has_upstreams_hash(name):
    module = Path(importlib.import_module(name.split("/")[0]).__file__)
    descriptions = (prefix / "share" / f"{name}.json" for prefix in module.parents)
    described = json.loads(next(path for path in descriptions if path.exists()).read_text())
    assert described["type_hashes"][0] == {
        "type_name": name,
        "hash_string": f"RIHS01_{HASHES[name]}",
    }
