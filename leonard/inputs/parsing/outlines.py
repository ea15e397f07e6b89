"""Any outline that a file gives, as a convex polygon."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import NDArray

from leonard.common.errors import InputError
from leonard.common.fields import Field
from leonard.common.limits import MAX_COORDINATE, MAX_CORNERS
from leonard_vision.tracks import Polygon

_SMALLEST_AREA = 1e-9
"""Square pixels; below this, an outline is a line or a point but for rounding."""


class FlatShapeError(InputError):
    """A shape has no area, which a stray click or a tracker at the frame's edge can cause."""


def _flat(cause: str, field: Field) -> FlatShapeError:
    return FlatShapeError(f"degenerate {cause}", field.file, field.place)


def convex_outline(points: NDArray[np.float64], field: Field) -> Polygon:
    """The points themselves if they make a convex polygon, and otherwise their hull."""
    if len(points) < 3:
        raise _flat(f"polygon: it needs 3 corners and has {len(points)}", field)
    field.limit(len(points), MAX_CORNERS, "corners")
    reach = float(np.abs(points).max())
    if not np.isfinite(reach):
        found = "NaN" if np.isnan(reach) else "infinite"
        raise field.error(f"a coordinate is {found}; an outline needs finite numbers")
    field.limit(reach, MAX_COORDINATE, "pixels from the origin")
    if _is_convex(points.tolist()):
        return points
    outline = hull(points)
    if outline is None:
        raise _flat("polygon: its corners lie on one line", field)
    return outline


def box_points(left: float, top: float, right: float, bottom: float) -> NDArray[np.float64]:
    return np.array([[left, top], [right, top], [right, bottom], [left, bottom]], np.float64)


def box_outline(left: float, top: float, width: float, height: float, field: Field) -> Polygon:
    if width <= 0 or height <= 0:
        raise _flat(f"box: it is {width:g} wide and {height:g} high", field)
    return convex_outline(box_points(left, top, left + width, top + height), field)


def ellipse_points(x: float, y: float, across: float, down: float) -> NDArray[np.float64]:
    """Points on the ellipse with these radii; so many keep within 0.5% of it."""
    angles = np.linspace(0, 2 * np.pi, 32, endpoint=False)
    return np.column_stack((x + across * np.cos(angles), y + down * np.sin(angles)))


def rotated(points: Polygon, degrees: float, about: NDArray[np.float64] | None = None) -> Polygon:
    """Clockwise on the screen, by default about the middle of their bounds."""
    if not degrees:
        return points
    centre = (points.min(axis=0) + points.max(axis=0)) / 2 if about is None else about
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return np.asarray(centre + (points - centre) @ np.array([[cos, sin], [-sin, cos]]))


def hull(points: NDArray[np.float64]) -> Polygon | None:
    """None if the points lie on one line."""
    shape = shapely.LineString(points).convex_hull
    return shapely.get_coordinates(shape)[:-1] if shape.area > _SMALLEST_AREA else None


def blend(first: Polygon, second: Polygon, share: float) -> Polygon:
    """The outline `share` of the way from one to the other, whatever their corners.

    It is their weighted Minkowski sum: the edges of both, scaled, in order of direction.
    """
    rings = [_from_lowest_corner(first) * (1 - share), _from_lowest_corner(second) * share]
    edges = np.concatenate([np.roll(ring, -1, axis=0) - ring for ring in rings])
    order = np.argsort(np.arctan2(edges[:, 1], edges[:, 0]) % (2 * np.pi))
    blended = hull(rings[0][0] + rings[1][0] + np.cumsum(edges[order], axis=0))
    return first if blended is None else blended


def _from_lowest_corner(polygon: Polygon) -> Polygon:
    ring = polygon if shapely.LinearRing(polygon).is_ccw else polygon[::-1]
    return np.roll(ring, -np.lexsort(ring.T)[0], axis=0)


def _is_convex(corners: Sequence[Sequence[float]]) -> bool:
    """Whether the boundary turns always one way, once round, with no corner repeated."""
    (x0, y0), (x1, y1) = corners[-2:]
    dx, dy = x1 - x0, y1 - y0
    least = most = 0.0
    reversals = 0
    for x2, y2 in corners:
        ex, ey = x2 - x1, y2 - y1
        turn = dx * ey - dy * ex
        if turn == 0 and dx * ex + dy * ey <= 0:
            return False
        least, most = min(least, turn), max(most, turn)
        reversals += ((dx, dy) > (0, 0)) != ((ex, ey) > (0, 0))
        x1, y1, dx, dy = x2, y2, ex, ey
    return reversals == 2 and least * most == 0 and most - least > _SMALLEST_AREA
