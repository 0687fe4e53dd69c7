"""Flat shapes, lines and labels for RViz."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from geometry_msgs.msg import Point
from std_msgs.msg import ColorRGBA
from visualization_msgs.msg import Marker, MarkerArray

from goal_recognition.ros.common.conversions import fill_pose

Colour = tuple[float, float, float, float]

TEXT_HEIGHT = 0.26


class Drawing:
    """A marker array that replaces the last one whole, so nothing is left over."""

    def __init__(self, frame: str) -> None:
        self._frame = frame
        # With a namespace, RViz would clear that namespace only.
        self.array = MarkerArray(markers=[Marker(action=Marker.DELETEALL)])
        self.array.markers[0].header.frame_id = frame

    def add(
        self,
        group: str,
        shape: int,
        colour: Colour,
        scale: tuple[float, float, float],
        position: Sequence[float] = (0, 0),
    ) -> Marker:
        marker = Marker(ns=group, id=len(self.array.markers), type=shape)
        marker.header.frame_id = self._frame
        marker.color = ColorRGBA(**dict(zip("rgba", colour)))
        marker.scale.x, marker.scale.y, marker.scale.z = scale
        fill_pose(marker.pose, position)
        marker.pose.position.z = 0.03
        self.array.markers.append(marker)
        return marker

    def label(self, group: str, lines: list[str], colour: Colour, at: Sequence[float]) -> None:
        marker = self.add(group, Marker.TEXT_VIEW_FACING, colour, (0.0, 0.0, TEXT_HEIGHT), at)
        marker.text = "\n".join(lines)
        marker.scale.x = TEXT_HEIGHT / 3  # RViz takes this as the width of a space
        marker.pose.position.z = 0.4

    def line(
        self, group: str, points: Iterable[Sequence[float]], colour: Colour, width: float
    ) -> None:
        vertices = [Point(x=float(p[0]), y=float(p[1])) for p in points]
        if len(vertices) > 1:
            self.add(group, Marker.LINE_STRIP, colour, (width, 0.0, 0.0)).points = vertices
