"""How sure an event is, and what the best model without it would be."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from leonard.reconstruction.measure import thresholds
from leonard.reconstruction.solve.changes import (
    Change,
    Measures,
    airborne,
    changes_in,
    measures_of,
    supports_at,
)
from leonard.reconstruction.solve.search import Part
from leonard.reconstruction.solve.solver import solve
from leonard.values.events import Event
from leonard.values.facts import Facts
from leonard.values.models import COST_OF_LOG_ODDS, Appraisal

CALIBRATIONS = "calibration", "support_calibration"
"""The tables of asp/weights.lp: for a change with its thing, and then for its support."""

_VERBS = {"lifts": "lifted", "lands": "set down"}


@dataclass(frozen=True)
class RunnerUp:
    """The best model in which a change is ruled out."""

    sentence: str
    extra_cost: int


def _chance(odds: float) -> float:
    return 0.5 + math.tanh(odds / 2) / 2


class Appraiser:
    def __init__(self, parts: tuple[Part, ...], facts: Facts) -> None:
        self.parts, self.facts = parts, facts
        self._changes = {one: part for part in parts for one in changes_in(part, part.answer)}
        self._runners_up: dict[Change, RunnerUp | None] = {}
        code = parts[0].theory.code if parts else ""
        self._calibration, self._support_calibration = (
            {
                name: int(percent) / 100
                for name, percent in re.findall(rf"\b{table}\(\s*(\w+)\s*,\s*(-?\d+)\s*\)", code)
            }
            for table in CALIBRATIONS
        )

    def appraise(self, event: Event, runner_up: bool = True) -> Appraisal:
        """An event is as sure as all the changes that it rests on."""
        confidences = {one: self._confidence(one, event) for one in self.changes(event)}
        if not confidences:
            return self._without_a_change(event)
        other = (
            self._runner_up(min(confidences, key=confidences.__getitem__)) if runner_up else None
        )
        return Appraisal(
            confidence=round(math.prod(confidences.values()), 3),
            evidence=tuple(sentence for one in confidences for sentence in self._evidence(one)),
            runner_up=other.sentence if other else None,
            extra_cost=other.extra_cost if other else None,
        )

    def passed_over(self) -> Iterator[str]:
        """The lifts and landings that a cue speaks for, and of which the model has nothing."""
        reach = 2 * thresholds.PEAKS_APART * self.facts.fps
        taken = np.array([change.scene.number for change in self._changes])
        for scene in (scene for part in self.parts for scene in part.scenes):
            for cues in scene.shot.cues:
                for kind, offered in (("lifts", cues.lifts), ("lands", cues.landings)):
                    likely = scene.start in offered and offered[scene.start].odds > thresholds.MAYBE
                    if likely and not (np.abs(taken - scene.number) <= reach).any():
                        change = Change(kind, cues.thing.name, scene, scene)
                        yield f"{change.thing} may have been {self._at(change)}"

    def changes(self, event: Event) -> list[Change]:
        """Those that an event rests on. A drop is over a moment before its landing."""
        first, last = event.core[0] - 1, event.core[1] + thresholds.FALL_WINDOW * self.facts.fps
        near = [
            change
            for change in self._changes
            if change.thing in event.args and first <= change.scene.number <= last
        ]
        return [change for change in near if change.scene.number <= event.core[1] + 1] or near

    def measures(self, change: Change) -> Measures:
        measures = measures_of(self._changes[change], change, self._changes)
        if "margin" in self._calibration:  # it takes a search, so only for a theory that weighs it
            other = self._runner_up(change)
            margin = other.extra_cost / COST_OF_LOG_ODDS if other else thresholds.SUREST
            measures["margin"] = math.log1p(margin)
        return measures

    def _confidence(self, change: Change, event: Event) -> float:
        """The chance that the change is right, times that of its support if the event names it."""
        measures = self.measures(change)
        names_support = not set(supports_at(self._changes[change], change)).isdisjoint(event.args)
        if change.estimated:  # the path model's outputs are chances already
            doubts_support = names_support and not self._support_is_settled(change)
            return _chance(measures["cue"]) * (
                _chance(measures["support"]) if doubts_support else 1
            )
        tables = [self._calibration]
        if names_support and self._support_calibration:
            tables.append(self._support_calibration)
        return math.prod(
            _chance(sum(weights.get(name, 0) * value for name, value in measures.items()))
            for weights in tables
        )

    def _support_is_settled(self, change: Change) -> bool:
        """Whether it is plain from the side, or the thing would fall off what it looks to be on."""
        part, grounded = self._changes[change], ("grounded", (change.thing,))
        would_fall = any(grounded in escape for scene in part.scenes for escape in scene.escapes)
        return change.rest.shot.side_on or (would_fall and self.measures(change)["support"] < 0)

    def _runner_up(self, change: Change) -> RunnerUp | None:
        if change not in self._runners_up:
            self._runners_up[change] = self._solve_without(self._changes[change], change)
        return self._runners_up[change]

    def _solve_without(self, part: Part, change: Change) -> RunnerUp | None:
        """The same change a moment sooner or later is the same event, so it is ruled out too."""
        reach = thresholds.PEAKS_APART * self.facts.fps
        ruled_out = [
            part.terms.atom("ruled_out", (change.kind, (change.thing,)), scene.number) + "."
            for scene in part.scenes
            if abs(scene.number - change.scene.number) <= reach
        ]
        other = solve(part.theory, "\n".join([part.facts(), *ruled_out]))
        if not other or len(other.cost) != len(part.answer.cost):
            return None
        instead = [one for one in changes_in(part, other) if one not in self._changes]
        in_air = change.thing in airborne(part, change.scene, other)
        sentence = "; ".join(f"{one.thing} is {self._at(one)}" for one in instead)
        sentence = (
            sentence or f"{change.thing} stays {'in the air' if in_air else 'on its support'}"
        )
        return RunnerUp(f"{sentence}.", max(other.cost[0] - part.answer.cost[0], 0))

    def _without_a_change(self, event: Event) -> Appraisal:
        """Such as a push. It is in doubt as far as its thing looks carried, or not pushed."""
        odds = [
            [cues.odds[cue][scene.start : scene.stop].max() for cue in ("carried", "pushed")]
            for part in self.parts
            if "airborne" in part.theory.words  # otherwise a carry is no change of state either
            for scene in part.scenes
            if event.core[0] < scene.shot.start + scene.stop and scene.number <= event.core[1]
            for cues in scene.shot.cues
            if cues.thing.name in event.args and cues.known[scene.start]
            if not airborne(part, scene, part.answer)
        ]
        if not odds:
            return Appraisal(1.0)
        carried, pushed = map(_chance, np.max(odds, axis=0))
        evidence = (f"It looks carried with at most {carried:.2f}.",)
        if pushed <= 0.5:
            return Appraisal(round(1 - carried, 3), evidence)
        return Appraisal(
            round(min(1 - carried, pushed), 3), (*evidence, f"It looks pushed: {pushed:.2f}.")
        )

    def _evidence(self, change: Change) -> Iterator[str]:
        measures = self.measures(change)
        cue, real, support = (_chance(measures[name]) for name in ("cue", "real", "support"))
        source = ", by its path" if change.estimated else ""
        yield f"{change.thing} looks {self._at(change)}{source}: {cue:.2f}."
        if not change.estimated:
            yield f"Its track looks like that of one carried thing: {real:.2f}."
        if not (change.estimated and self._support_is_settled(change)):
            yield f"Its support looks like the one chosen, table or thing: {support:.2f}."

    def _at(self, change: Change) -> str:
        return f"{_VERBS[change.kind]} at {self.facts.seconds(change.scene.number):.2f} s"
