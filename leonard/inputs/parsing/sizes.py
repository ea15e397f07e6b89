"""The size of a frame and of a set of tracks, checked against the limits."""

from leonard.common.fields import Field
from leonard.common.limits import MAX_FRAME_SIDE, MAX_FRAMES, MAX_OUTLINES, MAX_TRACKED_OBJECTS


def check_size(field: Field, objects: int, frames: int) -> None:
    field.limit(objects, MAX_TRACKED_OBJECTS, "tracked objects")
    field.limit(frames, MAX_FRAMES, "frames")
    field.limit(objects * frames, MAX_OUTLINES, "outlines (objects times frames)")


def read_side(field: Field) -> int:
    """A frame's width or height."""
    side = field.whole(least=1)
    field.limit(side, MAX_FRAME_SIDE, "pixels along a side of the frame")
    return side
