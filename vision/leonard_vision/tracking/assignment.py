"""One joint assignment of each change to the next of the same thing."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from leonard_vision.features.key_frames import Floats
from leonard_vision.model import Model
from leonard_vision.perceptron import sigmoid
from leonard_vision.tracking.changes import Change
from leonard_vision.tracking.falls import same_fall, with_fall
from leonard_vision.tracking.footing import with_footing
from leonard_vision.tracking.links import GIVEN_REAL, Links, measure_in_context, measure_links

# The link model prices each pair alone. Two ends that no better link claims are likelier one
# thing than that says, since otherwise two changes went unseen.
UNLINKED_ODDS = -2.0
AT_ONCE, NEIGHBOURS = 0.4, 6  # seconds, and places in the order of time


@dataclass(frozen=True)
class Candidate:
    change: Change
    chance: float
    """That it is a real event."""


def assign(
    changes: Sequence[Change], model: Model
) -> tuple[list[list[Candidate]], list[Candidate]]:
    """The likely changes of each thing in order of time, and the unlikely ones that are left."""
    if not changes:
        return [], []
    changes = sorted(changes, key=lambda change: change.seconds)
    links = measure_links(changes)
    odds = model.perceptron("links")(links.measures)
    looks = model.perceptron("looks")(np.array([change.looks for change in changes]))
    in_context = measure_in_context(changes, links, odds, looks)
    chances = sigmoid(model.perceptron("changes")(in_context))[:, 0]
    changes = with_footing(changes, looks, model.perceptron("footing"))
    changes = [with_fall(change, model.perceptron("falls")) for change in changes]
    chances[_repeated(changes, chances)] = 0
    likely = chances > 0.5
    following = _best_links(links, odds[:, GIVEN_REAL] - UNLINKED_ODDS, likely)
    candidates = [Candidate(*pair) for pair in zip(changes, chances.tolist(), strict=True)]
    chains = []
    for first in sorted(set(np.flatnonzero(likely).tolist()) - set(following.values())):
        chain = [first]
        while chain[-1] in following:
            chain.append(following[chain[-1]])
        chains.append([candidates[index] for index in chain])
    return chains, [one for one in candidates if one.chance <= 0.5]


def _repeated(changes: Sequence[Change], chances: Floats) -> list[int]:
    """Two peaks on parts of one thing give the same outline. These are the weaker of such pairs."""

    def same(a: Change, b: Change) -> bool:
        at_once = abs(a.seconds - b.seconds) < AT_ONCE
        return same_fall(a, b) or (at_once and a.kind == b.kind and a.thing.coincides(b.thing))

    pairs = ((a, b) for b in range(len(changes)) for a in range(max(b - NEIGHBOURS, 0), b))
    return [(a, b)[int(chances[b] < chances[a])] for a, b in pairs if same(changes[a], changes[b])]


def _best_links(links: Links, gains: Floats, likely: NDArray[np.bool_]) -> dict[int, int]:
    """A matching of greatest weight. As a linear program, its optimum is whole."""
    import highspy

    useful = likely[links.earlier] & likely[links.later] & (gains > 0)
    earlier, later, count = links.earlier[useful], links.later[useful], int(useful.sum())
    if not count:
        return {}
    solver, ends = highspy.Highs(), 2 * len(likely)
    solver.silent()
    solver.addRows(ends, np.zeros(ends), np.ones(ends), 0, *np.zeros((3, 0), np.int32))
    rows = np.column_stack([2 * earlier, 2 * later + 1]).ravel()
    bounds = np.zeros(count), np.ones(count)
    matrix = len(rows), 2 * np.arange(count), rows, np.ones(len(rows))
    solver.addCols(count, -gains[useful], *bounds, *matrix)
    solver.run()
    chosen = np.array(solver.getSolution().col_value) > 0.5
    return dict(zip(earlier[chosen].tolist(), later[chosen].tolist(), strict=True))
