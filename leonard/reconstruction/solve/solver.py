"""Run clingo on a theory and facts, and hand back plain values."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from threading import Event
from typing import NamedTuple

import clingo
from clingo import ast

from leonard.common.errors import LimitError, TheoryError
from leonard.common.limits import MAX_CONFLICTS, MAX_GROUND_RULES, MAX_RULES_PER_FACT, beyond
from leonard.reconstruction.solve.background import in_background
from leonard.reconstruction.solve.theory import Signature, Theory, mentions

# The physics needs these whether or not the theory shows them.
_RESULTS = {"grounded": 2, "rigid": 3, "revolute": 3, "same_layer": 3, "rests_on": 3}
_SHOW_RESULTS = "".join(f"#show {name}/{arity}." for name, arity in _RESULTS.items())
_PLACE = re.compile(r"<block>:(\d+):[\d:-]+: (?:error: |note: |info: )?")
_UNDEFINED = re.compile(r"(?:any rule head|over signature occur in program):\s*-?(.*)", re.DOTALL)
_MOST_MESSAGES = 1_000

# Raising the lower bound proves an optimum fast, above all if what costs is first tried false.
_PROVE = ["--opt-strategy=usc,k,4", "--heuristic=Domain", "--dom-mod=false,opt"]
_IMPROVE = ["--opt-strategy=bb,hier"]

_RESERVE = MAX_CONFLICTS // 10
"""Conflicts in which to find some good model, when the best is out of reach."""

# Enough of a scene for the rules about objects, agents and time to be grounded once.
_SAMPLE = """
frames(0,0,1). frames(1,1,2). next(0,1). agent(hand). object((hand;red;green),0..1).
touches(red,green,0..1). overlaps(hand,red,0..1). above(red,green,0..1). near(hand,red,0..1).
squarely_above(red,green,0..1). still(green,0..1). clearance(green,200,0..1). still(red,0).
verge(red,1). position((red;green),0,0,0..1). goes(red,9,9,1). plunges(red,99,1).
"""


class Shown(NamedTuple):
    """An atom of an answer set, with its arguments spelt as in ASP and less its scene."""

    predicate: str
    args: tuple[str, ...]
    text: str


@dataclass(frozen=True)
class Answer:
    atoms: dict[int, list[Shown]]
    """By scene."""
    cost: tuple[int, ...]
    optimal: bool
    conflicts: int = 0
    """The work that it took."""
    timeless: tuple[str, ...] = ()
    """The shown atoms that do not end in a number, and so belong to no scene."""


@dataclass(frozen=True)
class Vocabulary:
    """The names in a theory, as clingo reads it."""

    defined: frozenset[Signature]
    undefined: dict[Signature, int]
    """Those that are used but can never hold, each with a line of the theory's code."""
    settings: dict[str, list[str]]
    """The names that `priority` and `threshold` give a value."""


def vocabulary(theory: Theory, inputs: Iterable[Signature]) -> Vocabulary:
    """Ground a small scene. This raises any syntax error or unsafe variable without a movie."""
    given = {*inputs, *_RESULTS.items()}
    facts = _SAMPLE + "".join(f"#defined {name}/{arity}." for name, arity in sorted(given))
    messages: list[str] = []
    control = in_background(partial(ground, theory, facts, [], messages=messages))
    atoms = control.symbolic_atoms  # valid only while the control is kept
    undefined: dict[Signature, int] = {}
    for message in messages:
        if (place := _PLACE.match(message)) and (atom := _UNDEFINED.search(message)):
            undefined.setdefault(_signature(atom[1].strip()), int(place[1]))
    defined = given.union(signature[:2] for signature in atoms.signatures).difference(undefined)
    settings = {
        table: [str(atom.symbol.arguments[0]) for atom in atoms.by_signature(table, 2)]
        for table in ("priority", "threshold")
    }
    return Vocabulary(frozenset(defined), undefined, settings)


def _signature(text: str) -> Signature:
    """Of an atom in a message from clingo, or of `name/arity`."""
    if listed := re.fullmatch(r"([\w']+)/(\d+)", text):
        return listed[1], int(listed[2])
    return next(mentions(text))[0]


def solve(theory: Theory, facts: str, conflicts: int = MAX_CONFLICTS) -> Answer | None:
    """The optimum or, if the conflicts run out, a good answer. None if there is no model."""
    answer = in_background(partial(_search, theory, facts, _PROVE, max(conflicts, _RESERVE)))
    if answer is None or answer.optimal:
        return answer
    other = in_background(partial(_search, theory, facts, _IMPROVE, _RESERVE))
    if other is None:
        return None
    if found := [one for one in (other, answer) if one.cost]:
        return replace(min(found, key=lambda one: one.cost), conflicts=conflicts)
    cause = f"the number of conflicts that it takes to find any model is {beyond(MAX_CONFLICTS)}"
    raise LimitError(cause, theory.name)


