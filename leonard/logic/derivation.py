"""Why a formula holds of an interval. The evaluator that found the event answers every step."""

import math
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import cast

import numpy as np

from leonard.intervals import operations
from leonard.intervals.allen import LAYOUTS, Places, converse
from leonard.intervals.durations import gap_sides
from leonard.intervals.table import END_HIGH, EVERYTHING, START_LOW, Table
from leonard.intervals.timeline import plain
from leonard.intervals.witness import MarkedTimeline
from leonard.logic.bounds import FRAMES, Duration
from leonard.logic.evaluator import Evaluator
from leonard.logic.explanation import Explanation, frames_text
from leonard.logic.formulas import (
    MEETS,
    And,
    Atom,
    Call,
    Comparison,
    Constant,
    Core,
    Formula,
    Gap,
    Join,
    Lasting,
    Not,
    Or,
    Repeated,
    Some,
    Sometime,
    phases,
)
from leonard.logic.grouping import EventRows, core_frames
from leonard.values.models import Model

_STRETCHES_LISTED = 3
_REPETITIONS_LISTED = 5
_EXTENT = [START_LOW, END_HIGH]

_RELATION_WORDS = {
    "=": "coincides with",
    "<": "comes before",
    ">": "comes after",
    "m": "meets",
    "mi": "is met by",
    "o": "overlaps",
    "oi": "is overlapped by",
    "s": "starts",
    "si": "is started by",
    "f": "finishes",
    "fi": "is finished by",
    "d": "is during",
    "di": "contains",
}


