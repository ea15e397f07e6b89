"""A second opinion on what a thing rests on, from its looks and the outline under it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from leonard_vision.changes.maps import ARRIVES, LEAVES
from leonard_vision.features.key_frames import Floats
from leonard_vision.features.patch_classes import CLASSES
from leonard_vision.objects.supports import is_under
from leonard_vision.perceptron import Perceptron
from leonard_vision.tracking.changes import Change
from leonard_vision.tracking.history import LOOKS_IN_CONTAINER, LOOKS_ON_THING
from leonard_vision.tracking.links import MOST_BETWEEN


def with_footing(changes: Sequence[Change], looks: Floats, model: Perceptron) -> list[Change]:
    """Where no support was outlined, the network's own odds stand."""
    odds = model(measure_footing(changes, looks)).tolist()
    return [
        replace(change, on_thing=on_thing, in_container=in_container) if change.supports else change
        for change, (on_thing, in_container) in zip(changes, odds, strict=True)
    ]


def measure_footing(changes: Sequence[Change], looks: Floats) -> Floats:
    """A row for each change. They are in order of time."""
    rows = []
    for place, change in enumerate(changes):
        thing = change.thing
        came = (one for one in changes[max(place - MOST_BETWEEN, 0) : place] if one.kind == ARRIVES)
        went = (one for one in changes[place + 1 : place + MOST_BETWEEN] if one.kind == LEAVES)
        under = (one.strength for one in (*came, *went) if is_under(one.thing.box, thing.box))
        row = [change.on_thing, change.in_container, change.kind == LEAVES, max(under, default=0)]
        outlined = [0.0] * (4 + len(CLASSES))
        for support in change.supports[:1]:
            exact = support.sharp and thing.sharp
            askew = abs(support.centre[0] - thing.centre[0]) / thing.size
            larger = float(np.log(support.size / thing.size))
            outlined = [support.sharp, exact, exact * np.exp(-2 * askew), larger, *support.classes]
        rows.append(row + outlined)
    return np.hstack([looks[:, [LOOKS_ON_THING, LOOKS_IN_CONTAINER]], rows], dtype=np.float32)
