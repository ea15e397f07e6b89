"""Random crops in space and time, with what the network should say of each."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from leonard_vision.changes import maps
from leonard_vision.changes.channels import COMPONENTS, GROUP_SPEED
from leonard_vision.features.patch_classes import GRIP, OBJECT
from training.edits import Edit, versions_of
from training.examples import Array, Example, Target
from training.symmetry import mirrored, mirrored_maps, reversed_in_time, reversed_maps

KEYS = 20  # key frames in a crop
NEAR_EVENT, NEAR_ACTION = 0.55, 0.37  # shares of the crops; the rest are anywhere
RENDERED_WEIGHT = 0.3  # of a rendered clip, beside a filmed one
RARE_WEIGHT = 4  # of a drop or a push, beside a lift or a landing
HARD_ERROR, LATELY = 0.2, (100, 1500)  # heat, and the fewest and most such places to choose from
PACE, ZOOM = 0.35, 0.25  # the most that the logarithm of each is changed by
TIME_SPREAD = 0.18  # seconds by which a label's frame may be off
PUSH_SPREAD = 2.5  # times that, since a push is labelled by any frame in its middle
HEAT_OF = {"pick_up": maps.LEAVES, "put_down": maps.ARRIVES, "drop": maps.ARRIVES}


@dataclass(frozen=True)
class Recipe:
    """How one network is trained."""

    steps: int
    side: int = 8
    """Of a crop, in patches."""
    edited: float = 0.5
    """The share of the crops that come from edited copies."""
    hard: float = 0.25
    """The share that go back to where the network lately saw a change that was not there."""


@dataclass(frozen=True)
class _Source:
    channels: Array
    seconds: Array
    targets: list[Target]
    pushes_labelled: bool
    action: Array
    """Key frames, rows and columns at which something seems to be handled."""


class Crops:
    def __init__(self, examples: Sequence[Example], recipe: Recipe, seed: int) -> None:
        self._recipe = recipe
        self._random = np.random.default_rng(seed)
        self._sources, weights = [], []
        self._hard: list[tuple[_Source, Array]] = []
        self._shown: list[tuple[_Source, list[Array]]] = []
        for example in examples:
            weight = max(sum(map(_interest, example.targets)), 1.5) ** 0.6
            weight *= 1 if example.clip.filmed else RENDERED_WEIGHT
            original, *edits = versions_of(example)
            pushes = "push" in example.clip.label.get("verbs", ["push"])
            self._sources += [_source(one, pushes) for one in (original, *edits)]
            weights += [weight * (1 - recipe.edited * bool(edits))]
            weights += [weight * recipe.edited / len(edits) for _ in edits]
        self._chances = np.cumsum(weights) / sum(weights)

    def batch(self, size: int) -> list[Array]:
        """Channels, wanted maps, and the weight of each of those."""
        self._shown = []
        return [np.stack(parts) for parts in zip(*(self._crop() for _ in range(size)), strict=True)]

    def note_errors(self, errors: Array) -> None:
        """The heat too much at each place of the last batch. The worst are shown again later."""
        for (source, axes), error in zip(self._shown, errors, strict=True):
            if error.max() > HARD_ERROR:
                worst = np.unravel_index(error.argmax(), error.shape)
                place = [axis[index] for axis, index in zip(axes, worst, strict=True)]
                self._hard.append((source, np.array(place)))

    def _crop(self) -> tuple[Array, Array, Array]:
        random = self._random
        source = self._sources[int(np.searchsorted(self._chances, random.random()))]
        draw = random.random()
        if len(self._hard) > LATELY[0] and random.random() < self._recipe.hard:
            source, place = self._hard[-random.integers(min(len(self._hard), LATELY[1])) - 1]
            middle = random.normal(place, (3, 1.5, 1.5))
        elif source.targets and draw < NEAR_EVENT:
            interest = np.cumsum([_interest(one) for one in source.targets])
            target = source.targets[int(np.searchsorted(interest, random.random() * interest[-1]))]
            middle = random.normal((target.key, *target.centre[::-1]), (5, 2, 2))
        elif draw < NEAR_EVENT + NEAR_ACTION:
            middle = random.normal(random.choice(source.action), 2)
        else:
            middle = random.random(3) * source.channels.shape[:3]
        shape = np.array(source.channels.shape[:3])
        side = self._recipe.side
        pace, zoom = np.exp(random.uniform(-1, 1, 2) * (PACE, ZOOM))
        steps, counts, margins = np.array([pace, zoom, zoom]), (KEYS, side, side), (3, 0, 0)
        starts = np.maximum(
            np.minimum(middle - steps * counts / 2, shape - steps * counts + margins),
            np.negative(margins),
        )
        axes = [
            np.floor(a + (np.arange(n) + 0.5) * b)
            for a, b, n in zip(starts, steps, counts, strict=True)
        ]
        inside = [axis.clip(0, n - 1).astype(int) for axis, n in zip(axes, shape, strict=True)]
        backwards, mirror = random.random(2) < 0.5

        channels = source.channels[np.ix_(*inside)]
        wanted, weights = _wanted(source, inside, backwards)
        wanted[..., maps.LOG_SIDES] -= np.log(zoom)
        wanted[..., maps.OFFSET] /= zoom
        weights[axes[0] != inside[0]] = 0
        keys, rows, columns = inside
        self._shown.append((source, [keys[:: 1 - 2 * backwards], rows, columns[:: 1 - 2 * mirror]]))
        if backwards:
            channels = reversed_in_time(channels)
            wanted, weights = reversed_maps(wanted), reversed_maps(weights)
        if mirror:
            channels, wanted = mirrored(channels), mirrored_maps(wanted)
            weights = weights[:, :, ::-1]
        return channels, wanted, weights


def _interest(target: Target) -> float:
    return RARE_WEIGHT if target.event.verb in ("drop", "push") and not target.event.optional else 1


def _source(example: Example | Edit, pushes_labelled: bool) -> _Source:
    channels = np.asarray(np.load(example.channels_file, mmap_mode="r"))
    grip, thing = (channels[..., COMPONENTS + kind].astype(np.float32) for kind in (GRIP, OBJECT))
    busy = grip + thing.clip(max=0) / 2 + channels[..., GROUP_SPEED].clip(max=0.4)
    most = np.argpartition(-busy.ravel(), min(6 * len(busy), busy.size - 1))[: 6 * len(busy)]
    action = np.column_stack(np.unravel_index(most, busy.shape))
    return _Source(channels, example.seconds, example.targets, pushes_labelled, action)


def _wanted(source: _Source, axes: list[Array], backwards: bool) -> tuple[Array, Array]:
    keys, rows, columns = axes
    shape = len(keys), len(rows), len(columns)
    wanted, weights = np.zeros((2, *shape, maps.OUTPUTS), np.float32)
    weights[..., maps.HEAT] = 1, 1, source.pushes_labelled
    nearest = np.zeros(shape, np.float32)
    for target in source.targets:
        if not keys[0] - 8 < target.key < keys[-1] + 8:
            continue
        event, key = target.event, round(target.key)
        offsets = target.centre - 0.5 - np.dstack(np.meshgrid(columns, rows))
        spread = np.maximum(target.sides / 4, 0.7)
        # The nearest patch and key frame get the full heat, wherever the event is between them.
        least = (np.square((target.centre % 1 - 0.5) / spread)).sum()
        place = np.exp(-0.5 * (np.square(offsets / spread).sum(axis=-1) - least).clip(0))
        if place.max() < 0.02:
            continue
        around = source.seconds[max(key - 2, 0) : key + 3]
        duration = max(TIME_SPREAD / np.diff(around).mean(), 1) * (
            PUSH_SPREAD if event.verb == "push" else 1
        )
        since = keys - target.key
        time = np.exp(-0.5 * (since**2 - (key - target.key) ** 2) / duration**2)
        heat = time[:, None, None] * place
        kind = HEAT_OF.get(event.verb, maps.PUSHED)
        if event.verb == "drop":
            # Its label is of the release. Where and when it lands is not known.
            under = (offsets[..., 1] < -0.5) & (np.abs(offsets[..., 0]) < 2 * target.sides[0] + 1)
            landing = ((since > -2) & (since < 8))[:, None, None] & under & (heat < 0.2)
            weights[landing, kind] = 0
        # Backwards, a fall is like nothing that happens.
        if event.optional or (backwards and event.verb == "drop"):
            weights[heat**0.5 > 0.1, kind] = 0
            continue
        wanted[..., kind] = np.maximum(wanted[..., kind], heat)
        own = heat > nearest
        nearest[own] = heat[own]
        share = heat[own] / (duration * spread.prod() * 2)
        given = {
            maps.ON_THING: event.on_thing,
            maps.IN_CONTAINER: None if event.on_thing is None else event.in_container,
            maps.FALLS: None if backwards or kind != maps.ARRIVES else event.verb == "drop",
        }
        for output, value in given.items():
            wanted[own, output], weights[own, output] = bool(value), share * (value is not None)
        wanted[own, maps.OFFSET] = np.broadcast_to(offsets, (*own.shape, 2))[own]
        wanted[own, maps.LOG_SIDES] = np.log(target.sides.clip(0.4))
        weights[own, maps.OFFSET] = weights[own, maps.LOG_SIDES] = share[:, None]
        if event.verb in ("pick_up", "put_down"):
            near = np.exp(-0.5 * (since / 5) ** 2)[:, None, None] * place / spread.prod() / 6
            own = near > weights[..., maps.PRESENT]
            present = 1 / (1 + np.exp((target.way * since * 2 / duration).clip(-20, 20)))
            wanted[own, maps.PRESENT] = np.broadcast_to(present[:, None, None], own.shape)[own]
            weights[own, maps.PRESENT] = near[own]
    return wanted, weights
