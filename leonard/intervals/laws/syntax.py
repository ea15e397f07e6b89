"""Statements about order, as sympy formulas.

A statement is made of flags, which are sympy's Boolean symbols, and of comparisons of moments,
which are real or infinite. Moments are never added or multiplied, only compared.
"""

from collections.abc import Iterable
from functools import cache
from typing import Any, TypeAlias

import sympy
from sympy import Basic, false, oo, true
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

Formula: TypeAlias = Any
Moment: TypeAlias = Any


class Below(Boolean):  # type: ignore[misc]
    """The paper's x ≤_tie y: either x < y, or x = y and the flags satisfy `tie`."""


class All(Boolean):  # type: ignore[misc]
    """A conjunction. Sympy's own sorts its parts, which would take most of the time of a proof."""


class Some(Boolean):  # type: ignore[misc]
    """A disjunction, likewise."""


@cache
def below(first: Moment, second: Moment, tie: Formula = false) -> Formula:
    """`first < second`, or they are equal and `tie` holds."""
    first, second, tie = sympy.sympify(first), sympy.sympify(second), normal_form(tie)
    if first == second:
        return tie
    if not is_about_flags(tie):
        return some([below(first, second), every([below(first, second, true), tie])])
    for extreme, of_first, of_second in ((sympy.Min, some, every), (sympy.Max, every, some)):
        if isinstance(first, extreme):
            return of_first(below(part, second, tie) for part in first.args)
        if isinstance(second, extreme):
            return of_second(below(first, part, tie) for part in second.args)
    if not (first.is_Atom and second.is_Atom):
        raise ValueError(f"endpoints can only be compared, not computed with: {first}, {second}")
    if (first.is_number and second.is_number) or _one_is_beyond(first, second):
        return first < second
    if tie is true and (first == -oo or second == oo):
        return true
    if tie is false and (first == oo or second == -oo):
        return false
    return _node(Below, first, second, tie)


def equal(first: Moment, second: Moment) -> Formula:
    return every([below(first, second, true), below(second, first, true)])


def every(parts: Iterable[Formula]) -> Formula:
    return _gathered(All, true, false, parts)


def some(parts: Iterable[Formula]) -> Formula:
    return _gathered(Some, false, true, parts)


def implies(premise: Formula, conclusion: Formula) -> Formula:
    """An alternative that both sides have needs no proof, and is left out."""
    granted = set(parts_of(conclusion, Some))
    doubtful = some(part for part in parts_of(premise, Some) if part not in granted)
    return some([negation(doubtful), conclusion])


def exactly_if(first: Formula, second: Formula) -> Formula:
    return every([implies(first, second), implies(second, first)])


@cache
def negation(formula: Formula) -> Formula:
    formula = normal_form(formula)
    if isinstance(formula, Below):
        first, second, tie = formula.args
        return below(second, first, negation(tie))
    if isinstance(formula, All | Some):
        return (some if isinstance(formula, All) else every)(map(negation, formula.args))
    return sympy.Not(formula)


@cache
def normal_form(formula: Formula) -> Formula:
    """Any sympy formula about order, with `All`, `Some`, `Below` and flags alone."""
    formula = sympy.sympify(formula)
    if not isinstance(formula, Boolean):
        raise TypeError(f"{formula} is not a statement")
    if isinstance(formula, Below | All | Some) or is_about_flags(formula):
        return formula
    if isinstance(formula, Relational):
        if isinstance(formula, sympy.Eq | sympy.Ne):
            same = equal(*formula.args)
            return same if isinstance(formula, sympy.Eq) else negation(same)
        return below(formula.lts, formula.gts, true if "=" in formula.rel_op else false)
    if isinstance(formula, sympy.Not):
        return negation(normal_form(formula.args[0]))
    if isinstance(formula, sympy.And | sympy.Or):
        return (every if isinstance(formula, sympy.And) else some)(map(normal_form, formula.args))
    # Sympy rewrites its other connectives only over operands that it knows.
    operands = {sympy.Dummy(): operand for operand in formula.args}
    return normal_form(formula.func(*operands).to_nnf(simplify=False).xreplace(operands))


@cache
def is_about_flags(formula: Formula) -> bool:
    return not formula.has(Below, All, Some, Relational)


@cache
def symbols_in(formula: Formula) -> frozenset[Formula]:
    if formula.is_Symbol:
        return frozenset([formula])
    return frozenset().union(*map(symbols_in, formula.args))


@cache
def with_flag(formula: Formula, flag: Formula, value: Formula) -> Formula:
    """A formula in normal form, with a value for one flag."""
    if flag not in symbols_in(formula):
        return formula
    if isinstance(formula, Below):
        first, second, tie = formula.args
        return below(first, second, with_flag(tie, flag, value))
    if isinstance(formula, All | Some):
        gather = every if isinstance(formula, All) else some
        return gather(with_flag(part, flag, value) for part in formula.args)
    return formula.xreplace({flag: value})


def parts_of(formula: Formula, connective: type[Boolean]) -> tuple[Formula, ...]:
    return tuple(formula.args) if type(formula) is connective else (formula,)


def _one_is_beyond(first: Moment, second: Moment) -> bool:
    return any(a in (oo, -oo) and b.is_finite for a, b in ((first, second), (second, first)))


def _gathered(
    connective: type, neutral: Formula, decisive: Formula, parts: Iterable[Formula]
) -> Formula:
    flat = dict.fromkeys(one for part in parts for one in parts_of(normal_form(part), connective))
    flat.pop(neutral, None)
    if decisive in flat:
        return decisive
    return _node(connective, *flat) if len(flat) > 1 else next(iter(flat), neutral)


@cache
def _node(kind: type, *args: Formula) -> Formula:
    """Equal nodes are one object, and so quick to look up."""
    return Basic.__new__(kind, *args)
