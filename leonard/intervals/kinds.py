"""The five kinds of interval, as bits.

The paper has four. The instant is a fifth, because event logic can tell it from other closed
intervals: nothing lies inside it.
"""

from functools import cache

CLOSED, CLOSED_OPEN, OPEN_CLOSED, OPEN, INSTANT = SINGLE = (1, 2, 4, 8, 16)
LASTING = CLOSED | CLOSED_OPEN | OPEN_CLOSED | OPEN
ANY = LASTING | INSTANT

FAMILIES = (ANY, LASTING, *SINGLE)
"""The sets of kinds that one box may have. Any two are nested or disjoint."""

NAMES = {CLOSED: "[]", CLOSED_OPEN: "[)", OPEN_CLOSED: "(]", OPEN: "()", INSTANT: "instant"}

BEFORE, AFTER = 0, 1
"""The sides of its moment on which a cut can lie."""

SIDES = {
    CLOSED: (BEFORE, AFTER),
    CLOSED_OPEN: (BEFORE, BEFORE),
    OPEN_CLOSED: (AFTER, AFTER),
    OPEN: (AFTER, BEFORE),
    INSTANT: (BEFORE, AFTER),
}
"""The side of the first and of the last cut of each kind."""


@cache
def families(kinds: int) -> tuple[int, ...]:
    """The fewest families that make up a set of kinds."""
    for family in FAMILIES:
        if kinds & family == family:
            return (family, *families(kinds & ~family))
    return ()


@cache
def with_sides(first: int | None, last: int | None) -> int:
    """The kinds whose cuts lie on these sides; None allows either."""
    return sum(
        kind
        for kind, (start, end) in SIDES.items()
        if first in (None, start) and last in (None, end)
    )
