"""The inference procedure: where a formula holds, for all values of its variables at once.

A formula is evaluated against a table of candidates, which it narrows. Positive conditions are
joined to the table, and so bring in the values of their variables; negative ones are subtracted
from it. Only a variable that no positive condition mentions is tried with every object.
"""

import math
import operator
from collections.abc import Iterable, Iterator

import numpy as np

from leonard.common.limits import MAX_WORK, check_limit
from leonard.intervals import operations
from leonard.intervals.allen import DISTANT, OVERLAPPING, converse
from leonard.intervals.repetition import repetitions
from leonard.intervals.sweep import check_rows
from leonard.intervals.table import EVERYTHING, Table
from leonard.intervals.timeline import Column
from leonard.logic.definitions import Lexicon
from leonard.logic.formulas import (
    MEETS,
    And,
    Call,
    Comparison,
    Constant,
    Core,
    Formula,
    Gap,
    Join,
    Lasting,
    Never,
    Not,
    Or,
    Repeated,
    Some,
    Sometime,
    Term,
)
from leonard.logic.grouping import cores
from leonard.logic.world import World

_COMPARE = {"=": operator.eq, "!=": operator.ne, "<": operator.lt}

_STEP_WORK = 500
"""What a step costs however small its table, in rows."""

_ROWS_KEPT = 1_000_000
"""How many rows, some 60 MB, may be kept from one verb in case another needs them."""


