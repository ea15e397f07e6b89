"""Section 3 of the paper by brute force, on dense time. It shares no code with the engine.

Facts change only at MOMENTS. Stretching time between those changes no formula's truth, so truth
depends only on an interval's type: its kind, and where its ends lie among the MOMENTS. Four more
points in each gap show every way in which two intervals can lie, and so which types can stand in
which relation, and the type of their span.
"""

from functools import cache
from itertools import pairwise

import numpy as np

MOMENTS = (-2, 0, 1.5, 3, 4, 7)
RELATIONS = ("=", "<", ">", "m", "mi", "o", "oi", "s", "si", "f", "fi", "d", "di")
OVERLAP = ("=", "o", "oi", "s", "si", "f", "fi", "d", "di")

_gaps = pairwise((-7, *MOMENTS, 12))
_POINTS = sorted([*MOMENTS, *(a + (b - a) * n / 8 for a, b in _gaps for n in (1, 2, 4, 7))])
INTERVALS = [
    (a, q, r, b)
    for q in _POINTS
    for r in _POINTS
    for a in (True, False)
    for b in (True, False)
    if q < r or (q == r and a and b)
]
A, Q, R, B = (np.array(column) for column in zip(*INTERVALS, strict=True))


def _cell(times):
    return np.searchsorted(MOMENTS, times, "left") + np.searchsorted(MOMENTS, times, "right")


def _type(a, q, r, b):
    return (_cell(q) * 13 + _cell(r)) * 8 + a * 4 + b * 2 + (q == r)


TYPE = _type(A, Q, R, B)
TYPES = 13 * 13 * 8


def _le(x, tie, y):
    return (x < y) | ((x == y) & tie)


def allen(relation, first, second):
    """Relations (1) to (13)."""
    (a1, q1, r1, b1), (a2, q2, r2, b2) = first, second
    match relation:
        case "=":
            return (q1 == q2) & (a1 == a2) & (r1 == r2) & (b1 == b2)
        case "<":
            return _le(r1, ~b1 & ~a2, q2)
        case "m":
            return (r1 == q2) & (b1 != a2)
        case "o":
            return _le(q1, a1 & ~a2, q2) & _le(q2, b1 & a2, r1) & _le(r1, ~b1 & b2, r2)
        case "s":
            return (q1 == q2) & (a1 == a2) & _le(r1, ~b1 & b2, r2)
        case "f":
            return _le(q2, ~a1 & a2, q1) & (r1 == r2) & (b1 == b2)
        case "d":
            return _le(q2, ~a1 & a2, q1) & _le(r1, ~b1 & b2, r2)
    return allen("<" if relation == ">" else relation[0], second, first)


@cache
def _triples(relation):
    """The types of i, j and their span, for all i and j with `i relation j`."""
    if relation == ">" or relation.endswith("i"):
        second, first, span = _triples("<" if relation == ">" else relation[0])
        return first, second, span
    i, j = np.nonzero(allen(relation, [x[:, None] for x in (A, Q, R, B)], (A, Q, R, B)))
    a = (A[i] & (Q[i] <= Q[j])) | (A[j] & (Q[i] >= Q[j]))
    b = (B[i] & (R[i] >= R[j])) | (B[j] & (R[i] <= R[j]))
    span = _type(a, np.minimum(Q[i], Q[j]), np.maximum(R[i], R[j]), b)
    return np.unravel_index(np.unique((TYPE[i] * TYPES + TYPE[j]) * TYPES + span), (TYPES,) * 3)


def _of_types(types):
    truth = np.zeros(TYPES, dtype=bool)
    truth[types] = True
    return truth


def primitive(stretches):
    """True of the intervals at all of whose moments some [start, stop) holds."""
    true = [any(start <= point < stop for start, stop in stretches) for point in _POINTS]
    false = np.array([point for point, holds in zip(_POINTS, true, strict=True) if not holds])
    # A gap is true or false as a whole, so an interval that reaches into one meets all of it.
    cells = _cell(false)[:, None]
    first = _cell(Q) + (~A & (_cell(Q) % 2 == 1))
    last = _cell(R) - (~B & (_cell(R) % 2 == 1))
    return _of_types(TYPE[~((first <= cells) & (cells <= last)).any(axis=0)])