class Deriver:
    """Works on formulas without variables, and on witnesses: single intervals."""

    def __init__(self, evaluator: Evaluator, models: Sequence[Model]) -> None:
        self.lexicon = evaluator.lexicon
        self._evaluator = evaluator
        self._timeline = cast(MarkedTimeline, evaluator.world.timeline)
        self.witness, self.frames = self._timeline.widest, self._timeline.frames
        self._models = models

    def narrowed(self, table: Table, formula: Formula) -> Table:
        if is_sequence(formula) and not self._evaluator.opens_with_run(formula):
            # A sequence is asked about at each of its phases, so it pays to keep the whole of it.
            return operations.intersection(table, self._evaluator.extension(formula))
        return self._evaluator.narrowed(table, formula)

    def derive(self, formula: Formula, witness: Table) -> Explanation:
        """The reason that a formula holds of a witness, given that it does."""
        formula = self._branch(formula, witness)
        node = Explanation(str(formula), True, self.frames(witness))
        match formula:
            case _ if self.is_timeless(formula):
                return replace(node, frames=None)
            case Core():
                event = self._event_of(formula, witness)
                return replace(node, children=(self.derive(formula.call, event),))
            case Call(name=name, terms=terms) if name in self.lexicon.definitions:
                definition = self.lexicon.definitions[name]
                body = self._branch(definition.applied_to(terms), witness)
                note = definition.sentence(names_in(formula)) if definition.template else ""
                children = inner(body, self.derive(body, witness))
                return replace(node, note=note, children=children, verb=definition.is_verb)
            case Call():
                return self._primitive(formula, witness, node)
            case And(parts):
                chosen = [self._branch(part, witness) for part in parts]
                reasons = [self.derive(part, witness) for part in chosen]
                return replace(node, children=conjuncts(chosen, reasons))
            case Join(relations=relations) if relations == MEETS:
                return replace(node, children=self.derive_phases(phases(formula), witness))
            case Join((first, second), relations):
                relation, *places = self._split(first, relations, second, witness)
                children = tuple(map(self.derive, formula.parts, places))
                note = f"the first {_RELATION_WORDS[relation]} the second"
                return replace(node, note=note, children=children)
            case Sometime(operand, relations):
                found = self.witness(self.narrowed(reaching(witness, relations), operand))
                return replace(node, children=(self.derive(operand, found),))
            case Some():
                objects = self.objects_in(self.narrowed(witness, formula.opened), 0)
                body = self._branch(formula.opened.substituted(objects), witness)
                return for_some(formula, objects, body, self.derive(body, witness), node)
            case Lasting(operand):
                note = self.occurrence(formula, witness)
                return replace(node, note=note, children=(self.derive(operand, witness),))
            case Gap():
                return self._gap(formula, witness, node)
            case Repeated():
                return self.repetitions(formula, witness, node)
        return node

    def is_timeless(self, formula: Formula) -> bool:
        """Whether it is about the objects alone, and so holds of every interval or of none."""
        if isinstance(formula, Not):
            return self.is_timeless(formula.operand)
        if isinstance(formula, Call):
            return self.lexicon.is_built_in(formula.name) and not isinstance(formula, Core)
        return isinstance(formula, Comparison)

    def objects_in(self, table: Table, row: int) -> dict[str, Constant]:
        objects = self._evaluator.world.objects
        return {name: Constant(objects[table.key(name)[row]]) for name in table.names}

    def occurrence(self, lasting: Lasting, witness: Table) -> str:
        """How long the occurrence lasts that a witness of the operand belongs to."""
        rows = self._evaluator.extension(lasting.operand)
        numbered = rows.with_key("row", np.arange(len(rows)))
        row = operations.intersection(witness, numbered).key("row")[0]
        units = dict.fromkeys(bound.unit for bound in (lasting.least, lasting.most) if bound)
        lengths = {unit: self._evaluator.world.ruler(unit).lengths(rows)[row] for unit in units}
        if any(map(math.isinf, lengths.values())):
            return "it reaches beyond the input, and so lasts for ever"
        return " or ".join(f"it lasts {rounded(length, unit)}" for unit, length in lengths.items())

    def gap_between(self, first: Table, second: Table, unit: str) -> Duration:
        """The time from the end of one witness to the start of another."""
        frames = np.array([self.frames(first)[1], self.frames(second)[0]], dtype=np.float64)
        end, start = frames if unit == FRAMES else self._evaluator.world.clock.all_seconds(frames)
        return rounded(start - end, unit)

    def repetitions(self, repeated: Repeated, witness: Table, node: Explanation) -> Explanation:
        """The fewest repetitions that make up a witness. They are traced from the last."""
        rounds: list[Table] = []
        for runs in self._evaluator.rounds(repeated, witness):
            if len(rounds) + 1 >= repeated.least and operations.intersection(witness, runs):
                break
            rounds.append(runs)
        count = len(rounds) + 1
        if (unlisted := count - _REPETITIONS_LISTED) > 0:
            rest = Repeated(repeated.operand, unlisted, unlisted)
            _, witness, _ = self._split(rounds[_REPETITIONS_LISTED - 1], MEETS, rest, witness)
        places = []
        for earlier in reversed(rounds[: _REPETITIONS_LISTED - 1]):
            _, witness, place = self._split(earlier, MEETS, repeated.operand, witness)
            places.append(place)
        reasons = (self.derive(repeated.operand, one) for one in (witness, *reversed(places)))
        children = tuple(
            replace(reason, text=f"repetition {number}: {reason.text}")
            for number, reason in enumerate(reasons, 1)
        )
        shown = f"; the first {len(children)} are shown" * (unlisted > 0)
        return replace(node, note=times_text(count) + shown, children=children)

    def derive_phases(self, parts: Sequence[Formula], witness: Table) -> tuple[Explanation, ...]:
        """The phases of a sequence, the outer ones as long as they can be."""
        places = []
        for last in range(len(parts) - 1, 0, -1):
            earlier = sequence(parts[:last])
            if last == 1:
                _, witness, place = self._split(earlier, MEETS, parts[last], witness)
            else:
                _, place, witness = self._split(parts[last], ("mi",), earlier, witness)
            places.append(place)
        places = [witness, *reversed(places)]
        chosen = list(map(self._branch, parts, places))
        return tuple(map(as_phase, range(len(parts)), chosen, map(self.derive, chosen, places)))

    def stretches(self, table: Table, near: Table) -> str:
        """The frames that a set's intervals cover, or those of them nearest to a witness."""
        covered = operations.coverage(table).columns[_EXTENT]
        start, end = self.frames(near)
        every = self._timeline.moments(covered).T.tolist()
        nearest = sorted(every, key=lambda one: max(one[0] - end, start - one[1]))
        texts = [frames_text(*map(plain, one)) for one in sorted(nearest[:_STRETCHES_LISTED])]
        more = len(every) - len(texts)
        return ", ".join(texts) + (f" and {more} more" if more else "")

    def _branch(self, formula: Formula, witness: Table) -> Formula:
        """A disjunction is explained by the first of its alternatives that holds."""
        if not isinstance(formula, Or):
            return formula
        *others, last = formula.parts
        return self._branch(next((p for p in others if self.narrowed(witness, p)), last), witness)

    def _event_of(self, core: Core, witness: Table) -> Table:
        """A witness of the event whose core this is."""
        events = EventRows.of(self._evaluator.extension(core.call))
        bounds = self._timeline.moments(events.bounds())
        shown = core_frames(bounds, self._evaluator.world.clock.frames).T
        index = (shown == self.frames(witness)).all(axis=1).argmax()
        return self.witness(events.table.take(np.arange(*events.edges[index : index + 2])))

    def _gap(self, gap: Gap, witness: Table, node: Explanation) -> Explanation:
        first, second = gap.parts
        if self.narrowed(witness, Join(gap.parts, MEETS)):
            _, before, after = self._split(first, MEETS, second, witness)
            note = "there is no gap"
        else:
            sides = (gap_sides(self._evaluator.extension(part)) for part in gap.parts)
            firsts, seconds = (
                operations.intersection(reaching(witness, [relation]), side)
                for relation, side in zip("sf", sides, strict=True)
            )
            ruler = self._evaluator.world.ruler(gap.most.unit)
            firsts, seconds = ruler.near_pairs(firsts, seconds, gap.most.amount)
            before = self.witness(operations.related(seconds, [">"], firsts))
            after = self.witness(operations.related(before, ["<"], seconds))
            note = f"the gap is {self.gap_between(before, after, gap.most.unit)}"
        children = self.derive(first, before), self.derive(second, after)
        return replace(node, note=note, children=children)

    def _split(
        self, first: Formula | Table, relations: Sequence[str], second: Formula, whole: Table
    ) -> tuple[str, Table, Table]:
        """A relation, and a witness of each part, that together make up the whole."""
        for relation in relations:
            layout = LAYOUTS[relation]
            last = max(end for _, end in layout)
            firsts, seconds = (_placed(whole, places, last) for places in layout)
            # The earlier part is found first, so that a run of repetitions has few places to start.
            if relation == "mi":
                seconds = self._among(seconds, second)
                firsts = self._among(operations.related(seconds, MEETS, firsts), first)
            else:
                firsts = self._among(firsts, first)
                seconds = self._among(operations.related(firsts, [relation], seconds), second)
            if fitting := operations.related(seconds, [converse(relation)], firsts):
                one = self.witness(fitting)
                return relation, one, self.witness(operations.related(one, [relation], seconds))
        raise AssertionError(f"{first} and {second} do not make up the interval")

    def _among(self, table: Table, part: Formula | Table) -> Table:
        if isinstance(part, Table):
            return operations.intersection(table, part)
        return self.narrowed(table, part)

    def _primitive(self, call: Call, witness: Table, node: Explanation) -> Explanation:
        # Each row of a primitive is one of its stretches.
        rows, (first, last) = self._evaluator.extension(call).columns, witness.columns[_EXTENT, 0]
        around = rows[:, (rows[START_LOW] <= first) & (last <= rows[END_HIGH])][_EXTENT, 0]
        note = f"true in {frames_text(*self._timeline.moments(around).tolist())}"
        args = names_in(call)
        falling = self._would_fall(args, *self.frames(witness)) if call.name == "supports" else ()
        if falling:
            note += f"; without {args[0]}, {' and '.join(falling)} would fall"
        return replace(node, note=note, would_fall=falling)

    def _would_fall(self, pair: tuple[str, ...], start: float, end: float) -> tuple[str, ...]:
        first = bisect_right(self._models, start, key=lambda model: model.stop)
        during = takewhile(lambda m: m.start < end or m.start <= start, self._models[first:])
        supports = (support for model in during for support in model.supports)
        found = (one.would_fall for one in supports if (one.supporter, one.supported) == pair)
        return tuple(sorted({name for names in found for name in names}))


