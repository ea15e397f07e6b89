"""Regions of pixels, whether images or run lengths, as outlines."""

import io
import warnings
from pathlib import Path

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image

from leonard.formats.fields import Field
from leonard.formats.outlines import hull
from leonard.limits import MAX_FRAME_SIDE
from leonard_vision.tracks import Polygon

SPECK_SHARE = 0.02
"""A piece this much smaller than the region's largest is a segmenter's slip, which would stretch
the hull across the picture."""


def open_png(source: Path | bytes, field: Field) -> Image.Image:
    """The decoded image, whose size has been checked first."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", Image.DecompressionBombWarning)
            stream = io.BytesIO(source) if isinstance(source, bytes) else source
            with Image.open(stream, formats=["PNG"]) as image:
                field.limit(max(image.size), MAX_FRAME_SIDE, "pixels along a side of the frame")
                image.load()
                return image
    except Image.DecompressionBombError:
        raise field.error("the image is too large to decode") from None
    except (OSError, SyntaxError, ValueError):
        raise field.error("this is not a whole PNG image") from None


def region_outline(mask: NDArray[np.bool_], left: float = 0, top: float = 0) -> Polygon | None:
    """The hull of the pixels, each taken as a square, so that neighbours touch exactly."""
    rows, columns = np.flatnonzero(mask.any(axis=1)), np.flatnonzero(mask.any(axis=0))
    if not len(rows):
        return None
    region = _without_specks(mask[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1])
    ys = np.flatnonzero(region.any(axis=1))
    firsts = region[ys].argmax(axis=1)
    stops = region.shape[1] - region[ys, ::-1].argmax(axis=1)
    across = np.concatenate((firsts, firsts, stops, stops)) + columns[0] + left
    down = np.concatenate((ys, ys + 1, ys, ys + 1)) + rows[0] + top
    return hull(np.column_stack((across, down)).astype(np.float64))


def decode_runs(runs: list[int], lines: int, length: int, field: Field) -> NDArray[np.bool_]:
    """A (lines, length) mask from run lengths that alternate, starting with background."""
    field.limit(max(lines, length), MAX_FRAME_SIDE, "pixels along a side of a mask")
    if min(runs, default=0) < 0 or sum(runs) != lines * length:
        raise field.error(f"the run lengths do not add up to the mask's {lines * length} pixels")
    return np.repeat(np.arange(len(runs)) % 2 == 1, runs).reshape(lines, length)


def _without_specks(region: NDArray[np.bool_]) -> NDArray[np.bool_]:
    count, pieces, stats, _ = cv2.connectedComponentsWithStats(region.astype(np.uint8))
    if count <= 2:
        return region
    areas = np.asarray(stats[1:, cv2.CC_STAT_AREA], np.int64)
    kept = np.concatenate(([False], areas >= SPECK_SHARE * areas.max()))
    return kept[np.asarray(pieces, np.int32)]
