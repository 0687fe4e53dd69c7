"""Takes a dead coordinator's cost out of the costmap, where Nav2 would keep it for good.

The coordinator does the same for a dead observer. Launch restarts the observer, so a new one
sweeps once, in case both were killed.
"""

from __future__ import annotations

import time
from collections.abc import Callable

from goal_recognition.core.grid import Grid
from goal_recognition.core.support.mask import blank_mask
from goal_recognition.ros.common.maps import MapTopic
from goal_recognition.ros.common.masks import MASK_SECONDS, MASK_TOPIC, MaskPublisher
from goal_recognition.ros.common.runner import ClosingNode

SILENCE_SECONDS = 6 * MASK_SECONDS


class MaskSweeper:
    """`floor` gives the observer's map and its frame, for when no mask has been heard."""

    def __init__(self, node: ClosingNode, floor: Callable[[], tuple[Grid | None, str]]) -> None:
        self._floor, self._publisher = floor, MaskPublisher(node)
        self._heard = MapTopic(node, topic=MASK_TOPIC)
        self._began_at = time.monotonic()
        node.every(MASK_SECONDS, self._sweep)

    def _sweep(self) -> None:
        heard = self._heard
        if time.monotonic() - max(heard.heard_at, self._began_at) < SILENCE_SECONDS:
            return
        grid, frame = (heard.grid, heard.frame) if heard.grid else self._floor()
        may_cost = heard.grid is None or heard.grid.cells.max() > 0
        if grid and may_cost and not self._publisher.unheard:
            self._publisher.publish(blank_mask(grid), frame)