def rounded(amount: float, unit: str) -> Duration:
    return Duration(round(float(amount), 3), unit)


def times_text(count: int) -> str:
    return "once" if count == 1 else f"{count} times"


def names_in(call: Call) -> tuple[str, ...]:
    return tuple(term.name for term in call.terms if isinstance(term, Constant))


def reaching(table: Table, relations: Sequence[str]) -> Table:
    """Every i that has `i relation j` for some j in the table."""
    return operations.related(table, [converse(relation) for relation in relations], EVERYTHING)


def sequence(parts: Sequence[Formula]) -> Formula:
    return parts[0] if len(parts) == 1 else Join((sequence(parts[:-1]), parts[-1]), MEETS)


def is_sequence(formula: Formula) -> bool:
    return isinstance(formula, Join) and formula.relations == MEETS


def has_phases(formula: Formula) -> bool:
    """Whether it is a sequence, or a choice of which one alternative is."""
    return any(map(has_phases, formula.parts)) if isinstance(formula, Or) else is_sequence(formula)


def inner(formula: Formula, reason: Explanation) -> tuple[Explanation, ...]:
    """What to list under a name: `and`, `or` and `;` need no line of their own."""
    bare = (isinstance(formula, And | Or) or is_sequence(formula)) and not reason.note
    return reason.children if bare else (reason,)


