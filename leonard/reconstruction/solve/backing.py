"""How much a robot's own signals add to the confidence of an event."""

import math
from collections.abc import Iterable
from dataclasses import replace

from leonard.reconstruction.solve.search import Part
from leonard.values.events import Event
from leonard.values.models import Appraisal

SUREST = 0.99  # the weights of asp/gripper.lp were set by eye, and bear out no more


def backed(appraisal: Appraisal, event: Event, parts: Iterable[Part]) -> Appraisal:
    """The signals and the picture are independent witnesses, so their log odds add up."""
    found = [
        int(atom.args[1]) / 100
        for part in parts
        for scene in part.scenes
        if scene.number <= event.core[1] and event.core[0] <= scene.shot.start + scene.stop
        for atom in part.answer.atoms.get(scene.number, ())
        if atom.predicate == "backing" and len(atom.args) == 2
        if part.terms.names.get(atom.args[0]) in (event.args[1:] or event.args)
    ]
    if not found:
        return appraisal
    felt = 1 / (1 + math.exp(-min(found)))
    seen = min(appraisal.confidence, SUREST) if appraisal.evidence else 0.5
    both = felt * seen / (felt * seen + (1 - felt) * (1 - seen))
    evidence = (*appraisal.evidence, f"The gripper's signals speak for it: {felt:.2f}.")
    return replace(appraisal, confidence=round(min(both, SUREST), 3), evidence=evidence)
