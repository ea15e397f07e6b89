"""Scenes, the runs of frames with the same facts, and what the physics says of each."""

from collections import defaultdict
from collections.abc import Container, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import cast, get_args

import numpy as np

from leonard.physics.bodies import Body
from leonard.physics.stability import Escape, Interpretation, Kind, Link, Mechanics
from leonard.physics.support import supports
from leonard.reconstruction.measure import thresholds
from leonard.reconstruction.measure.observations import Shot
from leonard.reconstruction.measure.outlines import TABLE
from leonard.reconstruction.terms import Fact

Assertions = frozenset[Fact]
"""The results for one scene that bear on stability, with each symmetric pair once."""

_LINKS_WHERE = {
    "touches": ("rigid", "revolute", "same_layer"),
    "overlaps": ("rigid", "revolute"),
    "above": ("rests_on",),
    "within": ("rests_on",),
}
_CROWD = 8
"""Pairs that touch. With fewer, there are not many ways to choose layers."""

_UNSEEN_TABLE = Body(TABLE)


@dataclass(eq=False)
class Scene:
    """Frames [start, stop) of a shot. Its middle frame stands for all, until that is disproved."""

    shot: Shot
    start: int
    stop: int
    facts: tuple[Fact, ...]
    mechanics: Mechanics
    used: Container[str]
    """The names in the theory."""
    escapes: list[tuple[Fact, ...]] = field(default_factory=list)
    """For each way to fall that is known, the assertions that would block it."""
    refuted: list[Assertions] = field(default_factory=list)

    @property
    def number(self) -> int:
        """Its name in ASP: its first frame in the movie."""
        return self.shot.start + self.start

    @property
    def middle(self) -> int:
        return (self.start + self.stop) // 2

    @cached_property
    def measures(self) -> tuple[Fact, ...]:
        """The facts that sum up its frames, rather than hold in each."""
        return tuple(self.shot.measure(self.start, self.stop, self.used))

    def assertions(self, results: Iterable[Fact]) -> Assertions:
        touching = {frozenset(args) for predicate, args in self.facts if predicate == "touches"}
        return frozenset(
            (predicate, args if predicate == "rests_on" else tuple(sorted(args)))
            for predicate, args in results
            if (predicate == "grounded" and len(args) == 1)
            or (predicate in get_args(Kind) and len(set(args)) == len(args) == 2)
            if predicate != "same_layer" or frozenset(args) in touching
        )

    def interpretation(self, assertions: Assertions, frame: int) -> Interpretation:
        bodies = [self._body(args[0], frame) for name, args in self.facts if name == "object"]
        grounded = [self._body(args[0], frame) for name, args in assertions if name == "grounded"]
        links = [self._link(fact, frame) for fact in sorted(assertions) if fact[0] != "grounded"]
        return Interpretation(tuple(bodies), frozenset(grounded), tuple(filter(None, links)))

    def refute(self, assertions: Assertions, give_up: bool = False) -> bool:
        """Learn the escapes from an interpretation. False if there is no new one.

        To give up is to admit no remedy but grounding the lowest thing that moves.
        """
        found = self.mechanics.escapes(self.interpretation(assertions, self.middle))
        escapes: list[tuple[Fact, ...]]
        if give_up:
            lowest = (max(escape, key=lambda body: body.centre[1]) for escape in found)
            escapes = [(("grounded", (body.name,)),) for body in lowest]
        else:
            escapes = [self._blockers(escape) for escape in found]
        new = [escape for escape in escapes if escape not in self.escapes]
        if new:
            self.escapes += new
            self.refuted.append(assertions)
        return bool(new)

    def assume_contacts(self) -> bool:
        """If the scene is crowded, let things that touch bear on each other unless grounded."""
        pairs = [tuple(sorted(args)) for predicate, args in self.facts if predicate == "touches"]
        if len(pairs) < _CROWD:
            return False
        for pair in pairs:
            self.escapes.append((("same_layer", pair), *(("grounded", (one,)) for one in pair)))
        return True

    def split(self, chosen: Assertions) -> list["Scene"]:
        """The scene, cut wherever bodies have crept so far that a verdict no longer holds."""

        def verdicts(frame: int) -> object:
            tried = [self.interpretation(one, frame) for one in (chosen, *self.refuted)]
            stable = [not self.mechanics.escapes(one) for one in tried]
            return stable, [(s.supporter, s.supported) for s in supports(tried[0], self.mechanics)]

        cuts = [self.start]
        for early, late in pairwise(self._samples(chosen)):
            if verdicts(early) != verdicts(late):
                while late - early > 1:
                    half = (early + late) // 2
                    early, late = (
                        (half, late) if verdicts(half) == verdicts(early) else (early, half)
                    )
                cuts.append(late)
        if len(cuts) == 1:
            return [self]
        return [
            Scene(self.shot, start, stop, self.facts, self.mechanics, self.used)
            for start, stop in pairwise([*cuts, self.stop])
        ]

    def _samples(self, chosen: Assertions) -> list[int]:
        """Frames enough to follow the bodies whose exact poses matter."""
        objects = self.shot.objects
        pairs = {
            args
            for assertions in (chosen, *self.refuted)
            for predicate, args in assertions
            if predicate != "grounded" and all(name in objects for name in args)
            if predicate != "rigid" or not any(("grounded", (a,)) in assertions for a in args)
        }
        drift = np.zeros(self.stop - self.start - 1)
        for pair in pairs:
            first, second = (objects[str(name)] for name in pair)
            boxes = [one.pose_boxes[one.poses[self.start : self.stop]] for one in (first, second)]
            steps = np.abs(np.diff(boxes[0] - boxes[1], axis=0)).max(axis=1)
            drift = np.fmax(drift, steps / min(first.size, second.size))
        if not (drift > 1e-9).any():
            return []
        stages = np.cumsum(drift) // thresholds.DRIFT
        moved = self.start + 1 + np.flatnonzero(np.diff(stages, prepend=0))
        return sorted({self.start, self.middle, self.stop - 1, *moved.tolist()})

    def _blockers(self, escape: Escape) -> tuple[Fact, ...]:
        movers = [body.name for body in escape]
        agents = [name for name, one in self.shot.objects.items() if one.agent]
        candidates: set[Fact] = {
            (kind, args if kind == "rests_on" else tuple(sorted(args)))
            for predicate, args in self.facts
            for kind in _LINKS_WHERE.get(predicate, ())
        }
        candidates |= {("rigid", tuple(sorted((a, b)))) for a in agents for b in movers if a != b}
        if ("object", (TABLE,)) not in self.facts:
            candidates |= {("rests_on", (name, TABLE)) for name in movers}
        links = [(fact, self._link(fact, self.middle)) for fact in sorted(candidates)]
        blocking = [fact for fact, link in links if link and self.mechanics.blocks(link, escape)]
        return (*(("grounded", (name,)) for name in movers), *blocking)

    def _body(self, name: str | int, frame: int) -> Body:
        if name in self.shot.objects:
            return self.shot.objects[str(name)].body(frame)
        return _UNSEEN_TABLE if name == TABLE else Body(str(name))

    def _link(self, fact: Fact, frame: int) -> Link | None:
        first, second = (self._body(name, frame) for name in fact[1])
        if first.corners is None and (second.corners is None or fact[0] == "rests_on"):
            return None
        return Link(cast(Kind, fact[0]), first, second)


def cut_into_scenes(shot: Shot, used: Container[str], mechanics: Mechanics) -> list[Scene]:
    """Facts whose predicate is not `used` by the theory are left out, and so part no scenes."""
    starting, stopping = defaultdict(list), defaultdict(list)
    for order, (fact, stretches) in enumerate(shot.facts.items()):
        if fact[0] in used or fact[0] in ("object", "touches", "overlaps"):
            for start, stop in stretches:
                starting[start].append(((order, start), fact))
                stopping[stop].append((order, start))
    holding: dict[tuple[int, int], Fact] = {}
    scenes: list[Scene] = []
    for start, stop in pairwise(sorted({0, shot.frames, *starting, *stopping})):
        for key in stopping[start]:
            del holding[key]
        holding.update(starting[start])
        facts = tuple(dict.fromkeys(holding[key] for key in sorted(holding)))
        if scenes and scenes[-1].facts == facts:
            scenes[-1].stop = stop
        else:
            scenes.append(Scene(shot, start, stop, facts, mechanics, used))
    return scenes