def joined(left, relations, right):
    found = [span[left[i] & right[j]] for i, j, span in map(_triples, relations)]
    return _of_types(np.concatenate([np.array([], dtype=int), *found]))


def sometime(relations, operand):
    found = [j[operand[i]] for i, j, _ in map(_triples, relations)]
    return _of_types(np.concatenate([np.array([], dtype=int), *found]))


_EDGES = (-np.inf, *MOMENTS, np.inf)
_START_CELL, _END_CELL = np.divmod(np.arange(TYPES) // 8, 13)
_IS_INSTANT = np.arange(TYPES) % 2 == 1
_POSSIBLE = _of_types(TYPE)


def _lower(cells):
    """Odd cells are the MOMENTS, and even ones the gaps around them."""
    return np.take(_EDGES, (cells + 1) // 2)


def _upper(cells):
    return np.take(_EDGES, cells // 2 + 1)


def _occurrences(operand):
    """Types hang together where the points (start, end) of one border on those of another."""
    types = np.flatnonzero(operand & _POSSIBLE)
    starts, ends, instant = _START_CELL[types], _END_CELL[types], _IS_INSTANT[types]

    def borders(cells):
        return abs(cells[:, None] - cells) <= (cells % 2 == 0)

    near = borders(starts) & borders(ends) & (instant[:, None] | ~instant)
    near |= near.T
    left = np.ones(len(types), dtype=bool)
    while left.any():
        part = near[left.argmax()]
        while ((grown := near[part].any(axis=0)) != part).any():
            part = grown
        yield types[part], starts[part], ends[part]
        left &= ~part


def lasting(least, most, operand):
    truth = np.zeros(TYPES, dtype=bool)
    for types, starts, ends in _occurrences(operand):
        truth[types] = least <= _upper(ends).max() - _lower(starts).min() <= most
    return truth


def core(operand):
    """The input runs from 0 to the last of the MOMENTS."""
    shown = np.zeros(len(INTERVALS), dtype=bool)
    for _, starts, ends in _occurrences(operand):
        first, last = sorted((_upper(starts).max(), _lower(ends).min()))
        first = min(last, 0) if first == -np.inf else first
        shown |= (first == Q) & ((MOMENTS[-1] if last == np.inf else last) == R)
    return _of_types(TYPE[shown])


def across_gap(left, most, right):
    """Between two types, the gap comes as near as one likes to that between their cells."""

    def sides(truth):
        instants = truth[_IS_INSTANT & _POSSIBLE]
        alone = [cell for cell in range(1, 13, 2) if not instants[[cell - 1, cell + 1]].any()]
        return truth & (~_IS_INSTANT | np.isin(_START_CELL, alone))

    if most == 0:
        return joined(left, ("m",), right)
    i, j, span = _triples("<")
    end, start = _END_CELL[i], _START_CELL[j]
    gap = _lower(start) - _upper(end)
    near = (gap < most) | ((gap == most) & (end % 2 == 1) & (start % 2 == 1))
    return joined(left, ("m",), right) | _of_types(span[sides(left)[i] & sides(right)[j] & near])


def repeated(least, most, operand):
    """No run needs more parts than there are cuts and gaps between them."""
    truth, power = np.zeros(TYPES, dtype=bool), operand
    for count in range(1, (most or least + 30) + 1):
        truth |= power & (count >= least)
        power = joined(power, ("m",), operand)
    return truth


def in_spans(spans):
    """Which of the INTERVALS are in the `spans` of the JSON output."""

    def within(times, text):
        low, high = map(float, text[1:-1].split(","))
        return _le(low, text[0] == "[", times) & _le(times, text[-1] == "]", high)

    kinds = {"[]": A & B & (Q < R), "[)": A & ~B, "(]": ~A & B, "()": ~A & ~B, "instant": Q == R}
    inside = np.zeros(len(INTERVALS), dtype=bool)
    for span in spans:
        of_kind = np.any([kinds[kind] for kind in span["kinds"]], axis=0)
        inside |= within(Q, span["start"]) & within(R, span["end"]) & of_kind
    return inside
