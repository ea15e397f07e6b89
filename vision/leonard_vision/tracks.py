"""Where each object is in each frame."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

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
    identity: str | None = None
    """Its id in the boxes or masks that it was made from."""
    noun: str | None = None
    """What sentences call it, if not by its name."""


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

    @classmethod
    def from_boxes(
        cls,
        boxes: Any,
        fps: float = 30,
        *,
        names: Sequence[str] | Mapping[Any, str] | None = None,
        size: tuple[int, int] | None = None,
    ) -> "Tracks":
        """From boxes of left, top, right and bottom, in pixels.

        Each item of `boxes` is a frame: supervision's `Detections`, a dict from a name or id to a
        box, or an (objects, 4) array whose row numbers are the ids, with NaN for what is unseen.
        Or `boxes` is a data frame with the columns frame, x1, y1, x2, y2, and id or name.
        `names` gives ids their names. `size` is the frame's width and height.
        """
        return _adapter("boxes")(boxes, fps, names, size)

    @classmethod
    def from_masks(
        cls, masks: Any, fps: float = 30, *, names: Sequence[str] | Mapping[Any, str] | None = None
    ) -> "Tracks":
        """From masks. `names` gives ids their names.

        Each item of `masks` is a frame: a (height, width) array of ids with 0 for the background,
        an (objects, height, width) array, a dict from a name or id to a mask, or `Detections`.
        """
        return _adapter("masks")(masks, fps, names)


def _adapter(name: str) -> Callable[..., Tracks]:
    """Other tools' data is read by plug-ins, which a package declares as entry points."""
    from importlib.metadata import entry_points

    for entry in entry_points(group="leonard_vision.adapters", name=name):
        adapter: Callable[..., Tracks] = entry.load()
        return adapter
    raise ImportError(f"no adapter for {name} is installed; run `pip install` on leonard-asp again")
