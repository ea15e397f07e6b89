"""Run clingo on a theory and facts, and hand back plain values."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import clingo

from leonard.errors import LimitError, TheoryError
from leonard.limits import MAX_CONFLICTS, MAX_GROUND_RULES, MAX_RULES_PER_FACT
from leonard.reconstruction.solve.theory import Theory

# The physics needs these whether or not the theory shows them.
_RESULTS = {"grounded": 2, "rigid": 3, "revolute": 3, "same_layer": 3, "rests_on": 3}
_SHOW_RESULTS = "".join(f"#show {name}/{arity}." for name, arity in _RESULTS.items())
_PLACE = re.compile(r"<block>:(\d+):[\d:-]+: (?:error: |note: |info: )?")

# Raising the lower bound proves an optimum fast, above all if what costs is first tried false.
_PROVE = ["--opt-strategy=usc", "--heuristic=Domain", "--dom-mod=false,opt"]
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


def check_theory(theory: Theory) -> None:
    """Raise any syntax error or unsafe variable now, before a movie has been read."""
    _ground(theory, _SAMPLE, [])


def solve(theory: Theory, facts: str, conflicts: int = MAX_CONFLICTS) -> Answer | None:
    """The optimum or, if the conflicts run out, a good answer. None if there is no model."""
    answer = _search(theory, facts, _PROVE, max(conflicts, _RESERVE))
    if answer is None or answer.optimal:
        return answer
    other = _search(theory, facts, _IMPROVE, _RESERVE)
    if other is None:
        return None
    if found := [one for one in (other, answer) if one.cost]:
        return replace(min(found, key=lambda one: one.cost), conflicts=conflicts)
    raise LimitError(f"no model was found within {MAX_CONFLICTS:,} conflicts", theory.name)


def _search(theory: Theory, facts: str, options: list[str], limit: int) -> Answer | None:
    """If the limit comes before any model, the answer is not optimal and has no cost."""
    control = _ground(theory, facts, [*options, f"--solve-limit={limit}"])
    best: Sequence[clingo.Symbol] = ()
    cost: tuple[int, ...] = ()
    with control.solve(yield_=True) as search:
        for model in search:
            best, cost = model.symbols(shown=True), tuple(model.cost)
            if not cost:  # there is nothing to optimise
                return Answer(_by_scene(best), (0,), optimal=True)
        result = search.get()
    if result.unsatisfiable:
        return None
    conflicts = int(control.statistics["solving"]["solvers"]["conflicts"])
    return Answer(_by_scene(best), cost, result.exhausted, conflicts)


def optima(theory: Theory, facts: str, scene: int) -> Iterator[Answer]:
    """One optimal answer for each set of atoms that the optima show of a scene."""
    options = [*_PROVE, "--opt-mode=optN", "--project=project"]
    control = _ground(theory, facts, [*options, f"--solve-limit={10 * MAX_CONFLICTS}"])
    code = theory.code + _SHOW_RESULTS
    signatures = dict.fromkeys(re.findall(r"#show\s+(\w+)\s*/\s*(\d+)", code))
    with control.backend() as backend:
        backend.add_project(
            [
                atom.literal
                for name, arity in signatures
                for atom in control.symbolic_atoms.by_signature(name, int(arity))
                if atom.symbol.arguments[-1:] == [clingo.Number(scene)]
            ]
        )
    with control.solve(yield_=True) as search:
        for model in search:
            if model.optimality_proven or not model.cost:
                yield Answer(_by_scene(model.symbols(shown=True)), tuple(model.cost), True)


class _RuleCounter(clingo.Observer):
    """Stops a theory that would go on making new atoms for ever."""

    def __init__(self, most: int) -> None:
        self._left = most

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        self._left -= 1
        if self._left < 0:
            raise OverflowError  # clingo makes a new one of it, which would garble a LimitError


def _ground(theory: Theory, facts: str, options: list[str]) -> clingo.Control:
    errors: list[str] = []
    control = clingo.Control(
        ["--models=0", "--warn=none", *options], logger=lambda _, message: errors.append(message)
    )
    most = MAX_GROUND_RULES + MAX_RULES_PER_FACT * facts.count(").")
    if not theory.built_in:  # counting takes time, and our own rules are known to end
        control.register_observer(_RuleCounter(most))
    try:
        control.add("base", [], theory.code)
        control.add("base", [], facts + _SHOW_RESULTS)
        control.ground([("base", [])])
    except RuntimeError as failure:
        raise _theory_error(theory, errors[0] if errors else str(failure)) from None
    except OverflowError:
        cause = f"the theory grounds to over {most:,} rules; does a rule count without end?"
        raise LimitError(cause, theory.name) from None
    return control


def _theory_error(theory: Theory, message: str) -> TheoryError:
    """Clingo's message on one line, at the file and line that it points to."""
    place = _PLACE.search(message)
    cause = " ".join(_PLACE.sub("", message).replace("[#inc_base];", "").split())
    return TheoryError(cause, *(theory.locate(int(place[1])) if place else (theory.name,)))


def _by_scene(symbols: Sequence[clingo.Symbol]) -> dict[int, list[Shown]]:
    atoms = defaultdict(list)
    for text in sorted(map(str, symbols)):
        # Each look into a symbol is a call into C, so its text is taken apart instead.
        if parts := re.fullmatch(r"([a-z]\w*)\((.*?),?(?<![^(,])(\d+)\)", text):
            args = re.findall(r'"(?:[^"\\]|\\.)*"|[^,]+', parts[2])
            atoms[int(parts[3])].append(Shown(parts[1], tuple(args), text))
    return atoms
