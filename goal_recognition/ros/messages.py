"""The message types that no wheel has. Importing them from here generates them where needed."""

from goal_recognition.ros.standalone.interfaces import ensure_interfaces

ensure_interfaces()

from nav2_msgs.action import ComputePathToPose, NavigateToPose  # noqa: E402
from nav2_msgs.msg import CostmapFilterInfo  # noqa: E402
from tf2_msgs.msg import TFMessage  # noqa: E402
from vision_msgs.msg import Detection3D, Detection3DArray, ObjectHypothesisWithPose  # noqa: E402

__all__ = [
    "ComputePathToPose",
    "CostmapFilterInfo",
    "Detection3D",
    "Detection3DArray",
    "NavigateToPose",
    "ObjectHypothesisWithPose",
    "TFMessage",
]
