"""Frames as arrays."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from leonard.common.arguments import argument, array_of, described, each_frame
from leonard.common.fields import Field
from leonard.common.limits import MAX_FRAME_SIDE, MAX_FRAMES

_WANTED = "an RGB image: an array of uint8 with shape (height, width, 3)"


def read_frames(source: Any) -> list[NDArray[np.uint8]]:
    whole = argument("source", source)
    if isinstance(source, np.ndarray) and source.ndim == 3 and source.shape[2] in (3, 4):
        raise whole.error("this is a single image; give a list of frames")
    # A generator may fill one buffer again and again.
    lasting = isinstance(source, Sequence | np.ndarray)
    frames: list[NDArray[np.uint8]] = []
    for field in each_frame("source", source):
        image = read_picture(field)
        if frames and image.shape != frames[0].shape:
            sizes = [f"{one.shape[1]}x{one.shape[0]}" for one in (image, frames[0])]
            raise field.error(f"this frame is {sizes[0]}, but the first is {sizes[1]}")
        frames.append(image if lasting else image.copy())
        whole.limit(len(frames), MAX_FRAMES, "frames")
    if not frames:
        raise whole.error("there are no frames")
    return frames


def read_picture(field: Field) -> NDArray[np.uint8]:
    image = array_of(field, "buif", _WANTED)
    colours = image[..., np.newaxis] if image.ndim == 2 else image
    shaped = colours.ndim == 3 and colours.shape[2] in (1, 3, 4) and colours.size
    if not shaped or image.dtype != np.uint8:
        raise field.error(f"expected {_WANTED}, found {described(image)}")
    field.limit(max(image.shape), MAX_FRAME_SIDE, "pixels along a side of the frame")
    return np.broadcast_to(colours[..., :3], (*image.shape[:2], 3))
