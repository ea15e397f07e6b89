"""Say "there is some..." without the quantifier, which a dense order always allows."""

from collections.abc import Iterable
from functools import cache

import sympy
from sympy import false, oo, true

from leonard.intervals.laws.decision import is_satisfiable
from leonard.intervals.laws.syntax import (
    All,
    Below,
    Formula,
    Moment,
    Some,
    below,
    every,
    parts_of,
    some,
    with_flag,
)


@cache
def exists(moments: tuple[Moment, ...], flags: tuple[Formula, ...], body: Formula) -> Formula:
    """What the other symbols must satisfy for some such real moments and flags to satisfy it."""
    parts = parts_of(body, All)
    for at, part in enumerate(parts):
        if isinstance(part, Some):
            choices = (every([*parts[:at], option, *parts[at + 1 :]]) for option in part.args)
            return some(exists(moments, flags, choice) for choice in choices)
    bodies = [body]
    for flag in flags:
        both = (with_flag(one, flag, value) for one in bodies for value in (false, true))
        bodies = [one for one in dict.fromkeys(both) if one is not false]
    found = []
    for conjunction in filter(is_satisfiable, bodies):
        for moment in moments:
            conjunction = _without(moment, parts_of(conjunction, All))
        found.append(conjunction)
    return some(found)


def _without(moment: Moment, atoms: Iterable[Formula]) -> Formula:
    """Fourier and Motzkin's step: there is room for it if all below it is below all above it."""
    lower, upper, rest = [(-oo, false)], [(oo, false)], []
    for atom in atoms:
        if isinstance(atom, Below) and moment in atom.args[:2]:
            low, high, tie = atom.args
            if high == moment:
                lower.append((low, tie))
            else:
                upper.append((high, tie))
        else:
            rest.append(atom)
    # If it equals another moment, the pairs that go through that one imply all others.
    twin = next((low for low, _ in lower[1:] if any(low == high for high, _ in upper[1:])), None)
    return every(
        rest
        + [
            below(low, high, _both(first, second))
            for low, first in lower
            for high, second in upper
            if twin in (None, low, high)
        ]
    )


@cache
def _both(first: Formula, second: Formula) -> Formula:
    return sympy.And(first, second)
