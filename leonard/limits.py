"""How much an input may ask for. Each limit is far above real use; docs/limits.md lists them."""

from os import PathLike

from leonard.errors import LimitError

MAX_TEXT_BYTES = 512 * 2**20
"""A text file is parsed in memory, where it takes several times its size."""

MAX_FRAME_SIDE = 16_384
"""Pixels; twice the width of 8K video."""

MAX_FRAMES = 5_000_000
"""Frames of tracks; 46 hours at 30 frames a second."""

MAX_TRACKED_OBJECTS = 1_000
"""Objects with outlines, any two of which may touch."""

MAX_OUTLINES = 50_000_000
"""Objects times frames: a place is kept for each, seen or not."""

MAX_CORNERS = 100_000
"""Corners of one outline."""

MAX_COORDINATE = 1e7
"""Pixels from the origin; further out, contact geometry loses its precision."""

MAX_OBJECTS = 100_000
"""Objects in a facts file."""

MAX_TIME = 1e15
"""Frames from zero in a facts file; whole numbers up to here are exact as floats."""

MIN_FPS, MAX_FPS = 1e-6, 1e9
"""Frames a second, from one a fortnight to one a nanosecond."""

MAX_NAME_LENGTH = 1_000
"""Characters in the name of an object or predicate."""

MAX_XML_DEPTH = 100
"""Elements within elements; CVAT needs eight."""


def check_limit(
    amount: float,
    limit: float,
    what: str,
    file: str | PathLike[str] | None = None,
    place: str | int | None = None,
) -> None:
    """Refuse an `amount` of `what`, a plural noun, that is beyond `limit`."""
    if amount > limit:
        raise LimitError(f"{amount:,.0f} {what} is beyond the limit of {limit:,.0f}", file, place)
