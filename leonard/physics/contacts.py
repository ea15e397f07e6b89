"""Where two bodies bear on each other, and where a joint between them would be."""

from dataclasses import dataclass

import numpy as np

from leonard.physics.bodies import Body, Floats, separations

UP = np.array([0.0, -1.0])

_PROFILE_CORNERS = 4
"""A solid shows so few corners only when it is seen edge on, and then its slopes are real."""


_STEEPEST = 0.5
"""The cosine of the steepest face that can be a top, rather than a side."""


@dataclass(frozen=True, eq=False)
class Contact:
    ends: Floats
    """Two points, which may coincide."""
    normal: Floats
    """The way in which the second body pushes the first."""


def touching_contact(first: Body, second: Body, tolerance: float) -> Contact:
    """The stretch along which two outlines touch."""
    import shapely  # a run with level stacks alone never needs it

    _, normals = separations(first.outline[None], second.outline[None])
    corners = np.concatenate([first.outline, second.outline])
    distances = np.concatenate(
        [
            shapely.distance(shapely.points(one.outline), shapely.Polygon(other.outline))
            for one, other in ((first, second), (second, first))
        ]
    )
    close = corners[distances <= distances.min() + tolerance]
    along = close @ (normals[0][::-1] * (1, -1))
    return Contact(close[[along.argmin(), along.argmax()]], normals[0])


def resting_contact(upper: Body, lower: Body, tolerance: float, side_on: bool) -> Contact:
    """Where one body stands on the top of another.

    Seen from above at an angle, a top face is a region and not an edge, and what stands on it
    overlaps it. The contact is then level, across the width that the two outlines share.
    """
    left, right = upper.outline[:, 0].min(), upper.outline[:, 0].max()
    if lower.corners is not None:
        left, right = max(left, lower.outline[:, 0].min()), min(right, lower.outline[:, 0].max())
        if side_on or max(len(upper.outline), len(lower.outline)) <= _PROFILE_CORNERS:
            gaps, normals = separations(upper.outline[None], lower.outline[None])
            if abs(gaps[0]) <= tolerance and (side_on or normals[0, 1] < -_STEEPEST):
                return touching_contact(upper, lower, tolerance)
    foot = upper.outline[:, 1].max()
    return Contact(np.array([[left, foot], [right, foot]]), UP)


def joint_point(first: Body, second: Body) -> Floats:
    """The middle of what two outlines share or, if they are apart, of the gap."""
    import shapely

    one, other = (shapely.MultiPoint(body.outline).convex_hull for body in (first, second))
    shared = one.intersection(other)
    if shared.is_empty:
        reach = one.distance(other) * 1.01 + 1e-6
        shared = one.buffer(reach).intersection(other.buffer(reach))
    return np.array(shared.centroid.coords[0])
