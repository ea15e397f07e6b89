"""A small convolutional network that reads a proposal's whole course, for its cues at each moment.

The other heads see a moment through a few set windows. This one learns what to look for, over
three seconds either way, and goes wrong in other places than they do.
"""

from collections.abc import Mapping
from types import ModuleType
from typing import Any

import numpy as np

from leonard_vision.features.heads import Floats, Heads
from leonard_vision.tracking.cues import Course, Cues, read_moments
from leonard_vision.tracking.motion import MOMENT

HEAD = "sequence"
REACHES = (1, 2, 4, 8, 16, 1)  # moments to either side, for each layer
_WHOLE_COLUMNS = 9  # how many of the leading measures in `Course.whole` it reads


def read_cues(course: Course, heads: Heads) -> Cues:
    """The mean of what this network and the heads for single moments say."""
    forwards, backwards = (
        run_network(heads.arrays, measure_sequence(course, way)) for way in (True, False)
    )
    carried, landing, lifting = backwards[::-1].T
    both_ways = Cues(*forwards.T).blended(Cues(carried, lifting, landing))
    return read_moments(course, heads).blended(both_ways)


def measure_sequence(course: Course, forwards: bool) -> Floats:
    """A row for each moment, in the order of that direction of time."""
    course = course if forwards else course.reversed()
    places, flow = course.centres / course.size, course.flow
    right, down = np.gradient(places, MOMENT, axis=0).T
    measures = [course.signals, course.changes, np.hypot(right, down), down, np.abs(right)]
    measures += [np.abs(flow[:, ::2]), flow[:, 1::2], np.hypot(*(flow[:, :2] - flow[:, 2:]).T)]
    for way in (places - places[0], places - places[-1]):
        measures += [np.hypot(*way.T), way[:, 1]]
    measures.append(np.tile([*course.whole[:_WHOLE_COLUMNS], forwards], (len(places), 1)))
    return np.asarray(np.arcsinh(np.column_stack(measures)), np.float32)


def run_network(
    arrays: Mapping[str, Any], rows: Any, present: Any = 1, library: ModuleType = np
) -> Any:
    """Log odds of carried, lifting and landing. Time is the last axis but one.

    Fitting passes its own array library, and `present`, which is 0 where a sequence is padded.
    """

    def layer(name: object, inputs: Any) -> Any:
        return inputs @ arrays[f"{HEAD}.{name}"] + arrays[f"{HEAD}.{name}_bias"]

    hidden = library.maximum(layer("input", rows), 0) * present
    for number, reach in enumerate(REACHES):
        padded = library.pad(hidden, [*[(0, 0)] * (rows.ndim - 2), (reach, reach), (0, 0)])
        around = [padded[..., : -2 * reach, :], hidden, padded[..., 2 * reach :, :]]
        change = library.maximum(layer(number, library.concatenate(around, axis=-1)), 0)
        hidden = (hidden + change) * present
    return layer("output", hidden)
