"""Names that no two objects share, and that last from one reading of a stream to the next."""

import re
from collections.abc import Collection
from dataclasses import replace
from itertools import count, product

import numpy as np
from numpy.typing import NDArray

from leonard_vision.recent import Recent
from leonard_vision.tracks import Track

SAME_OBJECT = 0.3  # overlap of two boxes over their union
COMPARED_EVERY = 0.2  # seconds


def free_name(kind: str, taken: Collection[str]) -> str:
    """red, red_2, red_3..."""
    names = (kind if number == 1 else f"{kind}_{number}" for number in count(1))
    return next(name for name in names if name not in taken)


def unnumbered(name: str) -> str:
    return re.sub(r"_\d+$", "", name)


def keep_names(new: Recent, old: Recent, given: Collection[str]) -> Recent:
    """Each object takes the name of the one whose place it shares most. `given` names stay."""
    step = max(round(COMPARED_EVERY * new.tracks.fps), 1)
    frames = range(max(new.first, old.first), min(new.stop, old.stop), step)
    now, before = (
        {track: _boxes(track, frames, one.first) for track in one.tracks.objects}
        for one in (new, old)
    )
    shared = {
        (track, earlier.name): _overlap(now[track], before[earlier])
        for track, earlier in product(now, before)
        if track.agent == earlier.agent
    }
    names = {track: track.name for track in now if track.name in given}
    for (track, name), overlap in sorted(shared.items(), key=lambda item: -item[1]):
        if overlap and track not in names and name not in names.values():
            names[track] = name
    for track in (track for track in now if track not in names):
        names[track] = free_name(unnumbered(track.name), {*given, *names.values()})
    objects = tuple(replace(track, name=names[track]) for track in now)
    return new._replace(tracks=replace(new.tracks, objects=objects))


def _boxes(track: Track, frames: range, first: int) -> NDArray[np.float64]:
    """By frame, corner and axis; NaN where it has no outline."""
    boxes = np.full((len(frames), 2, 2), np.nan)
    for row, frame in enumerate(frames):
        if (polygon := track.polygons[frame - first]) is not None:
            boxes[row] = polygon.min(axis=0), polygon.max(axis=0)
    return boxes


def _overlap(first: NDArray[np.float64], second: NDArray[np.float64]) -> float:
    """Summed over the frames in which the two are in one place."""
    sides = np.minimum(first[:, 1], second[:, 1]) - np.maximum(first[:, 0], second[:, 0])
    both = sides.clip(0).prod(axis=1)
    areas = np.diff(first, axis=1)[:, 0].prod(axis=1) + np.diff(second, axis=1)[:, 0].prod(axis=1)
    shares = both / (areas - both + 1e-9)
    return float(shares[shares > SAME_OBJECT].sum())
