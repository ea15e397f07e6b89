"""The latest part of a stream's tracks."""

from typing import NamedTuple

from leonard_vision.tracks import Tracks


class Recent(NamedTuple):
    tracks: Tracks
    first: int
    """The stream's number for their frame 0."""
    stop: int
    """The stream's first frame that has not been read. The tracks look a little beyond it."""
