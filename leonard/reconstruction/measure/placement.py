"""Where an object is, how large, and how it is turned, in the frame that all objects share."""

from collections.abc import Iterator

import numpy as np

from leonard.reconstruction.measure.outlines import Outlines, length
from leonard.reconstruction.terms import Fact

_EDGES_TRIED = 16
"""The tightest rectangle lies along an edge of the outline, and seldom along a short one."""


def placement(one: Outlines, frame: int) -> Iterator[Fact]:
    """The facts pixel_centre, pixel_size and orientation of asp/observations.lp."""
    if one.present[frame]:
        left, top, right, foot = one.pose_boxes[one.poses[frame]].tolist()
        yield "pixel_centre", (one.name, round((left + right) / 2), round((top + foot) / 2))
        yield "pixel_size", (one.name, round(right - left), round(foot - top))
        yield "orientation", (one.name, orientation(one, frame))


def orientation(one: Outlines, frame: int) -> int:
    """Degrees anticlockwise from level to the long side of the tightest rectangle round it."""
    corners = one.body(frame).outline
    edges = np.roll(corners, -1, axis=0) - corners
    edges = edges[np.argsort(-length(edges))[:_EDGES_TRIED]]
    angles = np.arctan2(-edges[:, 1], edges[:, 0]) % (np.pi / 2)
    cos, sin = np.cos(angles), np.sin(angles)
    along, across = (np.ptp(corners @ np.array(way), axis=0) for way in ([cos, -sin], [sin, cos]))
    best = (along * across).argmin()
    upright = round(float(across[best])) > round(float(along[best]))
    return (round(float(np.degrees(angles[best]))) + 90 * upright) % 180
