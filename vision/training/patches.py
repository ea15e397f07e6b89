"""The heads that judge one patch. No mask is labelled, so their labels come from what changes."""

from collections.abc import Iterator

import numpy as np

from leonard_vision import colour
from leonard_vision.features.heads import Heads
from leonard_vision.features.patch_maps import PatchMaps, resized
from training.examples import Example
from training.folds import Folds, Sample, some
from training.labels import Array, Event
from training.models import Arrays, fit_perceptron
from training.workers import for_each

AXES = 256
CLASSES = {
    "agent": (["agent"], ["still", "shadow", "object", "vacated"]),
    "object": (["object"], ["agent", "still", "shadow", "vacated"]),
    "grip": (["grip"], ["arm", "still", "shadow", "vacated", "object"]),
}
"""The kinds of patch that are for and against each head."""
COUNTS = {"agent": 200, "still": 200, "shadow": 40, "object": 60, "vacated": 50, "grip": 60}


def fit_patch_heads(folds: Folds) -> None:
    axes = _main_axes([one for one in folds.examples if one.recording.weight == 1])
    for arrays in folds.arrays:
        arrays |= axes
    project = Heads(axes).project
    for_each(lambda one: one.save("projected", project(one.features).astype("f2")), folds.examples)
    folds.fit(_sample, _fit)


def _main_axes(examples: list[Example]) -> Arrays:
    """They use no label, so one set serves all folds."""
    rows = np.concatenate([one.features[[0, -1], ::2, ::2].reshape(-1, 768) for one in examples])
    rows = rows.astype(np.float32)
    variances, axes = np.linalg.eigh(np.corrcoef(rows.T))
    matrix = (axes / variances**0.25)[:, : -AXES - 1 : -1] / rows.std(axis=0)[:, None]
    return {"axes.mean": rows.mean(axis=0), "axes.matrix": matrix.astype(np.float16)}


def _fit(head: str, rows: Array, labels: Array, weights: Array) -> Arrays:
    balanced = weights * np.where(labels, 0.5 / labels.mean(), 0.5 / (1 - labels.mean()))
    decay, epochs = (6, 5) if head in CLASSES else (25, 15)
    return fit_perceptron(
        head, rows, labels, balanced, hidden=32, decay=decay, epochs=epochs, standardise=False
    )


def _radii(maps: PatchMaps, centre: Array, sides: Array) -> Array:
    """1 on the ellipse that a box holds."""
    return np.asarray(np.linalg.norm((maps.patch_centres - centre) / (sides / 2 + 3), axis=-1))


def _within(radii: Array, radius: float) -> Array:
    """At least two patches."""
    return np.asarray(radii <= max(radius, np.sort(radii, axis=None)[1]))


def _sample(example: Example, _: Heads) -> Iterator[Sample]:
    random, rows, chunk = np.random.default_rng(0), example.projected, example.chunk
    unit = rows / np.linalg.norm(rows, axis=-1, keepdims=True)
    keys = example.keys
    maps = PatchMaps(keys, chunk.seconds[keys], np.asarray(chunk.images[keys]), unit, {})
    change = resized(colour.distance(maps.colours, np.median(maps.colours, axis=0)), *maps.grid)
    near, usual = _near_things(example, maps), maps.usualness
    kinds = {
        "agent": (usual < 0.35) & (change > 7) & ~near,
        "still": (usual > 0.6) & (change < 4) & ((change > 6).mean(axis=0) < 0.25) & ~near,
        "shadow": (usual > 0.65) & (change > 3) & ~near,
        **{kind: np.zeros_like(near) for kind in ("object", "vacated", "grip", "arm")},
    }
    for event in example.events:
        key = np.abs(maps.seconds - event.second).argmin()
        if abs(maps.seconds[key] - event.second) < 0.3:
            kinds["grip"][key] |= _radii(maps, event.centre, event.sides) < 1
            kinds["arm"][key] = (usual[key] < 0.55) & ~near[key]
        if (under := _mark_rest(event, example.events, maps, kinds)) is not None:
            chosen = some(rows[under], 24, random)
            yield Sample("support", chosen, float(bool(event.on_thing)))
            if event.on_thing:
                yield Sample("container", chosen, float(event.in_container))
    kinds["vacated"] &= ~kinds["object"]
    example.save("kinds", {"object": kinds["object"], "vacated": kinds["vacated"], "near": near})
    share = example.recording.weight
    drawn = {k: some(rows[mask], COUNTS.get(k, 100) * share, random) for k, mask in kinds.items()}
    if not example.events:  # then what moves may be a thing that is pushed
        drawn["agent"] = drawn["agent"][:60]
    for head, (positive, negative) in CLASSES.items():
        yield from (Sample(head, drawn[k], float(k in positive)) for k in positive + negative)


def _near_things(example: Example, maps: PatchMaps) -> Array:
    """The patches in which a labelled thing may be."""
    near = np.zeros((len(maps), *maps.grid), bool)
    for event in example.events:
        near |= _radii(maps, event.centre, event.sides) < 1.5
    for carry in (carry for history in example.histories for carry in history.carries):
        first, last = carry.events[0], carry.events[-1]
        for key in np.flatnonzero(carry.covers(maps.seconds)):
            share = np.clip(
                (maps.seconds[key] - first.second) / (last.second - first.second + 1e-6), 0, 1
            )
            centre = first.centre + share * (last.centre - first.centre) - (0, 20)
            near[key] |= _radii(maps, centre, first.sides + 55) < 1.3
    return near


def _mark_rest(
    event: Event, events: list[Event], maps: PatchMaps, kinds: dict[str, Array]
) -> Array | None:
    """Compare the event's box with and without the thing. Returns the patches of its support."""
    way = 1 if event.lifts else -1
    since = way * (maps.seconds - event.second)
    others = [
        way * (other.second - event.second)
        for other in events
        if np.abs(other.centre - event.centre).max() < event.sides.max()
    ]
    there = (since < 0) & (since > max((t for t in others if t < 0), default=-np.inf))
    gone = (since > 0.3) & (since < min((t for t in others if t > 0), default=np.inf))
    radii = _radii(maps, event.centre, event.sides)
    inside, ring = _within(radii, 1), _within(radii, 2.4) & ~_within(radii, 1.3)
    if not (there.any() and gone.any() and ring.any()):
        return None
    calm = maps.usualness[:, ring].mean(axis=1) + 0.01 * np.abs(since)
    full, empty = (np.where(keys, calm, -np.inf).argmax() for keys in (there, gone))
    change = 1 - maps.sameness[full, empty]
    # After a put-down the thing may be hidden, or still in the fingers.
    shows = event.lifts or (
        since[full] < -0.7 and change[inside].mean() > 1.4 * change[ring].mean()
    )
    if shows and change[inside].max() > 0.4:
        own = inside & (change > 0.75 * change[inside].max())
        kinds["object"] |= own & there[:, None, None] & (maps.sameness[full] > 0.7)
    vacant = gone[:, None, None] & (maps.sameness[empty] > 0.8)
    kinds["vacated"] |= vacant & inside
    foot = _radii(maps, event.centre + event.sides * (0, 0.25), event.sides)
    return None if event.on_thing is None else vacant & _within(foot, 0.9)