class Evaluator:
    def __init__(self, lexicon: Lexicon, world: World) -> None:
        self.lexicon = lexicon
        self.world = world
        self.work = 0
        self._extensions: dict[Formula, Table] = {}
        self._named = dict(self.world.primitives)
        self._anchored: dict[Formula, frozenset[str]] = {}
        self._opening_runs: dict[Formula, bool] = {}
        self._verb = ""
        self._rows_kept = 0

    def turn_to(self, verb: str) -> None:
        """If much is kept from other verbs, forget what this one does not use."""
        if verb != self._verb and self._rows_kept > _ROWS_KEPT:
            used = self.lexicon.used_by(verb)
            kept = {name: table for name, table in self._named.items() if name in used}
            self._named = {**kept, **self.world.primitives}
            self._extensions.clear()
            self._rows_kept = sum(len(kept[name]) for name in kept.keys() - self.world.primitives)
        self._verb = verb

    def named(self, name: str) -> Table:
        """Where a primitive, helper or verb holds, keyed by its parameters."""
        if name not in self._named:
            definition = self.lexicon.definitions[name]
            table = self.world.extended(self.extension(definition.body), definition.parameters)
            self._named[name] = table.keyed_by(definition.parameters)
            self._rows_kept += len(table)
        return self._named[name]

    def extension(self, formula: Formula) -> Table:
        """Everywhere that a formula holds. It is worked out once, however often it is used."""
        if formula not in self._extensions:
            if type(formula) is Call and self._is_anchored(formula):
                table = _selected(self.named(formula.name), formula.terms, self.world)
            else:
                table = self._evaluate(formula, EVERYTHING)
            self._extensions[formula] = table
            self._rows_kept += len(table)
        return self._extensions[formula]

    def narrowed(self, table: Table, formula: Formula) -> Table:
        """The part of a table in which a formula holds, with the formula's variables as keys."""
        if not table:
            return Table.nothing(_keys_with(table, formula))
        if self._stands_alone(formula, table):
            result = operations.intersection(table, self.extension(formula))
        else:
            result = self._evaluate(formula, table)
        self._count_work(len(table) + len(result))
        return result

    def rounds(self, repeated: Repeated, table: Table) -> Iterator[Table]:
        """The runs of one repetition, of two and so on, that start where a candidate does.

        There is a run from each repetition to each later one, so it pays to start from few.
        """
        step = self._at_any_time(repeated.operand, table)
        first = step if table is EVERYTHING else operations.related(table, ("=", "si"), step)
        rows = 0
        for runs in repetitions(first, step, repeated.least, repeated.most):
            rows += len(runs)
            check_rows(rows)
            self._count_work(len(runs))
            yield runs

    def opens_with_run(self, formula: Formula) -> bool:
        """Whether it starts with `repeated`, and so is cheap only if it can start in few places."""
        if formula not in self._opening_runs:
            openings: tuple[Formula, ...] = ()
            if type(formula) is Call and formula.name in self.lexicon.definitions:
                openings = (self.lexicon.definitions[formula.name].body,)
            elif isinstance(formula, Join) and formula.relations == MEETS:
                openings = formula.parts[:1]
            elif isinstance(formula, And | Or | Some):
                openings = formula.operands
            opens = isinstance(formula, Repeated) or any(map(self.opens_with_run, openings))
            self._opening_runs[formula] = opens
        return self._opening_runs[formula]

    def _count_work(self, rows: int) -> None:
        self.work += rows + _STEP_WORK
        check_limit(self.work, MAX_WORK, "spanning intervals in all steps")

    def _evaluate(self, formula: Formula, table: Table) -> Table:
        match formula:
            case Comparison():
                return self._compared(formula, table)
            case Core():
                shown = cores(self._at_any_time(formula.call, table), self.world)
                return operations.intersection(table, shown)
            case Call(name=name, terms=terms):
                found = self.narrowed(table, self.lexicon.definitions[name].applied_to(terms))
                # A body need not mention all its parameters.
                return self.world.extended(found, formula.variables)
            case And(parts):
                return self._conjunction(list(parts), table)
            case Or(parts):
                table = self._with_candidates(table, formula) if table.names else table
                branches = (self.narrowed(table, part) for part in parts)
                extended = (self.world.extended(one, formula.variables) for one in branches)
                return operations.union(_keys_with(table, formula), extended)
            case Join():
                return self._join(formula, table)
            case Not(operand):
                table = self.world.extended(table, formula.variables)
                return operations.difference(table, self.narrowed(table, operand))
            case Never(operand):
                table = self.world.extended(table, formula.variables)
                return operations.avoiding(self._at_any_time(operand, table), table)
            case Sometime(operand, relations) if relations == OVERLAPPING:
                return operations.overlapping(self._at_any_time(operand, table), table)
            case Sometime(operand, relations):
                return operations.related(self._at_any_time(operand, table), relations, table)
            case Some():
                return self._for_some(formula, table)
            case Lasting():
                return operations.intersection(table, self._lasting(formula, table))
            case Gap(most=most):
                before, after = self._sides(formula, table)
                spans = self.world.ruler(most.unit).across_gap(before, after, most.amount)
                return operations.intersection(table, spans)
            case Repeated(least=least):
                enough = (
                    runs for n, runs in enumerate(self.rounds(formula, table), 1) if n >= least
                )
                spans = operations.union(_keys_with(table, formula), enough)
                return operations.intersection(table, spans)
        raise TypeError(formula)

    def _for_some(self, some: Some, table: Table) -> Table:
        # The table's other keys are left out, as one may have the name of a variable of `some`.
        candidates = self._keys_for(some, table)
        if table is not EVERYTHING and self.opens_with_run(some):
            candidates = operations.union(candidates.names, [table])
        found = self.world.extended(self.narrowed(candidates, some.opened), some.names)
        return operations.intersection(table, operations.union(some.variables, [found]))

    def _lasting(self, lasting: Lasting, table: Table) -> Table:
        """An occurrence is measured whole, however little of it the candidates cover."""
        found = self._at_any_time(lasting.operand, table)
        if least := lasting.least:
            found = self.world.ruler(least.unit).lasting(found, least.amount, math.inf)
        if most := lasting.most:
            found = self.world.ruler(most.unit).lasting(found, 0, most.amount)
        return found

    def _sides(self, gap: Gap, table: Table) -> tuple[Table, Table]:
        """Where its parts hold. One that the facts anchor gives the other its objects."""
        first, second = gap.parts
        keys = self._keys_for(gap, table)
        if not all(map(self._is_anchored, gap.parts)):
            keys = self._with_candidates(keys, gap)
        return self._at_any_time(first, keys), self._at_any_time(second, keys)

    def _compared(self, comparison: Comparison, table: Table) -> Table:
        first, second = comparison.terms
        if first == second or not comparison.variables:
            table = self.world.extended(table, comparison.variables)
            names = (one.name if isinstance(one, Constant) else "" for one in comparison.terms)
            return table.where(np.full(len(table), _COMPARE[comparison.sign](*names)))
        if comparison.sign == "=":
            # Put first the side that is known, if either is. It gives the other its value.
            if isinstance(second, Constant) or second in table.names:
                first, second = second, first
            if isinstance(first, str):
                table = self.world.extended(table, (first,))
            if isinstance(second, str) and second not in table.names:
                values = _values(table, first, self.world)
                return table.with_key(second, values).where(values >= 0)
        table = self.world.extended(table, comparison.variables)
        ranks = (
            self.world.rank(term.name) if isinstance(term, Constant) else table.key(str(term))
            for term in comparison.terms
        )
        return table.where(_COMPARE[comparison.sign](*ranks))

    def _conjunction(self, waiting: list[Formula], table: Table) -> Table:
        whole = And(tuple(waiting))
        planned_for = None
        while waiting and table:
            if planned_for != table.names or not self._is_ready(waiting[0], table):
                if not any(self._is_ready(part, table) for part in waiting):
                    table = self._with_candidates(table, And(tuple(waiting)))
                waiting.sort(key=lambda part: self._cost(part, table))
                planned_for = table.names
            table = self.narrowed(table, waiting.pop(0))
        return table or Table.nothing(_keys_with(table, whole))

    def _cost(self, part: Formula, table: Table) -> tuple[int, ...]:
        """Lower for the conjunct to take next: first those that add no rows, then few."""
        new = len(set(part.variables) - set(table.names))
        shared = len(part.variables) - new
        if isinstance(part, Comparison) and self._is_ready(part, table):
            return (0,)
        positive = not isinstance(part, Not | Never | Sometime) and self._is_anchored(part)
        return (
            1,
            not self._is_ready(part, table),
            isinstance(part, Join) and not DISTANT.isdisjoint(part.relations),
            new > 0 and shared == 0 and bool(table.names),
            new > 0 and bool(table.names),
            not positive,
            -shared,
            -new,
        )

    def _join(self, join: Join, table: Table) -> Table:
        first, second = join.parts
        relations = join.relations
        distant = not DISTANT.isdisjoint(relations) and table is not EVERYTHING
        # Repetitions are followed from where the first part ends, and not from everywhere.
        follows = self.opens_with_run(second)
        leads = table is not EVERYTHING and self.opens_with_run(join)
        if not (distant or follows or leads) and all(map(self._is_anchored, join.parts)):
            pairs = operations.joined(self.extension(first), relations, self.extension(second))
            return operations.intersection(table, pairs)

        # Both parts lie inside the whole. Numbering the stretches keeps the pairs within one.
        stretch = f"#{len(table.names)}"
        around = table if table is EVERYTHING else operations.coverage(table)
        if distant:
            around = around.with_key(stretch, np.arange(len(around)))
        may_go_first = [first] if follows or leads else join.parts
        if not any(self._is_ready(part, around) for part in may_go_first):
            around = self._with_candidates(around, join)
        if not self._is_ready(first, around) and self._is_ready(may_go_first[-1], around):
            first, second, relations = second, first, tuple(map(converse, relations))
        found = self.narrowed(
            operations.related(table, ("si",), around) if leads else around, first
        )
        if not distant and not follows and self._is_anchored(second):
            other = self.extension(second)
        else:
            other = self.narrowed(operations.related(found, relations, around), second)
        pairs = operations.joined(found, relations, other)
        return operations.intersection(table, pairs.keyed_by(_keys_with(table, join)))

    def _at_any_time(self, formula: Formula, table: Table) -> Table:
        """Where a formula holds, at least for the values of its variables that a table has."""
        keys = EVERYTHING if self._is_anchored(formula) else self._keys_for(formula, table)
        return self.extension(formula) if keys is EVERYTHING else self.narrowed(keys, formula)

    def _keys_for(self, formula: Formula, table: Table) -> Table:
        """Every interval, for the values that a table has of a formula's variables."""
        shared = tuple(name for name in formula.variables if name in table.names)
        return table.distinct_keys(shared) if shared else EVERYTHING

    def _with_candidates(self, table: Table, formula: Formula) -> Table:
        """Give a table the variables that a formula anchors, with the values they could take."""
        known = table.distinct_keys(tuple(n for n in table.names if n in formula.variables))
        missing = self._anchors(formula) - set(table.names)
        if not missing:
            return table
        waiting = [keys for keys in self.possible_keys(formula) if missing & set(keys.names)]
        return operations.intersection(table, _natural_join(known, waiting))

    def possible_keys(self, formula: Formula) -> list[Table]:
        """Sets of keys, regardless of time, each of which the formula needs one from."""
        anchors = tuple(name for name in formula.variables if name in self._anchors(formula))
        match formula:
            case _ if not anchors:
                return []
            case Call() | And() if self._is_anchored(formula) and not self.opens_with_run(formula):
                return [self.extension(formula).distinct_keys(anchors)]
            case Some():
                return [self._keys_for(formula, one) for one in self.possible_keys(formula.opened)]
            case Call(name=name, terms=terms):
                return self.possible_keys(self.lexicon.definitions[name].applied_to(terms))
            case Or(parts):
                branches = (_natural_join(EVERYTHING, self.possible_keys(p)) for p in parts)
                return [Table.stacked(anchors, branches).distinct_keys(anchors)]
        return [keys for part in formula.operands for keys in self.possible_keys(part)]

    def _anchors(self, formula: Formula) -> frozenset[str]:
        """The variables whose values must occur in some fact for the formula to hold."""
        if formula not in self._anchored:
            anchors: Iterable[Term]
            match formula:
                case Call(name=name, terms=terms) if name in self.lexicon.definitions:
                    definition = self.lexicon.definitions[name]
                    inner = self._anchors(definition.body)
                    pairs = zip(definition.parameters, terms, strict=True)
                    anchors = (term for parameter, term in pairs if parameter in inner)
                case Call(terms=terms):
                    anchors = terms
                case Some(operand, names):
                    anchors = self._anchors(operand).difference(names)
                case Comparison() | Not() | Never():
                    anchors = ()
                case Or(parts):
                    anchors = frozenset.intersection(*map(self._anchors, parts))
                case _:
                    anchors = (name for part in formula.operands for name in self._anchors(part))
            self._anchored[formula] = frozenset(one for one in anchors if isinstance(one, str))
        return self._anchored[formula]

    def _is_anchored(self, formula: Formula) -> bool:
        """Whether the facts alone give all its variables, so that it needs no candidates."""
        if isinstance(formula, Call) and formula.name in self.lexicon.definitions:
            definition = self.lexicon.definitions[formula.name]
            return len(self._anchors(definition.body)) == len(definition.parameters)
        return len(self._anchors(formula)) == len(formula.variables)

    def _is_ready(self, formula: Formula, table: Table) -> bool:
        """Whether it can be evaluated now without trying every object."""
        lacking = set(formula.variables) - set(table.names) - self._anchors(formula)
        if isinstance(formula, Comparison) and formula.sign == "=":
            return any(term not in lacking for term in formula.terms)
        return not lacking

    def _stands_alone(self, formula: Formula, table: Table) -> bool:
        """Whether to work out its whole extension, for sharing, and not just the table's part."""
        if table is not EVERYTHING and self.opens_with_run(formula):
            return False
        if isinstance(formula, Call | Some | Lasting | Gap):
            return not formula.variables or self._is_anchored(formula)
        return table is EVERYTHING


def _keys_with(table: Table, formula: Formula) -> tuple[str, ...]:
    return tuple(dict.fromkeys(table.names + formula.variables))


def _values(table: Table, term: Term, world: World) -> Column:
    if isinstance(term, Constant):
        return np.full(len(table), world.number(term.name))
    return table.key(str(term))


def _selected(table: Table, terms: tuple[Term, ...], world: World) -> Table:
    """The rows whose keys fit the terms, keyed by the variables among those."""
    columns: dict[str, str] = {}
    for name, term in zip(table.names, terms, strict=True):
        if isinstance(term, Constant):
            table = table.where(table.key(name) == world.number(term.name))
        elif (first := columns.setdefault(str(term), name)) != name:
            table = table.where(table.key(name) == table.key(first))
    return Table(tuple(columns), table.keyed_by(tuple(columns.values())).columns)


def _natural_join(table: Table, waiting: list[Table]) -> Table:
    """Join sets of keys, each time taking the one that adds the fewest rows."""
    while waiting:
        keys = min(waiting, key=lambda keys: operations.pair_count(table, keys))
        waiting.remove(keys)
        table = operations.intersection(table, keys)
    return table
