"""Which changes are of one thing, one after the other, and how that bears on each being real."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from leonard_vision import colour
from leonard_vision.changes.maps import ARRIVES, LEAVES
from leonard_vision.features.key_frames import Floats
from leonard_vision.perceptron import log_odds, sigmoid
from leonard_vision.tracking.changes import Change
from leonard_vision.tracking.history import LOOKS_REAL

MOST_BETWEEN = 150  # changes between two that may be linked, which keeps the work linear
SOONEST = 0.15  # seconds between two changes of one thing
BOTH_REAL, GIVEN_REAL = range(2)
"""The link model's outputs: that two changes are real and linked, and linked if they are real."""


@dataclass(frozen=True)
class Links:
    """Pairs of changes, by their places in a list that is in order of time."""

    earlier: NDArray[np.intp]
    later: NDArray[np.intp]
    measures: Floats
    """A row for each pair."""


def measure_links(changes: Sequence[Change]) -> Links:
    def each(name: str) -> NDArray[np.float64]:
        return np.array([getattr(change, name) for change in changes], float)

    seconds, strengths, kinds, clarity = map(each, ("seconds", "strength", "kind", "clarity"))
    origins = np.array([one.origin.centre for one in changes])
    goals = np.array([one.goal.centre for one in changes])
    sizes = np.array([one.thing.size for one in changes])
    looks = np.array([one.thing.look for one in changes])
    colours = np.array([one.thing.colour for one in changes])
    steps = np.arange(1, MOST_BETWEEN + 2)
    a = np.repeat(np.arange(len(changes)), len(steps))
    b = a + np.tile(steps, len(changes))
    a, b = a[b < len(changes)], b[b < len(changes)]
    possible = (seconds[b] - seconds[a] > SOONEST) & (each("ends")[a] < each("ends")[b])
    a, b = a[possible], b[possible]
    size = np.sqrt(sizes[a] * sizes[b])

    def apart(first: NDArray[np.float64], second: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.asarray(np.log1p(2 * np.linalg.norm(first - second, axis=-1) / size))

    # Where each one's trail is midway between the two, and at the time of the other.
    onward, back = np.stack([goals[a]] * 2), np.stack([origins[b]] * 2)
    midway = (seconds[a] + seconds[b]) / 2
    at_goal, at_origin = np.zeros((2, len(a)))
    for index, change in enumerate(changes):
        out, into = np.flatnonzero(a == index), np.flatnonzero(b == index)
        if change.after:
            onward[:, out] = change.after.at(np.stack([midway[out], seconds[b[out]]]))
        if change.before:
            back[:, into] = change.before.at(np.stack([midway[into], seconds[a[into]]]))
        # The strongest change in between that is at this one's place.
        for pairs, place, others, strongest in (
            (out, goals[index], b[out], at_goal),
            (into[::-1], origins[index], a[into[::-1]], at_origin),
        ):
            here = np.linalg.norm(origins[others] - place, axis=1) < 0.6 * sizes[index]
            strongest[pairs[1:]] = np.maximum.accumulate(strengths[others] * here)[:-1]

    held_after, held_before = each("held_after")[a], each("held_before")[b]
    columns = [
        held_after * held_before,
        (1 - held_after) * (1 - held_before),
        held_after * (1 - held_before),
        log_odds(strengths[a]),
        log_odds(strengths[b]),
        np.log(seconds[b] - seconds[a]).clip(max=3.5),
        np.einsum("nd,nd->n", looks[a], looks[b]),
        np.log1p(colour.distance(colours[a], colours[b]) / 4),
        np.abs(np.log(sizes[a] / sizes[b])),
        np.minimum(clarity[a], clarity[b]),
        apart(goals[a], origins[b]),
        apart(onward[0], back[0]),
        apart(onward[1], origins[b]),
        apart(back[1], goals[a]),
        at_goal,
        at_origin,
        np.abs(sigmoid(each("on_thing")[a]) - sigmoid(each("on_thing")[b])),
        sigmoid(each("in_container")[a]),
        sigmoid(each("in_container")[b]),
    ]
    for kind in (LEAVES, ARRIVES):
        so_far = np.cumsum(strengths**2 * (kinds == kind))
        columns.append(np.log1p(2 * (so_far[b - 1] - so_far[a])).clip(max=2))
    return Links(a, b, np.column_stack(columns).astype(np.float32))


def measure_in_context(
    changes: Sequence[Change], links: Links, odds: Floats, looks: Floats
) -> Floats:
    """A row for each change: its own measures, and those of its best partner on either side.

    The sides are that on which the thing is held and that on which it rests, so that a landing is
    measured as a lift is.
    """
    odds, floor = odds[:, BOTH_REAL], -6.0
    strengths = np.array([one.strength for one in changes])
    sides = []
    for own, other in ((links.later, links.earlier), (links.earlier, links.later)):
        best, theirs = np.full((2, len(changes)), floor)
        np.maximum.at(best, own, odds)
        np.maximum.at(theirs, other, odds)
        partner, rivalry = np.zeros((2, len(changes)))
        chosen = odds == best[own]
        partner[own[chosen]] = strengths[other[chosen]]
        rivalry[own[chosen]] = np.log1p(theirs[other[chosen]] - odds[chosen])
        sides.append(np.column_stack([best, sigmoid(best), partner, rivalry]))
    arrives = np.array([[one.kind == ARRIVES] for one in changes])
    columns = [
        looks[:, [LOOKS_REAL]],
        np.array([list(one.measures.values()) for one in changes]),
        np.where(arrives, sides[0], sides[1]),
        np.where(arrives, sides[1], sides[0]),
        np.array([one.history.ravel() for one in changes]),
    ]
    return np.hstack(columns, dtype=np.float32)
