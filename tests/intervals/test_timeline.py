"""The rules are proved on symbols and run on integers. These tie the two orders together."""

from itertools import combinations_with_replacement, product

import numpy as np
from sympy import false, oo, sympify, true

from leonard.intervals.laws.bounds import SYMBOLS, Place, coincide, precedes
from leonard.intervals.timeline import COLUMNS, INTEGERS, Timeline

TIMELINE = Timeline([-0.5, 3])
PLACES = [
    Place(sympify(moment), *(true if place >= passed else false for passed in (1, 2)))
    for moment, place in [(-oo, 2), *product((-0.5, 3), range(3)), (oo, 0)]
]


def number(place):
    return int(TIMELINE.bounds([float(place.moment)], sum(map(bool, place[1:])))[0])


def test_integers_are_in_the_order_of_the_symbols():
    for first, second in product(PLACES, repeat=2):
        a, b = number(first), number(second)
        assert bool(precedes(first, second)) == (a < b)
        for name in ("later", "earlier"):
            chosen = getattr(INTEGERS, name)(a, b)
            assert getattr(COLUMNS, name)(np.array([a]), np.array([b])) == [chosen]
            symbolic = getattr(SYMBOLS, name)(first, second)
            assert coincide(symbolic, first if chosen == a else second) is true


def test_every_move_is_the_same_on_integers_and_on_symbols():
    for place, move in product(PLACES, combinations_with_replacement(range(3), 3)):
        bound = number(place)
        moved = (bound & ~3) + sum(map(bool, SYMBOLS.moved(place, move)[1:]))
        assert INTEGERS.moved(bound, move) == moved
        assert COLUMNS.moved(np.array([bound]), move) == [moved]
