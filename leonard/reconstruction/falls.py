"""Find where a thing goes fast and leaves every agent behind."""

import numpy as np

from leonard.reconstruction import thresholds
from leonard.reconstruction.outlines import displacement, length
from leonard.reconstruction.paths import Path
from leonard.reconstruction.runs import Run, frames_in


def loose_ends(path: Path, fps: float) -> list[Run]:
    """For each leg that ends so, the frames of its end."""
    return [end for leg, view in path.legs if (end := _loose_end(path, leg, view, fps))]


def _loose_end(path: Path, leg: Run, view: Run, fps: float) -> Run | None:
    thing = path.thing
    last = min(leg[1], view[1] - 1)
    window = frames_in(thresholds.FALL_WINDOW, fps, last)
    first = max(leg[0] - 1, last - window, view[0])
    if first >= last:
        return None
    boxes = thing.boxes[first : last + 1]
    ways = displacement(boxes[:-1], boxes[-1]) / thing.size
    distances = length(ways)
    speeds = length(displacement(boxes[:-1], boxes[1:])) / thing.size * fps
    fastest = np.maximum.accumulate(speeds[::-1])[::-1]
    # What is seen to land may have tumbled any way but up. What is not must be going down.
    downwards = ways[:, 1] >= (0 if leg[1] < view[1] else np.abs(ways[:, 0]))
    alone = downwards & (distances >= thresholds.FALL_DISTANCE) & (fastest >= thresholds.TUMBLE)
    if not alone.any():
        return None

    for company in path.companies:
        if company.near[max(first - window, 0) : last].any():
            # The middle of an arm that reaches in from the edge lags behind its tip.
            middle, tip = (
                ((points[last] - points[first:last]) * ways).sum(axis=1)
                / (thing.size * np.maximum(distances, 1e-9) ** 2)
                for points in (company.agent.centres, company.agent.tips)
            )
            parted = company.gaps[last] - company.gaps[first:last] > thresholds.PARTED
            progress = np.where(parted, (middle + tip) / 2, np.maximum(middle, tip))
            # An agent that was not near may be one whose fingers were missed.
            idle = ~company.near[first:last] & ~np.isnan(progress) & (fastest >= thresholds.PLUNGE)
            alone &= idle | (progress < thresholds.LEFT_BEHIND)
    if not alone.any():
        return None
    earliest = int(alone.argmax())
    not_yet_off = distances[earliest:] >= distances[earliest] - thresholds.VERGE
    start = first + earliest + int(np.flatnonzero(not_yet_off)[-1]) + 1
    least = frames_in(thresholds.FLICKER, fps, last)  # or the majority filter would remove it
    return max(min(start, leg[1] - least), view[0]), leg[1]
