"""Files that hold a mask: PNG or JPEG images, and NumPy arrays."""

import io
import warnings
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from leonard.common.fields import Field
from leonard.common.limits import MAX_FRAME_SIDE

MOST_IDS_WITHOUT_PALETTE = 64
MOST_EDGE_SHARE = 0.1
LEAST_BACKGROUND_SHARE = 0.1
"""A mask is flat patches of few values on a ground of 0. A grey or indexed picture has more
values, more edges, or little of that ground."""

LEAST_FOREGROUND = 100
"""The brightest channel of a painted object; Matplotlib's dark purple ground stays below it."""
JPEG_NOISE = 32
MOST_BLURRED_SHARE = 0.03
"""A painted mask has two tones, but for this share of its pixels."""

_INDEXED_MODES = ("P", "L", "1", "I", "I;16")
_DAVIS_PALETTE_START = [0, 0, 0, 128, 0, 0, 0, 128, 0]
_SIDE = "pixels along a side of the frame"


def open_image(source: Path | bytes, field: Field) -> Image.Image:
    """The decoded image, whose size has been checked first."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", Image.DecompressionBombWarning)
            stream = io.BytesIO(source) if isinstance(source, bytes) else source
            with Image.open(stream, formats=["PNG", "JPEG"]) as image:
                field.limit(max(image.size), MAX_FRAME_SIDE, _SIDE)
                image.load()
                return image
    except Image.DecompressionBombError:
        limit = 2 * (Image.MAX_IMAGE_PIXELS or 0)
        cause = f"the image is beyond Pillow's limit of {limit:,} pixels; scale it down"
        raise field.error(cause) from None
    except (OSError, SyntaxError, ValueError):
        kind = "JPEG" if field.file.suffix.lower() in (".jpg", ".jpeg") else "PNG"
        raise field.error(f"this is not a whole {kind} image") from None


def holds_ids(path: Path) -> bool:
    """Whether this is a mask whose values are ids, rather than a movie's frame."""
    if path.suffix.lower() == ".npy":
        return True
    if not _is_indexed_png(path):
        return False
    image = open_image(path, Field(None, path))
    if (image.getpalette() or [])[: len(_DAVIS_PALETTE_START)] == _DAVIS_PALETTE_START:
        return True
    values = np.asarray(image)
    edges = np.count_nonzero(values[:, 1:] != values[:, :-1])
    return bool(
        np.mean(values == 0) >= LEAST_BACKGROUND_SHARE
        and edges <= MOST_EDGE_SHARE * values.size
        and len(np.unique(values)) <= MOST_IDS_WITHOUT_PALETTE
    )


def holds_one_object(path: Path) -> bool:
    """Whether this is a mask of at most two values, which may be painted in colour."""
    if _is_array_or_indexed(path):
        values = read_ids(path)
        filled = values[values != 0]
        # A white mask that has been scaled has grey edges.
        return len(np.unique(filled)) <= 1 or bool(np.median(filled) == filled.max() == 255)
    tones = _brightness(path)
    between = (tones > tones.min() + JPEG_NOISE) & (tones < tones.max() - JPEG_NOISE)
    return bool(tones.min() < LEAST_FOREGROUND and between.mean() <= MOST_BLURRED_SHARE)


def read_ids(path: Path) -> NDArray[Any]:
    place = Field(None, path)
    if path.suffix.lower() == ".npy":
        return _read_array(place)
    image = open_image(path, place)
    if image.mode not in _INDEXED_MODES:
        raise place.error("this image is in full colour, but a mask must be indexed or grey")
    return np.asarray(image).astype(np.uint16)


def read_one_object(path: Path) -> NDArray[np.bool_]:
    if _is_array_or_indexed(path):
        return np.asarray(read_ids(path) > 0)
    return _brightness(path) >= LEAST_FOREGROUND


def _is_array_or_indexed(path: Path) -> bool:
    return path.suffix.lower() == ".npy" or _is_indexed_png(path)


def _is_indexed_png(path: Path) -> bool:
    """Told from the header alone: colour type 0 is grey and 3 has a palette."""
    try:
        with path.open("rb") as file:
            header = file.read(26)
    except OSError:
        return False
    # A file too short to say is left for the reader to report.
    return len(header) < 26 or (header.startswith(b"\x89PNG") and header[25] in (0, 3))


def _brightness(path: Path) -> NDArray[np.int16]:
    pixels = np.asarray(open_image(path, Field(None, path)).convert("RGBA"))
    return np.where(pixels[..., 3] > 0, pixels[..., :3].max(axis=2), 0).astype(np.int16)


def _read_array(place: Field) -> NDArray[Any]:
    """Mapped and not loaded, so that its shape is checked first and no pickle is ever run."""
    try:
        array = np.lib.format.open_memmap(place.file, "r")
    except (OSError, ValueError, SyntaxError, OverflowError):
        raise place.error("this is not a whole NumPy array of numbers") from None
    if array.ndim < 2 or not array.size or array.dtype.kind not in "biuf":
        raise place.error(f"expected a mask, found an array of {array.dtype} {array.shape}")
    place.limit(max(array.shape), MAX_FRAME_SIDE, _SIDE)
    plane = np.asarray(array).squeeze() if array.ndim > 2 else np.asarray(array)
    if plane.ndim != 2:
        raise place.error(f"expected one mask, found the shape {array.shape}; save each by itself")
    if plane.dtype.kind == "f" and not np.array_equal(plane, np.rint(plane.clip(0, 2**16))):
        return plane > (0.5 if plane.min() >= 0 else 0)  # probabilities, or else logits
    return plane.clip(0).astype(np.int64)
