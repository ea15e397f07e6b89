"""From chosen models to the primitive occurrences of the paper's Figure 9."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from leonard.physics.contacts import joint_point
from leonard.physics.stability import Link
from leonard.physics.support import supports
from leonard.reconstruction.measure import thresholds
from leonard.reconstruction.runs import Run, majority, runs
from leonard.reconstruction.solve.scenes import Scene
from leonard.reconstruction.solve.search import Part
from leonard.reconstruction.terms import Fact
from leonard.values.models import Joint, Model
from leonard.values.occurrences import Atom, Stretches

_INTERPRETATION = {("grounded", 1), ("rigid", 2), ("revolute", 2), ("same_layer", 2)}

DERIVED = ("supported", "supports", "contacts", "attached", "rests_on")
"""The primitives that need no `#show`."""


def describe(part: Part, scene: Scene) -> tuple[Model, set[Atom]]:
    """The model of a scene, and the primitives that hold in it."""
    results = part.results(scene)
    interpretation = scene.interpretation(scene.assertions(results), scene.middle)
    model = Model(
        start=scene.number,
        stop=scene.shot.start + scene.stop,
        grounded=tuple(sorted(body.name for body in interpretation.grounded)),
        joints=tuple(_joint(k) for k in interpretation.links if k.kind in ("rigid", "revolute")),
        layers=_layers([body.name for body in interpretation.bodies], results),
        supports=supports(interpretation, scene.mechanics),
        given=tuple(part.given(scene)),
        chosen=tuple(atom.text for atom in part.answer.atoms.get(scene.number, ())),
    )
    holding: set[Atom] = {
        (predicate, tuple(map(str, args)))
        for predicate, args in results
        if (predicate, len(args)) not in _INTERPRETATION
    }
    holding |= {("supports", (one.supporter, one.supported)) for one in model.supports}
    holding |= {
        ("supported", (body.name,))
        for body in interpretation.bodies
        if body not in interpretation.grounded
    }
    for kind, first, second in interpretation.links:
        predicate = "attached" if kind in ("rigid", "revolute") else "contacts"
        # Both ways round, for a lexicon that does not declare the primitive symmetric.
        holding |= {(predicate, (first.name, second.name)), (predicate, (second.name, first.name))}
    return model, holding


class Occurrences:
    """Collects the frames in which each primitive holds, shot by shot."""

    def __init__(self, fps: float, frames: int) -> None:
        self._window = thresholds.FLICKER * fps
        self._frames = frames
        self._stretches: dict[Atom, list[Run]] = defaultdict(list)

    def add_shot(self, described: list[tuple[Model, set[Atom]]]) -> None:
        first, stop = described[0][0].start, described[-1][0].stop
        # A frame in which nothing holds keeps any event from spanning the cut.
        last = stop if stop == self._frames else stop - 1
        for atom, flags in _series(described, first, stop):
            smooth = majority(flags, self._window)[: last - first]
            self._stretches[atom] += [(first + a, first + b) for a, b in runs(smooth)]

    def collected(self) -> dict[Atom, Stretches]:
        found = sorted(self._stretches.items())
        return {atom: np.array(rows, dtype=np.float64) for atom, rows in found if rows}


def _series(
    described: list[tuple[Model, set[Atom]]], first: int, stop: int
) -> Iterator[tuple[Atom, np.ndarray]]:
    models = defaultdict(list)
    for model, holding in described:
        for atom in holding:
            models[atom].append(model)
    for atom, where in models.items():
        flags = np.zeros(stop - first, dtype=bool)
        for model in where:
            flags[model.start - first : model.stop - first] = True
        yield atom, flags


def _joint(link: Link) -> Joint:
    kind, first, second = link
    if kind == "rigid" or first.corners is None or second.corners is None:
        return Joint(first.name, second.name, kind == "rigid")
    x, y = joint_point(first, second).tolist()
    return Joint(first.name, second.name, False, (x, y))


def _layers(names: list[str], results: list[Fact]) -> tuple[tuple[str, ...], ...]:
    layer_of = {name: {name} for name in names}
    for predicate, args in results:
        if predicate == "same_layer" and len(args) == 2 and args[0] in layer_of:
            layer_of[str(args[0])].add(str(args[1]))
    return tuple(dict.fromkeys(tuple(sorted(layer)) for layer in layer_of.values()))
