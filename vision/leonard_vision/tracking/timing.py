"""When a thing starts and stops moving, by its trail."""

import numpy as np
from numpy.typing import NDArray

from leonard_vision.patch import Point
from leonard_vision.tracking.trails import PLAINLY_SEEN, SEEN, Trail

STIRRED, GONE = 0.05, 0.3  # sizes from its place at which a thing has begun to move, and has left


def _distances(points: Point, place: Point, size: float) -> NDArray[np.float64]:
    return np.asarray(np.linalg.norm(points - place, axis=1) / size)


def when_stirred(trail: Trail, size: float) -> float | None:
    """When the thing sets off for good, if the pixels show that plainly."""
    distances = _distances(trail.points, trail.points[0], size)
    gone = int((distances > GONE).argmax())
    if not gone or np.median(trail.scores[: gone + 1]) < PLAINLY_SEEN or trail.scores[gone] < SEEN:
        return None
    # Closing fingers hide a part of the thing, so its place is the one that it has last kept.
    steps = np.linalg.norm(np.diff(trail.points[: gone + 1], axis=0), axis=1) / size
    kept = np.flatnonzero((steps < STIRRED / 4) & (distances[:gone] < GONE / 2))
    last = int(kept[-1]) if len(kept) else 0
    away = np.maximum.accumulate(
        _distances(trail.points[last : gone + 1], trail.points[last], size)
    )
    return float(np.interp(STIRRED, away, trail.seconds[last : gone + 1]))


def when_settled(trail: Trail, size: float) -> float:
    """When the thing reaches the place at which its trail ends."""
    away = np.flatnonzero(_distances(trail.points, trail.points[-1], size) > GONE / 2)
    return float(trail.seconds[away[-1] + 1 if len(away) else 0])
