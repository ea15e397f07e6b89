"""How much an input may ask for. Each limit is far above real use."""

import sys
from os import PathLike
from typing import Self

from leonard.common.errors import LimitError


class Limit(int):
    """A number that knows what a user can do about it. With no `advice`, the caller gives some."""

    advice: str

    def __new__(cls, value: int, advice: str = "") -> Self:
        limit = super().__new__(cls, value)
        limit.advice = advice
        return limit


MAX_TEXT_BYTES = 512 * 2**20
"""A text file is parsed in memory, where it takes several times its size."""

MAX_FRAME_SIDE = Limit(16_384, "scale the frame down")
"""Pixels; twice the width of 8K video."""

MAX_FRAMES = Limit(5_000_000, "count frames from the clip's start, or split the clip")
"""Frames of tracks; 46 hours at 30 frames a second."""

MAX_TRACKED_OBJECTS = Limit(1_000, "leave out the tracks that do not matter")
"""Objects with outlines, any two of which may touch."""

MAX_OUTLINES = Limit(50_000_000, "split the clip, or leave out some tracks")
"""Objects times frames: a place is kept for each, seen or not."""

MAX_CORNERS = Limit(100_000, "simplify the outline")
"""Corners of one outline."""

MAX_COORDINATE = Limit(10_000_000, "give coordinates in pixels of the frame")
"""Pixels from the origin; further out, contact geometry loses its precision."""

MAX_OBJECTS = Limit(100_000, "split the facts into several files")
"""Objects in a facts file."""

MAX_TIME = Limit(10**15, "count from the recording's start, or in a longer unit")
"""Frames from zero in a facts file; whole numbers up to here are exact as floats."""

MIN_FPS = 1e-6
MAX_FPS = Limit(10**9, "count frames in a longer unit")
"""Frames a second, from one a fortnight to one a nanosecond."""

MAX_NAME_LENGTH = Limit(1_000, "shorten the name")
"""Characters in the name of an object or predicate."""

MAX_INTERPOLATED = Limit(2_000_000, "split the clip, or export a shape for every frame")
"""Outlines made up between key frames, which a very small file can ask for."""

MAX_MODELS_LISTED = 1_000
"""Equally preferred models shown for one frame; the listing says if there are more."""

MAX_LEXICON_LENGTH = Limit(1_000_000, "leave out the verbs that are not needed")
"""Characters in a lexicon, which take a few seconds to parse."""

MAX_NESTING = Limit(64, "use fewer levels")
"""Operators inside one another in a verb, counted through the definitions that it uses."""

MAX_VERB_SIZE = Limit(20_000, "use fewer or simpler definitions")
"""Operators and conditions in a verb, with the definitions that it uses written out."""

MAX_PARAMETERS = Limit(16, "use fewer")
"""Parameters of a verb or primitive."""

MAX_ROWS = Limit(3_000_000)
"""Spanning intervals, or pairs of them, in one step of inference: about 1 GB of memory."""

MAX_WORK = Limit(200_000_000)
"""Spanning intervals over all the steps of inference: about a minute."""

MAX_EVENTS = Limit(500_000)
"""Events found in one input."""

MAX_ROUNDS = 150
"""Optima that the linear program may refute in a part of a movie; then a stable model will do."""

MAX_CONFLICTS: int = Limit(10_000, "loosen the hard constraints, or leave out some tracks")
"""Conflicts that clingo may meet in a part of a movie; then a stable model will do."""

MAX_GROUND_RULES = Limit(300_000, "look for a rule that counts without end, or has many variables")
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
        raise LimitError(f"{amount:,.0f} {what} is {beyond(limit)}", file, place)


def beyond(limit: float) -> str:
    """The end of a message: the limit's value, its name in this module, and what to do."""
    words = f"beyond the limit of {limit:,.0f}"
    if not isinstance(limit, Limit):
        return words
    name = next(name for name, value in globals().items() if value is limit)
    return f"{words} ({name}); {limit.advice}".removesuffix("; ")


def too_deep(language: str) -> str:
    return (
        f"the {language} is nested too deeply for Python's recursion limit of "
        f"{sys.getrecursionlimit():,}; look for brackets that are not closed"
    )
