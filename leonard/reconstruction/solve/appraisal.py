"""How sure an event is: what the best account without it would cost."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from leonard.reconstruction.measure import thresholds
from leonard.reconstruction.measure.outlines import TABLE
from leonard.reconstruction.solve.scenes import Scene
from leonard.reconstruction.solve.search import Part
from leonard.reconstruction.solve.solver import Answer, solve
from leonard.values.events import Event
from leonard.values.facts import Facts
from leonard.values.models import COST_OF_LOG_ODDS, Appraisal

_CUES = {"lifts": "looks_lifted", "lands": "looks_landed"}
_VERBS = {"lifts": "lifted", "lands": "set down"}


@dataclass(frozen=True)
class Change:
    """A lift or a landing in a model."""

    kind: str
    thing: str
    scene: Scene
    """The first of the new state."""
    rest: Scene
    """The nearest in which the thing is on its support."""


@dataclass(frozen=True)
class Trial:
    """A change, and the best model in which it is ruled out."""

    change: Change
    extra_cost: int | None
    """None if there is no such model."""
    instead: tuple[Change, ...]
    airborne: bool
    """Whether the thing is then in the air at that time."""
    measures: dict[str, float]
    """Log odds, by the name of their weight in `calibration/2`."""


def changes_in(part: Part, answer: Answer) -> Iterator[Change]:
    states = [_airborne(part, scene, answer) for scene in part.scenes]
    for (before, after), (was, now) in zip(pairwise(part.scenes), pairwise(states), strict=True):
        for thing in sorted(was ^ now):
            if all(("cued", (thing,)) in scene.facts for scene in (before, after)):
                lifts = thing in now
                yield Change(
                    "lifts" if lifts else "lands", thing, after, before if lifts else after
                )


def _airborne(part: Part, scene: Scene, answer: Answer) -> set[str]:
    return {str(args[0]) for name, args in part.results(scene, answer) if name == "airborne"}


def _odds(scene: Scene, predicate: str, thing: str) -> float:
    found = (args[1] for name, args in scene.measures if name == predicate and args[0] == thing)
    return int(next(found, 0)) / 100


def _chance(odds: float) -> float:
    return 0.5 + math.tanh(odds / 2) / 2


@dataclass
class Appraiser:
    parts: tuple[Part, ...]
    facts: Facts
    _trials: dict[Change, Trial] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._changes = [
            (part, one) for part in self.parts for one in changes_in(part, part.answer)
        ]
        code = self.parts[0].theory.code if self.parts else ""
        found = re.findall(r"\bcalibration\(\s*(\w+)\s*,\s*(-?\d+)\s*\)", code)
        self._calibration = {name: int(percent) / 100 for name, percent in found}

    def appraise(self, event: Event) -> Appraisal:
        """An event is as sure as all the changes that it rests on."""
        trials = self.trials(event)
        if not trials:
            return self._without_a_change(event)
        weakest = min(trials, key=self._confidence)
        return Appraisal(
            confidence=round(math.prod(map(self._confidence, trials)), 3),
            evidence=tuple(sentence for trial in trials for sentence in self._evidence(trial)),
            runner_up=self._runner_up(weakest),
            extra_cost=weakest.extra_cost,
        )

    def passed_over(self) -> Iterator[str]:
        """The lifts and landings that a cue speaks for, and of which the model has nothing."""
        reach = 2 * thresholds.PEAKS_APART * self.facts.fps
        taken = np.array([change.scene.number for _, change in self._changes])
        for scene in (scene for part in self.parts for scene in part.scenes):
            for cues in scene.shot.cues:
                for kind, offered in (("lifts", cues.lifts), ("lands", cues.landings)):
                    likely = scene.start in offered and offered[scene.start].odds > thresholds.MAYBE
                    if likely and not (np.abs(taken - scene.number) <= reach).any():
                        change = Change(kind, cues.thing.name, scene, scene)
                        yield f"{change.thing} may have been {self._at(change)}"

    def trials(self, event: Event) -> list[Trial]:
        """A drop is over a moment before its landing."""
        first, last = event.core[0] - 1, event.core[1] + thresholds.FALL_WINDOW * self.facts.fps
        near = [
            (part, change)
            for part, change in self._changes
            if change.thing in event.args and first <= change.scene.number <= last
        ]
        within = [pair for pair in near if pair[1].scene.number <= event.core[1] + 1]
        for part, change in within or near:
            if change not in self._trials:
                self._trials[change] = self._try_without(part, change)
        return [self._trials[change] for _, change in within or near]

    def _try_without(self, part: Part, change: Change) -> Trial:
        """The same change a moment sooner or later is the same event, so it is ruled out too."""
        reach = thresholds.PEAKS_APART * self.facts.fps
        ruled_out = [
            part.terms.atom("ruled_out", (change.kind, (change.thing,)), scene.number) + "."
            for scene in part.scenes
            if abs(scene.number - change.scene.number) <= reach
        ]
        other = solve(part.theory, "\n".join([part.facts(), *ruled_out]))
        extra, instead, airborne = None, [], False
        if other and len(other.cost) == len(part.answer.cost):
            extra = max(other.cost[0] - part.answer.cost[0], 0)
            ours = set(changes_in(part, part.answer))
            instead = [one for one in changes_in(part, other) if one not in ours]
            airborne = change.thing in _airborne(part, change.scene, other)
        on_table = ("rests_on", (change.thing, TABLE)) in part.results(change.rest)
        margin = thresholds.SUREST if extra is None else extra / COST_OF_LOG_ODDS
        cue = _odds(change.scene, _CUES[change.kind], change.thing)
        support = _odds(change.rest, "looks_on_thing", change.thing) * (-1 if on_table else 1)
        measures = {
            "always": 1.0,
            "margin": math.log1p(margin),
            "cue": cue,
            "real": _odds(change.scene, "looks_real", change.thing),
            # Tracks from other tools may lack this cue, which casts no doubt on their outlines.
            "support": support or cue,
        }
        return Trial(change, extra, tuple(instead), airborne, measures)

    def _confidence(self, trial: Trial) -> float:
        weights = self._calibration
        return _chance(sum(weights.get(name, 0) * odds for name, odds in trial.measures.items()))

    def _without_a_change(self, event: Event) -> Appraisal:
        """Such as a push. It is in doubt as far as its thing looks carried."""
        carried = [
            cues.most_carried(scene.start, scene.stop)
            for part in self.parts
            if "airborne" in part.theory.words  # otherwise a carry is no change of state either
            for scene in part.scenes
            if event.core[0] < scene.shot.start + scene.stop and scene.number <= event.core[1]
            for cues in scene.shot.cues
            if cues.thing.name in event.args and not _airborne(part, scene, part.answer)
        ]
        if not carried:
            return Appraisal(1.0)
        doubt = _chance(max(carried))
        return Appraisal(round(1 - doubt, 3), (f"It looks carried with at most {doubt:.2f}.",))

    def _evidence(self, trial: Trial) -> Iterator[str]:
        change, chances = trial.change, {name: _chance(v) for name, v in trial.measures.items()}
        yield f"{change.thing} looks {self._at(change)}: {chances['cue']:.2f}."
        yield f"Its track looks like that of one carried thing: {chances['real']:.2f}."
        yield f"Its support looks like the one chosen, table or thing: {chances['support']:.2f}."

    def _runner_up(self, trial: Trial) -> str | None:
        if trial.extra_cost is None:
            return None
        if trial.instead:
            return "; ".join(f"{one.thing} is {self._at(one)}" for one in trial.instead) + "."
        state = "in the air" if trial.airborne else "on its support"
        return f"{trial.change.thing} stays {state}."

    def _at(self, change: Change) -> str:
        return f"{_VERBS[change.kind]} at {self.facts.seconds(change.scene.number):.2f} s"
