"""When a theory has no model, find the fewest of its constraints that are to blame.

Each constraint gets a switch. Those that are on in a minimal unsatisfiable core clash.
"""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from threading import Event
from typing import NamedTuple

import clingo
from clingo import ast

from leonard.common.limits import MAX_CONFLICTS
from leonard.reconstruction.solve.background import in_background
from leonard.reconstruction.solve.solver import ground
from leonard.reconstruction.solve.theory import Theory

_SWITCH = "__enforced"

_CONFLICTS = MAX_CONFLICTS // 10
"""For each try without one constraint. If they run out, the constraint stays on the list."""


class Constraint(NamedTuple):
    file: Path
    line: int
    text: str


def clashing_constraints(theory: Theory, facts: str) -> list[Constraint]:
    """In the order of the theory. It is empty if there is no model even with none of them."""
    return in_background(partial(_minimal_core, theory, facts))


def _minimal_core(theory: Theory, facts: str, abandoned: Event) -> list[Constraint]:
    statements: list[ast.AST] = []
    ast.parse_string(theory.code, statements.append, logger=lambda *_: None)
    program = [one for number, given in enumerate(statements) for one in _switched(given, number)]
    options = ["--opt-mode=ignore", f"--solve-limit={_CONFLICTS}"]
    control = ground(theory, facts, options, abandoned, program=program)
    switches = {
        atom.symbol.arguments[0].number: atom.literal
        for atom in control.symbolic_atoms.by_signature(_SWITCH, 1)
    }
    needed = sorted(switches)
    # The user's rules come last, and so are kept where either they or ours would do.
    for number in sorted(switches):
        if number in needed and not abandoned.is_set():
            on = set(needed) - {number}
            assumptions = [literal if n in on else -literal for n, literal in switches.items()]
            with control.solve(assumptions=assumptions, yield_=True) as search:
                if search.model() is None and search.get().unsatisfiable:
                    needed.remove(number)
    return [_constraint(theory, statements[number].location) for number in needed]


def _switched(statement: ast.AST, number: int) -> Iterator[ast.AST]:
    """The same statement, but whatever it forbids is allowed unless its switch is on."""
    if not _forbids(statement):
        yield statement
        return
    place, name = statement.location, clingo.Function(_SWITCH, [clingo.Number(number)])
    switch = ast.Literal(place, ast.Sign.NoSign, ast.SymbolicAtom(ast.SymbolicTerm(place, name)))
    choice = ast.Aggregate(place, None, [ast.ConditionalLiteral(place, switch, [])], None)
    yield ast.Rule(place, choice, [])
    yield statement.update(body=[*statement.body, switch])
    if statement.ast_type == ast.ASTType.Rule and _is_choice(statement.head):
        yield statement.update(head=statement.head.update(left_guard=None, right_guard=None))


def _forbids(statement: ast.AST) -> bool:
    """An integrity constraint, a head that derives nothing, a choice with bounds, or an `#edge`."""
    if statement.ast_type != ast.ASTType.Rule:
        return statement.ast_type == ast.ASTType.Edge
    head = statement.head
    if _is_choice(head):
        return head.left_guard is not None or head.right_guard is not None
    if head.ast_type != ast.ASTType.Literal:
        return False
    return bool(head.sign != ast.Sign.NoSign or head.atom.ast_type != ast.ASTType.SymbolicAtom)


def _is_choice(head: ast.AST) -> bool:
    return head.ast_type in (ast.ASTType.Aggregate, ast.ASTType.HeadAggregate)


def _constraint(theory: Theory, place: ast.Location) -> Constraint:
    # Clingo counts columns in bytes.
    lines = theory.code.encode().split(b"\n")[place.begin.line - 1 : place.end.line]
    lines[-1] = lines[-1][: place.end.column - 1]
    lines[0] = lines[0][place.begin.column - 1 :]
    text = " ".join(line.decode(errors="replace").strip() for line in lines)
    return Constraint(*theory.locate(place.begin.line), text)
