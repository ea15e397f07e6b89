"""Lists of number pairs, such as intervals and corners, read at the speed of C."""

from itertools import chain

import numpy as np
from numpy.typing import NDArray

from leonard.common.fields import Field


def read_pairs(field: Field) -> NDArray[np.float64]:
    """An (n, 2) array, which may hold NaN or infinities."""
    rows = field.sequence()
    try:
        numbers = list(chain.from_iterable(rows))
        if set(map(len, rows)) <= {2} and set(map(type, numbers)) <= {int, float}:
            return np.fromiter(numbers, np.float64, len(numbers)).reshape(-1, 2)
    except (TypeError, OverflowError):
        pass
    # Something is wrong; going value by value finds its place.
    return np.array([[value.number() for value in row.items(2)] for row in field.items()])
