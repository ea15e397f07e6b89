"""Allen's thirteen relations.

A cut is a place just before or just after a moment, and an interval runs from one cut to a later
one: [1,2) from just before 1 to just before 2, the instant [1,1] from just before 1 to just after
it. On cuts, a relation is nothing but the order in which the ends of two intervals come.
"""

from collections.abc import Iterable

Places = tuple[int, int]
"""Where an interval starts and ends in a chain of cuts, counted from the earliest."""

LAYOUTS: dict[str, tuple[Places, Places]] = {
    "=": ((0, 1), (0, 1)),
    "<": ((0, 1), (2, 3)),
    ">": ((2, 3), (0, 1)),
    "m": ((0, 1), (1, 2)),
    "mi": ((1, 2), (0, 1)),
    "o": ((0, 2), (1, 3)),
    "oi": ((1, 3), (0, 2)),
    "s": ((0, 1), (0, 2)),
    "si": ((0, 2), (0, 1)),
    "f": ((1, 2), (0, 2)),
    "fi": ((0, 2), (1, 2)),
    "d": ((1, 2), (0, 3)),
    "di": ((0, 3), (1, 2)),
}

RELATIONS = tuple(LAYOUTS)

OVERLAPPING = ("=", "o", "oi", "s", "si", "f", "fi", "d", "di")
"""The relations of intervals that share a moment."""

DISTANT = frozenset("<>")
"""The relations that hold however far apart the intervals are."""


def converse(relation: str) -> str:
    """The relation that holds with the two intervals exchanged."""
    return next(name for name, layout in LAYOUTS.items() if layout == LAYOUTS[relation][::-1])


def checked(relations: Iterable[str]) -> tuple[str, ...]:
    """The same names, if each is a relation."""
    names = tuple(relations)
    if unknown := [name for name in names if name not in LAYOUTS]:
        raise ValueError(f"{unknown[0]!r} is not one of {' '.join(RELATIONS)}")
    return names
