"""The lifts and landings of a model, and what speaks for each."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from statistics import fmean

from leonard.reconstruction.measure.cues import Cues
from leonard.reconstruction.measure.outlines import TABLE
from leonard.reconstruction.solve.scenes import Scene
from leonard.reconstruction.solve.search import Part
from leonard.reconstruction.solve.solver import Answer

Measures = dict[str, float]
"""By the name of their weight in asp/weights.lp."""


@dataclass(frozen=True)
class Change:
    """A lift or a landing."""

    kind: str
    """`lifts` or `lands`."""
    thing: str
    scene: Scene
    """The first of the new state."""
    rest: Scene
    """The nearest in which the thing is on its support."""

    @property
    def cues(self) -> Cues:
        return next(one for one in self.scene.shot.cues if one.thing.name == self.thing)

    @cached_property
    def on_thing(self) -> float:
        """The odds that its support is a thing, and not the table."""
        return _odds(self.rest, "looks_on_thing", self.thing)

    @property
    def estimated(self) -> bool:
        return not self.cues.given[self.scene.start]


def changes_in(part: Part, answer: Answer) -> Iterator[Change]:
    states = [airborne(part, scene, answer) for scene in part.scenes]
    for (before, after), (was, now) in zip(pairwise(part.scenes), pairwise(states), strict=True):
        for cues in before.shot.cues:
            thing = cues.thing.name
            if thing in was ^ now and cues.known[[before.start, after.start]].all():
                lifts = thing in now
                yield Change(
                    "lifts" if lifts else "lands", thing, after, before if lifts else after
                )


def airborne(part: Part, scene: Scene, answer: Answer) -> set[str]:
    return {str(args[0]) for name, args in part.results(scene, answer) if name == "airborne"}


def supports_at(part: Part, change: Change) -> list[str]:
    results = part.results(change.rest)
    return [
        str(args[1]) for name, args in results if (name, args[:1]) == ("rests_on", (change.thing,))
    ]


def measures_of(part: Part, change: Change, every: Iterable[Change]) -> Measures:
    """`every` change of the movie is given in order of time."""
    cue, sign = _cue(change), -1 if TABLE in supports_at(part, change) else 1
    of_shot = [one for one in every if one.scene.shot is change.scene.shot]
    own = [one for one in of_shot if one.thing == change.thing]
    beyond = own[:: 1 if change.kind == "lifts" else -1]
    ends = [one for one in beyond[beyond.index(change) + 1 :][:1] if one.kind != change.kind]
    return {
        "always": 1.0,
        "cue": cue,
        "real": _odds(change.scene, "looks_real", change.thing),
        # Tracks from other tools may lack this cue, which casts no doubt on their outlines.
        "support": sign * change.on_thing or cue,
        "usual": sign * fmean(one.on_thing for one in of_shot if one.kind == change.kind),
        "other_end": sign * sum(one.on_thing for one in ends),
    }


def _cue(change: Change) -> float:
    """The odds of the change or, if it begins or ends a fall, of that."""
    lifts, frame = change.kind == "lifts", change.scene.start
    falling = float(change.cues.odds["falling"][frame if lifts else frame - 1])
    predicate = "looks_lifted" if lifts else "looks_landed"
    return falling if falling > 0 else _odds(change.scene, predicate, change.thing)


def _odds(scene: Scene, predicate: str, thing: str) -> float:
    found = (args[1] for name, args in scene.measures if name == predicate and args[0] == thing)
    return int(next(found, 0)) / 100
