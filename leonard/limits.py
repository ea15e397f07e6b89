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

MAX_INTERPOLATED = 2_000_000
"""Outlines made up between key frames, which a very small file can ask for."""

MAX_MODELS_LISTED = 1_000
"""Equally preferred models shown for one frame; the listing says if there are more."""

MAX_LEXICON_LENGTH = 1_000_000
"""Characters in a lexicon, which take a few seconds to parse."""

MAX_NESTING = 64
"""Operators inside one another in a verb, counted through the definitions that it uses."""

MAX_VERB_SIZE = 20_000
"""Operators and conditions in a verb, with the definitions that it uses written out."""

MAX_PARAMETERS = 16
"""Parameters of a verb or primitive."""

MAX_ROWS = 3_000_000
"""Spanning intervals, or pairs of them, in one step of inference: about 1 GB of memory."""

MAX_WORK = 200_000_000
"""Spanning intervals over all the steps of inference: about a minute."""

MAX_EVENTS = 500_000
"""Events found in one input."""

MAX_ROUNDS = 150
"""Optima that the linear program may refute in a part of a movie; then a stable model will do."""

MAX_CONFLICTS = 10_000
"""Conflicts that clingo may meet in a part of a movie; then a stable model will do."""

MAX_GROUND_RULES = 300_000
"""Ground rules that a user's theory makes of a part of a movie, besides those for each fact."""

MAX_RULES_PER_FACT = 500
"""Further ground rules for each fact of that part; the default theory makes about ten."""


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
