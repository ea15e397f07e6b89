"""The rules of the algebra: normalisation, intersection, difference, D and I.

They are written once, for any `Order`. The engine runs them on NumPy columns, and the checker in
`laws` runs the same functions on sympy symbols.

A range of cuts lies between two bounds. A moment t has two cuts, and so three places for a bound:

    place:  0      1      2
            |  t-  |  t+  |
"""

from collections.abc import Sequence
from typing import Generic, NamedTuple, Protocol, TypeVar

from leonard.intervals.allen import LAYOUTS, Places
from leonard.intervals.kinds import (
    AFTER,
    ANY,
    BEFORE,
    INSTANT,
    LASTING,
    SIDES,
    families,
    with_sides,
)

Bound = TypeVar("Bound")

Move = tuple[int, int, int]
"""The new place, at the same moment, of a bound that is in place 0, 1 or 2."""

# The tightest lower and upper bound of a range whose cuts all lie on one side.
LOW_ON_SIDE: dict[int, Move] = {BEFORE: (0, 2, 2), AFTER: (1, 1, 2)}
HIGH_ON_SIDE: dict[int, Move] = {BEFORE: (0, 1, 1), AFTER: (0, 0, 2)}
# From a range's lower bound to that of the cuts which follow one of its own, and the reverse.
NEXT_CUT: Move = (1, 2, 2)
PREVIOUS_CUT: Move = (0, 0, 1)
NEXT_MOMENT: Move = (2, 2, 2)
PREVIOUS_MOMENT: Move = (0, 0, 0)
# Out to both cuts of each moment that has one cut in the range.
LOW_OF_MOMENTS: Move = (0, 0, 2)
HIGH_OF_MOMENTS: Move = (0, 2, 2)


class Order(Protocol[Bound]):
    """All that the rules do with bounds."""

    def later(self, first: Bound, second: Bound, /) -> Bound: ...

    def earlier(self, first: Bound, second: Bound, /) -> Bound: ...

    def moved(self, bound: Bound, move: Move, /) -> Bound: ...


class Box(NamedTuple, Generic[Bound]):
    """The intervals of one family of kinds that start in one range of cuts and end in another."""

    start_low: Bound
    start_high: Bound
    end_low: Bound
    end_high: Bound
    kinds: int
    provided: tuple[tuple[Bound, Bound], ...] = ()
    """Ranges that must not be empty. If one is, the box is to be dropped."""


def normalised(order: Order[Bound], box: Box[Bound]) -> list[Box[Bound]]:
    """The same intervals within the tightest bounds. What is not dropped is not empty."""
    return _chain(order, [(box, (0, 1))], (0, 1))


def intersection(order: Order[Bound], first: Box[Bound], second: Box[Bound]) -> list[Box[Bound]]:
    return _chain(order, [(first, (0, 1)), (second, (0, 1))], (0, 1))


def difference(order: Order[Bound], box: Box[Bound], hole: Box[Bound]) -> list[Box[Bound]]:
    """What starts before the hole, after it, ends before it, after it, or is of another kind."""
    level = box._replace(
        start_low=order.later(box.start_low, hole.start_low),
        start_high=order.earlier(box.start_high, hole.start_high),
    )
    inside = level._replace(
        end_low=order.later(box.end_low, hole.end_low),
        end_high=order.earlier(box.end_high, hole.end_high),
    )
    pieces = [
        box._replace(start_high=order.earlier(box.start_high, hole.start_low)),
        box._replace(start_low=order.later(box.start_low, hole.start_high)),
        level._replace(end_high=order.earlier(box.end_high, hole.end_low)),
        level._replace(end_low=order.later(box.end_low, hole.end_high)),
        *(inside._replace(kinds=family) for family in families(box.kinds & ~hole.kinds)),
    ]
    return [tight for piece in pieces for tight in normalised(order, piece)]


def related(
    order: Order[Bound], first: Box[Bound], second: Box[Bound], relation: str
) -> list[Box[Bound]]:
    """The j in `second` for which some i in `first` has `i relation j`.

    Where `second` is every interval, this is the paper's D.
    """
    i, j = LAYOUTS[relation]
    return _chain(order, [(first, i), (second, j)], j)


def joined(
    order: Order[Bound], first: Box[Bound], second: Box[Bound], relation: str
) -> list[Box[Bound]]:
    """The paper's I: the spans of the i in `first` and j in `second` with `i relation j`."""
    i, j = LAYOUTS[relation]
    return _chain(order, [(first, i), (second, j)], (0, max(*i, *j)))


