"""Fit the classifier of patches. No mask is labelled, so its labels come from what changes."""

from collections.abc import Sequence

import numpy as np

from leonard_vision.features.key_frames import KeyFrames, dot, unit
from leonard_vision.features.patch_classes import (
    AGENT,
    BRISK,
    CLASSES,
    CONTAINER,
    GRIP,
    OBJECT,
    SUPPORT,
    mobility,
)
from leonard_vision.perceptron import Perceptron
from training.examples import Array, Example, Target
from training.perceptrons import fit_perceptron

KINDS = {
    "agent": (140, {AGENT: 1, OBJECT: 0}),
    "still": (140, {AGENT: 0, OBJECT: 0, GRIP: 0}),
    "shadow": (40, {AGENT: 0, OBJECT: 0, GRIP: 0}),
    "object": (50, {AGENT: 0, OBJECT: 1, GRIP: 0}),
    "vacated": (30, {AGENT: 0, OBJECT: 0, GRIP: 0}),
    "grip": (50, {GRIP: 1}),
    "arm": (60, {GRIP: 0}),
    "table": (30, {SUPPORT: 0, CONTAINER: 0}),
    "support": (30, {SUPPORT: 1, CONTAINER: 0}),
    "container": (30, {SUPPORT: 1, CONTAINER: 1}),
}
"""For each kind of patch: how many a shot gives at most, and the classes that it is or is not."""


def sample_patches(example: Example) -> tuple[Array, Array]:
    """Inputs, and labels that are NaN where they are unknown."""
    keys, random = example.key_frames(), np.random.default_rng(0)
    mobile, rows, labels = mobility(keys), [], []
    for kind, mask in _kinds(keys, example.targets).items():
        most, classes = KINDS[kind]
        where = tuple(random.permutation(np.argwhere(mask))[:most].T)
        rows.append(np.column_stack([keys.features[where], mobile[where]]).astype(np.float32))
        known = [classes.get(index, np.nan) for index in range(len(CLASSES))]
        labels.append(np.tile(known, (len(rows[-1]), 1)))
    return np.concatenate(rows), np.concatenate(labels)


def fit_classifier(samples: Sequence[tuple[Array, Array]]) -> Perceptron:
    rows, labels = (np.concatenate(parts) for parts in zip(*samples, strict=True))
    weights = sum((labels == side) / (labels == side).sum(axis=0).clip(1) for side in (0, 1))
    return fit_perceptron(
        rows,
        np.nan_to_num(labels),
        np.asarray(weights),
        hidden=96,
        steps=3000,
        noise=0.7,
        decay=0.3,
    )


def _kinds(keys: KeyFrames, targets: list[Target]) -> dict[str, Array]:
    some = slice(None, None, len(keys) // 20 + 1)
    usual = dot(keys.directions, unit(np.median(keys.directions[some], axis=0)))
    change = np.abs(keys.colours - np.median(keys.colours[some], axis=0)).mean(axis=-1)
    speed = keys.patch_flow[..., 2]
    near = np.zeros(keys.grid, bool)
    for target in targets:
        near |= target.radii(keys.grid) < 1.5
    kinds = {kind: np.zeros(usual.shape, bool) for kind in KINDS}
    kinds["agent"] = (usual < 0.5) & (change > 3) & (speed > BRISK / 2) & ~near
    kinds["still"] = (usual > 0.7) & (change < 2) & ((change > 3).mean(axis=0) < 0.25) & ~near
    kinds["shadow"] = (usual > 0.7) & (change > 1.5) & ~near
    for target in targets:
        key = round(target.key)
        kinds["grip"][key] |= _within(target.radii(keys.grid), 1)
        kinds["arm"][key] |= (usual[key] < 0.55) & ~near
        if target.event.verb in ("pick_up", "put_down"):
            _mark_rest(target, targets, keys, usual, kinds)
    kinds["vacated"] &= ~kinds["object"]
    return kinds


def _within(radii: Array, radius: float) -> Array:
    """At least two patches."""
    return np.asarray(radii <= max(radius, np.sort(radii, axis=None)[1]))


def _mark_rest(
    target: Target, targets: list[Target], keys: KeyFrames, usual: Array, kinds: dict[str, Array]
) -> None:
    """Compare the event's box with and without the thing."""
    since = target.way * (np.arange(len(keys)) - target.key)
    others = [
        target.way * (other.key - target.key)
        for other in targets
        if np.abs(other.centre - target.centre).max() < target.sides.max()
    ]
    there = (since < 0) & (since > max((t for t in others if t < 0), default=-np.inf))
    gone = (since > 2) & (since < min((t for t in others if t > 0), default=np.inf))
    radii = target.radii(keys.grid)
    inside, ring = _within(radii, 1), _within(radii, 2.4) & ~_within(radii, 1.3)
    if not (there.any() and gone.any() and ring.any()):
        return
    calm = usual[:, ring].mean(axis=1) + 0.002 * np.abs(since)
    full, empty = (np.where(span, calm, -np.inf).argmax() for span in (there, gone))
    like_full, like_empty = (dot(keys.directions, keys.directions[key]) for key in (full, empty))
    change = 1 - like_full[empty]
    # After a put-down the thing may be hidden, or still in the fingers.
    stands_out = since[full] < -3 and change[inside].mean() > 1.4 * change[ring].mean()
    if (target.way > 0 or stands_out) and change[inside].max() > 0.35:
        own = inside & (change > 0.75 * change[inside].max())
        kinds["object"] |= own & there[:, None, None] & (like_full > 0.75)
    vacant = gone[:, None, None] & (like_empty > 0.8)
    kinds["vacated"] |= vacant & inside
    event = target.event
    if event.on_thing is not None:
        kind = "container" if event.in_container else "support" if event.on_thing else "table"
        kinds[kind] |= vacant & _within(target.radii(keys.grid, lower=0.25), 0.9)