def for_some(
    some: Some,
    objects: Mapping[str, Constant],
    body: Formula,
    reason: Explanation,
    node: Explanation,
) -> Explanation:
    """The objects that stand for its variables, and the reason for its body with those."""
    chosen = ", ".join(f"{name} = {objects[name]}" for name in some.names if name in objects)
    note = chosen and f"{'with' if reason.holds else 'it comes nearest with'} {chosen}"
    return replace(
        node, frames=reason.frames or node.frames, note=note, children=inner(body, reason)
    )


def conjuncts(parts: Sequence[Formula], reasons: Sequence[Explanation]) -> tuple[Explanation, ...]:
    """What holds at all times on one line, and the phases of a sole sequence each on theirs."""
    one_sequence = sum(map(has_phases, parts)) == 1
    comparisons: list[str] = []
    listed: list[Explanation] = []
    for part, reason in zip(parts, reasons, strict=True):
        if isinstance(part, Atom | Not) and reason.holds and not reason.frames:
            comparisons.append(reason.text)
        else:
            listed += inner(part, reason) if one_sequence and has_phases(part) else (reason,)
    return (Explanation(" and ".join(comparisons), True), *listed) if comparisons else tuple(listed)


def as_phase(index: int, formula: Formula, reason: Explanation) -> Explanation:
    label = f"phase {index + 1}"
    return replace(reason, text=label if isinstance(formula, And) else f"{label}: {reason.text}")


def _placed(whole: Table, places: Places, last: int) -> Table:
    """The intervals that can take these places in a chain that is as long as the whole."""
    starts, finishes = places[0] == 0, places[1] == last
    relation = "=" if starts and finishes else "s" if starts else "f" if finishes else "d"
    return reaching(whole, [relation])
