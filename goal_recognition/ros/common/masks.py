"""Publishes a mask for Nav2's keepout filter, which keeps the last one until it gets another.

That filter takes graded values, keeps the greater of mask and costmap, and forgets the previous
mask. A second static layer would hold up planning until its first mask came, and would need
`trinary_costmap` and `use_maximum` changed for the whole costmap.
"""

from __future__ import annotations

from nav_msgs.msg import OccupancyGrid
from rclpy.node import Node

from goal_recognition.core.grid import Grid
from goal_recognition.ros.common.maps import grid_message
from goal_recognition.ros.common.qos import latched
from goal_recognition.ros.messages import CostmapFilterInfo

MASK_TOPIC, INFO_TOPIC = "forecast_mask", "forecast_filter_info"
MASK_SECONDS = 0.5  # between masks, for as long as they hold a cost


class MaskPublisher:
    """A mask has the whole map's size, since the filter renews that many cells from the corner."""

    def __init__(self, node: Node) -> None:
        self._masks = node.create_publisher(OccupancyGrid, MASK_TOPIC, latched())
        self._infos = node.create_publisher(CostmapFilterInfo, INFO_TOPIC, latched())
        self._info_topic = str(node.resolve_topic_name(INFO_TOPIC))
        self._info = CostmapFilterInfo(multiplier=1.0)  # a keepout filter's type is 0
        self._info.filter_mask_topic = node.resolve_topic_name(MASK_TOPIC)
        self._has_informed = False

    @property
    def unheard(self) -> str:
        """Why no costmap takes the masks, or "" if one does."""
        is_heard = self._infos.get_subscription_count()
        return "" if is_heard else f"no costmap filter listens on {self._info_topic}"

    def publish(self, mask: Grid, frame: str) -> None:
        if not self._has_informed:
            self._has_informed = True
            self._infos.publish(self._info)
        self._masks.publish(grid_message(mask, frame))