def _search(
    theory: Theory, facts: str, options: list[str], limit: int, abandoned: Event
) -> Answer | None:
    """If the limit comes before any model, the answer is not optimal and has no cost."""
    control = ground(theory, facts, [*options, f"--solve-limit={limit}"], abandoned)
    best: Sequence[clingo.Symbol] = ()
    cost: tuple[int, ...] = ()
    with control.solve(yield_=True) as search:
        for model in search:
            best, cost = model.symbols(shown=True), tuple(model.cost)
            if not cost:  # there is nothing to optimise
                return _answer(best, (0,), optimal=True)
        result = search.get()
    if result.unsatisfiable:
        return None
    conflicts = int(control.statistics["solving"]["solvers"]["conflicts"])
    return _answer(best, cost, result.exhausted, conflicts)


def optima(theory: Theory, facts: str, scene: int) -> Iterator[Answer]:
    """One optimal answer for each set of atoms that the optima show of a scene."""
    options = [*_PROVE, "--opt-mode=optN", "--project=project"]
    options.append(f"--solve-limit={10 * MAX_CONFLICTS}")
    control = in_background(partial(ground, theory, facts, options))
    with control.backend() as backend:
        backend.add_project(
            [
                atom.literal
                for name, arity in sorted(theory.shown.union(_RESULTS.items()))
                for atom in control.symbolic_atoms.by_signature(name, arity)
                if atom.symbol.arguments[-1:] == [clingo.Number(scene)]
            ]
        )
    with control.solve(yield_=True) as search:
        for model in search:
            if model.optimality_proven or not model.cost:
                yield _answer(model.symbols(shown=True), tuple(model.cost), optimal=True)


class _RuleCounter(clingo.Observer):
    """Stops a theory that would go on making new atoms for ever, or that nobody waits for."""

    def __init__(self, most: int, abandoned: Event) -> None:
        self._left = most
        self._abandoned = abandoned

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        self._left -= 1
        if self._left < 0 or self._abandoned.is_set():
            raise OverflowError  # clingo makes a new one of it, which would garble a LimitError


def ground(
    theory: Theory,
    facts: str,
    options: list[str],
    abandoned: Event,
    messages: list[str] | None = None,
    program: Sequence[ast.AST] | None = None,
) -> clingo.Control:
    """If there is a list of `messages`, clingo's remarks on undefined atoms are added to it.

    A `program` is a rewriting of the theory, to be grounded in its place.
    """
    errors: list[str] = []

    def log(code: clingo.MessageCode, message: str) -> None:
        remark = code == clingo.MessageCode.AtomUndefined
        (messages if remark and messages is not None else errors).append(message)

    warnings = ["--warn=none", *(["--warn=atom-undefined"] if messages is not None else [])]
    control = clingo.Control(["--models=0", *warnings, *options], log, _MOST_MESSAGES)
    most = MAX_GROUND_RULES + MAX_RULES_PER_FACT * facts.count(").")
    if not theory.built_in:  # counting takes time, and our own rules are known to end
        control.register_observer(_RuleCounter(most, abandoned))
    try:
        if program is None:
            control.add("base", [], theory.code)
        else:
            with ast.ProgramBuilder(control) as builder:
                for statement in program:
                    builder.add(statement)
        control.add("base", [], facts + _SHOW_RESULTS)
        control.ground([("base", [])])
    except RuntimeError as failure:
        raise _theory_error(theory, errors[0] if errors else str(failure)) from None
    except OverflowError:
        cause = (
            f"the number of ground rules, besides {MAX_RULES_PER_FACT} for each fact, "
            f"is {beyond(MAX_GROUND_RULES)}"
        )
        raise LimitError(cause, theory.name) from None
    return control


def _theory_error(theory: Theory, message: str) -> TheoryError:
    """Clingo's message on one line, at the file and line that it points to."""
    place = _PLACE.search(message)
    cause = " ".join(_PLACE.sub("", message).replace("[#inc_base];", "").split())
    return TheoryError(cause, *(theory.locate(int(place[1])) if place else (theory.name,)))


def _answer(
    symbols: Sequence[clingo.Symbol], cost: tuple[int, ...], optimal: bool, conflicts: int = 0
) -> Answer:
    atoms, timeless = defaultdict(list), []
    for text in sorted(map(str, symbols)):
        # Each look into a symbol is a call into C, so its text is taken apart instead.
        if parts := re.fullmatch(r"([a-z]\w*)\((.*?),?(?<![^(,])(\d+)\)", text):
            args = re.findall(r'"(?:[^"\\]|\\.)*"|[^,]+', parts[2])
            atoms[int(parts[3])].append(Shown(parts[1], tuple(args), text))
        else:
            timeless.append(text)
    return Answer(atoms, cost, optimal, conflicts, tuple(timeless))
