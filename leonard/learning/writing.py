"""A pattern as the text of a lexicon that runs by itself."""

from collections.abc import Iterator, Sequence

from leonard.learning.patterns import Pattern, Phase
from leonard.learning.vocabulary import Condition, Literal
from leonard.logic import Lexicon

_LETTERS = "abcdefghijklmnopqrstuvwxyz"


def write_lexicon(
    verb: str,
    arity: int,
    roles: int,
    pattern: Pattern,
    conditions: Sequence[Condition],
    distinct: Sequence[tuple[int, int]],
    lexicon: Lexicon,
) -> str:
    own = "xyz"[:arity] if arity <= 3 else _LETTERS[-arity:]
    names = own + _LETTERS[:roles]
    literals = {literal for phase in pattern for literal in phase.state}
    words = {conditions[literal.condition].word for literal in literals}
    related = [{*conditions[literal.condition].parameters} for literal in literals if literal.holds]
    # Two parameters that a fact relates are seldom one object, and need not be said to differ.
    unequal = [
        f"{names[i]} != {names[j]}" for i, j in distinct if not any({i, j} <= r for r in related)
    ]

    def written(literal: Literal) -> str:
        word, parameters = conditions[literal.condition]
        call = _call(word, ["_" if number is None else names[number] for number in parameters])
        return call if literal.holds else f"never {call}"

    lines: list[str] = []
    for phase in pattern:
        ordered = sorted(phase.state, key=lambda literal: (not literal.holds, literal.condition))
        link = "" if not lines else f";{{{phase.gap:g}s}} " if phase.gap else "; "
        lines.append(link + _timed(" and ".join(map(written, ordered)), phase))
    if unequal:
        lines = _bracketed(" and ".join(unequal) + " and", lines)
    if roles:
        lines = _bracketed(f"some {', '.join(names[arity:])}:", lines)
    body = "".join(f"\n    {line}" for line in lines)
    return "".join(_entries(words, lexicon)) + f"\nverb {_call(verb, own)} :={body}.\n"


def _bracketed(opening: str, lines: Sequence[str]) -> list[str]:
    return [f"{opening} (", *(f"    {line}" for line in lines[:-1]), f"    {lines[-1]})"]


def _timed(conjunction: str, phase: Phase) -> str:
    if not phase.least:
        return conjunction
    operand = f"({conjunction})" if len(phase.state) > 1 else conjunction
    return f"lasting{{{phase.least:g}s,}} {operand}"


def _entries(words: set[str], lexicon: Lexicon) -> Iterator[str]:
    """Copied rather than imported, so that the file neither needs the lexicon nor reports it."""
    needed = {name for word in words for name in lexicon.used_by(word)}
    for name, primitive in lexicon.primitives.items():
        if name in needed:
            symmetric = " symmetric" * primitive.symmetric
            yield f"primitive {_call(name, primitive.parameters)}{symmetric}.\n"
    for name, definition in lexicon.definitions.items():
        if name in needed:
            yield f"let {definition.text}\n"


def _call(name: str, terms: Sequence[str]) -> str:
    return f"{name}({', '.join(terms)})" if terms else name
