"""Regions of pixels, whether images or run lengths, as outlines.

A region is held as strips, its unbroken stretches along each line. So run lengths are never drawn,
and a few bytes that describe a huge mask cost little.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from leonard.common.fields import Field
from leonard.inputs.parsing.outlines import hull
from leonard_vision.tracks import Polygon

SPECK_SHARE = 0.02
"""A piece this much smaller than the region's largest is a segmenter's slip, which would stretch
the hull across the picture."""

_Numbers = NDArray[np.int64]


def outlines_by_value(image: NDArray[Any]) -> Iterator[tuple[int, Polygon | None]]:
    """The outline of the pixels of each value but 0."""
    pixels = image.ravel()
    bounds = np.r_[0, np.flatnonzero(pixels[1:] != pixels[:-1]) + 1, len(pixels)]
    values = pixels[bounds[:-1]]
    for value in np.unique(values[values != 0]).tolist():
        own = np.flatnonzero(values == value)
        yield int(value), _outline(bounds[own], bounds[own + 1], image.shape[1])


def mask_outline(mask: NDArray[np.bool_]) -> Polygon | None:
    return next((outline for _, outline in outlines_by_value(mask)), None)


def runs_outline(runs: list[int], lines: int, length: int, field: Field) -> Polygon | None:
    """Runs alternate, starting with background. x goes along a line, and y across the lines."""
    if min(runs, default=0) < 0 or sum(runs) != lines * length:
        raise field.error(f"the run lengths do not add up to the mask's {lines * length} pixels")
    starts, stops = np.cumsum(runs[: len(runs) // 2 * 2], dtype=np.int64).reshape(-1, 2).T
    filled = starts < stops
    return _outline(starts[filled], stops[filled], length) if filled.any() else None


def _outline(starts: _Numbers, stops: _Numbers, length: int) -> Polygon | None:
    """The hull of these runs of pixels, each pixel a square, so that neighbours touch exactly."""
    run, line = _spread(starts // length, (stops - 1) // length + 1)
    first = np.maximum(starts[run] - line * length, 0)
    stop = np.minimum(stops[run] - line * length, length)
    piece = _pieces(line * (length + 1) + first, line * (length + 1) + stop, length + 1)
    areas = np.bincount(piece, stop - first)
    line, first, stop = (
        part[areas[piece] >= SPECK_SHARE * areas.max()] for part in (line, first, stop)
    )
    corners = np.r_[first, first, stop, stop], np.r_[line, line + 1, line, line + 1]
    return hull(np.column_stack(corners).astype(np.float64))


def _pieces(firsts: _Numbers, stops: _Numbers, stride: int) -> _Numbers:
    """For each strip, the earliest that it is joined to through touching sides or corners."""
    upper, lower = _spread(
        np.searchsorted(stops, firsts + stride), np.searchsorted(firsts, stops + stride, "right")
    )
    roots = np.arange(len(firsts), dtype=np.int64)
    while (roots[upper] != roots[lower]).any():
        earlier, later = np.sort((roots[upper], roots[lower]), axis=0)
        np.minimum.at(roots, later, earlier)
        while (roots[roots] != roots).any():
            roots = roots[roots]
    return roots


def _spread(starts: _Numbers, stops: _Numbers) -> tuple[_Numbers, _Numbers]:
    """Every number in each range, after the index of its range."""
    counts = stops - starts
    index = np.repeat(np.arange(len(counts), dtype=np.int64), counts)
    return index, np.arange(len(index)) + (stops - np.cumsum(counts))[index]
