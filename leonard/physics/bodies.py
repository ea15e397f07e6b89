"""Convex bodies in the picture plane. Units are pixels, and y points down."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_PROJECTIONS_AT_ONCE = 2_000_000
"""Corners times edges in one step of `separations`, to bound its memory."""


@dataclass(frozen=True, eq=False)
class Body:
    """One object in one pose. Without corners it is out of view, and cannot move."""

    name: str
    corners: Floats | None = None

    @property
    def outline(self) -> Floats:
        assert self.corners is not None
        return self.corners

    @cached_property
    def mass(self) -> float:
        return max(float(areas_and_centres(self.outline[None])[0][0]), 1e-9)

    @cached_property
    def centre(self) -> Floats:
        centre: Floats = areas_and_centres(self.outline[None])[1][0]
        return centre

    @cached_property
    def radius(self) -> float:
        return max(float(np.hypot(*(self.outline - self.centre).T).max()), 1e-9)


def padded(outlines: Sequence[Floats]) -> Floats:
    """The outlines as one (n, corners, 2) array; shorter ones repeat their last corner."""
    counts = np.array([len(outline) for outline in outlines])
    places = np.minimum(np.arange(counts.max()), counts[:, None] - 1)
    corners = np.concatenate(outlines).astype(np.float64)
    stacked: Floats = corners[places + (np.cumsum(counts) - counts)[:, None]]
    return stacked


def areas_and_centres(outlines: Floats) -> tuple[Floats, Floats]:
    origin = outlines[:, :1]
    here = outlines - origin
    following = np.roll(here, -1, axis=1)
    cross = here[..., 0] * following[..., 1] - here[..., 1] * following[..., 0]
    doubled = cross.sum(axis=1)
    moments = ((here + following) * cross[..., None]).sum(axis=1)
    centres = here.mean(axis=1)
    np.divide(moments, 3 * doubled[:, None], out=centres, where=np.abs(doubled[:, None]) > 1e-9)
    return np.abs(doubled) / 2, centres + origin[:, 0]


def separations(first: Floats, second: Floats) -> tuple[Floats, Floats]:
    """For each pair of padded outlines, the gap and the unit normal from second to first.

    The gap is measured across the edge that parts them best. Below zero it is the depth of overlap.
    """
    step = max(1, _PROJECTIONS_AT_ONCE // (first.shape[1] + second.shape[1]) ** 2)
    parts = [
        _separations(first[start : start + step], second[start : start + step])
        for start in range(0, len(first), step)
    ]
    return np.concatenate([gap for gap, _ in parts]), np.concatenate([way for _, way in parts])


def _separations(first: Floats, second: Floats) -> tuple[Floats, Floats]:
    edges = np.concatenate([np.roll(one, -1, axis=1) - one for one in (first, second)], axis=1)
    lengths = np.hypot(edges[..., 0], edges[..., 1])
    axes = edges[..., ::-1] * (1, -1) / np.maximum(lengths, 1e-12)[..., None]
    axes[lengths < 1e-9] = (0, 1)
    of_first, of_second = (one @ axes.transpose(0, 2, 1) for one in (first, second))
    forwards = of_first.min(axis=1) - of_second.max(axis=1)
    backwards = of_second.min(axis=1) - of_first.max(axis=1)
    gaps = np.concatenate([forwards, backwards], axis=1)
    best = np.arange(len(gaps)), gaps.argmax(axis=1)
    return gaps[best], np.concatenate([axes, -axes], axis=1)[best]
