"""Decide statements about a dense order, for all values of their symbols at once.

Read each `x ≤_tie y` of a conjunction as an edge from x to y. Moments on a cycle must be equal, so
the ties on cycles must hold; all other moments can be kept apart. The conjunction can therefore be
satisfied just if those ties can, which sympy's SAT solver decides. Disjunctions are split in turn.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise

import sympy
from sympy import false, oo, true
from sympy.assumptions.cnf import CNF, EncodedCNF

from leonard.intervals.laws.syntax import (
    All,
    Below,
    Formula,
    Moment,
    Some,
    negation,
    parts_of,
    symbols_in,
)

Edge = tuple[int, int, Formula]

_places: dict[Moment, int] = {}
"""The bit that stands for each moment in a set of moments."""


@dataclass
class Case:
    """A conjunction that can be satisfied."""

    atoms: dict[Formula, None] = field(default_factory=dict)
    flags: frozenset[Formula] = frozenset()
    """What the flags must satisfy, the ties on cycles included."""
    loose: list[Edge] = field(default_factory=list)
    """The edges that are on no cycle."""
    onward: dict[int, int] = field(default_factory=dict)
    """For each moment, the set of those that it is at or below."""

    def copy(self) -> "Case":
        return Case(dict(self.atoms), self.flags, list(self.loose), dict(self.onward))

    def allows(self, atom: Formula) -> bool:
        needed = self._needs(atom)
        return needed <= self.flags or _compatible(self.flags, needed - self.flags)

    def entails(self, part: Formula) -> bool:
        return not isinstance(part, Some) and (
            part in self.atoms or not self.allows(negation(part))
        )

    def add(self, atom: Formula) -> None:
        """Assume an atom that it allows."""
        self.atoms[atom] = None
        self.flags |= self._needs(atom)
        if isinstance(atom, Below):
            low, high, _ = edge = _edge(atom)
            onward = self.onward
            onward.setdefault(low, low)
            beyond = onward.setdefault(high, high)
            for moment, reached in onward.items():
                if reached & low:
                    onward[moment] = reached | beyond
            self.loose.append(edge)
            if beyond & low:
                self.loose = [edge for edge in self.loose if not onward[edge[1]] & edge[0]]

    def _needs(self, atom: Formula) -> frozenset[Formula]:
        if type(atom) is not Below:
            return frozenset([atom])
        low, high, tie = _edge(atom)
        onward = self.onward
        beyond = onward.get(high, 0)
        if not beyond & low:
            return frozenset()
        closed = [other for a, b, other in self.loose if beyond & a and onward[b] & low]
        return frozenset([tie, *closed])

    def values(self) -> dict[Formula, Formula]:
        """A value for each of its symbols: small whole numbers, as far as it leaves the choice."""
        return _flag_values(self.flags) | self._moment_values()

    def _moment_values(self) -> dict[Formula, Formula]:
        moments = [moment for moment, bit in _places.items() if bit in self.onward]
        levels: dict[int, list[Moment]] = {}
        for moment in sorted(moments, key=lambda m: (-self.onward[_places[m]].bit_count(), str(m))):
            levels.setdefault(self.onward[_places[moment]], []).append(moment)
        numbers = _spaced([next((m for m in at if m.is_number), None) for at in levels.values()])
        return {m: number for at, number in zip(levels.values(), numbers, strict=True) for m in at}


@cache
def example(formula: Formula) -> Mapping[Formula, Formula] | None:
    """Values of its symbols that satisfy a formula in normal form, or None if there are none."""
    case = _first_case(formula)
    if case is None:
        return None
    unconstrained = dict.fromkeys(symbols_in(formula), false)
    return unconstrained | case.values()


def is_satisfiable(formula: Formula) -> bool:
    return _first_case(formula) is not None


def _first_case(formula: Formula) -> Case | None:
    if formula is false:
        return None
    return _split(_background(_moments_in(formula)).copy(), [formula])


def _split(case: Case, waiting: list[Formula]) -> Case | None:
    """Extend a case until it satisfies all the waiting formulas, if it can."""
    choices: list[list[Formula]] = []
    while waiting:
        for part in (part for formula in waiting for part in parts_of(formula, All)):
            if isinstance(part, Some):
                choices.append(list(part.args))
            elif part not in case.atoms:
                if not case.allows(part):
                    return None
                case.add(part)
        still_open = [_open_options(case, options) for options in choices]
        if [] in still_open:
            return None
        waiting = [options[0] for options in still_open if options and len(options) == 1]
        choices = [options for options in still_open if options and len(options) > 1]
    if not choices:
        return case
    options = min(choices, key=len)
    rest = [Some(*other) for other in choices if other is not options]
    for option in options:
        if found := _split(case.copy(), [option, *rest]):
            return found
        if not isinstance(option, All):
            rest.append(negation(option))
    return None


def _open_options(case: Case, options: Sequence[Formula]) -> list[Formula] | None:
    """Those of a disjunction that may yet hold, or None if one does already."""
    left = []
    for option in options:
        atoms = [part for part in parts_of(option, All) if not isinstance(part, Some)]
        if all(negation(atom) not in case.atoms and case.allows(atom) for atom in atoms):
            left.append(option)
            if all(case.entails(part) for part in parts_of(option, All)):
                return None
    return left


@cache
def _background(moments: frozenset[Moment]) -> Case:
    """What goes without saying: numbers are in order, and real symbols between the infinities."""
    case = Case()
    numbers = sorted({-oo, oo, *(moment for moment in moments if moment.is_number)})
    for low, high in pairwise(numbers):
        case.add(Below(low, high, false))
    for symbol in sorted(moments.difference(numbers), key=str):
        tie = false if symbol.is_finite else true
        case.add(Below(-oo, symbol, tie))
        case.add(Below(symbol, oo, tie))
    case.atoms.clear()
    return case


@cache
def _moments_in(formula: Formula) -> frozenset[Moment]:
    if isinstance(formula, Below):
        return frozenset(formula.args[:2])
    if isinstance(formula, All | Some):
        return frozenset().union(*map(_moments_in, formula.args))
    return frozenset()


@cache
def _edge(atom: Formula) -> Edge:
    low, high = (_places.setdefault(moment, 1 << len(_places)) for moment in atom.args[:2])
    return low, high, atom.args[2]


@cache
def _compatible(known: frozenset[Formula], new: frozenset[Formula]) -> bool:
    """Whether the flags can satisfy both, given that they can satisfy the first."""
    if not _satisfiable(new):
        return False
    linked, symbols = set(new), frozenset().union(*map(symbols_in, new))
    while more := [one for one in known - linked if not symbols.isdisjoint(symbols_in(one))]:
        linked.update(more)
        symbols = symbols.union(*map(symbols_in, more))
    return _satisfiable(frozenset(linked))


@cache
def _satisfiable(conditions: frozenset[Formula]) -> bool:
    problem = EncodedCNF()
    for condition in conditions:
        problem.add_from_cnf(_clauses(condition))
    return sympy.satisfiable(problem, algorithm="dpll2") is not False


@cache
def _clauses(condition: Formula) -> CNF:
    return CNF.from_prop(condition)


def _flag_values(conditions: frozenset[Formula]) -> dict[Formula, Formula]:
    """Fixed one by one, because the solver's own choice differs from run to run."""
    values = {}
    for flag in sorted(frozenset().union(*map(symbols_in, conditions)), key=str):
        values[flag] = false if _compatible(conditions, frozenset([~flag])) else true
        conditions |= {flag if values[flag] else ~flag}
    return values


def _spaced(known: Iterable[Moment | None]) -> list[Moment]:
    """A rising sequence from -oo to oo, with numbers in place of its Nones."""
    numbers = list(known)
    given = [index for index, number in enumerate(numbers) if number is not None]
    for first, last in pairwise(given):
        low, high = sympy.sympify(numbers[first]), sympy.sympify(numbers[last])
        if low == -oo:
            low = sympy.Integer(-1) if high == oo else high - (last - first)
        step = 1 if high == oo else (high - low) / (last - first)
        numbers[first + 1 : last] = [low + step * n for n in range(1, last - first)]
    return numbers
