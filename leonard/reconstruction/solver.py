"""Run clingo on a theory and facts, and hand back plain values."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import clingo

from leonard.errors import LimitError, TheoryError
from leonard.limits import MAX_CONFLICTS, MAX_GROUND_RULES
from leonard.reconstruction.theory import Theory

# The physics needs these whether or not the theory shows them.
_RESULTS = {"grounded": 2, "rigid": 3, "revolute": 3, "same_layer": 3, "rests_on": 3}
_SHOW_RESULTS = "".join(f"#show {name}/{arity}." for name, arity in _RESULTS.items())
_PLACE = re.compile(r"<block>:(\d+):[\d:-]+: (?:error: |note: |info: )?")

# Raising the lower bound proves an optimum fast, and faster still if atoms are simply tried false
# in order. But it has no answer to show until it is done, so branch and bound stands by.
_STRATEGIES = {"usc": ["--opt-strategy=usc", "--heuristic=None"], "bb": ["--opt-strategy=bb"]}

# Enough of a scene for the rules about objects, agents and time to be grounded once.
_SAMPLE = """
frames(0,0,1). frames(1,1,2). next(0,1). agent(hand). object((hand;red;green),0..1).
touches(red,green,0..1). overlaps(hand,red,0..1). above(red,green,0..1). near(hand,red,0..1).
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


def check_theory(theory: Theory) -> None:
    """Raise any syntax error or unsafe variable now, before a movie has been read."""
    _ground(theory, _SAMPLE, [], _RuleCounter(theory))


def solve(theory: Theory, facts: str) -> Answer | None:
    """The optimum or, if the budget runs out, the best answer so far. None if there is none."""
    for strategy, options in _STRATEGIES.items():
        control = _ground(theory, facts, options)
        best, cost = None, ()
        with control.solve(yield_=True) as search:
            for model in search:
                best, cost = model.symbols(shown=True), tuple(model.cost)
                if not cost:
                    break
            result = None if best is not None and not cost else search.get()
        if best is not None and (result is None or result.exhausted or strategy == "bb"):
            return Answer(_by_scene(best), cost, result is None or result.exhausted)
        if result is not None and result.unsatisfiable:
            return None
    raise LimitError(f"no model was found within {MAX_CONFLICTS:,} conflicts", theory.name)


def optima(theory: Theory, facts: str, scene: int) -> Iterator[Answer]:
    """One optimal answer for each set of atoms that the optima show of a scene."""
    control = _ground(theory, facts, ["--opt-strategy=usc", "--opt-mode=optN", "--project=project"])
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

    def __init__(self, theory: Theory) -> None:
        self._theory = theory
        self._rules = 0

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        self._rules += 1
        if self._rules > MAX_GROUND_RULES:
            cause = f"a scene of three objects grounds to over {MAX_GROUND_RULES:,} rules"
            raise LimitError(f"{cause}; does a rule count without end?", self._theory.name)


def _ground(
    theory: Theory, facts: str, options: list[str], observer: clingo.Observer | None = None
) -> clingo.Control:
    errors: list[str] = []
    control = clingo.Control(
        ["--models=0", "--warn=none", f"--solve-limit={MAX_CONFLICTS}", *options],
        logger=lambda _, message: errors.append(message),
    )
    if observer:
        control.register_observer(observer)
    try:
        control.add("base", [], theory.code)
        control.add("base", [], facts + _SHOW_RESULTS)
        control.ground([("base", [])])
    except RuntimeError as failure:
        raise _theory_error(theory, errors[0] if errors else str(failure)) from None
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
