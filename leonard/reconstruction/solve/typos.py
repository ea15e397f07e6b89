"""Warn of rules that clingo accepts, but that cannot do what their author meant."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from difflib import get_close_matches
from functools import cache

from leonard.reconstruction.solve.search import Part
from leonard.reconstruction.solve.solver import Vocabulary, vocabulary
from leonard.reconstruction.solve.theory import Signature, Theory, mentions, read_theory

_ALIKE = 0.8
"""The share of their letters that two names have in common if one is a slip for the other."""

_LOOK_UP = re.compile(r"\b(priority|threshold)\s*\(\s*([a-z]\w*)\s*,")


def misspellings(theory: Theory) -> tuple[str, ...]:
    """A warning for each name that looks misspelt. A theory that clingo refuses is an error."""
    # Measurements are given to any theory that mentions them, whether or not it declares them.
    known = vocabulary(theory, _default().declared)
    if theory.built_in:
        return ()
    found = [*_undefined(known), *_unused(theory, known), *_unlisted(theory, known)]
    places = ((theory.locate(line), cause) for line, cause in sorted(found))
    return tuple(dict.fromkeys(f"{file}:{line}: {cause}" for (file, line), cause in places))


def dropped_atoms(theory: Theory, parts: Iterable[Part]) -> tuple[str, ...]:
    """A warning for each shown predicate with an atom that cannot become a primitive."""
    if theory.built_in:
        return ()
    examples: dict[Signature | None, str] = {}
    for part in parts:
        for atom in _dropped(part):
            # Atoms such as 7 and (a,b) have no predicate, and share one warning.
            signature = next((one for one, _ in mentions(atom)), None)
            examples.setdefault(signature, atom)
    return tuple(
        f"the shown atom {atom} is no primitive, and the lexicon does not see it: "
        "its arguments must be objects and then a scene"
        for signature, atom in examples.items()
        if signature not in _default().shown
    )


@cache
def _default() -> Theory:
    return read_theory("default", ())


def _dropped(part: Part) -> Iterator[str]:
    yield from part.answer.timeless
    scenes = {scene.number for scene in part.scenes}
    for scene, atoms in part.answer.atoms.items():
        for atom in atoms:
            if scene not in scenes or not all(arg in part.terms.names for arg in atom.args):
                yield atom.text


def _undefined(known: Vocabulary) -> Iterator[tuple[int, str]]:
    for signature, line in known.undefined.items():
        hint = _hint(signature, known.defined)
        yield line, f"no rule or fact defines {_spelt(signature)}, so it never holds{hint}"


def _unused(theory: Theory, known: Vocabulary) -> Iterator[tuple[int, str]]:
    """A slip in the head of a rule makes a new predicate, which nothing else mentions."""
    mentioned = list(mentions(theory.code))
    counts = Counter(signature for signature, _ in mentioned)
    ours = {signature for signature, _ in mentions(_default().code)}
    used = {one for one in known.defined if counts[one] != 1 or one in ours | theory.shown}
    for signature, place in mentioned:
        if signature[1] and signature in known.defined - used and (hint := _hint(signature, used)):
            yield theory.line_at(place), f"nothing uses or shows {_spelt(signature)}{hint}"


def _unlisted(theory: Theory, known: Vocabulary) -> Iterator[tuple[int, str]]:
    """A rule that looks up a priority or a threshold by a wrong name never applies."""
    for use in _LOOK_UP.finditer(theory.code):
        table, name = use.groups()
        names = known.settings[table]
        if names and name not in names:
            hint = "".join(f"; did you mean {one}?" for one in get_close_matches(name, names, 1))
            yield theory.line_at(use.start()), f"there is no {table} named {name}{hint}"


def _hint(signature: Signature, others: Collection[Signature]) -> str:
    name, arity = signature
    for close in get_close_matches(name, sorted({other for other, _ in others}), 1, _ALIKE):
        meant = min((abs(count - arity), count) for other, count in others if other == close)
        return f"; did you mean {_spelt((close, meant[1]))}?"
    return ""


def _spelt(signature: Signature) -> str:
    return f"{signature[0]}/{signature[1]}"