def covered(order: Order[Bound], box: Box[Bound]) -> tuple[Bound, Bound]:
    """The stretch of moments that the intervals of a normalised box cover."""
    return (
        order.moved(box.start_low, LOW_ON_SIDE[BEFORE]),
        order.moved(box.end_high, HIGH_ON_SIDE[AFTER]),
    )


def throughout(order: Order[Bound], low: Bound, high: Bound) -> Box[Bound]:
    """Every interval inside a stretch of moments: where a liquid event holds."""
    first, last = order.moved(low, PREVIOUS_CUT), order.moved(high, NEXT_CUT)
    return Box(first, last, first, last, ANY)


def overlapping(order: Order[Bound], box: Box[Bound], low: Bound, high: Bound) -> list[Box[Bound]]:
    """The intervals of a box that share a moment with a stretch."""
    return normalised(
        order,
        box._replace(
            start_high=order.earlier(box.start_high, order.moved(high, PREVIOUS_CUT)),
            end_low=order.later(box.end_low, order.moved(low, NEXT_CUT)),
        ),
    )


def last_ends(order: Order[Bound], box: Box[Bound]) -> tuple[Bound, Bound]:
    """The end cuts of a normalised box at its last moment. None if its ends only come near that."""
    return order.moved(box.end_high, PREVIOUS_MOMENT), box.end_high


def _chain(
    order: Order[Bound], placed: Sequence[tuple[Box[Bound], Places]], wanted: Places
) -> list[Box[Bound]]:
    """Lay boxes along a chain of ever later cuts, and give the intervals between two of those."""
    shape = _shape([(box.kinds, places) for box, places in placed])
    if shape is None:
        return []
    sides, links = shape
    low: dict[int, Bound] = {}
    high: dict[int, Bound] = {}
    for box, (start, end) in placed:
        for cut, lower, upper in (
            (start, box.start_low, box.start_high),
            (end, box.end_low, box.end_high),
        ):
            low[cut] = order.later(low[cut], lower) if cut in low else lower
            high[cut] = order.earlier(high[cut], upper) if cut in high else upper
    _tighten(order, low, high, sides, links)

    start, end = wanted
    provided = tuple((low[cut], high[cut]) for cut in range(len(sides)))
    provided += tuple(needed for box, _ in placed for needed in box.provided)
    kinds = (links[start] if end == start + 1 else LASTING) & with_sides(sides[start], sides[end])
    boxes = [
        Box(low[start], high[start], low[end], high[end], family, provided)
        for family in families(kinds)
    ]
    return boxes if len(boxes) < 2 else [tight for box in boxes for tight in normalised(order, box)]


def _shape(placed: Sequence[tuple[int, Places]]) -> tuple[list[int | None], list[int]] | None:
    """The side of each cut, and the kinds between neighbours. None if the kinds conflict."""
    last = max(end for _, (_, end) in placed)
    sides: list[int | None] = [None] * (last + 1)
    links = [ANY] * last
    for kinds, (start, end) in placed:
        if end == start + 1:
            links[start] &= kinds
        elif kinds == INSTANT:
            return None
        for cut, side in zip((start, end), SIDES.get(kinds, ()), strict=False):
            if sides[cut] not in (None, side):
                return None
            sides[cut] = side
    return (sides, links) if all(links) else None


def _tighten(
    order: Order[Bound],
    low: dict[int, Bound],
    high: dict[int, Bound],
    sides: Sequence[int | None],
    links: Sequence[int],
) -> None:
    """Carry lower bounds forwards along the chain, and upper bounds backwards."""
    for cut, link in enumerate(links):
        if link == INSTANT:
            low[cut] = order.later(low[cut], order.moved(low[cut + 1], LOW_OF_MOMENTS))
            high[cut + 1] = order.earlier(high[cut + 1], order.moved(high[cut], HIGH_OF_MOMENTS))
    for cut, side in enumerate(sides):
        if cut > 0:
            step = NEXT_CUT if links[cut - 1] & INSTANT else NEXT_MOMENT
            low[cut] = order.later(low[cut], order.moved(low[cut - 1], step))
        if side is not None:
            low[cut] = order.moved(low[cut], LOW_ON_SIDE[side])
    for cut, side in reversed(list(enumerate(sides))):
        if cut < len(links):
            step = PREVIOUS_CUT if links[cut] & INSTANT else PREVIOUS_MOMENT
            high[cut] = order.earlier(high[cut], order.moved(high[cut + 1], step))
        if side is not None:
            high[cut] = order.moved(high[cut], HIGH_ON_SIDE[side])
