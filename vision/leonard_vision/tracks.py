"""Where each object is in each frame."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

Polygon = NDArray[np.float64]
"""The (n, 2) corners of a convex outline, in either winding, in pixels with y down."""

Cue = float | NDArray[np.float64]
"""How surely something is so, from 0 to 1: of a whole track, or in each frame (NaN if unknown)."""


@dataclass(frozen=True, eq=False)
class Track:
    """One object. Frames in which it keeps still may share one polygon array."""

    name: str
    agent: bool
    polygons: Sequence[Polygon | None]
    hidden: tuple[tuple[int, int], ...] = ()
    """Frame ranges [first, stop) in which the outline is inferred rather than seen."""
    evidence: Mapping[str, Cue] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Tracks:
    """All objects of one input."""

    fps: float
    width: int
    height: int
    frames: int
    objects: tuple[Track, ...]
    tolerance: float | None = None
    """The gap or overlap, in pixels, that still counts as touching."""
    times: tuple[float, ...] | None = None
    """Seconds at which each frame is shown, where that is not frame / fps."""
    cuts: tuple[int, ...] = ()
    """The first frame of each shot but the first."""
    warnings: tuple[str, ...] = ()
